import { groupBy } from '../mission/groups.ts';
import { collectFaults, type Fault, throwIfAny } from '../mission/input-error.ts';
import type { Mission, Satellite, Target } from '../mission/mission.ts';
import { DAY_MS, type Interval, MINUTE_MS } from '../mission/time.ts';
import { findApproaches } from './approaches.ts';
import { limitsOf, widestLookDeg } from './limits.ts';
import { createPropagator } from './propagator.ts';
import { siteAt } from './site.ts';
import { SiteIndex } from './site-index.ts';
import { RAD_PER_DEG } from './vector.ts';
import { findWindows, type Window, windowsOver } from './windows.ts';

/** Some of one satellite's passes, each as its target and about its time. NaN stands for every pass over that target. */
export interface Picks {
  targets: number[];
  timesMs: number[];
}

/** For each satellite, the passes that are worth a planner's time. */
export type Shortlist = Picks[];

/** Satellites × orders × days. A smaller mission can afford all its passes. */
const SHORTLISTED_ABOVE = 1_000_000;
/** Each halving of the span earns a little more, so a mission gets the shortest that leaves it no more spans than this. */
const [SPANS_MINUTES, MOST_SPANS] = [[10, 15, 30, 60, 120], 2_800_000];
/** Satellites on one ground track are equally near, and must share its orders. This much of their reach is left to chance. */
const JITTER = 0.2;
/** A pass this close to a limit may prove to have no window, so any other comes before it. */
const DOUBT = { sunSine: 0.02, timeMs: 40_000, penalty: 2 };
/** A window lies this close to its pass's time, and the next pass is an orbit away. */
const SAME_PASS_MS = 20 * MINUTE_MS;

/** The span of time in which each order keeps one pass, or 0 if all are kept. */
export function shortlistSpanMs({ planning, satellites, targets, startMs, endMs }: Mission): number {
  if (planning.shortlistMinutes !== undefined) return planning.shortlistMinutes * MINUTE_MS;
  const orderDays = (targets.length * (endMs - startMs)) / DAY_MS;
  const spansMs = SPANS_MINUTES.map((minutes) => minutes * MINUTE_MS);
  const spanMs = spansMs.find((each) => (orderDays * DAY_MS) / each <= MOST_SPANS) ?? Math.max(...spansMs);
  // A satellite passes a place about once a day, and half of the spans are dark.
  const hasRivals = satellites.length > DAY_MS / spanMs / 2;
  return hasRivals && satellites.length * orderDays > SHORTLISTED_ABOVE ? spanMs : 0;
}

/** A higher orbit lingers over a place, so that its passes have no one time. */
const isLow = ({ elements }: Satellite): boolean => elements.meanMotionRevDay > 11 && elements.eccentricity < 0.05;

/** The most passes that the planners may have to weigh, if each satellite passes each place once a day. */
export function passesToWeigh(mission: Mission): number {
  const { satellites, targets, startMs, endMs } = mission;
  const [areas, low] = [targets.filter(({ geometry }) => geometry).length, satellites.filter(isLow).length];
  const overPoint = satellites.length - low + Math.min(low, DAY_MS / shortlistSpanMs(mission));
  return ((areas * satellites.length + (targets.length - areas) * overPoint) * (endMs - startMs)) / DAY_MS;
}

/** Out to 60° or so, the ground that a look reaches grows as this does. */
const tangentOf = (offNadirDeg: number): number => Math.tan(Math.min(60, offNadirDeg) * RAD_PER_DEG);

/** FNV-1a. It goes by ids, so that an edit of one order moves no other's shortlist. */
function hashOf(id: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < id.length; at++) hash = Math.imul(hash ^ id.charCodeAt(at), 0x01000193);
  return hash;
}

