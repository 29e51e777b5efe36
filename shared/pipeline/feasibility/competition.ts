import { imageOdds } from '../../clouds/outlook/distribution.ts';
import { cloudLimit, type Target } from '../../mission/mission.ts';
import { DAY_MS, type Interval } from '../../mission/time.ts';
import { siteAt } from '../../orbit/site.ts';
import { orderAt } from '../../orders/orders.ts';
import { closesMs } from '../../orders/repeat.ts';
import type { Prospect } from '../../orders/valuation.ts';
import { skillAt } from '../../planning/waiting/foresight.ts';
import { laterChancesOf } from '../../planning/waiting/later-chances.ts';
import { passesIn } from '../../planning/waiting/later-passes.ts';
import type { BookedImage, Bookings } from '../explain/survey/bookings.ts';
import type { Expectations } from '../forecast/valuation.ts';
import { dailyAllowances } from './allowances.ts';

// No plan exists for the days ahead. So their passes are priced as a replan prices them when it decides who waits, and
// the new order has room where it is worth more than what it would push out.

/** Satellites × rivals × days: about half a second of finding windows. */
const MOST_PAIR_DAYS = 20_000;
const LEAST_RIVALS = 64;
/** Rivals that can wait leave room before the new order's deadline, so they are followed this far past it. */
const PAST_DEADLINE_MS = 2 * DAY_MS;
/** Clouds and turns move a pass's price on the day. At twice the price, an order has room at odds of 2³ to 1. */
const STEEPNESS = 3;
/** Prices know no tiers, so an image of a higher tier is taken to be worth at least so many of the new order's. */
const TIER_FACTOR = 5;

/** A new order, as the only target of its expectations' mission. */
export interface Newcomer extends Pick<Expectations, 'mission' | 'outlook'> {
  prospectAt(timeMs: number): Prospect;
  /** How old the newest frame is by the time of an image that was decided on it. */
  blindMs: number;
}

/** The chance that a satellite has room for the new order in one of its windows, if the sky is clear. */
export type RoomChance = (satellite: number, window: Interval) => number;

const flownOf = ({ images, atMs }: Bookings, index: number): BookedImage[] =>
  images.get(index)?.filter(({ startMs }) => startMs <= atMs) ?? [];

/** The open orders that need not give way to the new one: all of them, or in a large mission the nearest. */
function rivalsOf(bookings: Bookings, order: Target, days: number): number[] {
  const { mission, atMs } = bookings;
  const here = siteAt(order).positionKm;
  const apartKm = mission.targets.map((target) => {
    const { x, y, z } = siteAt(target).positionKm;
    return Math.hypot(x - here.x, y - here.y, z - here.z);
  });
  function isRival(index: number): boolean {
    const target = mission.targets[index];
    const { excluded, profit, tier = 0, repeat } = target;
    if (excluded || profit === 0 || tier < (order.tier ?? 0) || closesMs(mission, target) <= atMs) return false;
    const flown = flownOf(bookings, index);
    return !!repeat || flown.length < orderAt(mission, index).imagesPerProfit;
  }
  return [...mission.targets.keys()]
    .filter(isRival)
    .sort((a, b) => apartKm[a] - apartKm[b])
    .slice(0, Math.max(LEAST_RIVALS, MOST_PAIR_DAYS / (mission.satellites.length * days)));
}

/** Only the new order's own sky is at hand, so a rival is given the region's usual one. */
function usualProspect({ mission, outlook }: Newcomer, target: Target): Prospect {
  const { profit, clearProbability } = target;
  const chance = clearProbability ?? mission.planning.clearProbability;
  if (!outlook || clearProbability !== undefined) return { expectedProfit: profit * chance, clearChance: chance };
  const { expectedShare, usableChance } = imageOdds(outlook.usual, cloudLimit(mission, target));
  return { expectedProfit: profit * expectedShare, clearChance: usableChance };
}

/** The competition for a new order, to the end of the bookings' mission. The schedule reaches to `plannedUntilMs`. */
export function competitionFor(bookings: Bookings, newcomer: Newcomer, plannedUntilMs: number): RoomChance {
  const { mission, atMs } = bookings;
  const [order] = newcomer.mission.targets;
  const furthestMs = mission.endMs + PAST_DEADLINE_MS;
  const rivals = rivalsOf(bookings, order, (furthestMs - mission.startMs) / DAY_MS);
  const leastAboveTier = (TIER_FACTOR * order.profit) / orderAt(newcomer.mission, 0).imagesPerProfit;
  const targets = rivals.map((index) => {
    const target = mission.targets[index];
    if ((target.tier ?? 0) === (order.tier ?? 0)) return target;
    return { ...target, profit: Math.max(target.profit, leastAboveTier * orderAt(mission, index).imagesPerProfit) };
  });
  const own = targets.push(order) - 1;
  const lastMs = targets.reduce((last, target) => Math.max(last, closesMs(mission, target)), mission.endMs);
  const contest = { ...mission, targets };
  const after = { startMs: mission.endMs, endMs: Math.min(lastMs, furthestMs) };
  const usual = targets.map((target) => usualProspect(newcomer, target));

  const { priceOf } = laterChancesOf({
    mission: contest,
    problem: { opportunities: passesIn(contest, mission), flights: bookings.fleet() },
    later: after.startMs < after.endMs ? { passes: passesIn(contest, after), standsFor: 1 } : undefined,
    dailyAllowances: dailyAllowances(bookings, rivals, plannedUntilMs),
    frozenUntilMs: mission.satellites.map(() => atMs),
    isWanted: targets.map(() => true),
    fixedImages: new Map(rivals.map((index, at) => [at, flownOf(bookings, index)])),
    valuation: { prospect: (target, timeMs) => (target === own ? newcomer.prospectAt(timeMs) : usual[target]) },
    skill: skillAt(newcomer.blindMs),
  });
  return (satellite, window) => {
    const price = priceOf({ satellite, target: own, earliestMs: window.startMs, latestMs: window.endMs });
    const { expectedProfit, clearChance } = newcomer.prospectAt(window.startMs);
    const worthIfClear = expectedProfit > 0 ? expectedProfit / clearChance : order.profit;
    return 1 / (1 + (price / worthIfClear) ** STEEPNESS);
  };
}
