import { expect, test } from 'vitest';
import { pastCover } from '../../shared/clouds/climatology.ts';
import { weatherArchiveOf } from '../../shared/clouds/weather/weather-archive.ts';
import { archiveOf, explain, forecast, passes, plan, replan, simulate } from '../../shared/index.ts';
import { simulateWatched } from '../../shared/pipeline/backtest/simulate.ts';
import { knownAt, knownAtStart } from '../../shared/pipeline/forecast/outlook.ts';
import { forecastTargets } from '../../shared/pipeline/forecast/target-forecast.ts';
import { createValuation } from '../../shared/pipeline/forecast/valuation.ts';
import { cloudgap } from '../support/cli.ts';
import { framesBetween } from '../support/frames.ts';
import { minutesIn, missionFile, smallMission } from '../support/missions.ts';
import { hoursIn, runFile, runOf } from '../support/weather.ts';
import { workspace } from '../support/workspace.ts';

const mission = await smallMission();
const QUICK = { effort: 0.05, threads: 1 };
const cloudyEast = (_, lon) => (lon > 12 ? 1 : 0);
const cloudyWest = (_, lon) => (lon > 12 ? 0 : 1);
const frames = archiveOf(framesBetween(-180, 300, (x, y, minutes) => 20 + ((3 * x + 5 * y + minutes + 180) % 120)));

test('--weather tells a plan and `passes` where the cloud will be', async () => {
  const path = workspace({ 'm.json': missionFile(), 'weather/run.nc': runFile(-1, cloudyEast) });
  const flags = [path('m.json'), '--weather', path('weather'), '--json'];
  const { observations } = (await cloudgap('plan', ...flags, '--effort', '0.05', '--threads', '1')).json();
  const chancesWhere = (isThere) =>
    observations
      .filter(({ target }) => isThere(mission.targets.find(({ id }) => id === target).lon))
      .map(({ clearChance }) => clearChance);
  expect(chancesWhere((lon) => lon < 12).length).toBeGreaterThan(5);
  expect(Math.min(...chancesWhere((lon) => lon < 12))).toBeGreaterThan(0.7);
  const list = (await cloudgap('passes', ...flags, '--lat', '46', '--lon', '14')).json();
  expect(list.passes[0]).toMatchObject({ cloudSource: 'weather-model', clearChance: expect.closeTo(0.25, 1) });
});

test("`explain` gives the planner's own chances, and names their source", async () => {
  const sources = { frames, weather: weatherArchiveOf([runOf(-3, cloudyEast)]) };
  const schedule = await plan(mission, { ...sources, ...QUICK });
  const { target, clearChance } = schedule.observations.at(-1);
  const [{ observations, summary }] = await explain(mission, { ...sources, schedule, targets: [target] });
  expect(observations[0].clearChance).toBeCloseTo(clearChance, 2);
  expect(summary).toMatch(/mostly from the (recent frames|weather model)/);
});

test('a change past the forecast gives its chance, and names the source', async () => {
  const weather = weatherArchiveOf([runOf(-3, cloudyEast)]);
  const options = { frames, weather, forecaster: 'persistence', at: minutesIn(0), ...QUICK };
  const { changes, observations } = await replan(mission, { ...options, schedule: { observations: [] } });
  const beyond = observations.filter(({ cloudCover }) => cloudCover === null);
  expect(beyond.length).toBeGreaterThan(0);
  for (const { target, clearChance } of beyond) {
    expect(changes.find((change) => change.target === target).reason).toMatch(
      new RegExp(
        `; ${Math.round(100 * clearChance)}% chance of a clear image, mostly from the (nowcast|weather model)$`,
      ),
    );
  }
});

test("a target's own clear probability stands past the forecast", async () => {
  const own = await smallMission({ targets: [{ id: 'T', lat: 46, lon: 14, clearProbability: 0.9 }] });
  const schedule = await plan(own, { frames, weather: weatherArchiveOf([runOf(-3, cloudyEast)]), ...QUICK });
  expect(schedule.expectedProfit).toBeCloseTo(0.9);
});

