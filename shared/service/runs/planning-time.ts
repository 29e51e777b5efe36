import type { Mission } from '../../mission/mission.ts';
import { SECOND_MS } from '../../mission/time.ts';
import { passesToWeigh } from '../../orbit/shortlist.ts';
import type { Service } from '../service.ts';
import type { Task } from './run.ts';

const LEAST_MS = 20 * SECOND_MS;
/**
 * From the benchmark's times, with room to spare. The search's work grows with each pass only up to a cap. The work
 * of setting it up goes on growing, and that of checking it grows with the orders.
 */
const PLAN = { searchMs: 2.5, mostSearchMs: 90_000, otherMs: 0.08, orderMs: 3 };
const REPLAN = { searchMs: 0.5, mostSearchMs: 20_000, otherMs: 0.04, orderMs: 3 };

/**
 * How long a planner is expected to take until its revision is out. It leaves so much more than the lead alone, or a
 * busy constellation would always have an observation freeze in the meantime. A guess that proves short is doubled.
 */
export function planningTimeMs(
  { replay, effort }: Service,
  lateMs: number,
  kind: Task['kind'],
  mission: Mission,
): number {
  if (replay) return 0;
  const passes = passesToWeigh(mission);
  const { searchMs, mostSearchMs, otherMs, orderMs } = kind === 'plan' ? PLAN : REPLAN;
  const searchingMs = effort * Math.min(mostSearchMs, searchMs * passes);
  const expectedMs = LEAST_MS + searchingMs + otherMs * passes + orderMs * mission.targets.length;
  return Math.round(Math.max(expectedMs, 2 * lateMs));
}
