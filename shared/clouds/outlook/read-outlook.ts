import { countUpTo } from '../../mission/sorted.ts';
import { HOUR_MS } from '../../mission/time.ts';
import { solarAngle, usualCover } from './climate.ts';
import { CLASSES, type Distribution, meanCover, mixed, tilted } from './distribution.ts';
import type { ModelCover } from './model-cover.ts';
import type { Outlook, PlaceOutlook } from './outlook.ts';
import { shapedLike } from './shape.ts';
import { neverSure, spreadAt } from './spread.ts';
import { weightsAt } from './weights.ts';

/** What a figure mostly comes from. `frames` are the newest ones, as they fade into the climate. */
export const SKY_SOURCES = ['nowcast', 'frames', 'weather-model', 'climate'] as const;
export type SkySource = (typeof SKY_SOURCES)[number];

/** How likely each cover is, at one place and time. */
export interface Sky {
  chances: Distribution;
  source: SkySource;
}

/** The nowcast over one place: the chance of each class of cover, time by time, from the newest frame's on. */
export interface PlaceNowcast {
  times: readonly number[];
  chances: Float32Array;
}

/** Null where nothing is known of the place. */
export type OutlookReader = (place: number, timeMs: number, nowcast?: PlaceNowcast) => Sky | null;

/** Past the nowcast's end, its shape gives way to the region's usual one in about this time. */
const HANDOVER_MS = 1.5 * HOUR_MS;
/** The variance of cover that a few hours' lead leaves. A nowcast that is surer is moved less by the model. */
const OPEN_VARIANCE = 0.1;
/** A source with less weight only shades the climate. */
const LEAST_LEADING_WEIGHT = 0.2;
/** A weight so small cannot be divided by. */
const LEAST_FADED = 0.05;

/** How much of the nowcast's own shape is left, some time past its end. */
export const nowcastShare = (pastMs: number): number => Math.exp(-pastMs / HANDOVER_MS);

/** The step at or before a time, the next one, and the time's share of the way between. The ends hold. */
function stepsRound(times: readonly number[], timeMs: number): [before: number, after: number, share: number] {
  const count = countUpTo(times, timeMs);
  const [before, after] = [Math.max(0, count - 1), Math.min(times.length - 1, count)];
  return [before, after, before === after ? 0 : (timeMs - times[before]) / (times[after] - times[before])];
}

function nowcastAt({ times, chances }: PlaceNowcast, timeMs: number): Distribution {
  const [before, after, share] = stepsRound(times, timeMs);
  const at = (step: number): Distribution => Array.from(chances.subarray(step * CLASSES, (step + 1) * CLASSES));
  return mixed(at(before), at(after), share);
}

/** The trust in the model, and its departure from the usual cover times that trust. */
function modelAt({ times, covers, trusts }: ModelCover, place: number, timeMs: number, usual: number) {
  if (!(timeMs < times[times.length - 1])) return { trust: 0, departure: 0 };
  const [before, after, share] = stepsRound(times, timeMs);
  const [early, late] = [place * times.length + before, place * times.length + after];
  const [earlyTrust, lateTrust] = [trusts[early] * (1 - share), trusts[late] * share];
  return {
    trust: earlyTrust + lateTrust,
    departure: earlyTrust * (covers[early] - usual) + lateTrust * (covers[late] - usual),
  };
}

/** Joins the nowcast, the newest frames, the weather model and the climate, with no step between them. */
export function readOutlook(outlook?: Outlook): OutlookReader {
  if (!outlook) return (_, timeMs, nowcast) => onlyNowcast(timeMs, nowcast);
  const shaped = shapedLike(outlook.usual);

  const skyAt = (place: PlaceOutlook, timeMs: number, nowcast?: PlaceNowcast): Sky => {
    const usualAt = (whenMs: number): number => usualCover(place.climate, solarAngle(place.lon, whenMs));
    const weightsSince = (sinceMs: number) => weightsAt(outlook.weights, (timeMs - sinceMs) / HOUR_MS);
    // The nowcast's last word stands in for the newest frame. It has faded as far as that frame would have by then.
    const near = nowcast && nowcastAt(nowcast, timeMs);
    const lastMs = nowcast ? Math.min(timeMs, nowcast.times[nowcast.times.length - 1]) : place.seenMs;
    const newest = near ? meanCover(near) - usualAt(lastMs) : place.newest;
    const seenMs = nowcast?.times[0] ?? place.seenMs;
    const { alone, withModel } = weightsSince(seenMs);
    const faded = weightsAt(outlook.weights, near ? (lastMs - seenMs) / HOUR_MS : 0).alone;
    const kept = Math.min(1, alone[0] / Math.max(faded[0], LEAST_FADED));
    const [usual, fading] = [usualAt(timeMs), [kept, Math.max(0, alone[1] - kept * faded[1])]];
    const byFrames = usual + fading[0] * newest + fading[1] * place.recent;

    // The model adds what it says beyond the frames, and takes some of their weight.
    const { trust, departure } = modelAt(outlook.model, place.row, timeMs, usual);
    const [newestLoss, recentLoss] = [0, 1].map((source) => trust * (alone[source] - withModel[source]));
    const byModel = withModel[2] * departure - newestLoss * newest - recentLoss * place.recent;

    const far = shaped(neverSure(byFrames + byModel), spreadAt(outlook.spreads, (timeMs - seenMs) / HOUR_MS, trust));
    const nearShare = nowcastShare(timeMs - lastMs);
    const chances = near ? mixed(far, tilted(near, byModel / OPEN_VARIANCE), nearShare) : far;
    const [framesWeight, modelWeight] = [fading[0] + fading[1] - newestLoss - recentLoss, trust * withModel[2]];
    if (Math.max(framesWeight, modelWeight) < LEAST_LEADING_WEIGHT) return { chances, source: 'climate' };
    if (modelWeight > framesWeight) return { chances, source: 'weather-model' };
    return { chances, source: near && nearShare > 0.5 ? 'nowcast' : 'frames' };
  };

  return (index, timeMs, nowcast) => {
    const place = outlook.places[index];
    return place ? skyAt(place, timeMs, nowcast) : onlyNowcast(timeMs, nowcast);
  };
}

function onlyNowcast(timeMs: number, nowcast: PlaceNowcast | undefined): Sky | null {
  if (!nowcast || timeMs > nowcast.times[nowcast.times.length - 1]) return null;
  return { chances: nowcastAt(nowcast, timeMs), source: 'nowcast' };
}
