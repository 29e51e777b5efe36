import { mean } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { biasOf } from '../../../shared/clouds/outlook/calibration.ts';
import {
  certainly,
  fromOdds,
  imageOdds,
  MIDDLES,
  meanCover,
  mixed,
  varianceOf,
} from '../../../shared/clouds/outlook/distribution.ts';
import { outlookFrom } from '../../../shared/clouds/outlook/outlook.ts';
import { readOutlook } from '../../../shared/clouds/outlook/read-outlook.ts';
import { shapedLike } from '../../../shared/clouds/outlook/shape.ts';
import { emptyRecord, extendedRecord } from '../../../shared/clouds/outlook/sky-record.ts';
import { weightsAt } from '../../../shared/clouds/outlook/weights.ts';
import { steps } from '../../../shared/clouds/sources/geometry/axes.ts';
import { weatherArchiveOf } from '../../../shared/clouds/weather/weather-archive.ts';
import { smallMission } from '../../support/missions.ts';
import { hoursIn, runOf } from '../../support/weather.ts';

const mission = await smallMission();

/** Synthetic bands of cloud, which pass a place every 17 hours. */
const bands = (lat, lon, hour) => 0.35 + 0.35 * Math.sin(lat / 2 + lon / 2 + (2 * Math.PI * hour) / 17);
const otherBands = (lat, lon, hour) => 0.35 + 0.35 * Math.sin(lat - lon + (2 * Math.PI * hour) / 11);

function seen(coverAt, fromHour, toHour) {
  const hours = steps(fromHour, 1, toHour - fromHour + 1);
  const covers = mission.targets.map(({ lat, lon }) => hours.map((hour) => coverAt(lat, lon, hour)));
  return { times: hours.map(hoursIn), covers };
}

const runsOf = (coverAt) => weatherArchiveOf(steps(-96, 6, 17).map((hour) => runOf(hour, coverAt)));
const learnt = (coverAt, weather) => extendedRecord(emptyRecord(mission, weather), seen(coverAt, -96, 0), weather);
const outlookOn = async (coverAt, weather) => outlookFrom(await learnt(coverAt, weather), hoursIn(0), weather);

describe('the outlook', () => {
  test('runs from the nowcast through the model to the climate, with no step', async () => {
    const read = readOutlook(await outlookOn(bands, runsOf(bands)));
    const nowcast = { times: [0, 3].map(hoursIn), chances: Float32Array.from([...certainly(1), ...certainly(1)]) };
    const chanceAt = (hour) => imageOdds(read(0, hoursIn(hour), nowcast).chances, 0.5).usableChance;
    /** A steep slope shrinks when it is looked at closely, and a step does not. */
    const hasStep = (from, to) =>
      Math.abs(chanceAt(to) - chanceAt(from)) > 0.005 &&
      (to - from < 1 / 3600 || hasStep(from, (from + to) / 2) || hasStep((from + to) / 2, to));
    expect(steps(0, 0.25, 4 * 240).filter((hour) => hasStep(hour, hour + 0.25))).toEqual([]);
    const skies = [1, 24, 200, 240].map((hour) => read(0, hoursIn(hour), nowcast));
    expect(skies.map(({ source }) => source)).toEqual(['nowcast', 'weather-model', 'climate', 'climate']);
    expect(chanceAt(0)).toBe(0);
    expect(meanCover(skies.at(-1).chances)).toBeCloseTo(0.35, 1);
  });

  test('with no model, lets a storm that is overhead fade into the climate', async () => {
    const read = readOutlook(await outlookOn((lat, lon, hour) => (hour > -6 ? 1 : bands(lat, lon, hour))));
    const [soon, later, last] = [1, 4, 200].map((hour) => read(0, hoursIn(hour)));
    expect(meanCover(soon.chances)).toBeGreaterThan(0.85);
    expect(meanCover(later.chances)).toBeLessThan(meanCover(soon.chances));
    expect(meanCover(last.chances)).toBeCloseTo(0.39, 1);
    expect([soon.source, last.source]).toEqual(['frames', 'climate']);
  });

  test('knows the hour of the day at which cloud builds', async () => {
    const read = readOutlook(await outlookOn((_, __, hour) => (Math.cos((2 * Math.PI * (hour - 6)) / 24) + 1) / 2));
    const [afternoon, night] = [6, 18].map((hour) => meanCover(read(0, hoursIn(240 + hour)).chances));
    expect(afternoon - night).toBeGreaterThan(0.5);
  });

  test("starts from a user's climatology, and knows nothing of a place without any source", async () => {
    const weather = weatherArchiveOf([], { coverAt: ({ lon }) => (lon > 12 ? 0.8 : null) });
    const read = readOutlook(await outlookFrom(emptyRecord(mission, weather), hoursIn(0), weather));
    const covers = mission.targets.map((_, at) => read(at, hoursIn(5))).map((sky) => sky && meanCover(sky.chances));
    expect(covers).toEqual(mission.targets.map(({ lon }) => (lon > 12 ? expect.closeTo(0.8, 3) : null)));
  });
});

