import { describe, expect, test } from 'vitest';
import { feasibility, plan } from '../../shared/index.ts';
import { completionChances } from '../../shared/pipeline/feasibility/attempts.ts';
import { createRandom } from '../../shared/planning/random.ts';
import { cloudgap } from '../support/cli.ts';
import { minutesIn, missionFile, SATELLITES, scatteredTargets, smallMission } from '../support/missions.ts';
import { hoursIn } from '../support/weather.ts';
import { workspace } from '../support/workspace.ts';

const FAR = { id: 'far', lat: -40, lon: -100 };
const mission = await smallMission({ targets: [FAR] });
const PLACE = { lat: 46, lon: 12 };
const daysIn = (days) => minutesIn(1440 * days);

describe('some attempts at even odds', () => {
  function chanceAfter(hours, campaign = {}, attempt = {}) {
    const even = { clearChance: 0.5, roomChance: 1, parts: [0], most: 1, ...attempt };
    const attempts = hours.map((hour) => ({ timeMs: hoursIn(hour), ...even }));
    const whole = { partCount: 1, attempts, blindMs: 0, retriesCloudy: true, ...campaign };
    return completionChances(whole, 4000, createRandom(1)).at(-1);
  }

  test('add little within one cloud, and more when days apart', () => {
    expect(chanceAfter([0])).toBeCloseTo(0.5, 1);
    expect(chanceAfter([0, 0.001])).toBeCloseTo(0.5, 1);
    // Two normal variables with a correlation of 0.15 are both positive with a chance of 1/4 + asin(0.15)/2π.
    expect(Math.abs(chanceAfter([0, 1000]) - 0.726)).toBeLessThan(0.02);
  });

  test('need room', () => expect(chanceAfter([0], {}, { roomChance: 0.4 })).toBeCloseTo(0.2, 1));

  test('end with a spoiled image, unless it is taken again', () => {
    const days = Array.from({ length: 30 }, (_, day) => 24 * day);
    const [retried, once] = [true, false].map((retriesCloudy) => chanceAfter(days, { retriesCloudy, blindMs: 1e7 }));
    expect(retried).toBeGreaterThan(0.98);
    expect(once).toBeLessThan(0.95);
  });

  test('must serve every part', () => {
    expect(chanceAfter([0], { partCount: 2 }, { parts: [0, 1] })).toBe(0);
    expect(chanceAfter([0], { partCount: 2 }, { parts: [0, 1], most: 2 })).toBeCloseTo(0.5, 1);
  });
});

test("the chance rises pass by pass to the deadline, and the dates are its passes'", async () => {
  const answer = await feasibility(mission, { order: { ...PLACE, clearProbability: 0.7 } });
  const { passes, chance, deadline, halfChanceBy, ninetyPercentBy } = answer;
  const chances = passes.map(({ completeChance }) => completeChance);
  expect(deadline).toBe(daysIn(7));
  expect(chances).toEqual(chances.toSorted());
  expect([chances[0] < 0.72, chance === chances.at(-1), chance > 0.9]).toEqual([true, true, true]);
  expect(halfChanceBy).toBe(passes[chances.findIndex((each) => each >= 0.5)].start);
  expect(ninetyPercentBy > halfChanceBy).toBe(true);
});

test('an order with no pass has no chance, and nor has a repeat with a turn that has none', async () => {
  const chanceOf = async (fields) => feasibility(mission, { order: { ...PLACE, clearProbability: 1, ...fields } });
  const none = { chance: 0, halfChanceBy: null, notes: expect.arrayContaining([expect.stringMatching(/No pass/)]) };
  expect(await chanceOf({ notAfter: minutesIn(20) })).toMatchObject(none);
  expect((await chanceOf({ repeat: { everyHours: 6, count: 3 } })).chance).toBe(0);
  expect((await chanceOf({ repeat: { everyHours: 48, count: 2 } })).chance).toBe(1);
});

test('in a crowd, a cheap order waits, and a dear one or one of a higher tier does not', async () => {
  const targets = scatteredTargets(120).map((target) => ({ ...target, clearProbability: 1 }));
  const crowded = await smallMission({ targets, satellites: SATELLITES.slice(0, 2) });
  const schedule = await plan(crowded, { effort: 0.02, threads: 1 });
  const chanceOf = async (fields) => {
    const order = { ...PLACE, clearProbability: 1, notAfter: daysIn(1.5), ...fields };
    return (await feasibility(crowded, { order, schedule })).chance;
  };
  expect(await chanceOf({ profit: 0.5 })).toBeLessThan(0.3);
  expect(await chanceOf({ profit: 50 })).toBeGreaterThan(0.9);
  expect(await chanceOf({ profit: 0.5, tier: 1 })).toBeGreaterThan(0.9);
});

test('rivals leave more room if they can wait, and less if they outrank the order or fill the memory', async () => {
  const targets = scatteredTargets(24).map((target) => ({ ...target, clearProbability: 1 }));
  const satellites = SATELLITES.slice(0, 2);
  const order = { ...PLACE, profit: 4, clearProbability: 1, notBefore: minutesIn(300), notAfter: daysIn(1.5) };
  async function roomBeside(fields, overrides = {}) {
    const rivals = targets.map((target) => ({ ...target, ...fields }));
    const crowded = await smallMission({ targets: rivals, satellites, ...overrides });
    const schedule = await plan(crowded, { effort: 0.02, threads: 1 });
    const { passes } = await feasibility(crowded, { order, schedule });
    return Math.max(...passes.map(({ roomChance }) => roomChance));
  }
  const due = { notAfter: daysIn(1.5) };
  const [pressed, patient] = [await roomBeside(due), await roomBeside({})];
  expect(patient).toBeGreaterThan(pressed + 0.05);
  expect(await roomBeside(due, { satelliteDefaults: { memoryMB: 2000 } })).toBeLessThan(pressed - 0.1);
  expect(await roomBeside({ ...due, tier: 1 })).toBeLessThan(pressed / 2);
  expect(await roomBeside({ notAfter: minutesIn(300) })).toBe(1);
});

test('rare uplinks lower the chance, since images are then chosen on old frames', async () => {
  const order = { ...PLACE, clearProbability: 0.5 };
  const remote = await smallMission({ targets: [FAR], groundStations: [{ id: 'equator', lat: 0, lon: -100 }] });
  expect((await feasibility(remote, { order })).chance).toBeLessThan(
    (await feasibility(mission, { order })).chance - 0.05,
  );
});

test('the command takes flags or a file, and names what is wrong with either', async () => {
  const order = { ...PLACE, notAfter: daysIn(1) };
  const path = workspace({ 'm.json': missionFile(), 'order.json': order, 'bad.json': { ...order, lat: 146 } });
  const ask = (...flags) => cloudgap('feasibility', path('m.json'), ...flags);
  const place = ['--lat', '46', '--lon', '12'];
  const byFile = (await ask('--order', path('order.json'), '--json')).json();
  expect((await ask(...place, '--by', daysIn(1), '--json')).json()).toEqual(byFile);
  expect((await ask('--order', path('order.json'))).stdout).toContain(`is ${Math.round(100 * byFile.chance)}%.`);
  for (const [flags, message] of [
    [['--order', path('bad.json')], /bad\.json.*latitude 146/],
    [['--lat', '46'], /--lat and --lon/],
    [[...place, '--max-cloud-cover', '70'], /--max-cloud-cover/],
    [[...place, '--by', minutesIn(-1)], /has passed/],
  ])
    expect(await ask(...flags)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
