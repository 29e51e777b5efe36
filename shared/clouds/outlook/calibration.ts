import { HOUR_MS } from '../../mission/time.ts';
import type { WeatherArchive } from '../weather/weather-archive.ts';
import {
  addToTally,
  type Caution,
  type Climate,
  climateFrom,
  emptyTally,
  solarAngle,
  type Tally,
  usualCover,
} from './climate.ts';
import { CLASSES, classOf, type Distribution, fromOdds } from './distribution.ts';
import { type ModelCover, modelCover, type RunInUse, runsFor } from './model-cover.ts';
import type { PlaceHistory } from './place-history.ts';
import { addMiss, type Misses, neverSure, noMisses } from './spread.ts';
import {
  addEvidence,
  type BySources,
  type Departures,
  type Evidence,
  LEAD_HOURS,
  type LeadWeights,
  learntWeights,
  noEvidence,
  weightsAt,
} from './weights.ts';

/** What a place's own frames say, set against its climate. */
export interface PlaceSigns {
  climate: Climate;
  /** How far the newest frame, and the last day's, lie from the climate. */
  newest: number;
  recent: number;
}

/** What the sources said at a past time, kept until the frames have come that show how right each was. */
interface Trial {
  timeMs: number;
  /** For each site; null where that frame had no data. */
  signs: (PlaceSigns | null)[];
  /** At each of `LEAD_HOURS`. */
  model: ModelCover;
  weights: LeadWeights[];
  nextLead: number;
}

/** What is learnt from all of a mission's sites together. A site is a target that stands for those round it. */
export interface Calibration {
  /** The mean cover that is believed before any frame. */
  priorCover: number;
  /** The sites' mean in the user's climatology. */
  meanNormal: number | null;
  tally: Tally;
  /** The hours seen in each class of cover. */
  classHours: number[];
  /** By model: how much more cloud it has given than the frames, summed over some hours. */
  excess: Map<string, { cover: number; hours: number }>;
  evidence: BySources<Evidence>[];
  misses: BySources<Misses>[];
  trials: Trial[];
}

const REGION: Caution = { meanHours: 12, waveHours: 72 };
/** One place's weather varies far more than the climates of neighbours do, so its own record takes days to count. */
const PLACE: Caution = { meanHours: 72, waveHours: 240 };
/** About this many sites lie under one weather system. Any more add evidence of their own. */
const SITES_PER_SYSTEM = 30;
/** A bias that is left in a trial is taken for the model's error, and costs it weight. So the first frames settle it. */
const UNBIASED_HOURS = 0.5;
/** The mean of a few hours' frames says little more than the newest. */
const RECENT_CAUTION_HOURS = 3;
const TRIAL_GAP_MS = 2.9 * HOUR_MS;
/** A model that is trusted less says too little to learn its weight from. */
const LEAST_TRUST = 0.3;

export function uncalibrated(sites: readonly PlaceHistory[], priorCover: number): Calibration {
  const normals = sites.flatMap(({ normal }) => normal ?? []);
  const meanNormal = normals.length > 0 ? normals.reduce((sum, normal) => sum + normal, 0) / normals.length : null;
  return {
    priorCover: meanNormal ?? priorCover,
    meanNormal,
    tally: emptyTally(),
    classHours: Array.from({ length: CLASSES }, () => 0),
    excess: new Map(),
    evidence: LEAD_HOURS.map(() => ({ alone: noEvidence(), withModel: noEvidence() })),
    misses: LEAD_HOURS.map(() => ({ alone: noMisses(), withModel: noMisses() })),
    trials: [],
  };
}

/** How much more cloud a model gives than the frames. */
export function biasOf({ excess }: Pick<Calibration, 'excess'>, model: string): number {
  const { cover = 0, hours = 0 } = excess.get(model) ?? {};
  return cover / (hours + UNBIASED_HOURS);
}

/** How cover is spread over the whole region. Before any frame, a sky is clear or overcast, as in the paper. */
export function usualDistribution({ classHours }: Calibration): Distribution {
  return fromOdds(classHours.map((hours, at) => hours + (at === 0 || at === CLASSES - 1 ? 0.5 : 0)));
}

