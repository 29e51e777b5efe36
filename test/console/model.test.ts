import { max, min } from 'd3';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { trackOf } from '../../console/map/tracks.ts';
import { fitted, nearestTo, placeAt, whereSeen, zoomed } from '../../console/map/viewport.ts';
import { alertsOf } from '../../console/model/alerts.ts';
import { earningsOf, totalAt } from '../../console/model/earnings.ts';
import { clocksIn } from '../../console/model/format.ts';
import { lanesOf } from '../../console/model/lanes.ts';
import { chooseSky, loadOutlook } from '../../console/model/sky.ts';
import { missionInForceOf, stateOf } from '../../console/model/states.ts';
import { archiveOf } from '../../shared/clouds/archive.ts';
import { explainWith } from '../../shared/pipeline/explain/explain.ts';
import { isLockable } from '../../shared/pipeline/explain/report.ts';
import { frozenUntil } from '../../shared/pipeline/replan/uplink.ts';
import { verify } from '../../shared/verifier/verify.ts';
import { recordBacktest } from '../../shared/view/report.ts';
import { parseTypedJson, typedJson } from '../../shared/view/typed-json.ts';
import { minutesMs, movingBand } from '../service/support.ts';
import { STATIONS } from '../support/fleets.ts';
import { minutesIn, scatteredTargets, smallMission } from '../support/missions.ts';

/** A backtest, and its day as the page reads it from a report. */
async function recorded(overrides, minutes = [0, 30, 60, 90, 120, 150, 180, 210, 240, 270, 300]) {
  const mission = await smallMission(overrides);
  const documents = {};
  const options = { frames: archiveOf(minutes.map(movingBand)), forecaster: 'persistence', effort: 0.01, threads: 1 };
  const backtest = await recordBacktest(mission, options, (name, document) => {
    documents[name] = parseTypedJson(typedJson(document));
  });
  const { outline, ...index } = documents.index;
  const [first, last] = [0, -1].map((at) => documents[`revision-${index.summaries.at(at).revision}`]);
  return {
    mission,
    backtest,
    documents,
    day: { ...outline, ...index, kind: 'backtest', first, last, truth: documents.cover },
  };
}

const KINDS = [
  {},
  { stereo: { minConvergenceDeg: 12, maxConvergenceDeg: 45 } },
  { repeat: { everyHours: 1.5 } },
  { deliverBy: minutesIn(150) },
];
const REAL = {
  satelliteDefaults: {
    sensor: { swathKm: 20, gsdM: 1, scanKmS: 6.8 },
    slew: { maxRateDegS: 4, accelDegS2: 0.5, settleS: 2 },
    storage: { capacityMB: 20_000 },
    downlinkMBs: 12,
    battery: { capacityWh: 100, minWh: 20, solarW: 105, idleW: 60, slewW: 150, downlinkW: 90 },
  },
  groundStations: STATIONS,
  targets: scatteredTargets(24).map((target, at) => ({ ...target, ...KINDS[at % KINDS.length] })),
};
const AREA = {
  id: 'Area',
  profit: 100,
  geometry: {
    type: 'Polygon',
    coordinates: [
      [
        [10, 45],
        [12, 45],
        [12, 46],
        [10, 45],
      ],
    ],
  },
};

test.each([
  ['every frame', {}, undefined],
  ['retries', { planning: { retryCloudy: true, leadMinutes: 45 } }, undefined],
  ['frames that stop early', {}, [0, 30, 60]],
  ['real spacecraft, stereo, repeats and deliveries', REAL, undefined],
])("the page's profits and states are the backtest's, with %s", async (_, overrides, minutes) => {
  const { mission, backtest, day } = await recorded(overrides, minutes);
  const { proactive, replanned } = backtest;
  const { expected, earned, unrevised, unscored } = earningsOf(day);
  expect(totalAt(earned, mission.endMs)).toBeCloseTo(replanned.trueProfit, 3);
  expect(totalAt(unrevised, mission.endMs)).toBeCloseTo(proactive.trueProfit, 3);
  expect(totalAt(expected, mission.endMs)).toBeCloseTo(replanned.schedule.expectedProfit, 3);
  expect(unscored).toBe(replanned.unscored);
  const standing = missionInForceOf(day.mission, lanesOf(day, day.last), mission.endMs);
  const usable = standing.lanes.flatMap(({ marks }) => marks).filter((mark) => stateOf(standing, mark) === 'usable');
  expect(usable).toHaveLength(replanned.usable);
});

