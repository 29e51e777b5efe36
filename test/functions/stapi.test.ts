import { expect, onTestFinished, test } from 'vitest';
import { createOrderDesk } from '../../cli/serve/order-desk.ts';
import { createHandler } from '../../functions/api/index.ts';
import { ROUTES } from '../../functions/api/routes.ts';
import { meets, readFilter } from '../../functions/api/stapi/filter.ts';
import { createHandler as createTracker } from '../../functions/orders/index.ts';
import { LIMITS } from '../../shared/service/missions/limits.ts';
import { orderKeysOf } from '../../shared/service/orders/keys.ts';
import { KEYS, readJson, startService } from '../service/support.ts';
import { frameOf } from '../support/frames.ts';
import { minutesIn, missionFile, START_MS, scatteredTargets } from '../support/missions.ts';

const ROOT = 'http://here/missions/small/stapi';
const [{ lat, lon }] = scatteredTargets(1);
const PLACE = { type: 'Point', coordinates: [lon, lat] };
const TODAY = `${minutesIn(0)}/${minutesIn(300)}`;
const ORDER = { datetime: TODAY, geometry: PLACE, order_parameters: {} };
const is = (op, property, ...rest) => ({ op, args: [{ property }, ...rest] });
/** A mission needs a target, and these take no order's room. */
const EXCLUDED = scatteredTargets(3).map((target) => ({ ...target, excluded: true }));
const USERS = { olga: 'operator', vera: 'viewer', ann: 'customer', bob: 'customer' };

/** A planned mission and its API. Every answer is checked against its route's own description. */
async function startShop(overrides = {}, options = {}) {
  const service = startService(options);
  await service.putMission(missionFile({ targets: EXCLUDED, ...overrides }));
  const news = [];
  const host = { ...service.host, announceOrders: async (some) => void news.push(...some) };
  const handler = createHandler(host);
  const track = () => createTracker(host)({});

  async function call(url, { body, as = 'olga', headers, method = body ? 'POST' : 'GET' } = {}) {
    const { pathname, search } = new URL(url.startsWith('/') ? ROOT + url : url);
    const matchOf = ({ path }) => new RegExp(`^${path.replace(/\{(\w+)\}/g, '(?<$1>[^/]+)')}$`).exec(pathname);
    const route = ROUTES.find((each) => each.method === method && matchOf(each));
    const result = await handler({
      ...{
        routeKey: `${method} ${route.path}`,
        pathParameters: matchOf(route).groups,
        rawQueryString: search.slice(1),
      },
      ...{ headers: { host: 'here', ...headers }, body: body && JSON.stringify(body) },
      requestContext: { authorizer: { jwt: { claims: { username: as, 'cognito:groups': `[${USERS[as]}]` } } } },
    });
    const json = JSON.parse(result.body);
    if (result.statusCode < 300) route.reply.parse(json);
    return { status: result.statusCode, json, headers: result.headers };
  }
  const targets = async () => (await readJson(service.store, KEYS.mission)).targets;
  return {
    ...{ service, host, news, call, track, targets },
    order: (fields, more, product = 'point') =>
      call(`/products/${product}/orders`, { body: { ...ORDER, ...fields }, ...more }),
    search: (fields, more, product = 'point') =>
      call(`/products/${product}/opportunities`, { body: { datetime: TODAY, geometry: PLACE, ...fields }, ...more }),
    /** Plans the mission as it is stored, and follows the orders. */
    async settle() {
      await service.putMission(await readJson(service.store, KEYS.mission));
      await track();
    },
    async story({ json: { id } }, as) {
      const { statuses } = (await call(`/orders/${id}/statuses`, { as })).json;
      return statuses.map(({ status_code, reason_code }) => `${status_code}: ${reason_code}`);
    },
  };
}

const link = ({ links }, rel) => links.find((each) => each.rel === rel);

test("the root's links lead to each product's queryables and parameters", async () => {
  const { call } = await startShop();
  const { products } = (await call(link((await call(ROOT)).json, 'products').href)).json;
  expect(products.map(({ id }) => id)).toEqual(['point', 'area', 'stereo']);
  const fields = async (product, rel, as) => (await call(link(product, rel).href, { as })).json.properties;
  expect(await fields(products[0], 'queryables')).toHaveProperty('clear_chance');
  expect(await fields(products[1], 'order-parameters')).toMatchObject({ widthKm: {}, tier: { type: 'integer' } });
  expect(await fields(products[1], 'order-parameters', 'ann')).not.toHaveProperty('tier');
  expect((await call('/products/video')).status).toBe(404);
  expect((await call('http://here/missions/absent/stapi')).status).toBe(404);
});

