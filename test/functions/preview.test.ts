import { expect, onTestFinished, test } from 'vitest';
import { ROUTES } from '../../functions/api/routes.ts';
import { PREVIEW_LIMITS } from '../../shared/service/schedules/preview-sample.ts';
import { KEYS, movingBand, soundRevisions } from '../service/support.ts';
import { minutesIn, missionFile, scatteredTargets } from '../support/missions.ts';
import { startApi } from './support.ts';

const HOME = '/missions/small';
const headers = { 'if-match': '*' };

async function contentsOf(store) {
  return (await store.list('')).map(({ key, etag }) => [key, etag]);
}

test.each([
  ['a new order', 1, () => ['PUT', '/targets/new', { lat: 46, lon: 14, profit: 100 }]],
  ['a cancellation', -1, ({ target }) => ['DELETE', `/targets/${target}`]],
  [
    'an outage',
    -1,
    ({ satellite, start }) => ['POST', `/satellites/${satellite}/outages`, { start, end: minutesIn(600) }],
  ],
])('the dry run of %s stores nothing, and shows what then happens', async (_, sign, editOf) => {
  const { service, call } = await startApi();
  const [before, held] = [await service.latest(), await contentsOf(service.store)];
  const [method, path, body] = editOf(before.observations.at(-1));
  const preview = await call(`${HOME}${path}?dryRun=true`, { method, body });
  expect(preview.status).toBe(200);
  expect(await contentsOf(service.store)).toEqual(held);

  await call(HOME + path, { method, body, headers: { 'if-match': preview.headers.etag } });
  await service.finish(await service.upload(KEYS.mission, (await service.store.get(KEYS.mission)).bytes));
  const { changes, expectedProfit } = (await soundRevisions(service.store))[before.revision + 1];
  expect(changes).not.toEqual([]);
  const profitChange = expect.toSatisfy((change) => Math.sign(change) === sign);
  expect(preview.json).toEqual({ name: 'small', changes, expectedProfit, profitChange, warnings: [] });
});

const TOMORROW = { lat: 46, lon: 14, notBefore: minutesIn(1440) };

test('the change in profit leaves out news of the clouds, and edits that wait to be planned', async () => {
  const { service, call } = await startApi();
  const previewOf = async (id, body) => (await call(`${HOME}/targets/${id}?dryRun=true`, { method: 'PUT', body })).json;
  const before = await service.latest();
  // The frame's forecast is made, and its revision has yet to come.
  service.around.publish = (run) => ({ ...run, next: 'report' });
  await service.putFrame(movingBand(30));
  const idle = await previewOf('idle', TOMORROW);
  expect(Math.abs(idle.expectedProfit - before.expectedProfit)).toBeGreaterThan(1);
  expect(idle.profitChange).toBe(0);

  const body = { lat: 46, lon: 14, profit: 100, clearProbability: 1 };
  expect((await previewOf('first', body)).profitChange).toBeGreaterThan(0);
  await call(`${HOME}/targets/first`, { method: 'PUT', body, headers });
  expect((await previewOf('idle', TOMORROW)).profitChange).toBe(0);
});

test('a large mission has a wide edit previewed on its schedule and a sample of its orders', async () => {
  const { pairDays } = PREVIEW_LIMITS;
  onTestFinished(() => void Object.assign(PREVIEW_LIMITS, { pairDays }));
  const { service, call } = await startApi();
  const { observations } = await service.latest();
  const { satellite } = observations.at(-1);
  const own = (changes) => changes.filter(({ from, kind }) => kind !== 'added' && from.satellite === satellite);
  const previewOf = () =>
    call(`${HOME}/satellites/${satellite}?dryRun=true`, { method: 'PATCH', body: { maxRollDeg: 5 } });
  const whole = (await previewOf()).json;
  PREVIEW_LIMITS.pairDays = 1;
  const { changes, profitChange, warnings } = (await previewOf()).json;
  expect(warnings).toContainEqual(expect.stringContaining('The mission is large'));
  expect(own(changes)).not.toEqual([]);
  expect(
    own(changes)
      .map(({ target }) => target)
      .sort(),
  ).toEqual(
    own(whole.changes)
      .map(({ target }) => target)
      .sort(),
  );
  expect(profitChange).toBeLessThan(0);
  expect((await call('/missions/other?dryRun=true', { method: 'PUT', body: missionFile() })).status).toBe(422);
});

test('a dry run is refused as the edit would be', async () => {
  const { call } = await startApi();
  const statusOf = async (path, request) => (await call(`${HOME}${path}`, { headers, ...request })).status;
  expect(await statusOf('/targets/none?dryRun=true', { method: 'DELETE' })).toBe(404);
  expect(await statusOf('/targets/new?dryRun=true', { method: 'PUT', body: { lat: 146, lon: 14 } })).toBe(400);
  expect(await statusOf('/targets/T1?dryRun=true', { method: 'DELETE', headers: { 'if-match': '"old"' } })).toBe(412);
  expect(await statusOf('/targets/T1?dryRun=yes', { method: 'DELETE' })).toBe(400);
  expect(await statusOf('/targets/T1?dryrun=true', { method: 'DELETE' })).toBe(400);
});

test('the dry run of a whole mission says when it is only an estimate', async () => {
  const { service, call } = await startApi();
  const held = await contentsOf(service.store);
  const previewOf = async (home, body) => (await call(`${home}?dryRun=true`, { method: 'PUT', body })).json;
  expect(await previewOf(HOME, missionFile())).toMatchObject({ changes: [], profitChange: 0, warnings: [] });
  for (const home of [HOME, '/missions/other']) {
    const { changes, warnings } = await previewOf(home, missionFile({ targets: scatteredTargets(8, 2) }));
    expect(changes).not.toEqual([]);
    expect(warnings).toEqual([expect.stringContaining('the revision will differ')]);
  }
  expect(await contentsOf(service.store)).toEqual(held);
});

test('every route that answers as an edit does has a dry run', () => {
  const edits = ROUTES.filter(({ reply }) => reply.shape?.name && reply.shape.warnings);
  expect(edits.length).toBeGreaterThan(10);
  expect(edits.filter(({ query }) => !query?.shape.dryRun).map(({ operationId }) => operationId)).toEqual([]);
});
