import { once } from 'node:events';
import { request } from 'node:http';
import { Validator } from '@seriousme/openapi-schema-validator';
import { expect, test } from 'vitest';
import { ROUTES } from '../../functions/api/routes.ts';
import { parseMission } from '../../shared/mission/read-mission.ts';
import { LIMITS } from '../../shared/service/missions/limits.ts';
import { verify } from '../../shared/verifier/verify.ts';
import { KEYS, movingBand } from '../service/support.ts';
import { minutesIn, missionFile, scatteredTargets } from '../support/missions.ts';
import { startApi } from './support.ts';

test('serves the missions, the schedule, each revision and the status', async () => {
  const { service, call } = await startApi();
  const latest = await service.latest();
  expect((await call('/missions')).json).toEqual({ missions: [{ name: 'small' }], next: null });
  expect((await call('/missions/small')).json).toEqual(missionFile());
  expect((await call('/missions/small/schedule')).json).toEqual(latest);
  expect((await call('/missions/small/revisions/1')).json).toEqual(latest);
  expect((await call('/missions/small/revisions')).json.revisions).toMatchObject([{ revision: 0 }, { revision: 1 }]);
  expect((await call('/missions/small/status')).json).toMatchObject({
    revision: 1,
    lastRun: { forecaster: 'persistence', error: null },
  });
  const version = await call(`/missions/small/versions/${latest.missionVersion}`);
  expect(verify(await parseMission(version.json), latest).valid).toBe(true);
});

