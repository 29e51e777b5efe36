import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { choresIn } from '../../cli/serve/chores.ts';
import { createInbox } from '../../cli/serve/inbox.ts';
import { openRunQueue } from '../../cli/serve/run-queue.ts';
import { stoppingOnFullDisk } from '../../cli/serve/workflow.ts';
import { createHandler } from '../../functions/api/index.ts';
import { encodeFrame } from '../../shared/clouds/png.ts';
import { DiskFullError } from '../../shared/service/storage/disk-full.ts';
import { createFolderStore, STAGING_FOLDER } from '../../shared/service/storage/folder-store.ts';
import { missionFile, scatteredTargets } from '../support/missions.ts';
import { workspace } from '../support/workspace.ts';
import { KEYS, movingBand, soundRevisions, startService } from './support.ts';

/** The calls that can need room, and how many more of them will find it. */
const disk = vi.hoisted(() => ({ room: Infinity }));
vi.mock('node:fs/promises', async (original) => {
  const real = await original();
  const needingRoom =
    (call) =>
    (...args) =>
      disk.room-- > 0 ? call(...args) : Promise.reject(Object.assign(new Error('no space'), { code: 'ENOSPC' }));
  async function open(path, flags) {
    if (flags === 'r') return real.open(path, flags);
    const file = await needingRoom(real.open)(path, flags);
    const [writeFile, sync] = [file.writeFile, file.sync].map((method) => needingRoom(method.bind(file)));
    return Object.assign(file, { writeFile, sync });
  }
  return { ...real, open, mkdir: needingRoom(real.mkdir), rename: needingRoom(real.rename) };
});
afterEach(() => {
  disk.room = Infinity;
});

const missionOf = (count) => JSON.stringify(missionFile({ targets: scatteredTargets(count) }));
const FULL = expect.stringContaining('The disk is full');

test('an order that finds the disk full at any point stores nothing, and the API and the status say why', async () => {
  const path = workspace();
  const store = createFolderStore(path());
  await store.put(KEYS.mission, missionOf(4));
  const handler = createHandler(startService({ store }).host);
  async function call(routeKey, body) {
    const event = { routeKey, body, pathParameters: { name: 'small', id: 'new' }, headers: { 'if-match': '*' } };
    const answer = await handler(event, {});
    return { status: answer.statusCode, ...JSON.parse(answer.body) };
  }
  const order = () => call('PUT /missions/{name}/targets/{id}', `{ "lat": 45, "lon": ${disk.room} }`);
  const storageError = async () => (await call('GET /missions/{name}/status')).storageError;

  // Its note for the history and the mission take six calls each.
  for (let room = 0; room < 12; room++) {
    disk.room = room;
    expect([await order(), await storageError()]).toEqual([{ status: 507, message: FULL }, FULL]);
    expect(Buffer.from((await store.get(KEYS.mission)).bytes).toString()).toBe(missionOf(4));
    expect(readdirSync(path(STAGING_FOLDER))).toEqual([]);
    disk.room = Infinity;
    expect(await storageError()).toBeNull();
  }
  disk.room = 12;
  expect((await order()).status).toBe(200);
  disk.room = Infinity;
  expect((await call('GET /missions/{name}/history')).events).toMatchObject([{ details: { lon: 12 } }]);
});

test.each([
  ['an order', (service) => service.upload(KEYS.mission, missionOf(5))],
  ['a frame', (service) => service.uploadFrame(movingBand(110))],
])('the run of %s, stopped by a full disk at each write, ends the same once there is room', async (_, start) => {
  const original = startService();
  await original.finish(await original.upload(KEYS.mission, missionOf(4)));
  await original.putFrame(movingBand(10));
  const run = await start(original);
  const undisturbed = startService({ store: original.store.copy() });
  await undisturbed.finish(run);
  const expected = await soundRevisions(undisturbed.store);

  let room = 0;
  for (; ; room++) {
    let left = room;
    const guard =
      (write) =>
      async (...args) =>
        left-- > 0 ? write(...args) : Promise.reject(new DiskFullError('data', 'ENOSPC'));
    const wrapStore = (store) => ({ ...store, put: guard(store.put), putIf: guard(store.putIf) });
    const service = startService({ store: original.store.copy(), wrapStore });
    const workflow = stoppingOnFullDisk(service.handlers);
    const error = await workflow(run).then(
      () => {},
      (thrown) => thrown,
    );
    if (left >= 0) break;
    expect(error).toBeInstanceOf(DiskFullError);
    left = Infinity;
    await workflow(run);
    expect(await soundRevisions(service.store)).toEqual(expected);
    expect(await service.status()).toMatchObject({
      revision: expected.length - 1,
      lastRun: { id: run.id, error: null },
      lastRejected: null,
    });
  }
  expect(room).toBeGreaterThan(5);
});

test('a frame waits in the inbox, and a run in its queue, until there is room', async () => {
  const [path, told, executed] = [workspace(), [], []];
  mkdirSync(path('inbox'));
  writeFileSync(path('inbox', '20260601T083000Z.png'), await encodeFrame(movingBand(30)));
  const store = createFolderStore(path());
  const queue = await openRunQueue(path());
  for (const id of ['a', 'b']) await queue.start({ id, startAt: new Date(0).toISOString() });
  const every = choresIn(path(), { warn: (message) => told.push(message), onFullDisk: (state) => told.push(state) });
  const collect = every(
    0,
    createInbox({ folder: path(), mission: 'small' }, store, (message) => told.push(message)),
  );
  const drain = every(0, () => queue.drain(({ id }) => store.put(`ran/${id}`, '').then(() => void executed.push(id))));

  for (const room of [0, 0, 0, Infinity]) {
    expect([executed, existsSync(path(KEYS.uploads))]).toEqual([[], false]);
    disk.room = room;
    await collect(true);
    await drain(true);
  }
  expect(told).toEqual([FULL, undefined]);
  expect([executed, readdirSync(path('inbox')), readdirSync(path(KEYS.uploads))]).toEqual([
    ['a', 'b'],
    [],
    ['20260601T083000Z.png'],
  ]);
});
