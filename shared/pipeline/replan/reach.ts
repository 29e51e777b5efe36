import { isDeepStrictEqual } from 'node:util';
import { groupBy } from '../../mission/groups.ts';
import type { Mission, Satellite } from '../../mission/mission.ts';

/** What an edit touches, by id. */
export interface Reach {
  /** The orders that are new, changed or cancelled, or whose locks or outcomes are. */
  targets: Set<string>;
  /** The satellites with a fresh orbit or a new outage. */
  satellites: Set<string>;
}

export const MISSION_CHANGED = 'The mission has changed.';

/** An edit of more orders than both of these is a new order book, and is planned as a whole. */
const MOST_ORDERS = { count: 5, share: 0.1 };

/** A mission that was read back from the store lacks the fields that were undefined. */
const isSame = (one: unknown, other: unknown): boolean =>
  isDeepStrictEqual(one, other) || isDeepStrictEqual(plain(one), plain(other));
const plain = (value: unknown): unknown => JSON.parse(JSON.stringify(value ?? null));

/** The keys under which two lists differ. */
function differing<Item>(before: readonly Item[], after: readonly Item[], keyOf: (item: Item) => string): string[] {
  const [old, now] = [before, after].map((items) => groupBy(items, keyOf));
  return [...new Set([...old.keys(), ...now.keys()])].filter((key) => !isSame(old.get(key), now.get(key)));
}

function settingsOf({ file, name, targets, satellites, locks, outcomes, earlierObservations, ...settings }: Mission) {
  return { ...settings, crafts: satellites.map(({ origin, elements, ephemeris, unavailable, ...craft }) => craft) };
}

const flightOf = ({ id, elements, ephemeris, unavailable }: Satellite) => ({ id, elements, ephemeris, unavailable });

function hasOutageCalledOff({ unavailable }: Satellite, now: Satellite): boolean {
  return !unavailable.every((old) =>
    now.unavailable.some((own) => own.startMs <= old.startMs && own.endMs >= old.endMs),
  );
}

/**
 * What an edit touches. Undefined for a wide edit, which can make room or change worths anywhere: one of the fleet, the
 * settings, or many orders.
 */
export function reachOf(before: Mission, after: Mission): Reach | undefined {
  if (!isSame(settingsOf(before), settingsOf(after))) return undefined;
  if (before.satellites.some((old, at) => hasOutageCalledOff(old, after.satellites[at]))) return undefined;
  const ofOrders = ({ locks = [], outcomes = [], earlierObservations = [] }: Mission): { target: string }[] => [
    ...locks,
    ...outcomes,
    ...earlierObservations,
  ];
  const targets = new Set([
    ...differing(before.targets, after.targets, ({ id }) => id),
    ...differing(ofOrders(before), ofOrders(after), ({ target }) => target),
  ]);
  if (targets.size > Math.max(MOST_ORDERS.count, MOST_ORDERS.share * before.targets.length)) return undefined;
  const satellites = differing(before.satellites.map(flightOf), after.satellites.map(flightOf), ({ id }) => id);
  return { targets, satellites: new Set(satellites) };
}
