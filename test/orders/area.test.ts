import { describe, expect, test } from 'vitest';
import { archiveOf, parseMission, parseSchedule, plan, simulate, verify } from '../../shared/index.ts';
import { coversIn, percentsOf } from '../../shared/mission/cover-map.ts';
import { cellsOf } from '../../shared/mission/outline/cells.ts';
import { areaKm2 } from '../../shared/mission/outline/measure.ts';
import { footprintPolygons } from '../../shared/orders/area/footprint.ts';
import { groundOf, remainingGround, shareDone } from '../../shared/orders/area/remaining.ts';
import { flownImages } from '../../shared/pipeline/carry-over/flown-images.ts';
import { framesBetween } from '../support/frames.ts';
import { CLOUDS, minutesIn, missionFile, SATELLITES } from '../support/missions.ts';
import { lockOn, operator, skyOf } from '../support/operations.ts';

const { options, plan: planned, replan } = operator('search');

const box = (west, south, east, north) => ({
  type: 'Polygon',
  coordinates: [
    [
      [west, south],
      [east, south],
      [east, north],
      [west, north],
      [west, south],
    ],
  ],
});

/** Two frame pixels, side by side. All three satellites pass over it. */
const FIELD = { id: 'field', profit: 100, geometry: box(11.5, 45.5, 12.5, 46) };
const STARING = { swathKm: 20, gsdM: 1 };
const CRAFT = {
  sensor: { ...STARING, scanKmS: 6.8 },
  maxOffNadirDeg: 45,
  slew: { maxRateDegS: 4, accelDegS2: 0.5, settleS: 2 },
  memoryMB: 1e6,
  energyJ: 1e8,
};

const missionWith = (more = {}) => parseMission(missionFile({ satelliteDefaults: CRAFT, targets: [FIELD], ...more }));

/** Overcast east of 12°E, which halves the field, until a minute. A cloudy top row keeps the later frames from being blank. */
const eastCloudyUntil = (until, last = 330) =>
  archiveOf(framesBetween(-60, last, (x, y, minutes) => ((x >= 16 && minutes <= until) || y === 0 ? 140 : 20)));

/** The share of the first target that a schedule would show under a clear sky. */
function shown(mission, { observations }) {
  const images = flownImages(mission, observations, []).map((image) => ({ ...image, provedCover: 0 }));
  return shareDone(mission, mission.targets[0], images);
}

const middleLon = ({ aim }) => (aim.from.lon + aim.to.lon) / 2;

describe('ground', () => {
  test.each([
    ['a box', box(11.5, 45.5, 12.5, 46)],
    ['the antimeridian', box(179.3, -17, -179.6, -16)],
    ['a sliver', box(10, 45, 10.001, 47)],
  ])('the cells of %s add up to its area', async (_, geometry) => {
    const ground = groundOf((await missionWith({ targets: [{ id: 'a', geometry }] })).targets[0]);
    expect(cellsOf(ground, 4).km2.reduce((a, b) => a + b) / areaKm2(ground)).toBeCloseTo(1, 3);
  });

  test('a footprint is a swath wide, across the antimeridian and over a pole too', () => {
    const km2 = (from, to) => areaKm2(footprintPolygons({ from, to }, 20));
    expect(km2({ lat: 0, lon: 179.5 }, { lat: 0, lon: -179.5 })).toBeCloseTo(20 * 111.32, -1);
    expect(km2({ lat: 89.5, lon: 0 }, { lat: 89.5, lon: 180 })).toBeCloseTo(20 * 111.69, -1);
    expect(km2({ lat: 60, lon: 5 }, { lat: 60, lon: 5 })).toBeCloseTo(400, 0);
  });

  test('a cover map keeps its pixels, and never rounds a cover down', () => {
    const percents = percentsOf([0, 0, 0.201, Number.NaN, 1, 1]);
    expect(percents).toBe('0*2 21 - 100*2');
    expect([...coversIn({ width: 3, height: 2, percents })]).toEqual([0, 0, 0.21, Number.NaN, 1, 1]);
  });

  test.each(['0*3', '0 101', '0,0', '0*0 0*2'])('the cover map "%s" is refused by its place', (percents) => {
    const coverMap = { bounds: { south: 0, north: 1, west: 0, east: 1 }, width: 2, height: 1, percents };
    const outcomes = [{ target: 'a', start: minutesIn(0), cloudCover: 0, source: 'frames', coverMap }];
    expect(() => parseSchedule({ observations: [], outcomes })).toThrow(/outcomes\[0\]\.coverMap\.percents/);
  });
});

