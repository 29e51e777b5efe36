import { expect, test } from 'vitest';
import { prepareFolder } from '../../cli/serve/data-folder.ts';
import { createHandler } from '../../functions/api/index.ts';
import { loadMission } from '../../shared/mission/read-mission.ts';
import { appendToLog, lengthOfLog } from '../../shared/service/history/log.ts';
import { createFolderStore } from '../../shared/service/storage/folder-store.ts';
import { createTurns } from '../../shared/service/storage/turns.ts';
import { cloudedStart, KEYS, readJson, startService } from '../service/support.ts';
import { slowFleetFile } from '../support/fleets.ts';
import { minutesIn, missionFile } from '../support/missions.ts';
import { workspace } from '../support/workspace.ts';
import { startShift } from './shift.ts';

test('tells who did what, with the revision that came of it, in pages from either end', async () => {
  const { request, takeUp, send, get } = await startShift(undefined, cloudedStart());
  const order = { lat: 46, lon: 12, profit: 90 };
  await Promise.all(['a', 'b', 'c'].map((id) => request('PUT', `targets/${id}`, order)));
  expect((await get('history')).events.at(-1)).toMatchObject({ kind: 'edit', revision: null });
  await takeUp();
  await request('PUT', 'targets/refused', { lat: 400, lon: 0 });
  await request('DELETE', 'targets/a?dryRun=true');
  await send('DELETE', 'targets/b');

  const { events, next } = await get('history');
  expect([next, ...events.map(({ kind, who, revision }) => `${kind} ${who} ${revision}`)]).toEqual([
    null,
    ...['revision cloudgap 0', 'frame cloudgap 1', 'revision cloudgap 1'],
    ...['edit local 2', 'edit local 2', 'edit local 2', 'revision cloudgap 2', 'edit local 3', 'revision cloudgap 3'],
  ]);
  expect([events[3].details, events[7].what]).toEqual([order, 'Cancelled the order "b"']);
  for (const [first, expected] of Object.entries({ oldest: events, newest: events.toReversed() })) {
    const pages = [await get(`history?order=${first}&limit=1`)];
    while (pages.at(-1).next) pages.push(await get(`history?order=${first}&limit=1&cursor=${pages.at(-1).next}`));
    expect(pages.flatMap((page) => page.events)).toEqual(expected);
  }
  expect((await request('GET', 'history?cursor=x')).status).toBe(400);
});

test('loses none of the entries that are written at once, and repeats none that is tried again', async () => {
  // As in `serve`, whose API and worker each have a store.
  const [folder, turns] = [workspace()(), createTurns()];
  const hosts = [0, 1].map(() => startService({ store: createFolderStore(folder, turns) }).host);
  const [{ store }] = hosts;
  const append = (id) =>
    appendToLog(hosts[id.length % 2], 'small', { id, run: 'run', deeds: [{ kind: 'edit', who: 'ada', what: id }] });
  await Promise.all(Array.from({ length: 21 }, (_, at) => append(`edit ${at}`)));
  const first = await store.get(KEYS.event(0));
  for (const id of ['again', 'other', 'again']) await append(id);
  expect(await lengthOfLog({ ...store }, 'small')).toBe(23);
  expect(await store.get(KEYS.event(0))).toEqual(first);
});

/** The same store, to a process that dies just before one of its writes, or just after. */
function dyingAt(store, fatal) {
  const state = { steps: 0 };
  const step = () => {
    if (++state.steps >= fatal) throw new Error('killed');
  };
  const dying =
    (write) =>
    async (...args) => {
      step();
      const result = await write(...args);
      step();
      return result;
    };
  return { state, store: { ...store, put: dying(store.put), putIf: dying(store.putIf) } };
}

function callerOf(store) {
  const handler = createHandler(startService({ store }).host);
  return async (route, parameters = {}, body = undefined) => {
    const [routeKey, pathParameters] = [route.replace(' ', ' /missions/{name}'), { name: 'small', ...parameters }];
    const event = { routeKey, pathParameters, headers: { 'if-match': '*' }, body: JSON.stringify(body) };
    return JSON.parse((await handler(event, {})).body);
  };
}

const PLACE = { lat: 46, lon: 12 };
const DEEDS = {
  edit: {
    request: ['PUT /targets/{id}', { id: 'x' }, PLACE],
    isStored: async (store) => (await readJson(store, KEYS.mission)).targets.some(({ id }) => id === 'x'),
  },
  approval: {
    request: ['POST /revisions/{revision}/approval', { revision: '1' }],
    isStored: async (store) => (await readJson(store, KEYS.latest)).revision === 1,
  },
  uplink: {
    request: ['POST /satellites/{id}/uplinks', { id: 'A' }, { revision: 0 }],
    isStored: async (store) => !!(await store.head(KEYS.uplinks)),
  },
};

