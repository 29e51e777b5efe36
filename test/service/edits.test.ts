import { beforeAll, expect, test } from 'vitest';
import { LIMITS } from '../../shared/service/missions/limits.ts';
import { minutesIn, missionFile, orbit, SATELLITES, scatteredTargets } from '../support/missions.ts';
import { KEYS, minutesMs, movingBand, soundRevisions, startService } from './support.ts';

const original = startService({ replay: false });
beforeAll(async () => {
  await original.putMission(missionFile());
  await original.putFrame(movingBand(0));
});

/** A mission at 30 minutes in, when A's pass is frozen and the others are not. */
async function inFlight() {
  const service = startService({ replay: false, minutes: 30, store: original.store.copy() });
  const before = await service.latest();
  const frozen = before.observations.filter(({ satellite }) => satellite === 'A');
  expect(frozen.length).toBeGreaterThan(0);
  return { service, before, frozen };
}

const nudged = SATELLITES.map(({ id, orbit: { elements } }) => ({
  id,
  orbit: orbit({ ...elements, meanAnomalyDeg: elements.meanAnomalyDeg + 1.5 }),
}));

test.each([
  ['more targets', () => ({ targets: scatteredTargets(45) })],
  [
    'every planned target cancelled',
    ({ observations }) => ({
      targets: scatteredTargets(60).filter(({ id }) => !observations.some(({ target }) => target === id)),
    }),
  ],
  ['every target moved', () => ({ targets: scatteredTargets(30, 2) })],
  ['fresh orbits', () => ({ satellites: nudged })],
  ['another satellite retired', () => ({ satellites: SATELLITES.slice(0, 2) })],
  ['a shorter lead', () => ({ planning: { leadMinutes: 0 }, targets: scatteredTargets(45) })],
  ['a longer day', () => ({ durationHours: 8 })],
  ["tomorrow's start", () => ({ start: minutesIn(1440), targets: scatteredTargets(45) })],
])('an upload with %s comes into force at once, and leaves what is frozen', async (_, edit) => {
  const { service, before, frozen } = await inFlight();
  expect(await service.putMission(missionFile(edit(before)))).toMatchObject({
    outcome: 'published',
    missionError: null,
  });
  await service.putFrame(movingBand(60));
  for (const minutes of [150, 290, 420]) await service.tick(minutes);

  const revisions = await soundRevisions(service.store);
  const edited = revisions[before.revision + 1];
  expect(edited.uploadVersion).not.toBe(before.uploadVersion);
  expect(edited.observations.filter(({ start }) => start < minutesIn(40))).toEqual(frozen);
  expect((await service.status()).lastRun.error).toBeNull();
});

test('a retired satellite keeps what it has flown, and loses what it has not', async () => {
  for (const [minutes, isKept] of [
    [30, false],
    [50, true],
  ]) {
    const { service, frozen } = await inFlight();
    service.minutes = minutes;
    await service.putMission(missionFile({ satellites: SATELLITES.slice(1) }));
    expect((await service.latest()).observations.filter(({ satellite }) => satellite === 'A')).toEqual(
      isKept ? frozen : [],
    );
    await service.tick(150);
    expect((await soundRevisions(service.store)).at(-1).period.number).toBe(1);
  }
});

test('a mission that has not begun is planned afresh, with a guarantee', async () => {
  const service = startService({ replay: false });
  await service.putMission(missionFile());
  await service.putMission(missionFile({ targets: scatteredTargets(8, 2) }));
  expect((await soundRevisions(service.store))[1]).toMatchObject({ guaranteedProfit: expect.any(Number) });
});

test('the same mission again makes no revision', async () => {
  const { service, before } = await inFlight();
  await service.finish(
    await service.upload(KEYS.mission, `// Only a comment is new.\n${JSON.stringify(missionFile())}`),
  );
  expect(await service.latest()).toEqual(before);
});

test('of two racing uploads the later stays in force, whichever run ends first', async () => {
  const { service, before } = await inFlight();
  service.around.publish = async (run, real) => {
    service.around = {};
    await service.putMission(missionFile());
    return real(run);
  };
  await service.putMission(missionFile({ targets: scatteredTargets(45) }));
  expect((await soundRevisions(service.store)).at(-1).uploadVersion).toBe(before.uploadVersion);
});

