import type { ObservationInput } from '../../mission/schedule.ts';
import { isOnPass, type Picks, shortlistSpanMs, windowsOfPicks } from '../../orbit/shortlist.ts';
import { problemOf, problemPart } from '../../planning/problem.ts';
import type { MissionGeometry } from '../mission-geometry.ts';

/** For each satellite that has any, the passes of some observations that a geometry lacks. */
function missingPasses(
  { mission, problem }: MissionGeometry,
  observations: readonly ObservationInput[],
): Map<number, Picks> {
  const satellites = new Map(mission.satellites.map(({ id }, index) => [id, index]));
  const targets = new Map(mission.targets.map(({ id }, index) => [id, index]));
  const missing = new Map<number, Picks>();
  for (const observation of observations) {
    const [satellite, target] = [satellites.get(observation.satellite), targets.get(observation.target)];
    if (satellite === undefined || target === undefined || mission.targets[target].geometry) continue;
    const timeMs = Date.parse(observation.start);
    const isKnown = problem.ofTarget[target].some((at) => {
      const own = problem.opportunities[at];
      return own.satellite === satellite && isOnPass({ startMs: own.earliestMs, endMs: own.latestMs }, timeMs);
    });
    if (isKnown) continue;
    const picks = missing.get(satellite) ?? { targets: [], timesMs: [] };
    picks.targets.push(target);
    picks.timesMs.push(timeMs);
    missing.set(satellite, picks);
  }
  return missing;
}

/**
 * A geometry that also has the passes of some observations and of the mission's locks. A shortlist need not hold them:
 * an operator may lock any pass, and fresh orbits change which is best.
 */
export function withPassesOf(
  geometry: MissionGeometry,
  observations: readonly ObservationInput[] = [],
): MissionGeometry {
  const { mission, problem } = geometry;
  if (shortlistSpanMs(mission) === 0) return geometry;
  const missing = missingPasses(geometry, [...observations, ...(mission.locks ?? [])]);
  const windows = [...missing].flatMap(([satellite, picks]) => windowsOfPicks(mission, satellite, picks));
  if (windows.length === 0) return geometry;
  return { ...geometry, problem: problemOf(mission, [problem, problemPart(mission, windows, problem.flights)]) };
}
