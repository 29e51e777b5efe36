import { HOUR_MS } from '../../mission/time.ts';
import type { WeatherArchive } from '../weather/weather-archive.ts';
import { biasOf, type PlaceSigns, signsOf, usualDistribution } from './calibration.ts';
import type { Distribution } from './distribution.ts';
import { type ModelCover, modelCover, notesOnRuns, runsFor } from './model-cover.ts';
import type { SkyRecord } from './sky-record.ts';
import { learntSpreads } from './spread.ts';
import { type BySources, type LeadWeights, learntWeights } from './weights.ts';

export interface PlaceOutlook extends PlaceSigns {
  lon: number;
  /** Which of the places in `Outlook.model` it is. */
  row: number;
  /** The time of the newest frame with data there. */
  seenMs: number;
}

/** What is known at one time of the clouds to come over some places, however far ahead. `readOutlook` reads it. */
export interface Outlook {
  /** Null for a place that no frame, model or climatology knows. */
  places: (PlaceOutlook | null)[];
  /** How cover has been spread over the whole region. */
  usual: Distribution;
  /** Lead by lead, as `weights` are. */
  spreads: BySources<number>[];
  weights: LeadWeights[];
  model: ModelCover;
  /** Sentences for the user about the weather model's runs. */
  notes: string[];
}

/** Models are read hour by hour for two days, and then at the steps in which they are published. */
const [FINE_MS, COARSE_STEP_MS, FURTHEST_MS] = [48 * HOUR_MS, 3 * HOUR_MS, 16 * 24 * HOUR_MS];

function modelTimes({ runs }: WeatherArchive, atMs: number): number[] {
  const lastMs = runs.reduce((last, { times }) => Math.max(last, times[times.length - 1]), -Infinity);
  const times = [Math.floor(atMs / HOUR_MS) * HOUR_MS];
  for (let [timeMs] = times; timeMs < Math.min(lastMs, atMs + FURTHEST_MS); times.push(timeMs))
    timeMs += timeMs < atMs + FINE_MS ? HOUR_MS : COARSE_STEP_MS - (timeMs % COARSE_STEP_MS);
  return times;
}

/** The outlook at a time, from the frames in a record and the runs that are available by then. */
export async function outlookFrom(
  { places, calibration }: Pick<SkyRecord, 'places' | 'calibration'>,
  atMs: number,
  weather?: WeatherArchive,
): Promise<Outlook> {
  const available = weather?.until(atMs);
  const times = available ? modelTimes(available, atMs) : [];
  const runs = available ? await runsFor(available, times) : [];
  const model = modelCover(runs, places, runs.length > 0 ? times : [], (name) => biasOf(calibration, name));
  const steps = model.times.length;
  const isModelled = (place: number): boolean =>
    model.trusts.subarray(place * steps, (place + 1) * steps).some((trust) => trust > 0);
  const notes = available && (weather?.runs.length ?? 0) > 0 ? notesOnRuns(available, runs, atMs) : [];
  if (runs.length > 0 && places.length > 0 && !places.some((_, at) => isModelled(at)))
    notes.push("The weather model's grid holds none of the places, so the outlook does without it.");
  const usual = usualDistribution(calibration);
  return {
    places: places.map((place, at) =>
      place.newest || place.normal !== null || isModelled(at)
        ? { ...signsOf(calibration, place), lon: place.lon, row: at, seenMs: place.newest?.timeMs ?? -Infinity }
        : null,
    ),
    usual,
    spreads: learntSpreads(calibration.misses, usual),
    weights: learntWeights(calibration.evidence),
    model,
    notes,
  };
}

/** The outlook over some of a mission's targets, with each place at its target's index. */
export function forTargets(outlook: Outlook, targets: readonly number[]): Outlook {
  const places: Outlook['places'] = [];
  for (const [row, target] of targets.entries()) places[target] = outlook.places[row];
  return { ...outlook, places };
}
