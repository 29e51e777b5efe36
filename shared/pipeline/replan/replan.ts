import { arrivedBy, type FrameArchive } from '../../clouds/archive.ts';
import { FORECASTERS, type ForecasterName } from '../../clouds/nowcast/forecast.ts';
import type { SkyRecord } from '../../clouds/outlook/sky-record.ts';
import { InputError } from '../../mission/input-error.ts';
import type { Mission } from '../../mission/mission.ts';
import { parseSchedule, type Schedule, type ScheduleInput } from '../../mission/schedule.ts';
import { formatTime } from '../../mission/time.ts';
import { type KnownSkies, knownAt, type WeatherOption } from '../forecast/outlook.ts';
import {
  forecastTargets,
  noFreshFrame,
  type TargetForecastOptions,
  targetsInHorizon,
} from '../forecast/target-forecast.ts';
import { type MissionGeometry, prepare } from '../mission-geometry.ts';
import {
  checkChoice,
  checkPlannerFits,
  type PlannerOptions,
  plannerSettings,
  type Reporting,
  toTimeMs,
} from '../options.ts';
import { outcomesFromFrames, strayOutcomes } from './outcomes.ts';
import { type ReviseOptions, revise } from './revise.ts';

export interface ReplanOptions extends PlannerOptions, Reporting, WeatherOption {
  frames: FrameArchive;
  /** The time of the replan. No frame that arrives later is read. */
  at: Date | string;
  /** The schedule in force. */
  schedule: ScheduleInput;
  forecaster?: ForecasterName | undefined;
  /** An ONNX file to use instead of the bundled PredRNN. */
  modelPath?: string | undefined;
}

/** Forecasts the clouds at a time, and revises the schedule in force. */
export async function replan(mission: Mission, options: ReplanOptions): Promise<Schedule> {
  const atMs = toTimeMs('at', options.at);
  const forecaster = checkChoice('forecaster', options.forecaster ?? 'predrnn', FORECASTERS);
  const schedule = parseSchedule(options.schedule, options.schedule.file);
  checkPlannerFits(mission, options);
  if (atMs > mission.endMs) {
    throw new InputError({
      file: mission.file,
      cause: `the mission ends at ${formatTime(mission.endMs)}, before the replan at ${formatTime(atMs)}.`,
    });
  }
  if (schedule.mission !== undefined && schedule.mission !== mission.name) {
    options.warn?.(`${schedule.file}: it was made for the mission "${schedule.mission}", not "${mission.name}".`);
  }
  if (schedule.revision && schedule.issuedAt && Date.parse(schedule.issuedAt) > atMs) {
    options.warn?.(
      `${schedule.file}: it was issued at ${schedule.issuedAt}, after this replan. What was frozen then may change.`,
    );
  }
  for (const note of strayOutcomes(mission, schedule, atMs)) options.warn?.(note);
  const frames = arrivedBy(mission, options.frames, atMs);
  const geometry = await prepare(mission, frames, { ...options, weather: options.weather?.until(atMs) });
  const revised = await forecastAndRevise(geometry, schedule, frames, { ...options, atMs, forecaster });
  for (const note of revised.notes) options.warn?.(note);
  return revised;
}

/** One step of the rolling horizon, as the command and the backtest take it. */
export async function forecastAndRevise(
  geometry: MissionGeometry,
  schedule: ScheduleInput,
  frames: FrameArchive,
  options: TargetForecastOptions &
    PlannerOptions &
    Reporting &
    WeatherOption &
    Pick<ReviseOptions, 'nextReplanMs'> & {
      /** What an earlier replan of the same geometry had learnt, so that only the frames since are read. */
      skyRecord?: SkyRecord | undefined;
      onSkies?(known: KnownSkies): void;
    },
): Promise<Schedule> {
  const { atMs, onProgress } = options;
  onProgress?.({ stage: 'Forecasting' });
  const forecast = await forecastTargets(geometry.mission, frames, targetsInHorizon(geometry, atMs), options);
  const arrived = arrivedBy(geometry.mission, frames, atMs);
  const { mission, skies } = geometry;
  const isSearch = plannerSettings(options).planner === 'search';
  const earlier = options.skyRecord ?? skies?.skyRecord;
  const now = isSearch && earlier ? await knownAt(mission, earlier, { ...options, frames }, atMs) : undefined;
  if (now) options.onSkies?.(now);
  const notes = forecast
    ? []
    : [
        `No forecast: ${noFreshFrame(arrived, geometry.mission, atMs)} Observations are valued by ${now ? 'the outlook' : 'their clear probabilities'}.`,
      ];
  const outcomes = await outcomesFromFrames(geometry.mission, arrived, schedule, atMs);
  onProgress?.({ stage: 'Replanning' });
  return revise(geometry, schedule, { ...options, forecast, outlook: now?.outlook, outcomes, notes });
}
