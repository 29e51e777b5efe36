import type { Schedule, ScheduleInput } from '../../mission/schedule.ts';
import { withPassesOf } from '../carry-over/held-passes.ts';
import type { MissionGeometry } from '../mission-geometry.ts';
import { conclude, type ReviseOptions, replanInputOf } from './revise.ts';

/** The next revision with nothing chosen: it loses what can no longer be flown, and gains only what is locked. */
export function withdraw(given: MissionGeometry, schedule: ScheduleInput, options: ReviseOptions): Schedule {
  const geometry = withPassesOf(given, schedule.observations);
  const input = replanInputOf(geometry, schedule, options);
  const kept = input.before.slots.filter(({ isFixed }) => !isFixed);
  return conclude(geometry, schedule, options, input, kept);
}