/** A place's climate starts as the region's, moved by the user's climatology, and becomes its own as frames come. */
export function signsOf({ tally, priorCover, meanNormal }: Calibration, place: PlaceHistory): PlaceSigns {
  const region = climateFrom(tally, { mean: priorCover, cosine: 0, sine: 0 }, REGION);
  const { normal, newest, recent, lon } = place;
  const mean = region.mean + (normal === null ? 0 : normal - (meanNormal ?? priorCover));
  const climate = climateFrom(place.tally, { ...region, mean }, PLACE);
  return {
    climate,
    newest: newest ? newest.cover - usualCover(climate, solarAngle(lon, newest.timeMs)) : 0,
    recent: ((recent.cover - climate.mean) * recent.hours) / (recent.hours + RECENT_CAUTION_HOURS),
  };
}

/** One frame over the sites, whose histories already hold it. */
export interface Lesson {
  timeMs: number;
  hours: number;
  sites: readonly PlaceHistory[];
  covers: readonly (number | null)[];
}

function judgeTrial({ evidence, misses }: Calibration, trial: Trial, { timeMs, sites, covers }: Lesson): void {
  const ageHours = (timeMs - trial.timeMs) / HOUR_MS;
  const slackOf = (lead: number): number => 0.4 + LEAD_HOURS[lead] / 20;
  while (ageHours > LEAD_HOURS[trial.nextLead] + slackOf(trial.nextLead)) trial.nextLead++;
  if (!(ageHours >= LEAD_HOURS[trial.nextLead] - 0.5)) return;
  const lead = trial.nextLead++;
  const weights = weightsAt(trial.weights, LEAD_HOURS[lead]);
  for (const [site, signs] of trial.signs.entries()) {
    const [cover, at] = [covers[site], site * LEAD_HOURS.length + lead];
    if (!signs || cover === null) continue;
    const usual = usualCover(signs.climate, solarAngle(sites[site].lon, timeMs));
    const compare = (kind: keyof LeadWeights, departures: Departures): void => {
      addEvidence(evidence[lead][kind], departures, cover - usual);
      const expected = departures.reduce((sum, departure, source) => sum + departure * weights[kind][source], usual);
      addMiss(misses[lead][kind], neverSure(expected), cover);
    };
    compare('alone', [signs.newest, signs.recent, 0]);
    const trust = trial.model.trusts[at];
    if (trust >= LEAST_TRUST)
      compare('withModel', [signs.newest, signs.recent, trust * (trial.model.covers[at] - usual)]);
  }
}

function measureBias({ excess }: Calibration, runs: readonly RunInUse[], lesson: Lesson, siteHours: number): void {
  for (const { run, says } of runs) {
    const sums = excess.get(run.model) ?? { cover: 0, hours: 0 };
    excess.set(run.model, sums);
    for (const [site, seen] of lesson.covers.entries()) {
      const said = run.coverAt(lesson.sites[site], lesson.timeMs);
      if (seen === null || said === null) continue;
      sums.cover += says[0] * siteHours * (said - seen);
      sums.hours += says[0] * siteHours;
    }
  }
}

/** Learns from one more frame. A model is judged only by the runs that were available when it would have been asked. */
export async function calibrate(calibration: Calibration, lesson: Lesson, weather?: WeatherArchive): Promise<void> {
  const { timeMs, sites, covers } = lesson;
  const siteHours = lesson.hours / Math.min(sites.length, SITES_PER_SYSTEM);
  for (const trial of calibration.trials) judgeTrial(calibration, trial, lesson);
  calibration.trials = calibration.trials.filter(({ nextLead }) => nextLead < LEAD_HOURS.length);
  for (const [site, cover] of covers.entries()) {
    if (cover === null) continue;
    addToTally(calibration.tally, cover, solarAngle(sites[site].lon, timeMs), siteHours);
    calibration.classHours[classOf(cover)] += siteHours;
  }
  const available = weather?.until(timeMs);
  if (available) measureBias(calibration, await runsFor(available, [timeMs]), lesson, siteHours);

  if (timeMs - (calibration.trials.at(-1)?.timeMs ?? -Infinity) < TRIAL_GAP_MS) return;
  const times = LEAD_HOURS.map((hours) => timeMs + hours * HOUR_MS);
  const runs = available ? await runsFor(available, times) : [];
  calibration.trials.push({
    timeMs,
    signs: sites.map((site, at) => (covers[at] === null ? null : signsOf(calibration, site))),
    model: modelCover(runs, sites, times, (model) => biasOf(calibration, model)),
    weights: learntWeights(calibration.evidence),
    nextLead: 0,
  });
}