test('an opportunity is ordered by its link, flown within it, and completed; each status is announced once', async () => {
  const { service, call, search, settle, track, story, news, targets } = await startShop();
  const [found] = (await search({ filter: is('<=', 'eo:cloud_cover', 40) })).json.features;
  expect(found.properties).toMatchObject({ clear_chance: 0.5, 'eo:cloud_cover': null });
  const { href, body } = link(found, 'create-order');
  const placed = await call(href, { body, as: 'ann' });
  expect(placed).toMatchObject({
    status: 201,
    headers: { location: `${ROOT}/orders/${placed.json.id}`, 'content-type': 'application/geo+json' },
  });
  const [notBefore, notAfter] = found.properties.datetime.split('/');
  expect((await targets()).at(-1)).toEqual({ id: placed.json.id, lat, lon, notBefore, notAfter, maxCloudCover: 0.4 });

  await track();
  await settle();
  const { start, satellite } = (await service.latest()).observations.find(({ target }) => target === placed.json.id);
  expect([satellite, notBefore <= start && start < notAfter]).toEqual([found.properties.platform, true]);
  expect((await call(placed.headers.location)).json.properties.status.reason_text).toContain(start);
  const flownMinutes = Math.round((Date.parse(start) - START_MS) / 60_000);
  for (const minutes of [-5, 5]) await service.putFrame(frameOf(flownMinutes + minutes, () => 20));
  await track();
  await track();
  expect(await story(placed, 'ann')).toEqual(['received: stored', 'scheduled: planned', 'completed: imaged']);
  expect(news.map(({ account, sequence, standing }) => [account, sequence, standing.code])).toEqual([
    ['ann', 0, 'received'],
    ['ann', 1, 'scheduled'],
    ['ann', 2, 'completed'],
  ]);
});

test('orders wait for their period, are rejected, expire, are held and are cancelled, each with its reason', async () => {
  const { service, call, order, search, settle, track, story } = await startShop({}, { replay: false });
  const [found] = (await search({ datetime: [minutesIn(2880), minutesIn(9000)] })).json.features;
  const ahead = await order(link(found, 'create-order').body);
  const unreachable = await order({ datetime: `../${minutesIn(10)}` });
  const [held, removed] = [await order(), await order()];
  await settle();
  const edit = ({ json }, method, body) =>
    call(`http://here/missions/small/targets/${json.id}`, { method, body, headers: { 'if-match': '*' } });
  await edit(held, 'PATCH', { excluded: true });
  await edit(removed, 'DELETE');
  await settle();
  expect(await story(ahead)).toEqual(['received: stored', 'accepted: later-period']);
  expect(await story(unreachable)).toEqual(['received: stored', 'rejected: order']);
  expect((await story(removed)).at(-1)).toBe('cancelled: removed');
  service.minutes = 301;
  await track();
  expect((await story(held)).slice(-2)).toEqual(['held: excluded', 'expired: deadline']);
  expect((await order()).json.detail).toMatchObject([
    { loc: ['body', 'datetime'], msg: expect.stringMatching(/has passed/) },
  ]);

  await service.tick((Date.parse(found.properties.best_start) - START_MS) / 60_000 - 30);
  await track();
  expect((await story(ahead)).at(-1)).toMatch(/^scheduled/);
});

