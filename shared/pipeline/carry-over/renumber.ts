import { bySatellite } from '../../mission/groups.ts';
import type { Mission, Satellite, Target } from '../../mission/mission.ts';
import type { ObservationInput } from '../../mission/schedule.ts';
import { MINUTE_MS } from '../../mission/time.ts';
import { ascendingNodes, orbitAt } from '../../orbit/nodes.ts';
import { createPropagator } from '../../orbit/propagator.ts';
import { chargedOrbit } from '../../verifier/sight.ts';

/** By how much a satellite's stated orbits differ from the mission's count. */
function shiftOf(
  mission: Mission,
  satellite: Satellite,
  targets: ReadonlyMap<string, Target>,
  observations: readonly ObservationInput[],
): number {
  const starts = observations.map(({ start }) => Date.parse(start));
  const poseAt = createPropagator(satellite);
  const startMs = Math.min(mission.startMs, ...starts) - 30 * MINUTE_MS;
  const nodes = ascendingNodes(poseAt, { startMs, endMs: Math.max(mission.startMs, ...starts) + 1 });
  const orbitZero = orbitAt(nodes, mission.startMs);
  // A window that spans a node can be charged to either side of it once the target or the orbit has changed, so
  // the observations vote.
  const votes = new Map<number, number>();
  for (const [at, { target: id, orbit = 0 }] of observations.entries()) {
    const target = targets.get(id);
    const charged = target && chargedOrbit(mission, { satellite, poseAt, nodes }, target, starts[at]);
    const counted = (charged ?? orbitAt(nodes, starts[at])) - orbitZero;
    const shift = (starts[at] < mission.startMs ? counted : Math.max(0, counted)) - orbit;
    votes.set(shift, (votes.get(shift) ?? 0) + 1);
  }
  return [...votes].sort((a, b) => b[1] - a[1] || a[0] - b[0])[0][0];
}

/**
 * Orbits are counted from the mission's start, so a new start or fresh elements can give the same revolution another
 * number. What has been flown in it must be charged to the new number, or the orbit would have its budget twice.
 */
export function renumberOrbits(mission: Mission, observations: readonly ObservationInput[]): ObservationInput[] {
  const targets = new Map(mission.targets.map((target) => [target.id, target]));
  const numbered = bySatellite(observations.filter(({ orbit }) => orbit !== undefined));
  const shifts = new Map(
    mission.satellites.map((satellite) => {
      const own = numbered.get(satellite.id);
      return [satellite.id, own ? shiftOf(mission, satellite, targets, own) : 0];
    }),
  );
  return observations.map((observation) => {
    const shift = shifts.get(observation.satellite);
    return shift && observation.orbit !== undefined
      ? { ...observation, orbit: observation.orbit + shift }
      : observation;
  });
}
