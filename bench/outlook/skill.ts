import type { FrameArchive } from '../../shared/clouds/archive.ts';
import { coverSeries, framesAround } from '../../shared/clouds/cover-series.ts';
import { imageOdds } from '../../shared/clouds/outlook/distribution.ts';
import type { Outlook } from '../../shared/clouds/outlook/outlook.ts';
import { type PlaceNowcast, readOutlook } from '../../shared/clouds/outlook/read-outlook.ts';
import { emptyRecord } from '../../shared/clouds/outlook/sky-record.ts';
import { spreadAt } from '../../shared/clouds/outlook/spread.ts';
import { weightsAt } from '../../shared/clouds/outlook/weights.ts';
import type { WeatherArchive } from '../../shared/clouds/weather/weather-archive.ts';
import { cloudLimit, cloudSettings, frameDelayMs, type Mission } from '../../shared/mission/mission.ts';
import { HOUR_MS } from '../../shared/mission/time.ts';
import { knownAt } from '../../shared/pipeline/forecast/outlook.ts';
import { forecastTargets } from '../../shared/pipeline/forecast/target-forecast.ts';

export const LEADS_HOURS = [0, 1, 2, 3, 4, 6, 9, 12, 18, 24, 36, 48];
export const METHODS = ['outlook', 'noModel', 'nowcast', 'model', 'climate'] as const;
export type Method = (typeof METHODS)[number];

/** Each method's chance of a usable image, at one place and time, and whether it was. */
export type Case = Record<Method, number> & { isUsable: boolean };

export interface Contest {
  mission: Mission;
  frames: FrameArchive;
  weather?: WeatherArchive | undefined;
  /** Outlooks are made from the mission's start until this time, and judged by no later frame. */
  untilMs: number;
  everyHours: number;
}

/** By this lead the frames have faded. */
const FADED_HOURS = 24;

/** The same outlook with the frames' weight taken away, and the rest as it is learnt where they have faded. */
function withoutFrames(outlook: Outlook): Outlook {
  const { weights, spreads } = outlook;
  const modelWeight = weightsAt(weights, FADED_HOURS).withModel[2];
  const faded = { alone: spreadAt(spreads, Infinity, 0), withModel: spreadAt(spreads, FADED_HOURS, 1) };
  return {
    ...outlook,
    weights: weights.map(() => ({ alone: [0, 0, 0], withModel: [0, 0, modelWeight] })),
    spreads: spreads.map(() => faded),
  };
}

/** Makes outlooks as a backtest would, from what had arrived, and gives the cases at each lead after the newest frame. */
export async function casesByLead({
  mission,
  frames: archive,
  weather,
  untilMs,
  everyHours,
}: Contest): Promise<Case[][]> {
  const frames = archive.until(untilMs);
  const span = { startMs: mission.startMs, endMs: untilMs };
  const truth = await coverSeries(framesAround(frames, span), mission.targets, cloudSettings(mission));
  const targets = [...mission.targets.keys()];
  const cases = LEADS_HOURS.map((): Case[] => []);
  let record = emptyRecord(mission, weather);
  for (let frameMs = mission.startMs; frameMs < untilMs; frameMs += everyHours * HOUR_MS) {
    const atMs = frameMs + frameDelayMs(mission);
    const forecast = await forecastTargets(mission, frames, targets, { atMs, forecaster: 'flow' });
    const { skyRecord, outlook } = await knownAt(mission, record, { frames, weather }, atMs);
    record = skyRecord;
    if (!forecast) continue;
    const noModel = { ...outlook, model: { ...outlook.model, times: [] } };
    const [all, byFrames, byModel, byClimate] = [outlook, noModel, withoutFrames(outlook), withoutFrames(noModel)].map(
      readOutlook,
    );
    const byNowcast = readOutlook();
    for (const [lead, hours] of LEADS_HOURS.entries()) {
      const timeMs = forecast.newestFrameMs + hours * HOUR_MS;
      const frame = truth.times.findIndex((each) => Math.abs(each - timeMs) < HOUR_MS / 6);
      for (const target of frame < 0 ? [] : targets) {
        const [cover, nowcast] = [truth.covers[target][frame], forecast.nowcasts?.[target] as PlaceNowcast | null];
        if (cover === null || !nowcast) continue;
        const limit = cloudLimit(mission, mission.targets[target]);
        const [outlook, noModel, held, model, climate] = [
          all(target, timeMs, nowcast),
          byFrames(target, timeMs, nowcast),
          byNowcast(target, Math.min(timeMs, nowcast.times[nowcast.times.length - 1]), nowcast),
          byModel(target, timeMs),
          byClimate(target, timeMs),
        ].map((sky) => (sky ? imageOdds(sky.chances, limit).usableChance : Number.NaN));
        cases[lead].push({ outlook, noModel, nowcast: held, model, climate, isUsable: cover <= limit + 1e-12 });
      }
    }
  }
  return cases;
}

export function brierScore(cases: readonly Case[], method: Method): number {
  return cases.reduce((sum, each) => sum + (each[method] - Number(each.isUsable)) ** 2, 0) / cases.length;
}

const tenthOf = ({ outlook }: Case): number => Math.min(9, Math.floor(10 * outlook));

/** For each tenth of the outlook's chances, the sum of the chances less the images that were usable, and their count. */
function excessByTenth(cases: readonly Case[]): { excess: number; count: number }[] {
  const tenths = Array.from({ length: 10 }, () => ({ excess: 0, count: 0 }));
  for (const each of cases) {
    tenths[tenthOf(each)].excess += each.outlook - Number(each.isUsable);
    tenths[tenthOf(each)].count++;
  }
  return tenths;
}

/**
 * The mean gap between the promised chance and what came. With `population`, each tenth's chances are first moved so
 * that they are exactly right over those cases. The gap that is then left is the luck of the weather.
 */
export function calibrationGap(cases: readonly Case[], population: readonly Case[] = []): number {
  const errors = excessByTenth(population).map(({ excess, count }) => excess / Math.max(1, count));
  const gaps = excessByTenth(cases).map(({ excess, count }, tenth) => Math.abs(excess - count * errors[tenth]));
  return gaps.reduce((sum, gap) => sum + gap, 0) / cases.length;
}
