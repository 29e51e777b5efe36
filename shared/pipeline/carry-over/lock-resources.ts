import type { Mission } from '../../mission/mission.ts';
import type { ObservationInput, ScheduleInput } from '../../mission/schedule.ts';
import { windowsOver } from '../../orbit/windows.ts';
import { geometryFrom } from '../mission-geometry.ts';
import { knownOutcomes } from '../replan/outcomes.ts';
import { carryOver } from './carry-over.ts';

/**
 * Refuses a lock for which a real spacecraft lacks the storage, the charge or the downlink, beside what is frozen.
 * It finds only the locked targets' windows, so that an edit can wait for it.
 */
export function checkLockResources(
  mission: Mission,
  schedule: ScheduleInput,
  locks: readonly ObservationInput[],
  frozenUntilMs: readonly number[],
  atMs: number,
): void {
  const ids = new Set(locks.map(({ target }) => target));
  const locked = [...mission.targets.keys()].filter((index) => ids.has(mission.targets[index].id));
  const geometry = geometryFrom(mission, windowsOver(mission, locked));
  carryOver(geometry, schedule, frozenUntilMs, knownOutcomes(mission, schedule, atMs), atMs);
}
