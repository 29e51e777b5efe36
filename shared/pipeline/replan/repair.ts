import type { Schedule } from '../../mission/schedule.ts';
import { runMissionSearch, slotsFound } from '../../planning/fleet/planner.ts';
import { beginRepairSearch } from '../../planning/fleet/repair.ts';
import { withPassesOf } from '../carry-over/held-passes.ts';
import type { MissionGeometry } from '../mission-geometry.ts';
import { plannerSettings } from '../options.ts';
import { knockOnPenalties } from './change-penalty.ts';
import type { Reach } from './reach.ts';
import { vacatedBy } from './repair-windows.ts';
import { type ReviseOptions, replanInputOf, revisionOf, searchTaskOf } from './revise.ts';

/**
 * The next revision of a schedule after an edit: the edit's orders are served, and so are those that it leaves with no
 * place. Any other is changed only to make room. `geometry` needs no more windows than `windowsForRepair` finds.
 */
export async function repairSchedule(
  given: MissionGeometry,
  schedule: Schedule,
  reach: Reach,
  options: ReviseOptions,
): Promise<Schedule> {
  const geometry = withPassesOf(given, schedule.observations);
  const { mission, problem } = geometry;
  const input = replanInputOf(geometry, schedule, options);
  const ids = new Set([...reach.targets, ...input.before.dropped.map(({ observation }) => observation.target)]);
  const bringsOrder = mission.targets.some(({ id }, target) => reach.targets.has(id) && input.before.isWanted[target]);
  const task = {
    ...searchTaskOf(geometry, input, options),
    targets: new Set(mission.targets.flatMap(({ id }, target) => (ids.has(id) ? target : []))),
    vacated: vacatedBy(mission, schedule.observations, reach, options.atMs),
    knockOnPenalties: knockOnPenalties(mission, bringsOrder ? 'forEdit' : 'forDisplaced'),
  };
  const search = await runMissionSearch(beginRepairSearch(task, plannerSettings(options)), { threads: 1 });
  const repaired = revisionOf(geometry, schedule, options, input, slotsFound(problem, search));
  // These are told from all of a mission's passes, and one edit does little to them.
  const { bottlenecks } = schedule;
  const planned = new Set(repaired.changes.map(({ target }) => target));
  const waiting = schedule.waiting?.filter(({ target }) => !ids.has(target) && !planned.has(target));
  return { ...repaired, ...(bottlenecks && { bottlenecks }), ...(waiting?.length && { waiting }) };
}
