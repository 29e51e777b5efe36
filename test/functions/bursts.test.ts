import { expect, onTestFinished, test } from 'vitest';
import { createHandler } from '../../functions/api/index.ts';
import { applyTogether } from '../../functions/api/saving/batch.ts';
import { openMission } from '../../functions/api/saving/readings.ts';
import { createS3Store } from '../../functions/aws/s3-store.ts';
import { lengthOfLog } from '../../shared/service/history/log.ts';
import { catchUpLog } from '../../shared/service/history/pending.ts';
import { readUpload, versionOf } from '../../shared/service/missions/versions.ts';
import { createFolderStore } from '../../shared/service/storage/folder-store.ts';
import { createMemoryStore } from '../service/memory-store.ts';
import { cloudedStart, KEYS, readJson, startService } from '../service/support.ts';
import { minutesIn, missionFile, scatteredTargets } from '../support/missions.ts';
import { workspace } from '../support/workspace.ts';
import { BUCKET } from '../system/aws/assembly.ts';
import { startS3 } from '../system/aws/s3.ts';

const MISSION = missionFile({ targets: scatteredTargets(4) });
const ORDER = { lat: 45, lon: 10 };
const IDS = Array.from({ length: 30 }, (_, at) => `order-${at}`);

/** One instance of the API's function, which shares nothing with another but what is stored. */
function instance(store) {
  const counts = { writes: 0, reads: 0 };
  const counted =
    (count, method) =>
    (key, ...rest) => {
      if (!key.includes('/history/')) counts[count]++;
      return store[method](key, ...rest);
    };
  const service = startService({
    store: { ...store, putIf: counted('writes', 'putIf'), get: counted('reads', 'get') },
  });
  const handler = createHandler(service.host);
  async function call(routeKey, { id, body, headers = { 'if-match': '*' }, rawQueryString } = {}) {
    const event = { routeKey, pathParameters: { name: 'small', id }, headers, rawQueryString };
    const result = await handler({ ...event, body: JSON.stringify(body) }, {});
    return { ...result, status: result.statusCode };
  }
  const edit = (method, id, body, headers) => call(`${method} /missions/{name}/targets/{id}`, { id, body, headers });
  return { call, edit, counts, service };
}

async function holdingMission(store = createMemoryStore()) {
  await store.put(KEYS.mission, JSON.stringify(MISSION));
  return store;
}
const idsIn = async (store) => (await readJson(store, KEYS.mission)).targets.map(({ id }) => id);
const statusesOf = async (calls) => (await Promise.all(calls)).map(({ status }) => status);

test('30 orders at once are all taken by a folder, in two writes', async () => {
  const store = await holdingMission(createFolderStore(workspace()()));
  const { edit, counts } = instance(store);
  expect(await statusesOf(IDS.map((id) => edit('PUT', id, ORDER)))).toEqual(IDS.map(() => 200));
  expect((await idsIn(store)).slice(4)).toEqual(IDS);
  expect(counts.writes).toBe(2);
});

test('10 orders at once are all taken by S3, each through a function of its own', async () => {
  const s3 = await startS3();
  onTestFinished(s3.close);
  const store = await holdingMission(createS3Store(s3.client, BUCKET));
  const ids = IDS.slice(0, 10);
  expect(await statusesOf(ids.map((id) => instance(store).edit('PUT', id, ORDER)))).toEqual(ids.map(() => 200));
  expect((await idsIn(store)).slice(4).sort()).toEqual(ids);
});

test('an edit that never gets its turn is refused, and is neither stored nor logged', async () => {
  const store = await holdingMission();
  function putIf(key, ...rest) {
    if (key !== KEYS.mission) return store.putIf(key, ...rest);
    service.minutes += 0.2;
    return store.put(key, JSON.stringify(MISSION));
  }
  const { edit, service } = instance({ ...store, putIf });
  expect((await edit('PUT', 'a', ORDER)).status).toBe(503);
  await catchUpLog(store, 'small');
  expect([await idsIn(store), await lengthOfLog(store, 'small')]).toEqual([['T1', 'T2', 'T3', 'T4'], 0]);
});

test.each(['one function', 'many'])('of edits that name one ETag, through %s, only one is taken', async (kind) => {
  const store = await holdingMission();
  const [shared, headers] = [instance(store), { 'if-match': (await store.head(KEYS.mission)).etag }];
  const send = (id) => (kind === 'many' ? instance(store) : shared).edit('PUT', id, ORDER, headers);
  expect((await statusesOf(['a', 'a', 'b', 'c'].map(send))).sort()).toEqual([200, 412, 412, 412]);
  expect(await idsIn(store)).toHaveLength(5);
});

