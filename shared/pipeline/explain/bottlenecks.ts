import { fliesAsPaper } from '../../mission/mission.ts';
import type { Bottleneck, Schedule } from '../../mission/schedule.ts';
import { createEphemeris } from '../../orbit/ephemeris.ts';
import type { PoseAt } from '../../orbit/propagator.ts';
import type { Candidate, View } from '../../orders/order.ts';
import type { Valuation } from '../../orders/valuation.ts';
import type { Problem } from '../../planning/problem.ts';
import type { MissionGeometry } from '../mission-geometry.ts';
import { type ObstacleKind, percent } from './report.ts';
import { scheduleAt } from './schedule-at-time.ts';
import { type Bookings, bookingsOf } from './survey/bookings.ts';
import { bestFit } from './survey/fit.ts';
import { offersOn, type Skies, skiesOf, subjectAt, viewsOf, wantsMore, worthOf } from './survey/offers.ts';

type Limit = Exclude<Bottleneck['kind'], 'orders'>;

/** The profit that a satellite misses, by the limit that stops it. */
type Losses = Map<Limit, number>;

const NAMES: Record<Limit, string> = {
  turning: 'turning time',
  storage: 'storage',
  downlink: 'downlink',
  battery: 'the battery',
  memory: 'memory',
  energy: 'energy',
  cloud: 'cloud',
};

const RESOURCES: Partial<Record<ObstacleKind, Limit>> = {
  storage: 'storage',
  downlink: 'downlink',
  delivery: 'downlink',
  battery: 'battery',
  memory: 'memory',
  energy: 'energy',
};

/** How many of a satellite's unused passes are tried, so that the answer costs little beside a search. A strip is dear. */
const MOST_TRIED = { points: 48, areas: 3 };
const LEAST_SHARE_TOLD = 0.1;

/** Some of a list, evenly spread, each with how many it stands for. */
function sampleOf<Any>(all: readonly Any[], most: number): [Any, number][] {
  const count = Math.min(most, all.length);
  return Array.from({ length: count }, (_, at) => [
    all[Math.floor(((at + 0.5) * all.length) / count)],
    all.length / count,
  ]);
}

/** For each satellite, the passes that are still open over orders that want more. */
function unusedPasses(bookings: Bookings, problem: Problem): View[][] {
  const { satellites, targets } = bookings.mission;
  const passes = satellites.map((): View[] => []);
  const wants = targets.map(
    ({ excluded, profit }, index) => !excluded && profit > 0 && wantsMore(subjectAt(bookings, index)),
  );
  for (const [opportunity, pass] of problem.opportunities.entries()) {
    const earliestMs = Math.max(pass.earliestMs, bookings.frozenUntilMs.get(satellites[pass.satellite].id) as number);
    if (wants[pass.target] && earliestMs <= pass.latestMs)
      passes[pass.satellite].push({ ...pass, earliestMs, opportunity, heldMs: Number.NaN });
  }
  return passes;
}

/** What lifting one limit would let a pass earn. More time to turn is of no use where a resource is short too. */
function lossesIn(bookings: Bookings, skies: Skies, poseAt: PoseAt, pass: View): [Limit, number][] {
  const subject = subjectAt(bookings, pass.target);
  const { target, index } = subject;
  const offersUnder = (sky: Valuation): Candidate[] =>
    offersOn(bookings, subject, [pass], sky).get(pass.opportunity) ?? [];
  const isTooCloudy = (startMs: number): boolean => !target.geometry && skies.valuation.isTooCloudy(index, startMs);
  const clear = offersUnder(skies.valuation).filter((each) => worthOf(each) > 0 && !isTooCloudy(each.earliestMs));
  const offers = clear.length > 0 ? clear : offersUnder(skies.cloudless);
  if (offers.length === 0) return [];
  const { obstacles } = bestFit(
    { bookings, target, poseOf: () => poseAt, isTooCloudy },
    offers.slice(0, 2).map(viewsOf),
  );
  const worth = worthOf(offers[0]);
  if (clear.length === 0) return obstacles.length === 0 ? [['cloud', worth]] : [];
  const short = [...new Set(obstacles.flatMap(({ kind }) => RESOURCES[kind] ?? []))];
  if (short.length > 0) return short.map((limit) => [limit, worth / short.length]);
  return obstacles.length > 0 ? [['turning', worth]] : [];
}

/** The profit of the images that each satellite takes in vain. */
function spoiledProfits(bookings: Bookings, valuation: Valuation): Float64Array {
  const totals = new Float64Array(bookings.mission.satellites.length);
  for (const index of bookings.images.keys()) {
    const { target, order, images } = subjectAt(bookings, index);
    for (const { satellite, startMs, rival } of target.geometry ? [] : images)
      if (satellite >= 0 && rival.state !== 'flown' && valuation.isTooCloudy(index, startMs))
        totals[satellite] += target.profit / order.imagesPerProfit;
  }
  return totals;
}

function verdictOn(satellite: string, losses: Losses): Bottleneck {
  const ranked = [...losses].filter(([, lost]) => lost > 0).sort((a, b) => b[1] - a[1]);
  if (ranked.length === 0)
    return { satellite, kind: 'orders', message: 'No limit holds it back: it has run out of orders in its reach.' };
  const total = ranked.reduce((sum, [, lost]) => sum + lost, 0);
  const parts = ranked
    .filter(([, lost]) => lost >= LEAST_SHARE_TOLD * total)
    .map(([limit, lost]) => `${percent(lost / total)} to ${NAMES[limit]}`);
  const [[kind]] = ranked;
  const blame =
    ranked[0][1] < (1 - LEAST_SHARE_TOLD) * total ? `about ${parts.join(', ')}` : `nearly all to ${NAMES[kind]}`;
  return { satellite, kind, message: `Of the profit that it misses, it loses ${blame}.` };
}

/**
 * A schedule with what most keeps each satellite from earning more, from a time on or else through the whole mission.
 * That is told of a fleet that has a real spacecraft.
 */
export function withBottlenecks(
  { mission, problem }: Pick<MissionGeometry, 'mission' | 'problem'>,
  schedule: Schedule,
  valuation: Valuation,
  atMs?: number,
): Schedule {
  if (mission.satellites.every(fliesAsPaper)) return schedule;
  const bookings = bookingsOf(scheduleAt(mission, schedule, atMs), problem);
  const skies = skiesOf(mission, valuation);
  const isOverArea = ({ target }: View): boolean => mission.targets[target].geometry !== undefined;
  const spoiled = spoiledProfits(bookings, valuation);
  const bottlenecks = unusedPasses(bookings, problem).map((passes, satellite) => {
    const poseAt = bookings.cameraOf(satellite)?.poseAt ?? createEphemeris(bookings.propagatorOf(satellite), mission);
    const losses: Losses = new Map([['cloud', spoiled[satellite]]]);
    const tried = [
      ...sampleOf(
        passes.filter((pass) => !isOverArea(pass)),
        MOST_TRIED.points,
      ),
      ...sampleOf(passes.filter(isOverArea), MOST_TRIED.areas),
    ];
    for (const [pass, weight] of tried)
      for (const [limit, lost] of lossesIn(bookings, skies, poseAt, pass))
        losses.set(limit, (losses.get(limit) ?? 0) + weight * lost);
    return verdictOn(mission.satellites[satellite].id, losses);
  });
  return { ...schedule, bottlenecks };
}