describe('a plan', () => {
  const LINE = {
    type: 'LineString',
    coordinates: [
      [11.5, 45.2],
      [12, 45.9],
      [12.8, 46],
    ],
  };

  test.each([
    ['strips cover a polygon', {}],
    ['strips cover a corridor', { targets: [{ id: 'road', profit: 100, geometry: LINE, widthKm: 5 }] }],
    [
      'frames cover a polygon',
      { satelliteDefaults: { ...CRAFT, sensor: STARING }, targets: [{ ...FIELD, durationS: 1 }] },
    ],
  ])('%s, and the guarantee and the bound lie on either side of its profit', async (_, more) => {
    const mission = await missionWith(more);
    const schedule = await planned(mission);
    expect(shown(mission, schedule)).toBeGreaterThan(0.98);
    expect(schedule.expectedProfit).toBeCloseTo(50 * shown(mission, schedule), 0);
    expect(schedule.guaranteedProfit).toBeLessThan(schedule.expectedProfit);
    expect(schedule.upperBound).toBeCloseTo(50, 3);
  });

  test('strips that overlap by a margin would leave no gap if they were that much narrower', async () => {
    const narrower = await missionWith({ satelliteDefaults: { ...CRAFT, sensor: { ...CRAFT.sensor, swathKm: 14 } } });
    expect(shown(narrower, await planned(await missionWith({ planning: { overlapKm: 6 } })))).toBeGreaterThan(0.97);
    expect(shown(narrower, await planned(await missionWith()))).toBeLessThan(0.9);
  });

  test('says that an area needs a sensor', async () => {
    const warnings = [];
    const schedule = await plan(await missionWith({ satelliteDefaults: {} }), {
      ...options,
      warn: (text) => warnings.push(text),
    });
    expect(schedule.observations).toEqual([]);
    expect(warnings).toContainEqual(expect.stringMatching(/No satellite has a "sensor".*"field"/));
  });

  test('keeps a locked strip, and covers the rest round it', async () => {
    const [strip] = (await planned(await missionWith())).observations;
    const mission = await missionWith({ locks: [{ ...lockOn(strip), aim: strip.aim }] });
    const schedule = await planned(mission);
    expect(shown(mission, schedule)).toBeGreaterThan(0.98);
    const { observations } = await replan(mission, schedule, 0, { frames: skyOf(1) });
    expect(observations).toContainEqual(expect.objectContaining({ start: strip.start, aim: strip.aim }));
  });
});

