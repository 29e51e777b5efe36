// Scores the shipped forecasters on the test days, beside OpenCV's and pysteps'.
import { join } from 'node:path';
import type { FrameArchive } from '../../shared/clouds/archive.ts';
import type { Frame } from '../../shared/clouds/frame.ts';
import { openFrameFolder } from '../../shared/clouds/frame-folder.ts';
import { HISTORY_FRAMES } from '../../shared/clouds/nowcast/history.ts';
import { evenRuns } from '../../shared/clouds/nowcast/score.ts';
import { calibrationError, meanOf, Scorecard } from '../../shared/clouds/nowcast/scorecard.ts';
import { type CloudSettings, cloudLimit, cloudSettings } from '../../shared/mission/mission.ts';
import { MINUTE_MS } from '../../shared/mission/time.ts';
import { markdownTable, missionIn } from '../support.ts';
import { contest, HORIZON_MINUTES } from './contest.ts';

/** No frame from `from` on was used to train, tune or choose. Samples are few because VET takes minutes on `world`. */
const TEST_SETS = [
  { frames: 'caribbean', mission: 'caribbean', from: '2017-09-09T00:00Z', samples: 6 },
  { frames: 'world', mission: 'world', from: '2026-07-23T00:00Z', samples: 3 },
  { frames: 'philippine-sea', mission: 'paper-200', from: '2026-07-20T00:00Z', samples: 12 },
];
type TestSet = (typeof TEST_SETS)[number];

const TIMED_SIDE_PX = 300;
const TIMED_SAMPLES = 5;

/** Evenly spread runs of history and future that have no gap and lie wholly in the test days. */
async function* sequences(archive: FrameArchive, { from, samples }: TestSet, clouds: CloudSettings) {
  const length = HISTORY_FRAMES + HORIZON_MINUTES / clouds.cadenceMinutes;
  const unbroken = archive.times
    .filter((timeMs) => timeMs >= Date.parse(from))
    .map((firstMs) => Array.from({ length }, (_, at) => firstMs + at * clouds.cadenceMinutes * MINUTE_MS))
    .filter((times) => times.every((timeMs) => archive.times.includes(timeMs)));
  for (const group of evenRuns(unbroken, samples)) {
    const frames = await Promise.all(group[group.length >> 1].map((timeMs) => archive.read(timeMs)));
    if (frames.every((frame) => frame !== undefined))
      yield { history: frames.slice(0, HISTORY_FRAMES), truth: frames.slice(HISTORY_FRAMES) };
  }
}

async function scoreTestSet(dataDir: string, set: TestSet): Promise<string> {
  const mission = await missionIn(dataDir, set.mission);
  const archive = await openFrameFolder(join(dataDir, 'frames', set.frames));
  const clouds = cloudSettings(mission);
  const sites = mission.targets.map((target) => ({ ...target, limit: cloudLimit(mission, target) }));
  const cards = new Map<string, Scorecard>();
  let count = 0;
  for await (const { history, truth } of sequences(archive, set, clouds)) {
    console.error(`${set.frames}: sequence ${++count}`);
    for (const { method, steps, forecast } of await contest(history, clouds)) {
      const card = cards.get(method) ?? new Scorecard(sites, clouds);
      cards.set(method, card);
      card.addPictures({ steps, truth });
      if (forecast) card.addOutlooks(forecast, truth);
    }
  }
  const mseOf = (method: string): number =>
    meanOf(
      cards
        .get(method)
        ?.leads()
        .map(({ mse }) => mse) ?? [],
    ) ?? NaN;
  const rows = [...cards].map(([method, card]) => {
    const [leads, bands] = [card.leads(), card.reliability()];
    const worstBand = Math.max(...bands.map(({ promised, observed }) => Math.abs(promised - observed)));
    return [
      method,
      mseOf(method).toFixed(5),
      (mseOf('predrnn') / mseOf(method)).toFixed(3),
      leads.map(({ ssim }) => ssim?.toFixed(3)).join(' '),
      `${(100 * (leads.at(-1)?.coverError ?? NaN)).toFixed(1)}%`,
      bands.length > 0 ? `${calibrationError(bands)?.toFixed(3)}, ${worstBand.toFixed(3)}` : '',
    ];
  });
  const titles = ['Method', 'MSE', 'predrnn ÷ this', 'SSIM by step', 'Cover error, 3 h', 'Calibration: mean, worst'];
  return `### ${set.frames}, ${count} sequences\n\n${markdownTable(titles, rows)}`;
}

function corner(frame: Frame): Frame {
  const pixel = (at: number): number => Math.floor(at / TIMED_SIDE_PX) * frame.width + (at % TIMED_SIDE_PX);
  const grey = new Uint8Array(TIMED_SIDE_PX ** 2).map((_, at) => frame.grey[pixel(at)]);
  return { timeMs: frame.timeMs, width: TIMED_SIDE_PX, height: TIMED_SIDE_PX, grey };
}

export async function timeMethods(dataDir: string): Promise<string> {
  const [set] = TEST_SETS;
  const mission = await missionIn(dataDir, set.mission);
  const archive = await openFrameFolder(join(dataDir, 'frames', set.frames));
  const clouds = cloudSettings(mission);
  const seconds = new Map<string, number[]>();
  for await (const { history } of sequences(archive, { ...set, samples: TIMED_SAMPLES }, clouds)) {
    for (const entry of await contest(history.map(corner), clouds))
      seconds.set(entry.method, [...(seconds.get(entry.method) ?? []), entry.seconds]);
  }
  const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
  const own = median(seconds.get('predrnn') ?? []);
  const rows = [...seconds].map(([method, all]) => [method, median(all).toFixed(2), (median(all) / own).toFixed(1)]);
  const titles = ['Method', 'Processor seconds, median', 'This ÷ predrnn'];
  return `### Three hours of ${set.frames}, cut to 300×300\n\n${markdownTable(titles, rows)}`;
}

export async function run(dataDir: string): Promise<string> {
  const tables: string[] = [];
  for (const set of TEST_SETS) tables.push(await scoreTestSet(dataDir, set));
  return tables.join('\n\n');
}
