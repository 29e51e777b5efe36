import { join } from 'node:path';
import { mean } from 'simple-statistics';
import {
  type Mission,
  openFrameFolder,
  openWeatherFolder,
  type Schedule,
  type SimulateOptions,
  simulate,
} from '../../shared/index.ts';
import { readBytes } from '../../shared/mission/files.ts';
import { parseMission } from '../../shared/mission/read-mission.ts';
import { FRAMES, type FramedMission } from '../references.ts';

export interface Variant
  extends Pick<
    SimulateOptions,
    'planner' | 'forecaster' | 'hindsight' | 'periods' | 'everyMinutes' | 'effort' | 'seed'
  > {
  planning?: Partial<Mission['planning']>;
  /** In place of the frames' real delay. */
  delayMinutes?: number;
  /** A file under the data folder's `targets/`. */
  groundStations?: string;
  /** A folder under its `weather/`. */
  weather?: string;
}

export interface Figures {
  proactive: number;
  replanned: number;
  /** If the variant asks for it. */
  hindsight?: number | undefined;
  changes: number;
  revisions: number;
  /** Wall time by stage. */
  seconds: Record<string, number>;
  /** With its forecast. */
  slowestReplanS: number;
  peakMB: number;
}

const REPLAN_STAGES = ['Forecasting', 'Replanning'];

const results = new Map<string, Figures>();
const plans = new Map<string, Schedule>();

async function variantOf(dataDir: string, name: FramedMission, variant: Variant): Promise<Mission> {
  const file = join(dataDir, 'missions', `${name}.json`);
  const fields = JSON.parse(new TextDecoder().decode(await readBytes(file)));
  fields.clouds.delayMinutes = variant.delayMinutes ?? FRAMES[name].delayMinutes;
  fields.planning = { ...fields.planning, ...variant.planning };
  if (variant.groundStations) fields.groundStations = `../targets/${variant.groundStations}`;
  return parseMission(fields, { file });
}

/** One backtest. Variants of one period start from the same proactive plan, and none is run twice. */
export async function backtest(dataDir: string, name: FramedMission, variant: Variant = {}): Promise<Figures> {
  const { planner, forecaster, periods, everyMinutes, effort, seed, weather } = variant;
  const key = `${name} ${JSON.stringify(variant)}`;
  const planKey = periods ? key : `${name} ${planner} ${seed} ${variant.planning?.maxCloudCover}`;
  const known = results.get(key);
  if (known) return known;

  const seconds: Record<string, number> = {};
  const replanSeconds = new Map<number, number>();
  let [stage, done, sinceMs] = ['', 0, performance.now()];
  function enter(next: string, nextDone = 0): void {
    const spentS = (performance.now() - sinceMs) / 1000;
    if (stage) seconds[stage] = (seconds[stage] ?? 0) + spentS;
    if (REPLAN_STAGES.includes(stage)) replanSeconds.set(done, (replanSeconds.get(done) ?? 0) + spentS);
    [stage, done, sinceMs] = [next, nextDone, performance.now()];
  }
  const { proactive, replanned, replans, hindsight } = await simulate(await variantOf(dataDir, name, variant), {
    frames: await openFrameFolder(join(dataDir, 'frames', FRAMES[name].folder)),
    schedule: plans.get(planKey),
    weather: weather ? await openWeatherFolder(join(dataDir, 'weather', weather)) : undefined,
    ...{ planner, forecaster, periods, everyMinutes, effort, seed },
    hindsight: variant.hindsight,
    onProgress: (progress) => enter(progress.stage, progress.done),
  });
  enter('');
  plans.set(planKey, proactive.schedule);
  const figures = {
    proactive: proactive.trueProfit,
    replanned: replanned.trueProfit,
    hindsight: hindsight?.trueProfit,
    changes: replans.reduce((sum, { changes }) => sum + changes, 0),
    revisions: replanned.schedule.revision,
    seconds,
    slowestReplanS: Math.max(0, ...replanSeconds.values()),
    peakMB: process.resourceUsage().maxRSS / 1024,
  };
  console.error(`  ${key}: ${figures.replanned.toFixed(1)}`);
  results.set(key, figures);
  return figures;
}

/** Seeds settle near ties differently, and under one day's clouds that moves a small mission's profit by a percent or two. */
const SEEDS = [1, 2, 3, 4];

/** The means of some backtests that differ only in their seed, with each one's true profit. */
export async function overSeeds(dataDir: string, name: FramedMission, variant: Variant = {}) {
  const runs: Figures[] = [];
  for (const seed of SEEDS) runs.push(await backtest(dataDir, name, { ...variant, seed }));
  const profits = runs.map(({ replanned }) => replanned);
  return { profits, replanned: mean(profits), changes: mean(runs.map(({ changes }) => changes)) };
}

export function profit(value: number): string {
  return value.toLocaleString('en-US', { minimumFractionDigits: 1, maximumFractionDigits: 1 });
}

/** A profit, and how it differs from another. */
export function against(value: number, base: number): string {
  return value === base
    ? profit(value)
    : `${profit(value)} (${value > base ? '+' : '−'}${(100 * Math.abs(value / base - 1)).toFixed(1)}%)`;
}