test('a pass just past the horizon, under a storm, has little chance', async () => {
  const storm = archiveOf(framesBetween(-180, 0, (x, y) => (x > 8 ? 200 + y : 20)));
  const options = { frames: storm, forecaster: 'persistence', at: minutesIn(0), from: minutesIn(190) };
  const [pass] = (await passes(mission, { ...options, lat: 46, lon: 14 })).passes;
  expect(pass).toMatchObject({ cloudCover: null, cloudSource: 'nowcast' });
  expect(pass.clearChance).toBeLessThan(0.2);
});

test('a backtest does the same up to a time, whatever runs come later', async () => {
  const backtest = async (...runs) => {
    const options = { frames, weather: weatherArchiveOf(runs), forecaster: 'persistence', everyMinutes: 90, ...QUICK };
    return (await simulate(mission, options)).replans;
  };
  const first = runOf(-3, cloudyEast);
  const [without, withLater] = [await backtest(first), await backtest(first, runOf(0, cloudyWest, { lateHours: 1 }))];
  expect(withLater[0]).toEqual(without[0]);
  expect(withLater[1]).not.toEqual(without[1]);
});

test('a backtest learns from each frame once, and knows what a replan from nothing would', async () => {
  const weather = weatherArchiveOf([runOf(-3, cloudyEast), runOf(0, cloudyWest, { lateHours: 1 })]);
  const outlooks = new Map();
  const readsOfFirstHour = [0];
  const counting = (archive) => ({
    ...archive,
    until: (timeMs) => counting(archive.until(timeMs)),
    read(timeMs) {
      if (timeMs === hoursIn(0)) readsOfFirstHour[outlooks.size]++;
      return archive.read(timeMs);
    },
  });
  const onOutlook = (atMs, outlook) => readsOfFirstHour.push(0) && outlooks.set(atMs, outlook);
  const options = { frames: counting(frames), weather, forecaster: 'persistence', everyMinutes: 60, ...QUICK };
  await simulateWatched(mission, options, { onPlan() {}, onRevision() {}, async onForecast() {}, onOutlook });
  expect(readsOfFirstHour.slice(3)).toEqual([0, 0]);
  const { skyRecord } = await knownAtStart(mission, await pastCover(mission, frames), weather);
  for (const [atMs, outlook] of outlooks)
    expect(outlook).toEqual((await knownAt(mission, skyRecord, { frames, weather }, atMs)).outlook);
});

test('forecast frames move toward the model, and further as the lead grows', async () => {
  const options = { frames, forecaster: 'persistence', at: minutesIn(0) };
  const plain = await forecast(mission, options);
  const { steps } = await forecast(mission, { ...options, weather: weatherArchiveOf([runOf(0, cloudyEast)]) });
  const shifts = (pixel) => [0, 5].map((step) => steps[step].grey[pixel] - plain.steps[step].grey[pixel]);
  const [west, east] = [shifts(4), shifts(28)];
  expect([west[1] < west[0], west[0] < 0, 0 < east[0], east[0] < east[1]]).toEqual([true, true, true, true]);
});

test("past the forecast, an area's pixels fade into the outlook", async () => {
  const ring = [
    [8, 44],
    [16, 44],
    [16, 48],
    [8, 48],
    [8, 44],
  ];
  const area = await smallMission({
    satelliteDefaults: { sensor: { swathKm: 50, gsdM: 1, scanKmS: 6.8 } },
    targets: [{ id: 'area', geometry: { type: 'Polygon', coordinates: [ring] } }],
  });
  const halfCloudy = archiveOf(framesBetween(-180, 0, (x, y) => (x > 16 ? 200 + y : 20)));
  const seen = await forecastTargets(area, halfCloudy, [0], { atMs: hoursIn(0), forecaster: 'persistence' });
  const { sky } = createValuation({ mission: area, clearProbabilities: [0.5] }, seen, hoursIn(3));
  const contrastAt = (hours) =>
    sky(0, hoursIn(hours))(46, 9).usableChance - sky(0, hoursIn(hours))(46, 15).usableChance;
  expect(contrastAt(3)).toBeGreaterThan(0.5);
  expect(contrastAt(3.01)).toBeCloseTo(contrastAt(3), 1);
  expect(contrastAt(5)).toBeLessThan(contrastAt(3) / 2);
  expect(contrastAt(12)).toBe(0);
});