test('a full mission makes room by taking out the orders that earlier periods finished', async () => {
  const { targets: most } = LIMITS;
  onTestFinished(() => void Object.assign(LIMITS, { targets: most }));
  const { service, call, order, settle, track, story, targets } = await startShop({}, { replay: false });
  const forDays = { datetime: `../${minutesIn(9000)}` };
  const [imaged, rejected] = [await order(), await order({ datetime: `../${minutesIn(10)}` })];
  const open = await order({ datetime: [minutesIn(3000), minutesIn(9000)] });
  await settle();
  const edit = (path, method, body) =>
    call(`http://here/missions/small/${path}`, { method, body, headers: { 'if-match': '*' } });
  await edit(`targets/${imaged.json.id}/lock`, 'PUT');
  await settle();
  LIMITS.targets = 6;
  expect((await order(forDays)).json.message).toContain('at most 6');
  for (const minutes of [1400, 2800]) await service.tick(minutes);
  const held = (await targets()).map(({ id }) => id);
  const preview = await edit('targets/new?dryRun=true', 'PUT', { lat, lon });
  expect(preview.json.warnings).toContain('Made room by taking out the finished orders of earlier periods, 1 in all.');

  await track();
  const [before, placed] = [await service.latest(), await order(forDays, { as: 'ann' })];
  expect((await targets()).map(({ id }) => id)).toEqual([...held.slice(0, 3), open.json.id, placed.json.id]);
  expect((await readJson(service.store, KEYS.mission)).locks).toEqual([]);
  await settle();
  const { revision, changes } = await service.latest();
  expect([revision, changes.filter(({ target }) => target !== placed.json.id)]).toEqual([before.revision + 1, []]);
  expect([(await story(imaged)).at(-1), (await story(rejected)).at(-1)]).toEqual([
    'completed: imaged',
    'rejected: order',
  ]);
  expect((await edit('history', 'GET')).json.events.slice(-3, -1)).toMatchObject([
    { who: 'cloudgap', what: expect.stringContaining('2 in all'), revision },
    { who: 'ann', revision },
  ]);
});

test('news that could not be announced is announced the next time', async () => {
  const { host, order, track, news } = await startShop();
  await order();
  const failing = createTracker({ ...host, announceOrders: () => Promise.reject(new Error('no bus')) });
  await expect(failing({})).rejects.toThrow('no bus');
  await track();
  expect(news.map(({ standing }) => standing.code)).toEqual(['received']);
});

test('a key gives one order, sent at once, later, or after a death between its two writes', async () => {
  let isDying = true;
  const wrapStore = (store) => ({
    ...store,
    putIf: (key, ...rest) =>
      isDying && key.includes('receipts') ? Promise.reject(new Error('killed')) : store.putIf(key, ...rest),
  });
  const { order, call, targets } = await startShop({}, { wrapStore });
  const keyed = { headers: { 'idempotency-key': 'k/1' }, as: 'ann' };
  expect((await order({}, keyed)).status).toBe(500);
  isDying = false;
  const answers = [...(await Promise.all([order({}, keyed), order({}, keyed)])), await order({}, keyed)];
  expect(answers.map(({ status, json }) => [status, json])).toEqual(answers.map(() => [201, answers[0].json]));
  expect((await order({ order_parameters: { durationS: 5 } }, keyed)).json.message).toMatch(/came with another order/);
  const other = await order({}, { ...keyed, as: 'bob' });
  expect((await targets()).slice(3).map(({ id }) => id)).toEqual([answers[0].json.id, other.json.id]);
  const { events } = (await call('http://here/missions/small/history')).json;
  expect(events.filter(({ kind }) => kind === 'edit').map(({ who }) => who)).toEqual(['ann', 'bob']);
  const first = (await call('/orders?limit=1')).json;
  const second = (await call(link(first, 'next').href)).json;
  expect([...first.features, ...second.features].map(({ user }) => user).sort()).toEqual(['ann', 'bob']);
  expect(link(second, 'next')).toBeUndefined();
});

