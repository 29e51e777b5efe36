import type { Mission } from '../../mission/mission.ts';
import { pendingTargets } from '../../pipeline/periods/period.ts';
import { hasEnded, readBook } from '../orders/book.ts';
import { readHead } from '../schedules/revisions.ts';
import { keysOf } from '../storage/keys.ts';
import type { Store } from '../storage/store.ts';
import { loadPeriod } from './period.ts';

/** Picks from a mission the ids of the orders that can leave it. */
export type FinishedOrders = (upload: Mission) => Set<string>;

/**
 * An order is finished if an earlier period has completed it, or if it expired before the one in force, since no
 * schedule then has any more use for it. A customer's must also have its last status.
 */
export async function readFinishedOrders(store: Store, name: string): Promise<FinishedOrders> {
  const head = await readHead(store, keysOf(name));
  if (!head) return () => new Set();
  const { captured, span } = await loadPeriod(store, name, head.schedule.period.id);
  const followed = (await readBook(store, name)).entries.filter((entry) => !hasEnded(entry));
  return (upload) => {
    const { targets, satellites, earlierObservations = [] } = upload;
    const images = [...earlierObservations, ...satellites.flatMap(({ onBoard = [] }) => onBoard)];
    const needed = new Set([
      ...[...pendingTargets(upload, captured, span.startMs), ...followed].map(({ id }) => id),
      ...images.map(({ target }) => target),
    ]);
    return new Set(targets.map(({ id }) => id).filter((id) => !needed.has(id)));
  };
}
