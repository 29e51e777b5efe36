import type { Mission, Target } from '../../mission/mission.ts';
import type { Observation } from '../../mission/schedule.ts';
import { DAY_MS } from '../../mission/time.ts';
import { windowsToPlan } from '../../orbit/shortlist.ts';
import type { Window } from '../../orbit/windows.ts';
import type { Reach } from '../../pipeline/replan/reach.ts';
import { windowsForRepair } from '../../pipeline/replan/repair-windows.ts';

// A large mission has more windows than a request has time to find. Its preview keeps every scheduled order on its own
// satellite, and lets only a sample of the orders go anywhere. So it shows what an edit costs, and only some of its gain.

/** A request has 29 s on one core, in which the mission is planned with the edit and without. */
export const PREVIEW_LIMITS = { pairDays: 150_000, observations: 24_000 };

/** How many orders there is time to look for on every satellite. */
export const mostOrdersInPreview = ({ satellites, startMs, endMs }: Mission): number =>
  Math.floor((PREVIEW_LIMITS.pairDays * DAY_MS) / (satellites.length * (endMs - startMs)));

/** Where a satellite stands in its file says nothing of it. */
const textOf = (item: object | undefined): string => JSON.stringify({ ...item, origin: undefined });

/** The ids of the items that are not the same in both lists. */
function changedIds<Item extends { id: string }>(before: readonly Item[], after: readonly Item[]): Set<string> {
  const kept = new Map(after.map((item) => [item.id, item]));
  const same = new Set(before.filter((item) => textOf(item) === textOf(kept.get(item.id))).map(({ id }) => id));
  return new Set([...before, ...after].map(({ id }) => id).filter((id) => !same.has(id)));
}

/**
 * The locked orders, and as many others as there is time for: first those that the edit adds or changes, then those of
 * the satellites that it changes, and then those with no observation. The most valuable of each come first.
 */
export function sampleOf(before: Mission, after: Mission, observations: readonly Observation[]): Set<string> {
  const satellites = changedIds(before.satellites, after.satellites);
  const edited = changedIds(before.targets, after.targets);
  const shaken = new Set(observations.filter(({ satellite }) => satellites.has(satellite)).map(({ target }) => target));
  const scheduled = new Set(observations.map(({ target }) => target));
  const rankOf = ({ id }: Target): number => [edited.has(id), shaken.has(id), !scheduled.has(id)].indexOf(true);
  const ranked = after.targets
    .filter((target) => !target.excluded && rankOf(target) >= 0)
    .sort((a, b) => rankOf(a) - rankOf(b) || (b.tier ?? 0) - (a.tier ?? 0) || b.profit - a.profit);
  const locked = [before, after].flatMap(({ locks = [] }) => locks.map(({ target }) => target));
  return new Set([...locked, ...ranked.slice(0, mostOrdersInPreview(after)).map(({ id }) => id)]);
}

/** All the windows of some orders, and of the others those that a repair needs: by default, to stay as they are. */
export function windowsWithAllOf(
  ids: ReadonlySet<string>,
  mission: Mission,
  observations: readonly Observation[],
  atMs: number,
  reach: Reach = { targets: new Set(), satellites: new Set() },
): Window[] {
  const indices = [...mission.targets.keys()].filter((target) => ids.has(mission.targets[target].id));
  return [
    ...windowsToPlan(mission, indices),
    ...windowsForRepair(mission, observations, reach, atMs).filter(
      ({ target }) => !ids.has(mission.targets[target].id),
    ),
  ].sort((a, b) => a.satellite - b.satellite || a.startMs - b.startMs || a.target - b.target);
}
