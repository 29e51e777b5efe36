import type { Outlook } from '../../clouds/outlook/outlook.ts';
import { frameDelayMs } from '../../mission/mission.ts';
import type { FlownOutcome, Schedule, ScheduleInput } from '../../mission/schedule.ts';
import { formatTime, MINUTE_MS, SECOND_MS } from '../../mission/time.ts';
import { unservedAreas } from '../../mission/unserved-areas.ts';
import type { Bet } from '../../orders/order.ts';
import {
  beginMissionSearch,
  filledUp,
  type MissionSearch,
  runMissionSearch,
  type SearchTask,
  slotsFound,
} from '../../planning/fleet/planner.ts';
import { lookAhead } from '../../planning/look-ahead.ts';
import { rhra } from '../../planning/paper/rhra.ts';
import { rival } from '../../planning/paper/rivals/rivals.ts';
import { type ReplanTask, startsInHorizon } from '../../planning/replanning.ts';
import { type Slot, slotOf } from '../../planning/timeline.ts';
import { skillAt } from '../../planning/waiting/foresight.ts';
import { type LaterChances, laterChancesOf } from '../../planning/waiting/later-chances.ts';
import { assemble } from '../assemble.ts';
import { type CarriedOver, carryOver } from '../carry-over/carry-over.ts';
import { withPassesOf } from '../carry-over/held-passes.ts';
import { withBottlenecks } from '../explain/bottlenecks.ts';
import { horizonEndMs, type TargetForecast } from '../forecast/target-forecast.ts';
import { createValuation, expectationsFor } from '../forecast/valuation.ts';
import type { MissionGeometry } from '../mission-geometry.ts';
import { type PlannerOptions, plannerSettings } from '../options.ts';
import { verifiedSchedule } from '../verified-schedule.ts';
import { replanPenalties } from './change-penalty.ts';
import { describeChanges } from './changes.ts';
import { knownOutcomes } from './outcomes.ts';
import { frozenUntil, uplinksFor } from './uplink.ts';
import { waitingOrders } from './waiting-orders.ts';

export interface ReviseOptions extends PlannerOptions {
  atMs: number;
  forecast: TargetForecast | undefined;
  /** For the times that the forecast does not reach. The default is the one that the day was planned on. */
  outlook?: Outlook | undefined;
  /** What the newest frames show of flown observations, from `outcomesFromFrames`. */
  outcomes?: readonly FlownOutcome[] | undefined;
  /** How long until the next replan. The default is the time between frames. */
  nextReplanMs?: number | undefined;
  /** What else the user should be told. */
  notes?: readonly string[];
}

/** An observation is decided by the last so many replans before it freezes. */
const LAST_REPLANS = 2;

/** Whether a revision has anything to send up. */
export function hasNewCommands({ changes, deletions = [] }: Schedule): boolean {
  return changes.length + deletions.length > 0;
}

/** Whether a replan at a time has anything to decide: an opportunity between the frozen zone and the horizon's end. */
export function hasOpenOpportunity({ mission, problem }: MissionGeometry, atMs: number): boolean {
  const horizon = { problem, frozenUntilMs: frozenUntil(mission, atMs), horizonEndMs: horizonEndMs(mission, atMs) };
  return problem.opportunities.some((_, opportunity) => startsInHorizon(horizon, opportunity));
}

export interface ReplanInput {
  before: CarriedOver;
  task: ReplanTask;
  outcomes: FlownOutcome[];
  /** Where an order may wait for a later period, or be tried again. */
  chances?: LaterChances | undefined;
}

function chancesFor(geometry: MissionGeometry, { before, task }: ReplanInput, options: ReviseOptions) {
  const { mission, laterPasses } = geometry;
  const { atMs, forecast } = options;
  // To wait pays only while frames come, which will show when the sky has cleared.
  const later = forecast || !hasOpenOpportunity(geometry, atMs) ? laterPasses : undefined;
  if (plannerSettings(options).planner !== 'search' || !(later || task.retriesCloudy)) return undefined;
  const frozenMs = task.frozenUntilMs.reduce((sum, untilMs) => sum + untilMs - atMs, 0) / mission.satellites.length;
  const skill = skillAt(frameDelayMs(mission) + frozenMs + task.nextReplanMs / 2);
  return laterChancesOf({ ...task, mission, later, fixedImages: before.fixedImages, skill });
}

/** The first of `revise`'s three steps, which benchmarks take apart: what the planner is given. */
export function replanInputOf(geometry: MissionGeometry, schedule: ScheduleInput, options: ReviseOptions): ReplanInput {
  const { mission, problem } = geometry;
  const { atMs } = options;
  const outcomes = knownOutcomes(mission, schedule, atMs, options.outcomes);
  const before = carryOver(geometry, schedule, frozenUntil(mission, atMs), outcomes, atMs);
  const endMs = horizonEndMs(mission, atMs);
  const task = {
    problem,
    slots: before.slots,
    isWanted: before.isWanted,
    frozenUntilMs: before.openMs,
    horizonEndMs: endMs,
    valuation: createValuation(expectationsFor(geometry, options), options.forecast, endMs),
    nextReplanMs: options.nextReplanMs ?? mission.clouds.cadenceMinutes * MINUTE_MS,
    retriesCloudy: mission.planning.retryCloudy,
    seed: plannerSettings(options).seed,
  };
  const chances = chancesFor(geometry, { before, task, outcomes }, options);
  const valuation = chances ? { ...task.valuation, laterShare: chances.laterShare } : task.valuation;
  return { before, task: { ...task, valuation }, outcomes, chances };
}