test.each([
  ['is cut off', '{"start": ', /line 1.*not valid JSON/],
  ['has a bad field', { targets: [{ id: 'T', lat: 126, lon: 12 }] }, /targets\[0\]\.lat/],
  ["names another mission's file", { targets: '../other/targets.csv' }, /only its own files/],
  ['names a file of the machine', { targets: '/etc/hostname' }, /only its own files/],
  ['names a missing file', { targets: 'targets.csv' }, /Upload it beside the mission/],
  [
    'has too many satellites',
    { satellites: Array.from({ length: LIMITS.satellites + 1 }, (_, id) => ({ ...SATELLITES[0], id })) },
    /1,001 satellites/,
  ],
  ['starts a month later', { start: minutesIn(43_200) }, /over a week after/],
  [
    'has a lock that cannot be flown',
    { locks: [{ satellite: 'A', target: 'T1', start: minutesIn(80) }] },
    /lock cannot be flown/,
  ],
])('an upload that %s is refused, and the mission in force flies on', async (_, content, reason) => {
  const { service, before } = await inFlight();
  await service.store.put('missions/other/targets.csv', 'id,lat,lon\nX,45,10\n');
  const text = typeof content === 'string' ? content : JSON.stringify(missionFile(content));
  await service
    .finish(await service.upload(KEYS.mission, text))
    .catch((error) => expect(error.message).toMatch(reason));
  expect(await service.latest()).toEqual(before);
  expect((await service.status()).missionError).toMatch(reason);

  await service.putFrame(movingBand(60));
  await service.tick(150);
  expect((await soundRevisions(service.store)).at(-1)).toMatchObject({
    uploadVersion: before.uploadVersion,
    period: { number: 1 },
  });
  expect((await service.status()).missionError).toMatch(reason);
  await service.putMission(missionFile());
  expect((await service.status()).missionError).toBeNull();
});

test('a list that comes after its mission has it planned, and a new list is an edit', async () => {
  const service = startService({ replay: false });
  const listOf = (count) =>
    `id,lat,lon\n${scatteredTargets(count)
      .map(({ id, lat, lon }) => `${id},${lat},${lon}\n`)
      .join('')}`;
  expect((await service.putMission(missionFile({ targets: 'lists/targets.csv' }))).outcome).toBe('rejected');
  for (const count of [2, 5])
    await service.finish(await service.upload(`${KEYS.home}lists/targets.csv`, listOf(count)));
  expect((await soundRevisions(service.store)).map(({ observations }) => observations.length)).toEqual([2, 5]);
});

test('a new list whose run fails is tried again by the hourly check', async () => {
  // The check compares the clock with the time of the mission's file.
  const minutes = (Date.now() - minutesMs(0)) / 60_000;
  const service = startService({ replay: false, minutes });
  await service.store.put(`${KEYS.home}targets.csv`, 'id,lat,lon\nA,45,10\n');
  await service.putMission(missionFile({ start: minutesIn(minutes + 600), targets: 'targets.csv' }));
  service.around.prepare = () => Promise.reject(new Error('out of memory'));
  const run = await service.upload(`${KEYS.home}targets.csv`, 'id,lat,lon\nB,46,11\n');
  await expect(service.finish(run)).rejects.toThrow('out of memory');
  service.around = {};
  await service.tick(minutes + 60);
  expect(await soundRevisions(service.store)).toHaveLength(2);
});

test('an upload that always fails does not keep the mission in force from its next period', async () => {
  const { service, before } = await inFlight();
  service.around.prepare = (run, real) => (run.task.newUpload ? Promise.reject(new Error('out of memory')) : real(run));
  await expect(service.putMission(missionFile({ targets: scatteredTargets(45) }))).rejects.toThrow('out of memory');
  await expect(service.tick(150)).rejects.toThrow('out of memory');
  expect(await service.latest()).toMatchObject({ uploadVersion: before.uploadVersion, period: { number: 1 } });
  service.around = {};
  await service.tick(210);
  expect((await soundRevisions(service.store)).at(-1).uploadVersion).not.toBe(before.uploadVersion);
});

test("one mission's frames and runs never touch another's keys", async () => {
  const touched = [];
  const wrapStore = (store) =>
    Object.fromEntries(
      Object.entries(store).map(([method, real]) => [
        method,
        (key, ...rest) => touched.push(key) && real(key, ...rest),
      ]),
    );
  const service = startService({ wrapStore });
  await service.putMission(missionFile({ name: '../other' }));
  await service.putFrame(movingBand(0));
  expect((await service.latest()).mission).toBe('small');
  expect(touched.filter((key) => !/^\w+\/small\//.test(key) && key !== 'missions/')).toEqual([]);
});