test("a customer learns nothing of another's orders", async () => {
  const { service, host, call, order, search, settle, story } = await startShop();
  const before = (await search({}, { as: 'bob' })).json;
  const [start] = before.features[0].properties.datetime.split('/');
  const brief = { datetime: [start, new Date(Date.parse(start) + 12_000).toISOString()] };
  const own = await order({ ...brief, order_parameters: { id: 'secret' } }, { as: 'ann' });
  const asked = await search({}, { as: 'ann', headers: { prefer: 'respond-async' } });
  await settle();
  expect((await search({}, { as: 'bob' })).json).toEqual(before);

  const rival = await order({ ...brief, order_parameters: { id: own.json.id } }, { as: 'bob' });
  await settle();
  expect(await story(rival, 'bob')).toEqual(['received: stored', 'accepted: capacity']);
  expect((await call(`http://here/missions/small/targets/${rival.json.id}/explanation`)).json.summary).toContain(
    'secret',
  );
  expect((await call(`/orders/${rival.json.id}`, { as: 'bob' })).json.status.reason_text).toMatch(
    /no room for it so far\.$/,
  );
  for (const id of ['secret', 'T1'])
    expect((await order({ order_parameters: { id } }, { as: 'bob' })).status).toBe(201);
  expect((await order({ order_parameters: { id: 'secret' } }, { as: 'ann' })).status).toBe(409);
  expect((await order({ order_parameters: { id: 'T1' } })).status).toBe(409);

  await createOrderDesk(host, async () => {})();
  const [orderId, searchId] = [own.json.id, asked.json.id];
  for (const path of [
    `/orders/${orderId}`,
    `/orders/${orderId}/statuses`,
    `/searches/opportunities/${searchId}`,
    `/products/point/opportunities/${searchId}`,
  ]) {
    const id = path.includes(orderId) ? orderId : searchId;
    const [real, madeUp] = [await call(path, { as: 'bob' }), await call(path.replace(id, 'nothing'), { as: 'bob' })];
    expect([real.status, real.json.message.replace(id, 'nothing')]).toEqual([404, madeUp.json.message]);
    expect((await call(path, { as: 'vera' })).status).toBe(200);
  }
  for (const path of ['/orders', '/products/point/orders'])
    expect((await call(path, { as: 'bob' })).json.features.map(({ user }) => user)).toEqual(['bob', 'bob', 'bob']);
  expect((await call('/searches/opportunities', { as: 'bob' })).json.search_records).toEqual([]);
  expect((await call('/products/point/orders?dryRun=true', { body: ORDER, as: 'bob' })).status).toBe(403);

  await service.store.put(KEYS.mission, JSON.stringify(missionFile({ targets: [{ id: 'secret', lat: 99, lon: 0 }] })));
  expect((await order()).json.message).toContain('latitude 99');
  expect((await order({}, { as: 'bob' })).json).toEqual({
    message: 'The mission cannot take this order. Its operator can see why.',
  });
});

test('a customer is told of a fault that only the mission can find in their own order', async () => {
  const { order } = await startShop({ satelliteDefaults: { storage: { capacityMB: 2000 }, imagingMBs: 100 } });
  const { status, json } = await order({ order_parameters: { durationS: 60 } }, { as: 'ann' });
  expect([status, json.detail[0].msg]).toEqual([422, expect.stringContaining("larger than any satellite's storage")]);
});

test('under serve, a search that keeps failing holds up neither other searches nor the statuses', async () => {
  const { service, host, call, search } = await startShop();
  await service.store.put(orderKeysOf('small').search('0'), 'damaged');
  const asked = await search({}, { headers: { prefer: 'respond-async' } });
  const tracked = [];
  await expect(createOrderDesk(host, async (event) => tracked.push(event))()).rejects.toThrow(SyntaxError);
  expect([tracked.length, (await call(asked.headers.location)).json.status.status_code]).toEqual([1, 'completed']);
});

test('a search pages, filters, and gives the same when it is answered later', async () => {
  const { host, call, search } = await startShop();
  const week = { datetime: `${minutesIn(0)}/${minutesIn(7 * 1440)}` };
  const all = (await search({ ...week, limit: 100 })).json.features;
  const first = (await search({ ...week, limit: 2 })).json;
  const { href, body } = link(first, 'next');
  expect([...first.features, ...(await call(href, { body })).json.features]).toEqual(all.slice(0, 4));
  const ofB = (await search({ ...week, limit: 100, filter: is('in', 'platform', ['B']) })).json.features;
  expect(ofB).toEqual(all.filter(({ properties }) => properties.platform === 'B'));
  expect([ofB.length > 0, ofB.length < all.length]).toEqual([true, true]);

  const later = { headers: { prefer: 'wait=5, respond-async' } };
  const [asked, tooLong] = [
    await search({ ...week, limit: 100 }, later),
    await search({ datetime: `../${minutesIn(99_999)}` }, later),
  ];
  expect(asked).toMatchObject({ status: 201, json: { status: { status_code: 'received' } } });
  await createOrderDesk(host, async () => {})();
  const record = (await call(asked.headers.location)).json;
  expect((await call(link(record, 'opportunities').href)).json.features).toEqual(all);
  expect((await call(tooLong.headers.location)).json.status).toMatchObject({
    status_code: 'failed',
    reason_text: expect.stringMatching(/31 days/),
  });
});