export function searchTaskOf(
  { mission }: MissionGeometry,
  { before, task, chances }: ReplanInput,
  { atMs, forecast }: ReviseOptions,
): SearchTask {
  const worthsOf = (alternatives: readonly Bet[]): number[] => lookAhead(task, alternatives, chances);
  const { fleet, fixedImages } = before;
  // With no forecast, no frames are coming, and there may be no later replan.
  const earlyFromMs = forecast && frozenUntil(mission, atMs + LAST_REPLANS * task.nextReplanMs);
  return { ...task, mission, fleet, fixedImages, worthsOf, penalties: replanPenalties(mission, earlyFromMs) };
}

function searchFor(geometry: MissionGeometry, input: ReplanInput, options: ReviseOptions): MissionSearch {
  return beginMissionSearch(searchTaskOf(geometry, input, options), plannerSettings(options));
}

/** The second step: the planner itself. */
export async function decide(geometry: MissionGeometry, input: ReplanInput, options: ReviseOptions): Promise<Slot[]> {
  const { planner, ...settings } = plannerSettings(options);
  if (planner !== 'search') {
    const placements = planner === 'rhra' ? rhra(input.task) : rival(planner, input.task, settings);
    return placements.map((placement) => slotOf(geometry.problem, placement));
  }
  const search = searchFor(geometry, input, options);
  const deadlineMs = performance.now() + SECOND_MS * (settings.timeLimitS ?? Infinity);
  return slotsFound(geometry.problem, filledUp(await runMissionSearch(search, settings), true, deadlineMs));
}

/** The verified schedule that some slots make. */
export function revisionOf(
  geometry: MissionGeometry,
  schedule: ScheduleInput,
  options: ReviseOptions,
  { before, task, outcomes }: ReplanInput,
  slots: readonly Slot[],
): Schedule {
  const { mission } = geometry;
  const { atMs, forecast } = options;
  const assembled = assemble(geometry, before, slots, task.valuation);
  const changes = describeChanges(mission, before, slots, task.valuation);
  const notes = [
    ...(forecast?.notes ?? []),
    ...(options.outlook?.notes ?? []),
    ...(options.notes ?? []),
    ...unservedAreas(mission),
  ];
  if (before.dropped.length > 0)
    notes.push(`${before.dropped.length} of the given schedule's observations had to go. The changes say why.`);
  const waiting = waitingOrders(geometry, task, slots);
  return verifiedSchedule(mission, {
    revision: (schedule.revision ?? 0) + 1,
    issuedAt: formatTime(atMs),
    planner: plannerSettings(options).planner,
    forecast: forecast ? { forecaster: forecast.forecaster, newestFrame: formatTime(forecast.newestFrameMs) } : null,
    notes,
    ...(mission.groundStations && { uplinks: uplinksFor(mission, atMs, changes, assembled.deletions) }),
    ...(outcomes.length > 0 && { outcomes }),
    ...(waiting.length > 0 && { waiting }),
    ...assembled,
    changes,
  });
}

/** The third step: the revision, with what limits each satellite. */
export function conclude(
  geometry: MissionGeometry,
  schedule: ScheduleInput,
  options: ReviseOptions,
  input: ReplanInput,
  slots: readonly Slot[],
): Schedule {
  const revised = revisionOf(geometry, schedule, options, input, slots);
  return withBottlenecks(geometry, revised, input.task.valuation, options.atMs);
}

/** The next revision of a schedule, on a forecast. Its `changes` are empty if the planner found nothing to change. */
export async function revise(
  given: MissionGeometry,
  schedule: ScheduleInput,
  options: ReviseOptions,
): Promise<Schedule> {
  const geometry = withPassesOf(given, schedule.observations);
  const replanInput = replanInputOf(geometry, schedule, options);
  return conclude(geometry, schedule, options, replanInput, await decide(geometry, replanInput, options));
}

/** `revise` with the planner `search`, for a host that runs the rounds itself: first this, and then `finishRevision`. */
export function beginRevision(given: MissionGeometry, schedule: ScheduleInput, options: ReviseOptions): MissionSearch {
  const geometry = withPassesOf(given, schedule.observations);
  return searchFor(geometry, replanInputOf(geometry, schedule, options), options);
}

export function finishRevision(
  given: MissionGeometry,
  schedule: ScheduleInput,
  options: ReviseOptions,
  search: MissionSearch,
): Schedule {
  const geometry = withPassesOf(given, schedule.observations);
  return conclude(
    geometry,
    schedule,
    options,
    replanInputOf(geometry, schedule, options),
    slotsFound(geometry.problem, filledUp(search, true)),
  );
}