test("an area's earnings on the page are the backtest's, and its report can still explain it", async () => {
  const { mission, backtest, documents, day } = await recorded(
    { ...REAL, targets: [AREA] },
    [0, 60, 120, 180, 240, 300],
  );
  const { earned, unrevised } = earningsOf(day);
  expect(backtest.replanned.trueProfit).toBeGreaterThan(10);
  // A strip's record rounds each pixel's cover up to a whole percent.
  for (const [points, { trueProfit }] of [
    [earned, backtest.replanned],
    [unrevised, backtest.proactive],
  ])
    expect(Math.abs(totalAt(points, mission.endMs) - trueProfit)).toBeLessThan(1);
  const [atMs] = day.replansMs;
  const climate = { ...day, outlook: documents[`outlook-${day.outlooksMs[0]}`] };
  const [{ summary }] = explainWith(climate, day.first, ['Area'], { atMs, forecast: documents[`replan-${atMs}`] });
  expect(summary).toMatch(/observations/);
});

test('an image that is reported as failed is not shown as imaged, whatever cover came with the report', async () => {
  const { day } = await recorded({}, [0, 120, 300]);
  const marksOf = (shown) => {
    const standing = missionInForceOf(shown.mission, lanesOf(shown, shown.last), shown.mission.endMs);
    return standing.lanes.flatMap(({ marks }) => marks).map((mark) => ({ ...mark, state: stateOf(standing, mark) }));
  };
  const [{ target, start }] = day.last.observations;
  const shownWith = (report) => {
    const mission = { ...day.mission, outcomes: [{ target, start, cloudCover: 0, ...report }] };
    return marksOf({ ...day, mission }).find(({ observation }) => observation.target === target).state;
  };
  expect([shownWith({}), shownWith({ failed: true })]).toEqual(['usable', 'spoiled']);
});

test('a pass can be locked if only the planner or other orders stand in its way', () => {
  const lockable = (...kinds) => isLockable({ obstacles: kinds.map((kind) => ({ kind, message: '' })) });
  expect([lockable(), lockable('waiting'), lockable('cloud', 'slew', 'horizon')]).toEqual([true, true, true]);
  expect([lockable('frozen', 'waiting'), lockable('served'), lockable('no-partner')]).toEqual([false, false, false]);
});

test("the outlook's caption names its source as an explanation does", async () => {
  const day = { outlook: async () => ({ pictures: [{ timeMs: minutesMs(0), source: 'frames' }] }) };
  expect((await loadOutlook(day, minutesMs(0))).caption).toMatch(/mostly from the recent frames$/);
});

test("the frozen zone is the planners', and the budgets are the verifier's", async () => {
  const groundStations = [{ id: 'North', lat: 78, lon: 15 }];
  const { mission, day } = await recorded({ groundStations }, [0]);
  const lanes = lanesOf(day, day.last);
  for (let minutes = 0; minutes < 280; minutes += 7) {
    const shown = missionInForceOf(day.mission, lanes, minutesMs(minutes)).frozenUntilMs;
    for (const [at, untilMs] of frozenUntil(mission, minutesMs(minutes)).entries())
      expect(Math.abs(shown[at] - untilMs)).toBeLessThan(50);
  }

  for (const [budget, kind] of Object.entries({ memoryMB: 'memory', energyJ: 'energy' })) {
    const most = Math.max(...lanes.flatMap(({ orbits }) => orbits.map((orbit) => orbit[budget])));
    const kindsAt = (share) => {
      const satellites = mission.satellites.map((satellite) => ({ ...satellite, [budget]: most * share }));
      return [...new Set(verify({ ...mission, satellites }, day.last).violations.map((each) => each.kind))];
    };
    expect([kindsAt(1.001), kindsAt(0.999)]).toEqual([[], [kind]]);
  }
});

