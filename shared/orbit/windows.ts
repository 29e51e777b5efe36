import { collectFaults, type Fault, throwIfAny } from '../mission/input-error.ts';
import { durationMs, type Mission, type Satellite } from '../mission/mission.ts';
import type { Interval } from '../mission/time.ts';
import { createAreaPassFinder } from './area-passes.ts';
import { hasOwnLimits, limitsOf } from './limits.ts';
import { ascendingNodes, orbitAt } from './nodes.ts';
import { createPassFinder, type Pass } from './passes.ts';
import { ephemerisOf, type PoseAt } from './propagator.ts';
import { siteAt } from './site.ts';

/** A longest interval in which a satellite can observe a target. Both are indices into the mission's lists. */
export interface Window extends Interval {
  satellite: number;
  target: number;
  /** The orbit in which the window opens, which its observation is charged to. */
  orbit: number;
}

/** The parts of a pass that keep its target's own limits too. */
function withinOwnLimits(mission: Mission, satellite: Satellite, poseAt: PoseAt, pass: Pass): Pass[] {
  const target = mission.targets[pass.site];
  if (!hasOwnLimits(target)) return [pass];
  const parts = createPassFinder([siteAt(target)])(poseAt, limitsOf(mission, satellite, target), pass);
  return parts.map((part) => ({ ...part, site: pass.site }));
}

/** The windows of the given satellites (all, by default), by satellite and then by start. */
export function findWindows(
  mission: Mission,
  satellites: readonly number[] = [...mission.satellites.keys()],
): Window[] {
  const findPasses = createPassFinder(mission.targets.map(siteAt));
  const findAreaPasses = createAreaPassFinder(mission);
  const faults: Fault[] = [];
  const windows = satellites.flatMap((satellite) => {
    const craft = mission.satellites[satellite];
    const poseAt = collectFaults(faults, () => ephemerisOf(craft, mission));
    if (!poseAt || faults.length > 0) return [];
    const nodes = ascendingNodes(poseAt, mission);
    return findPasses(poseAt, limitsOf(mission, craft), mission)
      .filter((pass) => !mission.targets[pass.site].geometry)
      .flatMap((pass) => withinOwnLimits(mission, craft, poseAt, pass))
      .filter((pass) => pass.endMs - pass.startMs >= durationMs(mission.targets[pass.site]))
      .concat(findAreaPasses(craft, poseAt))
      .sort((a, b) => a.startMs - b.startMs || a.site - b.site)
      .map(({ site, startMs, endMs }) => ({ satellite, target: site, orbit: orbitAt(nodes, startMs), startMs, endMs }));
  });
  throwIfAny(faults);
  return windows;
}

/** The same, over some of the targets alone. */
export function windowsOver(mission: Mission, targets: readonly number[], satellites?: readonly number[]): Window[] {
  if (targets.length === 0) return [];
  const some = { ...mission, targets: targets.map((target) => mission.targets[target]) };
  return findWindows(some, satellites).map((window) => ({ ...window, target: targets[window.target] }));
}
