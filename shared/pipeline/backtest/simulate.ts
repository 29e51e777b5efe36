import { arrivedBy, type FrameArchive } from '../../clouds/archive.ts';
import { framesAround } from '../../clouds/cover-series.ts';
import type { Forecast } from '../../clouds/nowcast/types.ts';
import { forTargets, type Outlook } from '../../clouds/outlook/outlook.ts';
import type { SkyRecord } from '../../clouds/outlook/sky-record.ts';
import { checkArchivePlaced } from '../../clouds/sources/frame-checks.ts';
import { frameDelayMs, keepsImages, type Mission } from '../../mission/mission.ts';
import { type Bottleneck, parseSchedule, type Schedule, type ScheduleInput } from '../../mission/schedule.ts';
import { countUpTo } from '../../mission/sorted.ts';
import { formatTime, MINUTE_MS } from '../../mission/time.ts';
import { assemble } from '../assemble.ts';
import { carryOver } from '../carry-over/carry-over.ts';
import { withPassesOf } from '../carry-over/held-passes.ts';
import { withBottlenecks } from '../explain/bottlenecks.ts';
import type { WeatherOption } from '../forecast/outlook.ts';
import { BACKTEST_FORECASTERS, type BacktestForecasterName, type TargetForecast } from '../forecast/target-forecast.ts';
import { createValuation } from '../forecast/valuation.ts';
import { type MissionGeometry, prepare } from '../mission-geometry.ts';
import {
  checkChoice,
  checkPlannerFits,
  checkPositive,
  checkWhole,
  type PlannerOptions,
  type Reporting,
} from '../options.ts';
import { missionOf, overPeriods } from '../periods/period.ts';
import { planProactively } from '../plan/plan.ts';
import { outcomesFromFrames } from '../replan/outcomes.ts';
import { forecastAndRevise } from '../replan/replan.ts';
import { hasNewCommands, hasOpenOpportunity } from '../replan/revise.ts';
import { hasImageToDelete } from '../replan/spoiled-on-board.ts';
import { verifiedSchedule } from '../verified-schedule.ts';
import { firstOf, flyPeriods, type Pilot } from './fly-periods.ts';
import { planWithHindsight } from './hindsight.ts';
import { type ScoredSchedule, score, trueCover, trueValuation } from './true-profit.ts';

export interface SimulateOptions extends PlannerOptions, Reporting, WeatherOption {
  frames: FrameArchive;
  /** The plan to start from. Without one, the proactive plan is made. */
  schedule?: ScheduleInput | undefined;
  forecaster?: BacktestForecasterName | undefined;
  /** An ONNX file to use instead of the bundled PredRNN. */
  modelPath?: string | undefined;
  /** Replan this often from the mission's start, instead of at each frame. */
  everyMinutes?: number | undefined;
  /** Flies this many periods in a row, as the service would. Each schedule of the result then holds them all. */
  periods?: number | undefined;
  /** Also plans the day as if all its true clouds were known beforehand, to show what could have been earned. */
  hindsight?: boolean | undefined;
  /** Receives each revision as it is issued. */
  onRevision?: ((schedule: Schedule) => void) | undefined;
}

export interface ReplanRecord {
  at: string;
  /** The revision in force afterwards. A replan that changes nothing makes none. */
  revision: number;
  /** The one really used; null if no frame was fresh enough. */
  forecaster: string | null;
  changes: number;
  expectedProfit: number;
  notes: string[];
}

export interface Backtest {
  proactive: ScoredSchedule;
  replanned: ScoredSchedule;
  replans: ReplanRecord[];
  /** What bound each satellite of a real fleet through the whole replanned day, under the clouds that came. */
  bottlenecks?: Bottleneck[];
  /** If it was asked for. */
  hindsight?: ScoredSchedule;
}

/** Plans, replans through the day on no frame that has not arrived by then, and scores by the frames that came. */
export function simulate(mission: Mission, options: SimulateOptions): Promise<Backtest> {
  return simulateWatched(mission, options);
}