test("a real spacecraft's storage and charge are the verifier's", async () => {
  const { mission, day } = await recorded(REAL, [0]);
  // The first satellite's work ends early, so its worst moments lie inside the period that the page draws.
  const { levels } = lanesOf(day, day.last)[0].resources;
  const [mostMB, leastWh] = [max(levels, ({ storedMB }) => storedMB), min(levels, ({ chargeWh }) => chargeWh)];
  function kindsAt(slack) {
    const [satellite, ...others] = mission.satellites;
    const tight = {
      ...satellite,
      storage: { ...satellite.storage, capacityMB: mostMB * (1 + slack) },
      // The planners keep a little charge in hand, so the page may show less than the verifier finds, and never more.
      battery: { ...satellite.battery, minWh: leastWh + (slack < 0 ? 1.5 : 0) },
    };
    const satellites = [tight, ...others];
    return [...new Set(verify({ ...mission, satellites }, day.last).violations.map(({ kind }) => kind))].sort();
  }
  expect([kindsAt(0.005), kindsAt(-0.005)]).toEqual([[], ['battery', 'storage']]);
});

test('a time shows its own frame, then the forecast, and never old clouds', async () => {
  const stamps = (...all) => all.map((minutes) => ({ timeMs: minutesMs(minutes), tag: '' }));
  const day = { mission: await smallMission(), frames: stamps(0, 30, 60), forecasts: stamps(0, 30, 60) };
  const shown = (minutes, knownMinutes = Infinity, mission = day.mission) => {
    const choice = chooseSky({ ...day, mission }, minutesMs(minutes), minutesMs(knownMinutes));
    return choice && `${choice.kind} ${(choice.stamp.timeMs - minutesMs(0)) / 60_000}`;
  };
  expect([shown(35), shown(70), shown(120), shown(290)]).toEqual(['frame 30', 'frame 60', 'forecast 60', undefined]);
  // Looking ahead goes by what had arrived by then.
  const late = { ...day.mission, clouds: { ...day.mission.clouds, delayMinutes: 20 } };
  expect([shown(95, 35), shown(95, 35, late), shown(30, -30)]).toEqual(['forecast 30', 'forecast 0', undefined]);
});

test('a place is drawn and picked where the map shows it, however far the map is dragged round the globe', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const home = fitted({ south: -20, north: 20, west: 150, east: -160 }, { width: 900, height: 500 });
  const check = (k, x, left, top) => {
    const view = zoomed(home, { k, x, y: 0 });
    const place = placeAt(view, left, top);
    const drawn = [];
    whereSeen(view, place, (...spot) => drawn.push(spot));
    expect(Math.abs(place.lon)).toBeLessThanOrEqual(180);
    expect(drawn).toContainEqual([expect.closeTo(left, 4), expect.closeTo(top, 4)]);
    expect(nearestTo(view, [{ ...place, lon: place.lon + 180 }, place], [left, top], 2, () => true)).toBe(1);
  };
  fc.assert(fc.property(between(0.1, 50), between(-1e5, 1e5), between(0, 900), between(0, 500), check), { seed: 1 });
});

test('a ground track runs on across the antimeridian without a jump', async () => {
  const { satellites, startMs, endMs } = await smallMission();
  const lons = trackOf(satellites[0], startMs, endMs).map(({ lon }) => lon);
  expect(Math.max(...lons) - Math.min(...lons)).toBeGreaterThan(720);
  expect(Math.max(...lons.slice(1).map((lon, at) => Math.abs(lon - lons[at])))).toBeLessThan(20);
});

test('a time has its date only where the clock alone could mean either of two', () => {
  const textIn = (hours) => clocksIn({ startMs: minutesMs(0), endMs: minutesMs(60 * hours) }).toSecond(minutesMs(1400));
  expect([textIn(24), textIn(27)]).toEqual(['07:20:00', '2 Jun 07:20:00']);
});

test('a rejected frame is told of until a good one comes after its batch', () => {
  const titlesAfter = (minutes) =>
    alertsOf({
      revision: 1,
      lastRejected: { at: minutesIn(0), reason: 'It is cut short.' },
      lastFrame: { receivedAt: minutesIn(minutes) },
    }).map(({ title }) => title);
  expect([-30, 1, 30].map(titlesAfter)).toEqual([['A frame was rejected.'], ['A frame was rejected.'], []]);
});
