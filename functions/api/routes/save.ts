import { z } from 'zod';
import { quote } from '../../../shared/mission/text.ts';
import type { Deed } from '../../../shared/service/history/log.ts';
import type { Host } from '../../host.ts';
import { type Request, type Route, route } from '../http.ts';
import type { Editing } from '../saving/batch.ts';
import { deedOf } from '../saving/deeds.ts';
import { dryRunQuery, previewSchema } from '../saving/dry-run.ts';
import { saveChange } from '../saving/queue.ts';

export const savedSchema = z.object({ name: z.string(), warnings: z.array(z.string()), ...previewSchema.shape });

export const EDIT_STATUSES = {
  412: 'The mission has changed since it was read.',
  413: 'The mission would be too large.',
  422: 'A dry run that has too much to plan within a request.',
  428: 'The mission exists, and If-Match is missing.',
  503: 'Other edits kept coming first, and this one was not made. Send it again.',
  507: 'The disk is full, and the edit was not stored.',
};

export interface Edit<Query = unknown> extends Editing, Pick<Request<Query>, 'path' | 'query' | 'body'> {
  host: Host;
}

type Description<Query extends z.ZodObject> = Pick<
  Route<Query>,
  'method' | 'path' | 'operationId' | 'summary' | 'query' | 'body' | 'statuses'
> & {
  /** The fields that the edit returns, to be answered beside the common ones. */
  tells?: z.ZodRawShape;
  /** What the history says of it, given the quoted id in its path. */
  did(id: string): string;
  kind?: Deed['kind'];
};

/** A route that changes part of a mission. It answers with the mission's new ETag, for the next edit. */
export function editRoute<Query extends z.ZodObject>(
  { tells = {}, did, kind, ...description }: Description<Query>,
  apply: (edit: Edit<z.output<Query>>) => unknown,
): Route {
  return route({
    ...description,
    query: z.strictObject({ ...description.query?.shape, ...dryRunQuery.shape }),
    headers: { 'If-Match': "The mission's ETag, from GET or from the last edit. `*` edits whatever is there." },
    reply: savedSchema.extend(tells),
    statuses: { ...EDIT_STATUSES, ...description.statuses },
    handle: (host, { caller, path, query, headers, body }) =>
      saveChange(host, path.name, {
        headers,
        deed: deedOf({ caller, body }, did(quote(path.id ?? '')), kind),
        isDryRun: query.dryRun === 'true',
        apply: (editing) => apply({ ...editing, host, path, query: query as z.output<Query>, body }),
      }),
  });
}
