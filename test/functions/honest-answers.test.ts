import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { KEYS, movingBand, readJson } from '../service/support.ts';
import { minutesIn, missionFile } from '../support/missions.ts';
import { startApi } from './support.ts';

async function editing(...start) {
  const { service, call } = await startApi({}, ...start);
  const edit = (method, path, body?) => call(`/missions/small${path}`, { method, body, headers: { 'if-match': '*' } });
  return { service, edit };
}

test('an order whose deadline has passed is refused, and one that has expired since it was taken may stay', async () => {
  const old = { id: 'old', lat: 46, lon: 12, notAfter: minutesIn(20) };
  const { service, edit } = await editing(missionFile({ targets: [old] }), movingBand(30));
  const stored = await service.store.get(KEYS.mission);
  for (const [method, path, body] of [
    ['PUT', '/targets/new', { lat: 46, lon: 12, notAfter: minutesIn(30) }],
    ['PUT', '/targets/new?dryRun=true', { lat: 46, lon: 12, deliverBy: minutesIn(29) }],
    ['PUT', '/targets/new', { lat: 46, lon: 12, repeat: { everyHours: 0.2, count: 2 } }],
    ['PATCH', '/targets/old', { notAfter: minutesIn(25) }],
    ['POST', '/targets', `id,lat,lon,notAfter\nfine,46,12,\nnew,46,12,${minutesIn(10)}\n`],
  ]) {
    const { status, json } = await edit(method, path, body);
    expect([status, json.message]).toEqual([400, expect.stringContaining(`has passed. It is now ${minutesIn(30)}`)]);
  }
  expect(await service.store.get(KEYS.mission)).toEqual(stored);
  expect((await edit('PATCH', '/targets/old', { profit: 2 })).status).toBe(200);
  expect((await edit('PUT', '/targets/new', { lat: 46, lon: 12, notAfter: minutesIn(31) })).status).toBe(200);
  expect((await edit('PUT', '', missionFile({ targets: [old] }))).json.warnings.join()).toMatch(/have passed.*"old"/);
});

const LINES = readFileSync('examples/orbits.tle', 'utf8').split('\n').slice(1);
const tleOf = (at) => LINES.slice(3 * at + 1, 3 * at + 3);

test('PUT /orbits matches by catalogue number, time after time, and says whom it did not refresh', async () => {
  const satellites = ['one', 'two', '99903'].map((id, at) => ({ id, orbit: { tle: tleOf(at) } }));
  satellites[2].orbit = missionFile().satellites[0].orbit;
  const { service, edit } = await editing(missionFile({ satellites }));
  for (const file of [
    [...tleOf(2), ...tleOf(0)],
    ['ANOTHER NAME', ...tleOf(0), 'A THIRD', ...tleOf(2)],
  ]) {
    const { json } = await edit('PUT', '/orbits', file.join('\n'));
    expect(json).toMatchObject({ refreshed: ['one', '99903'], notRefreshed: ['two'] });
  }
  const numbers = (await readJson(service.store, KEYS.mission)).satellites.map(({ orbit }) => orbit.omm?.NORAD_CAT_ID);
  expect(numbers).toEqual([99901, undefined, 99903]);
  expect((await edit('PUT', '/orbits', tleOf(3).join('\n'))).json.message).toContain('by catalogue number');
});

test.each([
  ['PATCH', '', { maxRollDeg: 20 }],
  ['PUT', '/state', { at: minutesIn(0), storedMB: 0 }],
])(
  'satellites that %s%s moves in from an orbit file keep their numbers, and a shared number names neither',
  async (method, path, body) => {
    const { service, edit } = await editing();
    const file = ['X', ...tleOf(0), 'Y', ...tleOf(1), 'TWIN OF Y', ...tleOf(1)];
    await service.store.put(`${KEYS.home}fleet.tle`, file.join('\n'));
    const satelliteDefaults = { storage: { capacityMB: 9000 } };
    await service.store.put(KEYS.mission, JSON.stringify(missionFile({ satellites: 'fleet.tle', satelliteDefaults })));
    expect((await edit(method, `/satellites/Y${path}`, body)).status).toBe(200);
    const { json } = await edit('PUT', '/orbits', [...tleOf(0), ...tleOf(1)].join('\n'));
    expect(json).toMatchObject({ refreshed: ['X'], notRefreshed: ['Y', 'TWIN OF Y'] });
  },
);
