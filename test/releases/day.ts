// The made-up missions and synthetic clouds of a record, and a `serve` of any checkout to give them to.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { frameName } from '../../shared/clouds/frame-name.ts';
import { encodeFrame } from '../../shared/clouds/png.ts';
import { slowFleetFile } from '../support/fleets.ts';
import { frameOf } from '../support/frames.ts';
import { CLOUDS, minutesIn, missionFile, SATELLITES, START, scatteredTargets } from '../support/missions.ts';

const [first, second, ...others] = scatteredTargets(8);
const TLE = [
  '1 99901U 26999A   26152.25000000  .00000000  00000+0  00000+0 0  9994',
  '2 99901  97.8000 210.0000 0010000  90.0000  40.0000 14.89383401    13',
];

/** One that leaves all to the defaults, one that leaves little, and a real fleet. Give a release's new fields to one of them. */
export const MISSIONS = {
  bare: { name: 'bare', start: START, satellites: [SATELLITES[0]], targets: [{ id: 'T1', lat: 46, lon: 12 }] },
  full: missionFile({
    name: 'full',
    visibility: { minElevationDeg: 20, minSunElevationDeg: 5 },
    satelliteDefaults: { maxRollDeg: 40, pitchRateDegS: 2, settling: [{ upToDeg: 20, seconds: 4 }], energyJ: 200_000 },
    satellites: [
      { ...SATELLITES[0], lastObservation: { end: minutesIn(-1), rollDeg: 10, pitchDeg: -5 } },
      { ...SATELLITES[1], memoryMB: 3000, unavailable: [{ start: minutesIn(10), end: minutesIn(20) }] },
      { id: 'K', orbit: { tle: TLE } },
    ],
    targets: [
      { ...first, durationS: 4, notBefore: minutesIn(60), notAfter: minutesIn(280), maxCloudCover: 0.4 },
      { ...second, clearProbability: 0.8, excluded: true },
      ...others,
    ],
    groundStations: [{ id: 'north', lat: 78, lon: 15, minElevationDeg: 5 }],
    clouds: { ...CLOUDS, cadenceMinutes: 15, footprintKm: 30 },
    planning: { confidence: 0.8, leadMinutes: 5, retryCloudy: true, changePenalty: 0.1, scenarios: 'independent' },
  }),
  real: slowFleetFile({
    name: 'real',
    satellites: [
      { ...SATELLITES[0], sensor: { swathKm: 20, gsdM: 0.7, scanKmS: 6.8 }, downlinkWhileImaging: false },
      {
        ...SATELLITES[1],
        slew: [
          { deg: 0, seconds: 3 },
          { deg: 60, seconds: 25 },
        ],
        storage: { capacityMB: 9000, initialMB: 500 },
      },
      SATELLITES[2],
    ],
    targets: [
      {
        id: 'lake',
        profit: 30,
        geometry: {
          type: 'Polygon',
          coordinates: [
            [
              [12, 46],
              [12.3, 46],
              [12.2, 46.2],
              [12, 46],
            ],
          ],
        },
      },
      {
        id: 'road',
        profit: 20,
        widthKm: 4,
        geometry: {
          type: 'LineString',
          coordinates: [
            [10, 44],
            [10.1, 44.2],
          ],
        },
      },
      { ...first, repeat: { everyHours: 2, count: 2 }, maxGsdM: 2, minSunElevationDeg: 20 },
      { ...second, stereo: { views: 2, minConvergenceDeg: 12, maxConvergenceDeg: 45 }, tier: 1 },
      ...others.map((target) => ({ ...target, maxOffNadirDeg: 35, deliverBy: minutesIn(290) })),
    ],
    planning: {
      waitHours: 48,
      shortlistMinutes: 30,
      overlapKm: 1,
      finishBonus: 0.1,
      approval: 'manual',
      approvalMinutes: 20,
      confirmUplinks: true,
    },
  }),
};

export const SERVED_MISSION = missionFile({ targets: scatteredTargets(12) });

/** Writes a frame in which a band of cloud crosses the region from the west. */
export async function writeFrame(folder, minutes) {
  const middle = 12 + minutes / 20;
  const frame = frameOf(minutes, (x) => 20 + Math.round(200 * Math.exp(-(((x - middle) / 4) ** 2))));
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, frameName(frame.timeMs)), await encodeFrame(frame));
}

/** Starts a checkout's `serve` on the `mission.json` and `data` of a folder. */
export async function startServe(checkout, folder) {
  const flags = ['--data', 'data', '--port', '0', '--replay', '--effort', '0.01', '--json'];
  const child = spawn(process.execPath, [join(checkout, 'bin', 'cloudgap.js'), 'serve', 'mission.json', ...flags], {
    cwd: folder,
  });
  const exit = once(child, 'exit');
  let told = '';
  child.stderr.on('data', (text) => {
    told += text;
  });
  const [started] = await Promise.race([once(child.stdout, 'data'), exit.then(() => Promise.reject(new Error(told)))]);
  const { url, mission } = JSON.parse(started);

  async function call(method, route, body) {
    const headers = method === 'GET' ? {} : { 'if-match': '*', 'content-type': 'application/json' };
    const response = await fetch(`${url}/missions/${mission}${route}`, { method, headers, body: JSON.stringify(body) });
    if (!response.ok) throw new Error(`${method} ${route}: ${response.status} ${await response.text()}`);
    return response.json();
  }
  async function until(route, isReached) {
    for (const giveUpMs = Date.now() + 90_000; Date.now() < giveUpMs; await sleep(50)) {
      const answer = await call('GET', route);
      if (isReached(answer)) return answer;
    }
    throw new Error(`${route} never met ${isReached}. serve said:\n${told}`);
  }
  /** Makes an edit, and returns the schedule that it leads to, once that is stored whole. */
  async function edit(method, route, body) {
    const before = await call('GET', '/schedule');
    await call(method, route, body);
    const schedule = await until('/schedule', ({ uploadVersion }) => uploadVersion !== before.uploadVersion);
    // A revision is in force before its numbered file is written.
    const file = join(folder, 'data', 'missions', mission, 'schedules', `${schedule.revision}.json`);
    await until('/status', () => existsSync(file));
    return schedule;
  }
  return {
    get: (route) => call('GET', route),
    edit,
    untilFrame: (minutes) => until('/status', ({ lastFrame }) => lastFrame?.time === minutesIn(minutes)),
    untilLogged: (number) =>
      until('/history', ({ events }) =>
        events.some(({ kind, revision }) => kind === 'revision' && revision === number),
      ),
    told: () => told,
    stop: (signal = 'SIGINT') => child.kill(signal) && exit,
  };
}