/** Sees what a backtest goes by, as it goes. */
export interface Watcher {
  /** The first plan, and the mission over all its periods. */
  onPlan(geometry: MissionGeometry, schedule: Schedule): void;
  /** `whole` is absent for the forecaster `truth`. */
  onForecast(atMs: number, reduced: TargetForecast, whole?: Forecast): Promise<void>;
  /** Its places are the mission's targets. */
  onOutlook?(atMs: number, outlook: Outlook): void;
  onRevision(schedule: Schedule): void;
}

export async function simulateWatched(
  mission: Mission,
  options: SimulateOptions,
  watcher?: Watcher,
): Promise<Backtest> {
  const { frames, warn, onProgress, periods = 1 } = options;
  const forecaster = checkChoice('forecaster', options.forecaster ?? 'predrnn', BACKTEST_FORECASTERS);
  const given = options.schedule && parseSchedule(options.schedule, options.schedule.file);
  checkPositive('everyMinutes', options.everyMinutes);
  checkPositive('periods', periods);
  checkWhole('periods', periods);
  checkPlannerFits(mission, options);

  onProgress?.({ stage: 'Reading the true clouds' });
  await checkArchivePlaced(mission, frames);
  const whole = overPeriods(mission, periods);
  const truth = await trueCover(whole, frames, warn);
  const period = firstOf(mission, periods);
  const wholeGeometry = await prepare(whole, frames, options);
  const geometry =
    periods === 1 ? wholeGeometry : await prepare(missionOf(mission, period), frames, { ...options, warn: undefined });
  const schedule = given
    ? startFrom(withPassesOf(geometry, given.observations), given)
    : await planProactively(geometry, options);
  watcher?.onPlan(wholeGeometry, schedule);

  const [first, flight] = [
    { period, geometry, schedule },
    { ...options, periods },
  ];
  const replans: ReplanRecord[] = [];
  const pilot = await replanningPilot(whole, { ...options, forecaster }, replans, watcher);
  const replanned = await flyPeriods(mission, first, pilot, flight);
  const proactive = await flyPeriods(mission, first, { fly: async (_, plan) => plan }, flight);

  const clouds = trueValuation(wholeGeometry, truth);
  const scored = (flown: Schedule): ScoredSchedule => score(wholeGeometry, clouds, flown);
  const result: Backtest = { proactive: scored(proactive), replanned: scored(replanned), replans };
  const { bottlenecks } = withBottlenecks(wholeGeometry, replanned, clouds);
  if (bottlenecks) result.bottlenecks = bottlenecks;
  if (options.hindsight) result.hindsight = scored(await planWithHindsight(wholeGeometry, clouds, replanned, options));
  const others = replans.filter((record) => record.forecaster !== forecaster);
  if (others.length > 0) {
    warn?.(
      `${others.length} of ${replans.length} replans could not use ${forecaster}. At ${others[0].at}: ${others[0].notes.join(' ')}`,
    );
  }
  if (result.proactive.unscored + result.replanned.unscored > 0) {
    warn?.(
      `${result.proactive.unscored} proactive and ${result.replanned.unscored} replanned observations have no cloud data. ` +
        'They are valued by their clear probabilities, so that part of the true profit is an estimate.',
    );
  }
  return result;
}

