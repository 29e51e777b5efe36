import { groupBy } from '../../mission/groups.ts';
import { MINUTE_MS, SECOND_MS } from '../../mission/time.ts';

/** A scan that starts a moment before the hour belongs to that hour. */
const EARLY_MS = 20 * SECOND_MS;

/** Time is cut into slots one cadence long, counted from 1970 in UTC. A mission keeps one frame from each. */
export function slotOf(timeMs: number, cadenceMinutes: number): number {
  return Math.floor((timeMs + EARLY_MS) / (cadenceMinutes * MINUTE_MS));
}

/**
 * Whether a source that scans every `everyMinutes` has no earlier scan in this one's slot.
 * It needs no other file, so scans may arrive in any order, or twice.
 */
export function opensSlot(timeMs: number, cadenceMinutes: number, everyMinutes: number): boolean {
  return slotOf(timeMs - everyMinutes * MINUTE_MS, cadenceMinutes) < slotOf(timeMs, cadenceMinutes);
}

/** Whether a scan adds to the frames already held: it does unless one of them is earlier in its slot. */
export function addsToSlots(timeMs: number, heldMs: readonly number[], cadenceMinutes: number): boolean {
  const slot = slotOf(timeMs, cadenceMinutes);
  return !heldMs.some((other) => other < timeMs && slotOf(other, cadenceMinutes) === slot);
}

/** Groups scans by slot, oldest first. A group's first is the one to keep, and the rest stand in if it is broken. */
export function bySlot<Item extends { timeMs: number }>(items: readonly Item[], cadenceMinutes: number): Item[][] {
  const inOrder = items.toSorted((a, b) => a.timeMs - b.timeMs);
  return [...groupBy(inOrder, ({ timeMs }) => slotOf(timeMs, cadenceMinutes)).values()];
}