test.each(Object.entries(DEEDS))(
  'an %s has its entry if and only if it is stored, whenever its process dies',
  async (kind, deed) => {
    const service = startService();
    await service.putMission(missionFile({ planning: { approval: 'manual' } }));
    await service.putFrame(cloudedStart());
    expect((await callerOf(service.store)('GET /status')).proposal).toMatchObject({ revision: 1 });
    const seen = new Set();
    for (let fatal = 1, hasDied = true; hasDied; fatal++) {
      for (const isOverwritten of [false, true]) {
        const store = service.store.copy();
        const doomed = dyingAt(store, fatal);
        await callerOf(doomed.store)(...deed.request);
        hasDied = doomed.state.steps >= fatal;
        const [isStored, call] = [await deed.isStored(store), callerOf(store)];
        seen.add(isStored);
        if (isOverwritten) {
          await call('PUT /targets/{id}', { id: 'y' }, PLACE);
          await call('POST /satellites/{id}/uplinks', { id: 'B' }, { revision: 0 });
        }
        const { events } = await call('GET /history');
        const own = events.filter((event) => event.kind === kind && !/"[yB]"/.test(event.what));
        expect({ fatal, entries: own.length }).toEqual({ fatal, entries: Number(isStored) });
      }
    }
    expect(seen.size).toBe(2);
  },
);

test('an edit whose process died is entered before its revision, and so is a revision whose run did', async () => {
  const original = startService();
  await original.putMission(missionFile());
  await callerOf(dyingAt(original.store, 4).store)(...DEEDS.edit.request);
  const run = await original.upload(KEYS.mission, (await original.store.get(KEYS.mission)).bytes);
  const putIf = (key, ...rest) =>
    /history\/\d/.test(key) ? Promise.reject(new Error('killed')) : original.store.putIf(key, ...rest);
  await expect(startService({ store: { ...original.store, putIf } }).finish(run)).rejects.toThrow('killed');
  await original.finish(run);
  const { events } = await callerOf(original.store)('GET /history');
  expect(events.map(({ kind, revision }) => `${kind} ${revision}`)).toEqual(['revision 0', 'edit 1', 'revision 1']);
});

test('edits that race through many functions are each entered once', async () => {
  const { store, putMission } = startService();
  await putMission(missionFile());
  const ids = [...'abcdefgh'];
  await Promise.all(ids.map((id) => callerOf({ ...store })('PUT /targets/{id}', { id }, PLACE)));
  const { events } = await callerOf(store)('GET /history');
  const stored = (await readJson(store, KEYS.mission)).targets.slice(-ids.length);
  expect(events.slice(1).map(({ what }) => what)).toEqual(stored.map(({ id }) => `Ordered "${id}"`));
});

test('serve enters it when its own file replaces the mission, with the revision that follows', async () => {
  const path = workspace({
    'small.json': missionFile(),
    'changed.json': missionFile({ targets: [{ id: 'x', ...PLACE }] }),
  });
  const service = startService();
  for (const file of ['small.json', 'small.json', 'changed.json']) {
    const mission = { ...(await loadMission(path(file))), name: 'small' };
    await prepareFolder({ folder: path('data'), replay: true }, service.host, mission);
    await service.putMission(await readJson(service.store, KEYS.mission));
  }
  const { events } = await callerOf(service.store)('GET /history');
  expect(events.map(({ who, revision }) => `${who} ${revision}`)).toEqual(['cloudgap 0', 'local 1', 'cloudgap 1']);
});

test('telemetry is planned on and logged, unless it is from the future or out of date', async () => {
  const { service, send, get } = await startShift(
    slowFleetFile({ satellites: slowFleetFile().satellites.slice(0, 1) }),
  );
  const put = async (minutes) =>
    (await send('PUT', 'satellites/A/state', { at: minutesIn(minutes), storedMB: 6000 })).status;
  const taken = async () => (await service.latest()).observations.length;
  expect(await taken()).toBeGreaterThan(0);
  expect([await put(200), await put(-5), await put(5), await put(4)]).toEqual([400, 409, 200, 409]);
  expect(await taken()).toBe(0);
  const { revision } = await service.latest();
  expect((await get('history')).events.at(-2)).toMatchObject({ kind: 'telemetry', revision });
});
