import { z } from 'zod';
import { type Position, readHistory } from '../../../shared/service/history/events.ts';
import { EVENT_KINDS } from '../../../shared/service/history/log.ts';
import { catchUpLog } from '../../../shared/service/history/pending.ts';
import { route } from '../http.ts';
import { nextCursor, pageQuery } from '../schemas.ts';
import { badCursor, keysOfKnown } from './lookup.ts';

const [PAGE, MOST_EVENTS] = [100, 500];

function positionOf(cursor: string): Position {
  const [, entry, deed] = /^(\d{1,9})-(\d{1,9})$/.exec(cursor) ?? [];
  if (entry === undefined) throw badCursor(cursor);
  return [Number(entry), Number(deed)];
}

const eventSchema = z.object({
  at: z.iso.datetime(),
  kind: z.enum(EVENT_KINDS),
  who: z.string().describe('A user, a program, or `cloudgap` for frames and revisions.'),
  what: z.string(),
  details: z.unknown().optional().describe('The body of an edit, if it is short JSON.'),
  revision: z.int().nullable().describe('The revision that it caused or is about; null if there is none, or none yet.'),
});

export const getHistory = route({
  method: 'GET',
  path: '/missions/{name}/history',
  operationId: 'getHistory',
  summary: 'Who changed what and when, and the revision that it caused.',
  query: z.strictObject({
    order: z.enum(['oldest', 'newest']).optional().describe('Which come first. By default, the oldest.'),
    ...pageQuery(MOST_EVENTS),
  }),
  reply: z.object({ events: z.array(eventSchema), next: nextCursor }),
  async handle({ store }, { path: { name }, query: { order, limit = PAGE, cursor } }) {
    const from = cursor === undefined ? undefined : positionOf(cursor);
    await keysOfKnown(store, name);
    await catchUpLog(store, name);
    const page = await readHistory(store, name, { limit, from, newestFirst: order === 'newest' });
    const next = page.next?.join('-') ?? null;
    return { body: { events: page.events, next }, next };
  },
});
