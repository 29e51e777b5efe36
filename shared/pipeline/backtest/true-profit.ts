import type { FrameArchive } from '../../clouds/archive.ts';
import { type CloudRecord, cloudRecord, framesAround } from '../../clouds/cover-series.ts';
import { InputError, type Warn } from '../../mission/input-error.ts';
import { cloudSettings, type Mission } from '../../mission/mission.ts';
import type { Observation, Schedule } from '../../mission/schedule.ts';
import { formatTime, HOUR_MS } from '../../mission/time.ts';
import { imagesByTarget, isDelivered, partsOf } from '../../orders/images.ts';
import { orderAt } from '../../orders/orders.ts';
import type { Valuation } from '../../orders/valuation.ts';
import { createValuation } from '../forecast/valuation.ts';
import type { MissionGeometry } from '../mission-geometry.ts';
import { tidy } from '../verified-schedule.ts';

/** What became of one observation. */
export interface Outcome {
  target: string;
  /** The cover that really came; null where there is no cloud data. */
  cloudCover: number | null;
  /** Its part of what its order earns. Those of a schedule add up to its true profit. */
  profit: number;
}

export interface ScoredSchedule {
  trueProfit: number;
  /** How many observations came out within their cloud limit, how many over it, and how many have no cloud data. */
  usable: number;
  tooCloudy: number;
  unscored: number;
  schedule: Schedule;
  /** One for each of the schedule's observations, in its order. */
  outcomes: Outcome[];
}

const LONG_GAP_MS = 3 * HOUR_MS;

/** The cover that really came over every target, through the mission. */
export async function trueCover(mission: Mission, frames: FrameArchive, warn?: Warn): Promise<CloudRecord> {
  const series = await cloudRecord(framesAround(frames, mission), mission.targets, cloudSettings(mission));
  const { times } = series;
  if (!times.some((timeMs) => timeMs >= mission.startMs) || !times.some((timeMs) => timeMs <= mission.endMs)) {
    const span = (fromMs: number, toMs: number): string => `from ${formatTime(fromMs)} to ${formatTime(toMs)}`;
    const held =
      frames.times.length > 0 ? ` These run ${span(frames.times[0], frames.times[frames.times.length - 1])}.` : '';
    throw new InputError({
      file: frames.name,
      cause: `a backtest needs usable frames ${span(mission.startMs, mission.endMs)}.${held}`,
    });
  }
  for (const [at, timeMs] of times.slice(1).entries()) {
    if (timeMs - times[at] <= LONG_GAP_MS) continue;
    warn?.(
      `${frames.name}: there is no frame between ${formatTime(times[at])} and ${formatTime(timeMs)}, so the true cover is interpolated across that gap.`,
    );
  }
  return series;
}

/** Values observations by the clouds that came, and by their clear probabilities where there is no cloud data. */
export function trueValuation(geometry: MissionGeometry, truth: CloudRecord): Valuation {
  const targets = [...geometry.mission.targets.keys()];
  const known = { ...truth, forecaster: 'truth' as const, newestFrameMs: Infinity, targets, notes: [] };
  return { ...createValuation(geometry, known), isCertain: true };
}

/** Scores a schedule by the clouds that came. Each order earns by its own rule, from the images that are delivered in time. */
export function score(
  { mission }: Pick<MissionGeometry, 'mission'>,
  truth: Valuation,
  schedule: Schedule,
): ScoredSchedule {
  const indices = new Map(mission.targets.map(({ id }, index) => [id, index]));
  const counts = { usable: 0, tooCloudy: 0, unscored: 0 };
  const outcomes = new Map<Observation, Outcome>();
  let trueProfit = 0;
  for (const [id, images] of imagesByTarget(mission, schedule.observations)) {
    const index = indices.get(id);
    // A settled observation of a target that has since been cancelled earns nothing.
    if (index === undefined) {
      counts.unscored += images.length;
      continue;
    }
    const [{ profit, deliverBy }, order] = [mission.targets[index], orderAt(mission, index)];
    const delivered = images.filter(({ observation }) => isDelivered(observation, deliverBy));
    const all = order.earnings(images, truth);
    const earned = delivered.length < images.length ? order.earnings(delivered, truth) : all;
    const parts = partsOf(earned);
    trueProfit += profit * earned.share;
    for (const [at, { cloudCover, share }] of all.images.entries()) {
      counts[cloudCover === null ? 'unscored' : share > 0 ? 'usable' : 'tooCloudy']++;
      outcomes.set(images[at].observation, {
        target: id,
        cloudCover: cloudCover === null ? null : tidy(cloudCover),
        profit: tidy(profit * (parts[delivered.indexOf(images[at])] ?? 0)),
      });
    }
  }
  return {
    trueProfit: tidy(trueProfit),
    ...counts,
    schedule,
    outcomes: schedule.observations.map(
      (each) => outcomes.get(each) ?? { target: each.target, cloudCover: null, profit: 0 },
    ),
  };
}