test('an area and a stereo set are found, ordered and scheduled', async () => {
  const satelliteDefaults = {
    sensor: { swathKm: 20, gsdM: 1, scanKmS: 6.8 },
    maxOffNadirDeg: 45,
    slew: { maxRateDegS: 4, accelDegS2: 1, settleS: 2 },
  };
  const { call, search, settle, story } = await startShop({ satelliteDefaults });
  const ring = [
    [0, 0],
    [0.1, 0],
    [0.1, 0.1],
    [0, 0],
  ].map(([east, north]) => [lon + east, lat + north]);
  for (const [product, geometry] of Object.entries({ area: { type: 'Polygon', coordinates: [ring] }, stereo: PLACE })) {
    const [found] = (await search({ geometry }, {}, product)).json.features;
    const { href, body } = link(found, 'create-order');
    const placed = await call(href, { body });
    await settle();
    expect(await story(placed)).toEqual(['received: stored', 'scheduled: planned']);
  }
});

test('a faulty order is refused at its place, and a dry run stores nothing', async () => {
  const { call, order, targets } = await startShop();
  const cases = [
    [{ filter: is('like', 'platform', 'A%') }, 'filter.op', /operator "like" is not supported/],
    [{ filter: { op: 'not', args: [{ op: 's_within', args: [] }] } }, 'filter.args.0.op', /"s_within" is not/],
    [{ filter: is('<', 'gsd', { op: '+', args: [1, 2] }) }, 'filter', /operator "\+" is not supported/],
    [{ filter: is('<', 'gds', 1) }, 'filter.args.0', /"gds" is not queryable/],
    [{ filter: is('<', 'gsd', '1') }, 'filter', /compared with a number/],
    [{ filter: is('>=', 'clear_chance', 0.5) }, 'filter', /">=" on clear_chance is supported only in a search/],
    [{ filter: is('<', 'view:off_nadir', -1) }, 'filter', /must be above 0/],
    [{ datetime: `${minutesIn(0)}/..` }, 'datetime', /needs an end/],
    [{ datetime: '2026-06-01T08:00/2026-06-02T08:00' }, 'datetime', /zone/],
    [{ geometry: { type: 'Point', coordinates: [0, 91] } }, 'geometry.coordinates.1', /latitude 91/],
    [{ geometry: { type: 'Polygon', coordinates: [] } }, 'geometry.type', /takes a Point/],
    [{ order_parameters: { tier: 9 } }, 'order_parameters.tier', /unknown field "tier"/],
    [{ order_parameters: { id: '../x' } }, 'order_parameters.id', /stands in URLs/],
  ];
  for (const [fields, place, cause] of cases) {
    const { status, json } = await order(fields, { as: 'ann' });
    expect([status, json.detail[0].loc.join('.'), json.detail[0].msg]).toEqual([
      422,
      `body.${place}`,
      expect.stringMatching(cause),
    ]);
  }
  const { changes } = (await call('/products/point/orders?dryRun=true', { body: ORDER })).json;
  expect(changes).toContainEqual(expect.objectContaining({ kind: 'added', target: 'order-new' }));
  expect(await targets()).toHaveLength(3);

  const filter = {
    op: 'and',
    args: [is('between', 'view:off_nadir', 0, 25), { op: '<', args: [20, { property: 'view:sun_elevation' }] }],
  };
  await order({ filter, order_parameters: { maxOffNadirDeg: 20, minSunElevationDeg: 10, profit: 7 } });
  expect((await targets()).at(-1)).toMatchObject({ maxOffNadirDeg: 20, minSunElevationDeg: 20, profit: 7 });
});

test.each([
  [is('=', 'platform', 'A'), true],
  [is('<>', 'platform', 'A'), false],
  [is('between', 'clear_chance', 0.5, 0.6), true],
  [is('>', 'clear_chance', 0.5), false],
  [is('isNull', 'gsd'), true],
  [is('>', 'gsd', 1), false],
  [{ op: 'not', args: [is('>', 'gsd', 1)] }, false],
  [{ op: 'or', args: [is('>', 'gsd', 1), is('in', 'platform', ['B', 'A'])] }, true],
])('the filter %j gives %s', (filter, expected) => {
  expect(meets(readFilter(filter), { platform: 'A', clear_chance: 0.5, gsd: null })).toBe(expected);
});
