import { bySatellite } from '../../mission/groups.ts';
import type { Mission } from '../../mission/mission.ts';
import type { Observation, ObservationInput } from '../../mission/schedule.ts';
import { MINUTE_MS } from '../../mission/time.ts';
import { windowsToPlan } from '../../orbit/shortlist.ts';
import { type Window, windowsOver } from '../../orbit/windows.ts';
import type { Stretch } from '../../planning/fleet/repair.ts';
import type { Reach } from './reach.ts';

/** An observation this near to an order's pass may have to make room for it. */
const NEAR_MS = 2 * MINUTE_MS;

function stretchesOf({ satellites }: Mission, observations: readonly ObservationInput[]): Stretch[] {
  const indices = new Map(satellites.map(({ id }, index) => [id, index]));
  return observations.map(({ satellite, start, end = start }) => ({
    satellite: indices.get(satellite) ?? -1,
    startMs: Date.parse(start),
    endMs: Date.parse(end),
  }));
}

/** The room that an edit may leave: the observations of its orders that are still ahead. */
export function vacatedBy(
  mission: Mission,
  observations: readonly Observation[],
  reach: Reach,
  atMs: number,
): Stretch[] {
  const own = observations.filter(({ target }) => reach.targets.has(target));
  return stretchesOf(mission, own).filter(({ startMs }) => startMs >= atMs);
}

/** Makes a test of whether a stretch comes within a margin of any of some others. */
function nearAny(stretches: readonly Stretch[], marginMs: number): (stretch: Stretch) => boolean {
  const stretchesBy = bySatellite(stretches);
  return ({ satellite, startMs, endMs }) =>
    stretchesBy.get(satellite)?.some((own) => own.startMs <= endMs + marginMs && own.endMs >= startMs - marginMs) ??
    false;
}

function indicesOf({ targets }: Mission, ids: ReadonlySet<string>): number[] {
  return [...targets.keys()].filter((target) => ids.has(targets[target].id));
}

/** The orders that a repair may place on any satellite: the edit's own, and those that it may push out. */
export function ordersInPlay(
  mission: Mission,
  observations: readonly Observation[],
  reach: Reach,
  atMs: number,
): Set<string> {
  const locks = stretchesOf(mission, mission.locks?.filter(({ target }) => reach.targets.has(target)) ?? []);
  const isNear = nearAny([...windowsToPlan(mission, indicesOf(mission, reach.targets)), ...locks], NEAR_MS);
  const stretches = stretchesOf(mission, observations);
  const mayGo = observations.filter(
    ({ satellite }, at) => stretches[at].startMs >= atMs && (reach.satellites.has(satellite) || isNear(stretches[at])),
  );
  return new Set([...reach.targets, ...mayGo.map(({ target }) => target)]);
}

/**
 * The windows that a repair can use, which in a large mission are few of all: those of the orders in play, the other
 * scheduled orders' on their own satellites, and any over the room that the edit leaves.
 */
export function windowsForRepair(
  mission: Mission,
  observations: readonly Observation[],
  reach: Reach,
  atMs: number,
): Window[] {
  const inPlay = ordersInPlay(mission, observations, reach, atMs);
  const vacated = vacatedBy(mission, observations, reach, atMs);
  const isVacated = nearAny(vacated, 0);
  const ofInPlay = bySatellite(windowsToPlan(mission, indicesOf(mission, inPlay)));
  const others = new Map(mission.targets.flatMap(({ id }, target) => (inPlay.has(id) ? [] : [[id, target] as const])));
  const heldBy = bySatellite(observations);
  return mission.satellites.flatMap(({ id }, satellite) => {
    const held = new Set(heldBy.get(id)?.flatMap(({ target }) => others.get(target) ?? []));
    const hasRoom = vacated.some((stretch) => stretch.satellite === satellite);
    return windowsOver(mission, [...(hasRoom ? others.values() : held)], [satellite])
      .filter((window) => held.has(window.target) || isVacated(window))
      .concat(ofInPlay.get(satellite) ?? [])
      .sort((a, b) => a.startMs - b.startMs || a.target - b.target);
  });
}