/** The best pass so far in each span of each order. An order that is open for only a while has as many spans, but shorter. */
function createRanking(mission: Mission, orders: readonly Target[], spans: number) {
  const column = (of: (order: Target) => number): Float64Array => Float64Array.from(orders, of);
  const opensMs = column(({ notBefore = -Infinity }) => Math.max(mission.startMs, notBefore));
  const closesMs = column(({ notAfter = Infinity, deliverBy = Infinity }) =>
    Math.min(mission.endMs, notAfter, deliverBy),
  );
  const leastSunSines = column(({ minSunElevationDeg = -90 }) =>
    Math.sin(Math.max(mission.visibility.minSunElevationDeg, minSunElevationDeg) * RAD_PER_DEG),
  );
  const mostGsdM = column(({ maxGsdM = Infinity }) => maxGsdM);
  const ownTangents = column(({ maxOffNadirDeg = 90 }) => tangentOf(maxOffNadirDeg));
  const hashes = Int32Array.from(orders, ({ id }) => hashOf(id));
  const costs = new Float32Array(spans * orders.length).fill(Infinity);
  const satellites = new Int32Array(costs.length).fill(-1);
  const timesMs = new Float64Array(costs.length);

  /** Makes the function that offers one satellite's passes. */
  function offersOf(satellite: number) {
    const { id, sensor, unavailable, maxRollDeg } = mission.satellites[satellite];
    const [reachTangent, rollTangent] = [
      widestLookDeg(limitsOf(mission, mission.satellites[satellite])),
      maxRollDeg,
    ].map(tangentOf);
    const [hash, gsdM] = [hashOf(id), sensor?.gsdM ?? Number.MAX_VALUE];
    const isNearOutage = (timeMs: number): boolean =>
      unavailable.some(({ startMs, endMs }) => timeMs > startMs - DOUBT.timeMs && timeMs < endMs + DOUBT.timeMs);
    return (order: number, timeMs: number, offTrack: number, sunSine: number): void => {
      const insideMs = Math.min(timeMs - opensMs[order], closesMs[order] - timeMs);
      const aboveSine = sunSine - leastSunSines[order];
      if (insideMs < -2 * MINUTE_MS || aboveSine < -DOUBT.sunSine || gsdM > mostGsdM[order]) return;
      const share = (timeMs - opensMs[order]) / Math.max(1, closesMs[order] - opensMs[order]);
      // Spans are the slow index, since one step of a satellite offers many neighbouring orders the same span.
      const at = Math.max(0, Math.min(spans - 1, Math.floor(share * spans))) * orders.length + order;
      if (offTrack >= costs[at]) return;
      const isWide = offTrack * reachTangent > Math.min(rollTangent, ownTangents[order]);
      const isDoubtful = isWide || insideMs < DOUBT.timeMs || aboveSine < DOUBT.sunSine || isNearOutage(timeMs);
      const chance = (Math.imul(hash ^ hashes[order], 0x9e3779b1) >>> 0) / 2 ** 32;
      // A camera that is only just fine enough must be nearly overhead.
      const blur = mostGsdM[order] < Infinity ? gsdM / mostGsdM[order] : 0;
      const cost = offTrack + blur + JITTER * chance + (isDoubtful ? DOUBT.penalty : 0);
      if (cost >= costs[at]) return;
      costs[at] = cost;
      satellites[at] = satellite;
      timesMs[at] = timeMs;
    };
  }
  return { offersOf, satellites, timesMs };
}

/**
 * A large fleet passes a place many times under the same clouds, and only a few of those passes can matter. For each of
 * some orders, this keeps the pass of each span of time that comes most nearly overhead: it has the longest window and
 * the sharpest image, and needs the least turn. An area keeps all its passes, since it needs many strips.
 */
export function shortlistOf(mission: Mission, targets: readonly number[] = [...mission.targets.keys()]): Shortlist {
  const areas = targets.filter((target) => mission.targets[target].geometry);
  const points = targets.filter((target) => !mission.targets[target].geometry);
  const index = new SiteIndex(points.map((target) => siteAt(mission.targets[target])));
  const placed = Array.from(index.order, (point) => points[point]);
  const spans = Math.ceil((mission.endMs - mission.startMs) / shortlistSpanMs(mission));
  const orders = placed.map((target) => mission.targets[target]);
  const ranking = createRanking(mission, orders, spans);
  const faults: Fault[] = [];
  const lists = mission.satellites.map((craft, satellite) => {
    if (isLow(craft) && orders.length > 0)
      collectFaults(faults, () =>
        findApproaches(index, createPropagator(craft), limitsOf(mission, craft), mission, ranking.offersOf(satellite)),
      );
    const whole = isLow(craft) ? areas : targets;
    return { targets: [...whole], timesMs: whole.map(() => Number.NaN) };
  });
  throwIfAny(faults);
  for (let at = 0; at < ranking.satellites.length; at++) {
    const own = ranking.satellites[at] < 0 ? undefined : lists[ranking.satellites[at]];
    own?.targets.push(placed[at % placed.length]);
    own?.timesMs.push(ranking.timesMs[at]);
  }
  return lists;
}

/** Whether a window is of the pass that has about some time. */
export const isOnPass = ({ startMs, endMs }: Interval, timeMs: number): boolean =>
  !(timeMs < startMs - SAME_PASS_MS || timeMs > endMs + SAME_PASS_MS);

/** The windows of some of a satellite's passes, by start. */
export function windowsOfPicks(mission: Mission, satellite: number, picks: Picks): Window[] {
  const ofTarget = groupBy(picks.targets.keys(), (at) => picks.targets[at]);
  const targets = [...ofTarget.keys()].sort((a, b) => a - b);
  return windowsOver(mission, targets, [satellite]).filter((window) =>
    ofTarget.get(window.target)?.some((at) => isOnPass(window, picks.timesMs[at])),
  );
}

/** The windows that the planners choose among, over some targets or all, by satellite and then by start. */
export function windowsToPlan(mission: Mission, targets?: readonly number[]): Window[] {
  if (shortlistSpanMs(mission) === 0) return targets ? windowsOver(mission, targets) : findWindows(mission);
  return shortlistOf(mission, targets).flatMap((picks, satellite) => windowsOfPicks(mission, satellite, picks));
}
