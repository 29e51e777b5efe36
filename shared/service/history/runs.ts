import { quote } from '../../mission/text.ts';
import { type Run, taskOf } from '../runs/run.ts';
import { isProposal } from '../schedules/proposals.ts';
import type { Head, Revision } from '../schedules/revisions.ts';
import type { Service } from '../service.ts';
import { keysOf } from '../storage/keys.ts';
import { toJson } from '../storage/records.ts';
import { appendToLog, THE_SERVICE } from './log.ts';
import { noteAhead } from './pending.ts';

export function logFrame(service: Service, run: Run, { file, time }: { file: string; time: string }): Promise<void> {
  const what = `Took in ${quote(file)}, the frame of ${time}`;
  return appendToLog(service, run.mission, {
    id: `${run.id} frame`,
    run: run.id,
    deeds: [{ kind: 'frame', who: THE_SERVICE, what }],
  });
}

function purposeOf(run: Run, { period }: Revision): string {
  const { kind, isInterim, hasMissedUplink } = taskOf(run);
  if (isInterim) return hasMissedUplink ? 'to say what the satellites really hold' : 'to keep the schedule feasible';
  if (kind === 'plan') return `the plan of the period from ${period.start}`;
  return kind === 'amend' ? 'for the mission as it now stands' : 'for new clouds';
}

/** To be called before the write that issues a revision, or proposes it. */
export async function noteRevision(
  service: Service,
  run: Run,
  schedule: Revision,
  head: Head | undefined,
): Promise<void> {
  const [keys, { newUpload }, { revision, uploadVersion }] = [keysOf(run.mission), taskOf(run), schedule];
  const [kind, did, key, held] = isProposal(schedule)
    ? (['proposal', 'Proposed', keys.proposal(revision), undefined] as const)
    : (['revision', 'Issued', keys.latest, head] as const);
  const what = `${did} revision ${revision}, ${purposeOf(run, schedule)}`;
  await noteAhead(
    service,
    run.mission,
    { subject: 'schedule', key, content: toJson(schedule), held },
    { run: run.id, uploadVersion: newUpload && uploadVersion, deeds: [{ kind, who: THE_SERVICE, what, revision }] },
  );
}