/** Replans at each frame's arrival that leaves something to decide, and adds each replan to `replans`. */
async function replanningPilot(
  whole: Mission,
  options: SimulateOptions & { forecaster: BacktestForecasterName },
  replans: ReplanRecord[],
  watcher?: Watcher,
): Promise<Pilot> {
  const { frames, everyMinutes, onProgress } = options;
  // A replan that comes before the next frame has nothing new to go by.
  const nextReplanMs = Math.max(everyMinutes ?? 0, whole.clouds.cadenceMinutes) * MINUTE_MS;
  const times = replanTimes(whole, await arrivalTimes(whole, frames), everyMinutes);
  const ahead = [...times];
  const indices = new Map(whole.targets.map(({ id }, index) => [id, index]));
  const learnt = new WeakMap<MissionGeometry, SkyRecord>();
  function issue(schedule: Schedule): void {
    options.onRevision?.(schedule);
    watcher?.onRevision(schedule);
  }

  async function hasDecision(geometry: MissionGeometry, inForce: Schedule, atMs: number): Promise<boolean> {
    if (hasOpenOpportunity(geometry, atMs)) return true;
    const { mission } = geometry;
    if (!mission.satellites.some(keepsImages)) return false;
    const seen = await outcomesFromFrames(mission, arrivedBy(mission, frames, atMs), inForce, atMs);
    return hasImageToDelete(mission, inForce, seen, atMs);
  }

  async function replanAt(geometry: MissionGeometry, inForce: Schedule, atMs: number): Promise<Schedule> {
    // A later period has fewer targets, and so numbers them differently.
    const renumbered = (reduced: TargetForecast): TargetForecast => ({
      ...reduced,
      targets: reduced.targets.map((target) => indices.get(geometry.mission.targets[target].id) as number),
    });
    const next = await forecastAndRevise(geometry, inForce, frames, {
      ...options,
      atMs,
      nextReplanMs,
      onProgress: ({ stage }) => onProgress?.({ stage, done: countUpTo(times, atMs - 1) / times.length }),
      skyRecord: learnt.get(geometry),
      onSkies({ skyRecord, outlook }) {
        learnt.set(geometry, skyRecord);
        const own = geometry.mission.targets.map(({ id }) => indices.get(id) as number);
        watcher?.onOutlook?.(atMs, forTargets(outlook, own));
      },
      onForecast: watcher && ((reduced, forecast) => watcher.onForecast(atMs, renumbered(reduced), forecast)),
    });
    const after = hasNewCommands(next) ? next : inForce;
    if (after === next) issue(next);
    replans.push({
      at: next.issuedAt,
      revision: after.revision,
      forecaster: next.forecast?.forecaster ?? null,
      changes: next.changes.length,
      expectedProfit: after.expectedProfit,
      notes: next.notes,
    });
    return after;
  }

  return {
    async takeOver({ geometry, schedule }, atMs) {
      issue(schedule);
      // A new plan has seen no forecast, so it is replanned at once.
      return (await hasDecision(geometry, schedule, atMs)) ? replanAt(geometry, schedule, atMs) : schedule;
    },
    async fly(geometry, schedule, untilMs) {
      let inForce = schedule;
      while (ahead[0] <= untilMs) {
        const atMs = ahead.shift() as number;
        if (await hasDecision(geometry, inForce, atMs)) inForce = await replanAt(geometry, inForce, atMs);
      }
      return inForce;
    },
  };
}

/** When each usable frame round the mission arrives. */
async function arrivalTimes(mission: Mission, frames: FrameArchive): Promise<number[]> {
  const delayMs = frameDelayMs(mission);
  const times: number[] = [];
  for await (const { timeMs } of framesAround(frames, { startMs: mission.startMs - delayMs, endMs: mission.endMs }))
    times.push(timeMs + delayMs);
  return times;
}

function replanTimes({ startMs, endMs }: Mission, frameTimes: readonly number[], everyMinutes?: number): number[] {
  if (everyMinutes === undefined) return frameTimes.filter((timeMs) => timeMs >= startMs && timeMs < endMs);
  const stepMs = Math.max(1, everyMinutes) * MINUTE_MS;
  return Array.from(
    { length: Math.ceil((endMs - startMs) / stepMs) },
    (_, step) => startMs + Math.round(step * stepMs),
  );
}

/** The user's plan, whole: with all of it taken as frozen, any fault in it is refused rather than mended. */
function startFrom(geometry: MissionGeometry, given: ScheduleInput): Schedule {
  const { mission } = geometry;
  const carriedOver = carryOver(
    geometry,
    // No part of it has been commanded yet, so a change of the mission excuses nothing.
    { ...given, missionHash: undefined },
    mission.satellites.map(() => Infinity),
  );
  return verifiedSchedule(mission, {
    revision: given.revision ?? 0,
    issuedAt: given.issuedAt ?? formatTime(mission.startMs),
    ...(given.guaranteedProfit === undefined ? {} : { guaranteedProfit: given.guaranteedProfit }),
    planner: 'given',
    notes: [],
    ...assemble(geometry, carriedOver, [], createValuation(geometry)),
    changes: [],
  });
}