test('describes every route in valid OpenAPI', async () => {
  const { json } = await (await startApi()).call('/openapi.json');
  expect(await new Validator().validate(json)).toEqual({ valid: true });
  const described = Object.entries(json.paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method} ${path}`),
  );
  expect(described.sort()).toEqual(ROUTES.map(({ method, path }) => `${method.toLowerCase()} ${path}`).sort());
});

test('answers 304 until the schedule changes', async () => {
  const { service, call } = await startApi();
  const paths = ['/missions/small/schedule', '/missions/small/schedule?satellite=B', '/missions/small/revisions'];
  const etags = await Promise.all(paths.map(async (path) => (await call(path)).headers.etag));
  const statuses = () =>
    Promise.all(
      paths.map(async (path, at) => (await call(path, { headers: { 'if-none-match': `"x", W/${etags[at]}` } })).status),
    );
  expect(await statuses()).toEqual([304, 304, 304]);
  await service.putFrame(movingBand(60));
  expect(await statuses()).toEqual([200, 200, 200]);
});

test('filters by satellite and time', async () => {
  const { service, call } = await startApi();
  const { observations } = await service.latest();
  const select = async (query) => (await call(`/missions/small/schedule?${query}`)).json;
  const ofB = await select('satellite=B');
  expect(ofB.observations).toEqual(observations.filter(({ satellite }) => satellite === 'B'));
  expect(ofB.changes.every(({ from, to }) => [from?.satellite, to?.satellite].includes('B'))).toBe(true);
  expect((await select(`from=${observations[0].end}&to=${observations[2].start}`)).observations).toEqual([
    observations[1],
  ]);
  expect((await select('from=2026-06-01T11:00:00+02:00')).observations).toEqual(
    observations.filter(({ start }) => start > minutesIn(60)),
  );
});

test('pages through one revision, though another comes out meanwhile', async () => {
  const { service, call } = await startApi();
  const whole = await service.latest();
  const pages = [await call('/missions/small/schedule?limit=4')];
  await service.putFrame(movingBand(60));
  while (pages.at(-1).json.next)
    pages.push(await call(`/missions/small/schedule${/<(.*)>/.exec(pages.at(-1).headers.link)[1]}`));
  expect(pages.length).toBeGreaterThan(2);
  for (const list of ['observations', 'changes']) expect(pages.flatMap(({ json }) => json[list])).toEqual(whole[list]);

  const first = (await call('/missions/small/revisions?limit=2')).json;
  expect((await call(`/missions/small/revisions?limit=2&cursor=${first.next}`)).json).toMatchObject({
    revisions: [{ revision: 2 }],
    next: null,
  });
});

test('serves a revision that is in force before its numbered file is written', async () => {
  const { service, call } = await startApi();
  await service.store.deleteIf(KEYS.revision(1), (await service.store.head(KEYS.revision(1))).etag);
  expect((await call('/missions/small/revisions/1')).json.revision).toBe(1);
  expect((await call('/missions/small/revisions')).json.revisions).toHaveLength(2);
});

test('compresses a large answer, and refuses rather than cut one short', async () => {
  const { call } = await startApi({ mostResponseBytes: 30_000 });
  expect((await call('/openapi.json')).headers['content-encoding']).toBe('gzip');
  expect((await call('/openapi.json', { headers: { 'accept-encoding': 'gzip;q=0' } })).status).toBe(406);
});

test('refuses a bad request with its cause', async () => {
  const { call } = await startApi();
  for (const [path, status, cause] of [
    ['/missions/none/schedule', 404, 'no mission "none"'],
    ['/missions/none/status', 404, 'no mission'],
    ['/missions/small/revisions/9', 404, 'no revision'],
    ['/missions/small/revisions/latest', 404, 'no revision'],
    ['/missions/small/versions/..%2Fmission', 404, 'no version'],
    ['/missions/..%2Fsmall/schedule', 400, 'cannot name a mission'],
    ['/missions/%E0/schedule', 400, 'malformed'],
    ['/missions/small/schedule?satelite=A', 400, 'Did you mean'],
    ['/missions/small/schedule?limit=0', 400, 'at least 1'],
    ['/missions/small/schedule?limit=1&limit=2', 400, 'twice'],
    ['/missions/small/schedule?from=2026-06-01T08:00', 400, 'no time zone'],
    [`/missions/small/schedule?from=${minutesIn(1)}&to=${minutesIn(0)}`, 400, 'later than from'],
    ['/missions/small/revisions/0?cursor=1-4', 400, 'cursor'],
    ['/missions/small/frames', 405, 'only POST'],
    ['/nothing', 404, 'openapi.json'],
  ])
    expect({ path, ...(await call(path)) }).toMatchObject({
      path,
      status,
      json: { message: expect.stringContaining(cause) },
    });
});

test('hides the detail of its own failures', async () => {
  const logged = [];
  const { call } = await startApi({
    store: { folders: () => Promise.reject(new Error('secret')) },
    log: (...line) => logged.push(line),
  });
  const { status, json } = await call('/missions');
  expect([status, json.message.includes('secret'), logged[0][2].error.message]).toEqual([500, false, 'secret']);
});

test('takes a mission, and refuses concurrent edits by ETag', async () => {
  const { call } = await startApi();
  const put = (name, headers, count = 3) =>
    call(`/missions/${name}`, { method: 'PUT', headers, body: missionFile({ targets: scatteredTargets(count) }) });
  const created = await put('New%20one');
  expect(created).toMatchObject({ status: 201, json: { name: 'New one' } });
  expect((await call('/missions/New%20one/schedule')).json.message).toContain('no schedule yet');
  expect((await call('/missions?limit=1&cursor=New%20one')).json).toEqual({
    missions: [{ name: 'small' }],
    next: null,
  });

  const refused = [
    put('New%20one'),
    put('New%20one', { 'if-none-match': '*' }),
    put('New%20one', { 'if-match': '"old"' }),
    put('other', { 'if-match': '*' }),
    put('SMALL'),
  ];
  expect((await Promise.all(refused)).map(({ status }) => status)).toEqual([428, 412, 412, 412, 409]);
  const edits = await Promise.all(
    [4, 5, 6].map((count) => put('New%20one', { 'if-match': created.headers.etag }, count)),
  );
  expect(edits.map(({ status }) => status).sort()).toEqual([200, 412, 412]);
  expect((await call('/missions/New%20one')).json.targets).toHaveLength(
    4 + edits.findIndex(({ status }) => status === 200),
  );
});

test('refuses a bad or oversized mission with all its faults, and stores nothing', async () => {
  const { call } = await startApi();
  const put = (body) => call('/missions/new', { method: 'PUT', body });
  const { status, json } = await put(missionFile({ start: 'soon', targets: [{ id: 'T', lat: 126, lon: 12 }] }));
  expect([status, json.faults.map(({ place }) => place)]).toEqual([400, ['line 1, start', 'line 1, targets[0].lat']]);
  expect((await put('')).json.message).toContain('empty');
  expect((await put(missionFile({ targets: scatteredTargets(LIMITS.targets + 1) }))).json.message).toContain(
    'at most 200,000',
  );
  expect((await call('/missions/new')).status).toBe(404);
});

test('gives an upload URL for one name and size', async () => {
  const { service, call } = await startApi();
  const ask = (body, name = 'small') => call(`/missions/${name}/frames`, { method: 'POST', body });
  const { url, key } = (await ask({ name: 'a b.png', sizeBytes: 5 })).json;
  const send = async (body, to = url) => (await call(to, { method: 'PUT', body })).status;
  expect([await send('four'), await send('six...'), await send('five.', `${url}x`), await send('five.')]).toEqual([
    403, 413, 403, 200,
  ]);
  expect(await service.store.head(`${KEYS.uploads}a b.png`)).toMatchObject({ key, sizeBytes: 5 });
  service.minutes += 16;
  expect(await send('five.')).toBe(403);

  const refused = [
    ask({ name: '../mission.json', sizeBytes: 5 }),
    ask({ name: 'a', sizeBytes: LIMITS.frameBytes + 1 }),
    ask({ name: 'a', sizeBytes: 5 }, 'none'),
  ];
  expect((await Promise.all(refused)).map(({ status }) => status)).toEqual([400, 413, 404]);
});

test('refuses foreign Host and Origin headers', async () => {
  const { origin } = await startApi();
  const { host, port } = new URL(origin);
  const statusWith = async (headers) =>
    (await once(request(`${origin}/missions`, { headers }).end(), 'response'))[0].resume().statusCode;
  for (const headers of [{}, { host: `localhost:${port}` }, { origin }]) expect(await statusWith(headers)).toBe(200);
  for (const headers of [
    { host: 'example.com' },
    { host: `127.0.0.1.example.com:${port}` },
    { origin: 'http://example.com' },
    { origin: 'null' },
    { origin: `http://${host}1` },
  ])
    expect(await statusWith(headers)).toBe(403);
});
