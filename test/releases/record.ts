// Records a release, by running that release's own code. Usage: npm run release:record [-- CHECKOUT]
import assert from 'node:assert';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { minutesIn } from '../support/missions.ts';
import { breaksBetween } from './breaks.ts';
import { compile } from './compiler.ts';
import { MISSIONS, SERVED_MISSION, startServe, writeFrame } from './day.ts';
import { interfaceDeclarations } from './interfaces.ts';
import { libraryDeclarations } from './library.ts';
import { RECORDS, ROOT } from './records.ts';

const checkout = resolve(process.argv[2] ?? ROOT);
const output = (command, args, options) => execFileSync(command, args, { encoding: 'utf8', ...options });
const git = (...args) => output('git', args, { cwd: checkout }).trim();
const { version } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));

function refuse(reason) {
  console.error(`error: ${reason}`);
  process.exit(2);
}
if (existsSync(join(RECORDS, version))) refuse(`${version} is recorded already. Raise the version in package.json.`);
if (git('status', '--porcelain', '--untracked-files=no')) refuse(`${checkout} has changes. A record is of a commit.`);

const draft = mkdtempSync(join(tmpdir(), 'cloudgap-record-'));
process.on('exit', () => rmSync(draft, { recursive: true, force: true }));

function write(name, content) {
  const biome = createRequire(import.meta.url).resolve('@biomejs/biome/bin/biome');
  const input = typeof content === 'string' ? content : JSON.stringify(content);
  const text = output(process.execPath, [biome, 'format', `--stdin-file-path=${name}`], { cwd: ROOT, input });
  mkdirSync(join(draft, name, '..'), { recursive: true });
  writeFileSync(join(draft, name), text);
  return join(draft, name);
}

async function recordTypes() {
  const index = join(checkout, 'shared', 'index.ts');
  const library = write('library.d.ts', libraryDeclarations(compile(checkout, [index]), index));
  const interfaces = write('interfaces.d.ts', await interfaceDeclarations(checkout));
  // The record is true to its source if each could stand in for the other.
  const compiler = compile(checkout, [index, library, interfaces]);
  assert.deepEqual([library, interfaces].flatMap(compiler.errorsIn), []);
  assert.deepEqual([...breaksBetween(compiler, library, index), ...breaksBetween(compiler, index, library)], []);
}

function recordPlans() {
  for (const [name, mission] of Object.entries(MISSIONS)) {
    const args = [join(checkout, 'bin', 'cloudgap.js'), 'plan', write(`plans/${name}/mission.json`, mission)];
    write(`plans/${name}/schedule.json`, output(process.execPath, [...args, '--effort', '0.01', '--json']));
  }
}

/** Stops between the first pass and the second, with two orders, a lock, an outage and an outcome in force. */
async function recordDay() {
  write('served/mission.json', SERVED_MISSION);
  const [folder, inbox] = [join(draft, 'served'), join(draft, 'served', 'data', 'inbox')];
  for (const minutes of [-30, 0, 30, 60]) await writeFrame(inbox, minutes);
  const server = await startServe(checkout, folder);
  try {
    await server.untilFrame(60);
    await server.edit('POST', '/stapi/products/point/orders', {
      datetime: `../${minutesIn(290)}`,
      geometry: { type: 'Point', coordinates: [13, 45] },
      order_parameters: { id: 'ordered' },
    });
    const { observations } = await server.edit('PUT', '/targets/urgent', { lat: 46, lon: 12, profit: 50 });
    await server.edit('PUT', `/targets/${observations.at(-1).target}/lock`);
    await server.edit('PATCH', '/satellites/A', { unavailable: [{ start: minutesIn(200), end: minutesIn(210) }] });
    const { revision, missionVersion } = await server.edit('PUT', `/targets/${observations[0].target}/outcome`, {
      cloudCover: 0.25,
    });
    await server.untilLogged(revision);
    const routes = ['', '/history', '/schedule', `/revisions/${revision}/summary`, `/versions/${missionVersion}`];
    const answers = await Promise.all(routes.map(async (route) => [route, await server.get(route)]));
    // The forecasts that this route also lists are a cache, which another release need not read.
    const clouds = `/versions/${missionVersion}/clouds`;
    answers.push([clouds, { frames: (await server.get(clouds)).frames }]);
    // An order's links hold the server's port.
    const [order, { created, product_id }] = [
      '/stapi/orders/ordered',
      (await server.get('/stapi/orders/ordered')).properties,
    ];
    answers.push([order, { properties: { created, product_id } }]);
    write('served/answers.json', Object.fromEntries(answers));
  } finally {
    await server.stop();
  }
  for (const minutes of [90, 120]) await writeFrame(join(folder, 'later-frames'), minutes);
  // This expires within a day, and is most of the folder's size.
  rmSync(join(folder, 'data', 'scratch'), { recursive: true, force: true });
}

await recordTypes();
recordPlans();
await recordDay();
write('release.json', { version, commit: git('rev-parse', 'HEAD'), data: 'Made-up missions and synthetic clouds.' });
cpSync(draft, join(RECORDS, version), { recursive: true });
console.log(`Recorded ${version} in ${join(RECORDS, version)}. Commit that folder.`);
