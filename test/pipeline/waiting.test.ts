import { expect, test } from 'vitest';
import { weatherArchiveOf } from '../../shared/clouds/weather/weather-archive.ts';
import { archiveOf, explain, plan, replan } from '../../shared/index.ts';
import { orderAt } from '../../shared/orders/orders.ts';
import { lookAhead } from '../../shared/planning/look-ahead.ts';
import { laterForecasts } from '../../shared/planning/waiting/foresight.ts';
import { laterChancesOf } from '../../shared/planning/waiting/later-chances.ts';
import { framesBetween } from '../support/frames.ts';
import { minutesIn, SATELLITES, scatteredTargets, smallMission } from '../support/missions.ts';
import { hoursIn, runOf } from '../support/weather.ts';

const QUICK = { forecaster: 'persistence', effort: 0.05, threads: 1 };
const PLACE = { lat: 46, lon: 12 };
/** A haze of 60% has just come over a sky that was clear, and the weather model has it gone by tomorrow. */
const frames = archiveOf(framesBetween(-360, 0, (x, y, minutes) => (minutes < -60 ? 20 : 90) + 2 * ((x + y) % 3)));
const weather = weatherArchiveOf([runOf(-6, (_, __, hour) => (hour > -3 && hour < 12 ? 0.6 : 0))]);

async function replanned(overrides) {
  const mission = await smallMission({
    durationHours: 1,
    continuesUntil: minutesIn(3 * 1440),
    targets: [{ id: 'open', ...PLACE }],
    ...overrides,
  });
  const first = await plan(mission, QUICK);
  const schedule = await replan(mission, { ...QUICK, frames, weather, at: minutesIn(0), schedule: first });
  return { mission, schedule, planned: schedule.observations.map(({ target }) => target) };
}

test('an open order waits for a clearer day, and one near its deadline takes what it can get', async () => {
  const targets = [
    { id: 'open', ...PLACE },
    { id: 'due', ...PLACE, notAfter: minutesIn(60) },
  ];
  const { mission, schedule, planned } = await replanned({ targets });
  expect(planned).toEqual(['due']);
  expect(schedule.changes.find(({ target }) => target === 'open').reason).toMatch(/waits for a later period/);
  const [{ reason }] = await explain(mission, { frames, weather, schedule, targets: ['open'] });
  expect(reason).toBe('waiting');
});

test.each([
  ['no period follows', { continuesUntil: undefined }],
  ['`waitHours` is 0', { planning: { waitHours: 0 } }],
  ['its turn ends first', { targets: [{ id: 'open', ...PLACE, repeat: { everyHours: 1 } }] }],
  ['the fleet will be down', { satelliteDefaults: { unavailable: [{ start: minutesIn(60), end: minutesIn(9000) }] } }],
])('an order does not wait if %s', async (_, overrides) => {
  expect((await replanned(overrides)).planned).toEqual(['open']);
});

test('an order does not wait for passes that dearer orders will fill', async () => {
  const rivals = scatteredTargets(80).map((target) => ({ ...target, profit: 10, notBefore: minutesIn(60) }));
  const fleet = { satellites: SATELLITES.slice(0, 1) };
  expect((await replanned(fleet)).planned).toEqual([]);
  expect((await replanned({ ...fleet, targets: [{ id: 'open', ...PLACE }, ...rivals] })).planned).toEqual(['open']);
});

test('an area that is nearly done no longer bids up its passes', async () => {
  const ring = [
    [10, 45],
    [14, 45],
    [14, 48],
    [10, 48],
    [10, 45],
  ];
  const mission = await smallMission({
    satelliteDefaults: { sensor: { swathKm: 20, gsdM: 1, scanKmS: 6.8 } },
    targets: [{ id: 'area', geometry: { type: 'Polygon', coordinates: [ring] } }],
  });
  const pass = { satellite: 0, target: 0, earliestMs: hoursIn(1), latestMs: hoursIn(1.02) };
  const priceAfter = (strips) =>
    laterChancesOf({
      ...{ mission, problem: { opportunities: [pass] }, frozenUntilMs: [0, 0, 0], isWanted: [true], skill: 0.5 },
      valuation: { prospect: () => ({ expectedProfit: 1, clearChance: 1 }) },
      fixedImages: new Map([[0, Array(strips).fill({ startMs: hoursIn(0) })]]),
    }).priceOf(pass);
  expect(priceAfter(0)).toBeGreaterThan(0.5);
  expect(priceAfter(Math.floor(orderAt(mission, 0).imagesPerProfit))).toBe(0);
});

test('a retry makes a doubtful pass worth more only if the later pass has room', () => {
  const bet = (hour) => ({
    ...{ satellite: 0, target: 0, earliestMs: hour * 3_600_000, latestMs: hour * 3_600_000 },
    ...{ expectedProfit: 4, clearChance: 0.5, isTooCloudy: false },
  });
  function worthNow(retriesCloudy, price) {
    const chances = { gainOf: ({ expectedProfit }) => expectedProfit, priceOf: () => price };
    return lookAhead({ frozenUntilMs: [0], nextReplanMs: 1_800_000, retriesCloudy }, [bet(0), bet(5)], chances)[0];
  }
  expect([worthNow(false, 0), worthNow(true, 4)]).toEqual([4, 4]);
  expect(worthNow(true, 0)).toBeGreaterThan(5);
});

test('what a later forecast may say keeps the mean, and spreads with its skill', () => {
  for (const mean of [0.02, 0.5, 0.9]) {
    const [weak, strong] = [laterForecasts(mean, 0.3), laterForecasts(mean, 0.9)];
    for (const values of [weak, strong])
      expect(values.reduce((sum, each) => sum + each, 0) / values.length).toBeCloseTo(mean, 4);
    const inOrder = [0, strong[0], weak[0], weak.at(-1), strong.at(-1), 1];
    expect(inOrder.toSorted((a, b) => a - b)).toEqual(inOrder);
  }
});