test('a shape has the mean and the spread that are asked for, as far as its classes allow', () => {
  const [even, tossed] = [MIDDLES.map(() => 1), mixed(certainly(0), certainly(1), 0.9)].map(fromOdds).map(shapedLike);
  for (const mean of [0.1, 0.5, 0.8]) {
    for (const spread of [0.1, 0.4, 0.9]) {
      expect(meanCover(even(mean, spread))).toBeCloseTo(mean, 2);
      expect(varianceOf(even(mean, spread))).toBeCloseTo(spread * mean * (1 - mean), 2);
    }
  }
  expect(meanCover(tossed(0.3, 1))).toBeCloseTo(0.3, 3);
  for (const chances of [tossed(0.02, 0), tossed(0.98, 0), even(0, 0), even(1, 1)])
    expect(chances.reduce((sum, chance) => sum + chance)).toBeCloseTo(1);
});

describe('calibration', () => {
  test('leaves as much doubt as the sources have earned', async () => {
    const doubtOf = async (weather) => {
      const read = readOutlook(await outlookOn(bands, weather));
      return mean(mission.targets.map((_, at) => varianceOf(read(at, hoursIn(24)).chances)));
    };
    // The bands' own variance is 0.35² / 2.
    expect(await doubtOf()).toBeCloseTo(0.061, 1.7);
    expect(await doubtOf(runsOf(bands))).toBeLessThan(0.01);
  });

  test("takes off a model's bias", async () => {
    const weather = runsOf((...at) => bands(...at) + 0.25);
    expect(biasOf((await learnt(bands, weather)).calibration, 'made-up')).toBeCloseTo(0.25, 1);
    const read = readOutlook(await outlookOn(bands, weather));
    for (const [at, { lat, lon }] of mission.targets.entries())
      expect(Math.abs(meanCover(read(at, hoursIn(24)).chances) - bands(lat, lon, 24))).toBeLessThan(0.15);
  });

  test('trusts a model that has been right, and not one that has been wrong', async () => {
    const weightOf = async (said) => weightsAt((await outlookOn(bands, runsOf(said))).weights, 24).withModel[2];
    expect(await weightOf(bands)).toBeGreaterThan(0.7);
    expect(await weightOf(otherBands)).toBeLessThan(0.35);
  });

  test('learns the same in one go as frame by frame, and leaves the earlier record as it was', async () => {
    const weather = runsOf(bands);
    const half = await extendedRecord(emptyRecord(mission, weather), seen(bands, -96, -41), weather);
    const copy = structuredClone(half);
    expect(await extendedRecord(half, seen(bands, -40, 0), weather)).toEqual(await learnt(bands, weather));
    expect(half).toEqual(copy);
  });

  test('reads no run before it is available', async () => {
    const runs = steps(-48, 6, 12).map((hour) => runOf(hour, hour > -5 ? otherBands : bands, { lateHours: 5 }));
    const available = runs.filter(({ availableMs }) => availableMs <= hoursIn(0));
    expect(await outlookOn(bands, weatherArchiveOf(runs))).toEqual(await outlookOn(bands, weatherArchiveOf(available)));
  });

  test('falls back to the run before a missing one, with a note', async () => {
    const outlook = await outlookOn(bands, weatherArchiveOf([runOf(-18, bands), runOf(-12, bands)]));
    expect(outlook.notes).toEqual([expect.stringMatching(/late or missing.* 2026-05-31T20:00/)]);
    expect(readOutlook(outlook)(0, hoursIn(12)).source).toBe('weather-model');
  });
});
