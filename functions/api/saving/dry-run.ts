import { z } from 'zod';
import type { Mission } from '../../../shared/mission/mission.ts';
import type { Host } from '../../host.ts';
import { HttpError } from '../http.ts';
import { revisionSchema } from '../schemas.ts';

export const dryRunQuery = z.strictObject({
  dryRun: z
    .enum(['true', 'false'])
    .optional()
    .describe('`true` answers with what the edit would do to the schedule, and stores nothing.'),
});

/** The fields that a dry run adds to an edit's answer. */
export const previewSchema = z
  .object({
    changes: revisionSchema.shape.changes.describe('In a dry run: what would be added, moved and removed.'),
    expectedProfit: z.number().describe("In a dry run: the revision's."),
    profitChange: z
      .number()
      .describe('In a dry run: how far that is above what the same clouds would give without the edit.'),
  })
  .partial();

export async function previewOf(host: Host, upload: Mission, stored: Mission | undefined) {
  // It loads the planners, which most edits should not wait for.
  const { previewUpload } = await import('../../../shared/service/schedules/preview.ts');
  const preview = await previewUpload(host, upload, stored);
  if (preview) return preview;
  throw new HttpError(
    422,
    'The edit is sound, but there is too much to plan for a preview. Send it without dryRun to make it.',
  );
}