describe('under clouds', () => {
  const ONE_PASS = { satellites: SATELLITES.slice(0, 1), durationHours: 1.5 };

  test('a half-clouded strip earns its clear half', async () => {
    const mission = await missionWith(ONE_PASS);
    const { proactive } = await simulate(mission, { ...options, frames: eastCloudyUntil(330), everyMinutes: 90 });
    expect(proactive.trueProfit).toBeCloseTo(50, 0);
  });

  test('strips that show the same ground share what it earns', async () => {
    const mission = await missionWith({ ...ONE_PASS, planning: { overlapKm: 8 } });
    const { proactive } = await simulate(mission, { ...options, frames: skyOf(0), everyMinutes: 90 });
    expect(proactive.outcomes.length).toBeGreaterThan(2);
    expect(proactive.outcomes.reduce((sum, { profit }) => sum + profit, 0)).toBeCloseTo(proactive.trueProfit, 3);
  });

  test('ground outside the frames is valued by its clear probability, whatever the rest is like', async () => {
    const clouds = { ...CLOUDS, bounds: { ...CLOUDS.bounds, east: 12.25 } };
    const mission = await missionWith({ ...ONE_PASS, clouds, targets: [{ ...FIELD, clearProbability: 0.4 }] });
    const { proactive } = await simulate(mission, { ...options, frames: skyOf(1), everyMinutes: 90 });
    expect(proactive.trueProfit).toBeCloseTo(0.4 * 25, 0);
  });

  test('a satellite that is short of memory spends it on the clear half', async () => {
    const mission = await missionWith({ ...ONE_PASS, satelliteDefaults: { ...CRAFT, memoryMB: 1000 } });
    const { replanned } = await simulate(mission, { ...options, frames: eastCloudyUntil(330) });
    expect(Math.max(...replanned.schedule.observations.map(middleLon))).toBeLessThan(12);
    expect(replanned.trueProfit).toBeGreaterThan(23);
  });

  test('the frames shrink the area, and later passes come back only for the rest', async () => {
    const mission = await missionWith();
    const first = await planned(await missionWith({ satellites: SATELLITES.slice(0, 1) }));
    const schedule = await replan(mission, first, 90, { frames: eastCloudyUntil(60) });
    const images = flownImages(mission, schedule.observations, schedule.outcomes);
    const rest = remainingGround(mission, mission.targets[0], images);
    expect(shareDone(mission, mission.targets[0], images)).toBeCloseTo(0.5, 1);
    expect(areaKm2(rest.filter(([ring]) => ring.every(([lon]) => lon > 11.999))) / areaKm2(rest)).toBeGreaterThan(0.9);
    const later = schedule.observations.filter(({ satellite }) => satellite !== 'A');
    expect(shown(mission, { observations: later })).toBeGreaterThan(0.48);
    expect(shown(mission, { observations: later })).toBeLessThan(0.7);
  });

  test('the operator’s word beats the frames’, pixel by pixel', async () => {
    const first = await planned(await missionWith({ satellites: SATELLITES.slice(0, 1) }));
    const coverMap = { bounds: { south: 45, north: 47, west: 11, east: 13 }, width: 2, height: 1, percents: '100 0' };
    const outcomes = first.observations.map(({ target, start }) => ({ target, start, cloudCover: 0.5, coverMap }));
    const schedule = await replan(await missionWith({ outcomes }), first, 90, { frames: skyOf(0) });
    const later = schedule.observations.filter(({ satellite }) => satellite !== 'A');
    const west = await missionWith({ targets: [{ ...FIELD, geometry: box(11.5, 45.5, 12, 46) }] });
    const east = await missionWith({ targets: [{ ...FIELD, geometry: box(12, 45.5, 12.5, 46) }] });
    expect(shown(west, { observations: later })).toBeGreaterThan(0.95);
    expect(shown(east, { observations: later })).toBeLessThan(0.4);
  });

  test('finishBonus puts the last of an area before a fresh point', async () => {
    // An earlier scan has shown all but the eastern fifth, and memory is left for the point or for that.
    const aim = { from: { lat: 45.5, lon: 12 }, to: { lat: 45.9, lon: 12 } };
    const earlier = { satellite: 'A', target: 'field', start: minutesIn(-100), end: minutesIn(-99), aim };
    const served = async (planning) => {
      const mission = await missionWith({
        ...ONE_PASS,
        satelliteDefaults: { ...CRAFT, memoryMB: 1000 },
        targets: [
          { ...FIELD, geometry: box(11.9, 45.6, 12.18, 45.8) },
          { id: 'town', lat: 46, lon: 11, profit: 40 },
        ],
        earlierObservations: [earlier],
        outcomes: [{ target: 'field', start: earlier.start, cloudCover: 0 }],
        planning: { ...planning, clearProbability: 1 },
      });
      return new Set((await planned(mission)).observations.map(({ target }) => target));
    };
    expect(await served({})).toEqual(new Set(['town']));
    expect(await served({ finishBonus: 0.5 })).toEqual(new Set(['field']));
  });

  test('the remaining ground carries over from period to period', async () => {
    const mission = await missionWith({ durationHours: 1.25 });
    const frames = eastCloudyUntil(150);
    const { replanned } = await simulate(mission, { ...options, frames, periods: 4 });
    const last = replanned.schedule.observations.filter(({ satellite }) => satellite === 'C');
    expect(verify({ ...mission, endMs: mission.startMs + 5 * 3_600_000 }, replanned.schedule).violations).toEqual([]);
    expect(replanned.trueProfit).toBeGreaterThan(97);
    expect(shown(mission, { observations: last })).toBeLessThan(0.7);
  });
});
