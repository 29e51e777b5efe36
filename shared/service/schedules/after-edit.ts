import { outlookFrom } from '../../clouds/outlook/outlook.ts';
import type { Mission } from '../../mission/mission.ts';
import type { Schedule } from '../../mission/schedule.ts';
import type { Window } from '../../orbit/windows.ts';
import { reduceForecast, targetsInHorizon } from '../../pipeline/forecast/target-forecast.ts';
import { geometryFrom, type MissionGeometry } from '../../pipeline/mission-geometry.ts';
import { MISSION_CHANGED, type Reach } from '../../pipeline/replan/reach.ts';
import { repairSchedule } from '../../pipeline/replan/repair.ts';
import { windowsForRepair } from '../../pipeline/replan/repair-windows.ts';
import type { ReviseOptions } from '../../pipeline/replan/revise.ts';
import { type CarriedSkies, carriedSkies } from '../frames/carried-skies.ts';
import { newestForecast } from '../frames/known-clouds.ts';
import { seenOutcomes } from '../frames/seen-outcomes.ts';
import type { Service } from '../service.ts';
import { storedWeather } from '../weather/stored-weather.ts';

/** An edit, as a run or a preview finds it. */
export interface MissionEdit {
  before: { mission: Mission; version: string };
  mission: Mission;
  nowMs: number;
  /** The time to plan for. */
  atMs: number;
}

/** What a planner needs for an edited mission, from what the last run knew. It runs no forecast, and stores nothing. */
export async function contextAfterEdit(
  service: Service,
  { before, mission, nowMs, atMs }: MissionEdit,
  windows: readonly Window[],
): Promise<{ geometry: MissionGeometry; options: ReviseOptions; skies: CarriedSkies }> {
  const { store, effort } = service;
  const { weather } = await storedWeather(store, mission, nowMs);
  const skies = await carriedSkies(service, before, mission, nowMs, weather);
  const geometry = { ...geometryFrom(mission, windows), clearProbabilities: skies.clearProbabilities };
  const whole = await newestForecast(service, mission, nowMs);
  const options = {
    atMs,
    effort,
    forecast: whole && (await reduceForecast(mission, whole, targetsInHorizon(geometry, atMs))),
    outlook: await outlookFrom(skies.record, nowMs, weather),
    outcomes: await seenOutcomes(store, mission),
    notes: [MISSION_CHANGED],
  };
  return { geometry, options, skies };
}

/** The schedule, repaired for an edit. A run publishes it, and a preview shows it. */
export async function repairAfterEdit(
  service: Service,
  edit: MissionEdit,
  schedule: Schedule,
  reach: Reach,
  windows: readonly Window[] = windowsForRepair(edit.mission, schedule.observations, reach, edit.atMs),
): Promise<{ draft: Schedule; skies: CarriedSkies }> {
  const { geometry, options, skies } = await contextAfterEdit(service, edit, windows);
  return { draft: await repairSchedule(geometry, schedule, reach, options), skies };
}
