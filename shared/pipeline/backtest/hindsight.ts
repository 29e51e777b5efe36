import type { Schedule } from '../../mission/schedule.ts';
import { formatTime } from '../../mission/time.ts';
import type { Valuation } from '../../orders/valuation.ts';
import { beginMissionSearch, filledUp, runMissionSearch, slotsFound } from '../../planning/fleet/planner.ts';
import { asExpected } from '../../planning/look-ahead.ts';
import { assemble } from '../assemble.ts';
import { carryOver } from '../carry-over/carry-over.ts';
import { withPassesOf } from '../carry-over/held-passes.ts';
import type { MissionGeometry } from '../mission-geometry.ts';
import { type PlannerOptions, plannerSettings, type Reporting } from '../options.ts';
import { verifiedSchedule } from '../verified-schedule.ts';

/** Hindsight is a yardstick, so it gets more work than a plan that has to be out in time. */
const EFFORT = 3;

/**
 * What the search makes of a day when it is told all the true clouds beforehand. It starts from what was really flown,
 * so it shows what that left to be had. It is a schedule that can be flown, and not a bound.
 */
export async function planWithHindsight(
  given: MissionGeometry,
  truth: Valuation,
  flown: Schedule,
  options: PlannerOptions & Reporting,
): Promise<Schedule> {
  const geometry = withPassesOf(given, flown.observations);
  const { mission, problem } = geometry;
  const { seed, effort, threads, timeLimitS } = plannerSettings(options);
  const clear = flown.observations.filter(({ deletedAt }) => !deletedAt);
  const nothingFrozen = mission.satellites.map(() => -Infinity);
  const start = carryOver(geometry, { observations: clear, downlinks: flown.downlinks }, nothingFrozen);
  const task = {
    mission,
    problem,
    ...start,
    frozenUntilMs: start.openMs,
    valuation: truth,
    worthsOf: asExpected,
  };
  const onProgress = (done: number): void => options.onProgress?.({ stage: 'Planning with hindsight', done });
  const search = beginMissionSearch(task, { seed, effort: EFFORT * effort });
  const found = filledUp(await runMissionSearch(search, { threads, timeLimitS, onProgress }), true);
  return verifiedSchedule(mission, {
    revision: 0,
    issuedAt: formatTime(mission.startMs),
    planner: 'search',
    notes: ['This was planned with hindsight, on the clouds that really came.'],
    ...assemble(geometry, start, slotsFound(problem, found), truth),
    changes: [],
  });
}