test("the ETag that answers an edit with an ETag does not cover another's order", async () => {
  const store = await holdingMission();
  const { edit, call } = instance(store);
  const headers = { 'if-match': (await store.head(KEYS.mission)).etag };
  const [, own] = await Promise.all([
    edit('DELETE', 'none'),
    edit('PUT', 'a', ORDER, headers),
    edit('PUT', 'b', ORDER),
  ]);
  const upload = await call('PUT /missions/{name}', { body: MISSION, headers: { 'if-match': own.headers.etag } });
  expect([own.status, upload.status]).toEqual([200, 412]);
});

test('edits that share a write each get the answer that they would have had alone', async () => {
  const edits = [
    ['PUT', 'a', ORDER],
    ['PUT', 'b', ORDER],
    ['PATCH', 'b', { profit: 7 }],
    ['PUT', 'off the globe', { lat: 95, lon: 0 }],
    ['DELETE', 'T1'],
    ['DELETE', 'T1'],
    ['PATCH', 'T3', { profit: 9 }],
    ...['T4', 'T2', 'a', 'b', 'T3'].map((id) => ['DELETE', id]),
    ['PATCH', 'a', { profit: 2 }],
  ];
  const [together, alone] = [await holdingMission(), await holdingMission()];
  const [burst, calm] = [instance(together), instance(alone)];
  const answers = await Promise.all(edits.map((each) => burst.edit(...each)));
  for (const [at, each] of edits.entries()) expect(answers[at].body).toBe((await calm.edit(...each)).body);
  // The last target cannot be cancelled, which only a check of the whole mission finds.
  expect(await statusesOf(answers)).toEqual([200, 200, 200, 400, 200, 404, 200, 200, 200, 200, 200, 400, 404]);
  expect((await together.get(KEYS.mission)).bytes).toEqual((await alone.get(KEYS.mission)).bytes);
  expect(burst.counts.writes).toBe(2);
});

test('an order is checked as the whole mission would be, without that being read again', async () => {
  const store = await holdingMission();
  const { edit } = instance(store);
  await edit('PUT', 'a', { ...ORDER, notAfter: minutesIn(90) });
  const before = await openMission(store, 'small', (await store.get(KEYS.mission)).bytes);
  const edits = [
    ({ editor }) => editor.put('targets', -1, { id: 7, ...ORDER, notBefore: '2026-06-01T11:00:00+02:00' }),
    ({ editor }) => editor.remove('targets', 1),
    ({ editor }) => editor.put('targets', -1, { id: ' a', ...ORDER }),
    ({ editor }) => editor.put('targets', 0, { id: 'T1', ...ORDER, notAfter: minutesIn(-5) }),
  ];
  const { host } = startService({ store });
  const { content, mission, verdicts } = await applyTogether(host, 'small', before.content, edits);
  expect(verdicts.map(({ refusal }) => refusal?.faults[0].cause)).toEqual([
    undefined,
    undefined,
    expect.stringContaining('is already used'),
    "notAfter is before the mission's start.",
  ]);
  expect(mission.targets[0]).toBe(before.mission.targets[0]);
  expect(versionOf(mission)).toBe(versionOf(await readUpload(store, 'small', () => {}, content)));
});

test('an edit sees a new file that the mission names, and a mission that another has stored', async () => {
  const store = createMemoryStore();
  const stations = (id) => store.put(`${KEYS.home}stations.csv`, `id,lat,lon\n${id},60,10\n`);
  await stations('Oslo');
  await store.put(KEYS.mission, JSON.stringify({ ...MISSION, groundStations: 'stations.csv' }));
  const opened = async () => (await openMission(store, 'small', (await store.get(KEYS.mission)).bytes)).mission;
  expect(await opened()).toBe(await opened());
  await stations('Bergen');
  expect((await opened()).groundStations[0].id).toBe('Bergen');
  await holdingMission(store);
  expect((await opened()).groundStations).toBeUndefined();
});

test('a cancellation whose write lands unanswered is not made twice', async () => {
  const store = await holdingMission();
  // The SDK sends the write again, and S3 then refuses it.
  const { edit } = instance({ ...store, putIf: (...args) => store.putIf(...args).then(() => store.putIf(...args)) });
  expect((await edit('DELETE', 'T1')).status).toBe(200);
});

test('many reads of a schedule fetch it once, and the next revision is seen at once', async () => {
  const service = startService();
  await service.putMission(missionFile());
  const { call, counts } = instance(service.store);
  const read = (options) => call('GET /missions/{name}/schedule', { headers: {}, ...options });
  const [first] = await Promise.all(IDS.map(() => read()));
  const held = { headers: { 'if-none-match': first.headers.etag } };
  expect([await read(held), await read()]).toMatchObject([{ status: 304, body: '' }, { body: first.body }]);
  expect(counts.reads).toBe(1);
  expect(JSON.parse((await read({ rawQueryString: 'limit=1' })).body).observations).toHaveLength(1);
  await service.putFrame(cloudedStart());
  expect(JSON.parse((await read(held)).body)).toEqual(await service.latest());
});
