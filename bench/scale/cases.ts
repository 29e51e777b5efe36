import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { localHost } from '../../cli/serve/local-host.ts';
import { workflowOver } from '../../cli/serve/workflow.ts';
import { createHandlers } from '../../functions/registry.ts';
import { type FrameArchive, openFrameFolder, simulate } from '../../shared/index.ts';
import { frameDelayMs, type Mission } from '../../shared/mission/mission.ts';
import { HOUR_MS } from '../../shared/mission/time.ts';
import { prepare } from '../../shared/pipeline/mission-geometry.ts';
import { planProactively } from '../../shared/pipeline/plan/plan.ts';
import { forecastAndRevise } from '../../shared/pipeline/replan/replan.ts';
import { missionText } from '../../shared/service/missions/mission-file.ts';
import { newRun } from '../../shared/service/runs/run.ts';
import { keysOf } from '../../shared/service/storage/keys.ts';
import { missionIn, timed } from '../support.ts';
import { realFleet, resized } from './fleets.ts';

export type Figures = Record<string, number>;

/** A training day, since the shortlist's span was chosen on it. */
const TRAINING_DAY_MS = Date.parse('2026-07-20T21:00:00Z');
const PERIOD_HOURS = 7;

const framesIn = (dataDir: string, name: string): Promise<FrameArchive> =>
  openFrameFolder(join(dataDir, 'frames', name));

async function planAndReplan(mission: Mission, frames: FrameArchive): Promise<Figures> {
  const prepared = await timed(() => prepare(mission, frames));
  const planned = await timed(() => planProactively(prepared.result, {}));
  const options = { atMs: mission.startMs + frameDelayMs(mission), forecaster: 'predrnn' } as const;
  const replanned = await timed(() => forecastAndRevise(prepared.result, planned.result, frames, options));
  return {
    windows: prepared.result.problem.opportunities.length,
    observations: planned.result.observations.length,
    planS: prepared.seconds + planned.seconds,
    replanS: replanned.seconds,
  };
}

/** Backtests the real fleet over eastern China, where its cities compete most. */
async function backtestWithSpan(dataDir: string, shortlistMinutes: number): Promise<Figures> {
  const fleet = await realFleet(dataDir);
  const mission = {
    ...fleet,
    ...{ startMs: TRAINING_DAY_MS, endMs: TRAINING_DAY_MS + 14 * HOUR_MS },
    targets: fleet.targets.filter(({ lat, lon }) => lon > 103 && lon < 123 && lat > 20 && lat < 42),
    planning: { ...fleet.planning, shortlistMinutes },
  };
  const frames = await framesIn(dataDir, 'world');
  const { replanned } = await simulate(mission, { frames, forecaster: 'flow', threads: 1, effort: 0.15 });
  return { trueProfit: replanned.trueProfit };
}

/** Each order wants an image in every period, so that the last period has as much to do as the first. */
async function backtestPeriods(dataDir: string, periods: number): Promise<Figures> {
  const world = await missionIn(dataDir, 'world');
  const mission = {
    ...world,
    ...{ startMs: TRAINING_DAY_MS, endMs: TRAINING_DAY_MS + PERIOD_HOURS * HOUR_MS },
    targets: world.targets.slice(0, 500).map((target) => ({ ...target, repeat: { everyHours: PERIOD_HOURS } })),
    // A first period that is also the last would have no later ones to look at.
    planning: { ...world.planning, waitHours: 0 },
  };
  const frames = await framesIn(dataDir, 'world');
  const { replans } = await simulate(mission, { frames, periods, forecaster: 'persistence', effort: 0.1 });
  return { replans: replans.length };
}

/** Runs the service on a folder, and changes one order's profit for each revision. */
async function serveRevisions(dataDir: string, count: number): Promise<Figures> {
  const [mission, folder] = [await missionIn(dataDir, 'caribbean'), mkdtempSync(join(tmpdir(), 'cloudgap-bench-'))];
  const idle = async (): Promise<void> => {};
  const settings = { folder, mission: mission.name, replay: true, build: 'bench', effort: 0.1 };
  const host = localHost(settings, { log: () => {}, follow: idle, startRun: idle });
  const [execute, keys] = [workflowOver(createHandlers(host)), keysOf(mission.name)];
  try {
    for (let revision = 0; revision < count; revision++) {
      mission.targets[revision].profit += 1;
      await host.store.put(keys.mission, missionText(mission));
      await execute(newRun(`edit-${revision}`, mission.name, { kind: 'mission' }, 0));
    }
    return { revisions: (await host.store.list(keys.schedules)).length - 1 };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Each is measured in a process of its own. `size` means what the case makes of it. */
export const CASES = {
  world: async (dataDir) => planAndReplan(await missionIn(dataDir, 'world'), await framesIn(dataDir, 'world')),
  simpleFleet: async (dataDir) =>
    planAndReplan(await missionIn(dataDir, 'world-large'), await framesIn(dataDir, 'world')),
  realFleet: async (dataDir) => planAndReplan(await realFleet(dataDir), await framesIn(dataDir, 'world')),
  span: backtestWithSpan,
  async orders(dataDir, count) {
    const fleet = await missionIn(dataDir, 'small-fleet');
    return planAndReplan(await resized(fleet, fleet.satellites.length, count), await framesIn(dataDir, 'caribbean'));
  },
  periods: backtestPeriods,
  revisions: serveRevisions,
} satisfies Record<string, (dataDir: string, size: number) => Promise<Figures>>;
