import { collectFaults } from '../../mission/input-error.ts';
import { durationMs, keepsImages, type Mission } from '../../mission/mission.ts';
import { uncoveredParts } from '../../mission/orbits/oem/coverage.ts';
import { DAY_MS, HOUR_MS, type Interval } from '../../mission/time.ts';
import { findWindows } from '../../orbit/windows.ts';
import type { Opportunity } from '../../orders/order.ts';
import { closesMs } from '../../orders/repeat.ts';
import { allowedStarts } from '../../spacecraft/sensor.ts';

export type Pass = Pick<Opportunity, 'satellite' | 'target' | 'earliestMs' | 'latestMs'>;

/** The passes of the periods that will follow a mission, as far ahead as an order may wait. */
export interface LaterPasses {
  passes: Pass[];
  /** A large fleet is sampled. Each satellite that has passes here stands for so many. */
  standsFor: number;
}

const USUAL_WAIT_HOURS = 96;
/** Satellites × targets × days: a second or two of finding windows. */
const MOST_PAIR_DAYS = 300_000;
/** An image that waits on board is not counted on to be down any sooner. */
const DELIVERY_MS = 2 * HOUR_MS;

/** The passes of some satellites in any span of time, inside each order's own times and outside outages. */
export function passesIn(mission: Mission, span: Interval, sample = [...mission.satellites.keys()]): Pass[] {
  const { targets } = mission;
  const satellites = mission.satellites.map((satellite) => {
    const uncovered = uncoveredParts(satellite, span);
    // A copy would not share the poses that have been worked out for it.
    return uncovered.length > 0 ? { ...satellite, unavailable: [...satellite.unavailable, ...uncovered] } : satellite;
  });
  const later = { ...mission, startMs: span.startMs, endMs: span.endMs, satellites };
  // An orbit that cannot be followed so far is no fault of this period. It offers no passes.
  const windows = sample.flatMap((index) => collectFaults([], () => findWindows(later, [index])) ?? []);
  return windows.flatMap(({ satellite, target: index, startMs, endMs }) => {
    const [craft, target] = [satellites[satellite], targets[index]];
    const lengthMs = target.geometry ? 0 : durationMs(target);
    const dueMs = (target.deliverBy ?? Infinity) - (keepsImages(craft) ? DELIVERY_MS : 0);
    const among = { earliestMs: startMs, latestMs: Math.min(endMs, dueMs, closesMs(mission, target)) - lengthMs };
    return allowedStarts(span, craft, target, lengthMs, among).map((starts) => ({
      satellite,
      target: index,
      ...starts,
    }));
  });
}

/** Undefined if no period follows, or no order may wait. */
export function findLaterPasses(mission: Mission): LaterPasses | undefined {
  const { continuesUntil, planning, satellites, targets } = mission;
  if (continuesUntil === undefined) return undefined;
  const waitMs = Math.round((planning.waitHours ?? USUAL_WAIT_HOURS) * HOUR_MS);
  const span = { startMs: mission.endMs, endMs: Math.min(Date.parse(continuesUntil), mission.endMs + waitMs) };
  if (span.endMs <= span.startMs) return undefined;

  const pairDays = (satellites.length * targets.length * (span.endMs - span.startMs)) / DAY_MS;
  const step = Math.ceil(pairDays / MOST_PAIR_DAYS);
  const sample = [...satellites.keys()].filter((index) => index % step === 0);
  return { passes: passesIn(mission, span, sample), standsFor: satellites.length / sample.length };
}
