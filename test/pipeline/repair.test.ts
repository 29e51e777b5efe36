import fc from 'fast-check';
import { expect, test } from 'vitest';
import { verify } from '../../shared/index.ts';
import { parseMission } from '../../shared/mission/read-mission.ts';
import { findWindows } from '../../shared/orbit/windows.ts';
import { geometryFrom } from '../../shared/pipeline/mission-geometry.ts';
import { reachOf } from '../../shared/pipeline/replan/reach.ts';
import { repairSchedule } from '../../shared/pipeline/replan/repair.ts';
import { windowsForRepair } from '../../shared/pipeline/replan/repair-windows.ts';
import { anyFleetFile } from '../support/fleets.ts';
import { minutesIn, missionFile, orbit, SATELLITES, START_MS, scatteredTargets } from '../support/missions.ts';
import { lockOn, operator, outage, WEST } from '../support/operations.ts';

const { plan, options } = operator('search');
const atMs = START_MS - 3_600_000;

async function repaired(before, schedule, file, windowsOf = windowsForRepair) {
  const mission = await parseMission(file);
  const reach = reachOf(before, mission);
  const geometry = geometryFrom(mission, windowsOf(mission, schedule.observations, reach, atMs));
  const revision = await repairSchedule(geometry, schedule, reach, { ...options, atMs, forecast: undefined });
  expect(verify(mission, JSON.parse(JSON.stringify(revision))).violations).toEqual([]);
  return { ...revision, mission };
}

/** More orders than there is time for, and a poor plan, which any wider search would change. */
const crowded = missionFile({ targets: scatteredTargets(120), satelliteDefaults: { energyJ: 1e7, memoryMB: 1e6 } });
const before = await parseMission(crowded);
const schedule = await plan(before);
const withOrder = (order) => ({ ...crowded, targets: [...crowded.targets, { ...order, id: 'new' }] });
const someHeld = schedule.observations.filter((_, at) => at % 12 === 5);
const placeOf = ({ target }) => crowded.targets.find(({ id }) => id === target);
const ANY_FLEET = anyFleetFile(['point', 'area', 'stereo', 'repeat']);
const isShift = ({ reason }) => reason.startsWith('shifted');

test('an urgent order is placed with few changes, and shifts only what is in its way', async () => {
  const counts = [];
  for (const held of someHeld) {
    const times = { notBefore: held.start, notAfter: new Date(Date.parse(held.end) + 5000).toISOString() };
    const order = { ...placeOf(held), ...times, profit: 100 };
    const { mission, observations, changes } = await repaired(before, schedule, withOrder(order));
    expect(changes).toContainEqual(expect.objectContaining({ kind: 'added', target: 'new' }));
    counts.push(changes.length);
    for (const { target, from } of changes.filter(isShift)) {
      const putBack = observations.map((each) => lockOn(each.target === target ? { ...each, ...from } : each));
      expect(verify(mission, { observations: putBack }).valid).toBe(false);
    }
  }
  expect(counts.length).toBeGreaterThan(3);
  expect(Math.max(...counts)).toBeLessThanOrEqual(6);
});

test('an order that needs no room changes nothing else, however much could be bettered', async () => {
  const thinned = { ...schedule, observations: schedule.observations.filter((_, at) => at % 8 === 0) };
  const { changes } = await repaired(before, thinned, withOrder(WEST));
  expect(changes).toMatchObject([{ kind: 'added', target: 'new' }]);
});

test("a cancelled order's room goes to the order that it kept out", async () => {
  const twins = [10, 5].map((profit) => ({ ...WEST, id: `worth ${profit}`, profit }));
  const file = missionFile({ satellites: [SATELLITES[0]], targets: twins, satelliteDefaults: { memoryMB: 1000 } });
  const both = await parseMission(file);
  const { changes } = await repaired(both, await plan(both), { ...file, targets: twins.slice(1) });
  expect(changes).toMatchObject([
    { kind: 'removed', target: 'worth 10' },
    { kind: 'added', target: 'worth 5' },
  ]);
});

test('the few windows of a repair serve it as all of them would', async () => {
  const file = withOrder({ ...placeOf(someHeld[1]), profit: 100, durationS: 30 });
  const [few, all] = [
    await repaired(before, schedule, file),
    await repaired(before, schedule, file, (mission) => findWindows(mission)),
  ];
  expect(few.changes.length).toBeGreaterThan(1);
  expect(few.expectedProfit).toBeCloseTo(all.expectedProfit, 6);
});

test('on any fleet, an order of any kind that is cancelled and given again at a higher tier is served again', async () => {
  const property = fc.asyncProperty(ANY_FLEET, fc.nat(), async (file, draw) => {
    const whole = await parseMission(file);
    const first = await plan(whole);
    fc.pre(first.observations.length > 0);
    const { target } = first.observations[draw % first.observations.length];
    const others = file.targets.filter(({ id }) => id !== target);
    const { mission, ...without } = await repaired(whole, first, { ...file, targets: others });
    const lost = without.changes.filter((change) => change.target !== target && change.kind !== 'added');
    if (!without.changes.some(({ kind }) => kind === 'added')) expect(lost).toEqual([]);

    const again = { ...file.targets.find(({ id }) => id === target), tier: 9 };
    const { observations } = await repaired(mission, without, { ...file, targets: [...others, again] });
    expect(observations.map((each) => each.target)).toContain(target);
  });
  await fc.assert(property, { seed: 16, numRuns: 2, endOnFailure: true });
});

test("a real spacecraft's tightly packed pass is not shifted by a cancellation", async () => {
  const [[file]] = fc.sample(fc.tuple(ANY_FLEET, fc.nat()), { seed: 16, path: '23', numRuns: 1 });
  const whole = await parseMission(file);
  const first = await plan(whole);
  const [{ target }] = first.observations.filter(({ satellite }) => satellite === 'A2');
  const { changes } = await repaired(whole, first, {
    ...file,
    targets: file.targets.filter(({ id }) => id !== target),
  });
  expect(new Set(changes.map(({ kind }) => kind))).toEqual(new Set(['removed']));
});

const [A, ...OTHERS] = SATELLITES;
const [FIRST, ...REST] = crowded.targets;
const grounded = { satellites: [{ ...A, unavailable: outage(0, 60) }, ...OTHERS] };

test.each([
  ['a new profit', {}, { targets: [...REST, { ...FIRST, profit: 99 }] }, [[FIRST.id], []]],
  ['a cancellation', {}, { targets: REST }, [[FIRST.id], []]],
  ['a lock', {}, { locks: [lockOn(someHeld[0])] }, [[someHeld[0].target], []]],
  ['an outage', {}, grounded, [[], ['A']]],
  ['a fresh orbit', {}, { satellites: [{ ...A, orbit: orbit({ raanDeg: 203 }) }, ...OTHERS] }, [[], ['A']]],
  ['an outage called off', grounded, {}, undefined],
  ['a faster satellite', {}, { satellites: [{ ...A, rollRateDegS: 9 }, ...OTHERS] }, undefined],
  ['another start', {}, { start: minutesIn(5) }, undefined],
  ['a new order book', {}, { targets: scatteredTargets(120, 2) }, undefined],
])('the reach of %s', async (_, old, now, expected) => {
  const reach = reachOf(await parseMission({ ...crowded, ...old }), await parseMission({ ...crowded, ...now }));
  expect(reach && [[...reach.targets], [...reach.satellites]]).toEqual(expected);
});
