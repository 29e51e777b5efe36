import type { FrameArchive } from '../../clouds/archive.ts';
import type { Outlook } from '../../clouds/outlook/outlook.ts';
import type { Mission } from '../../mission/mission.ts';
import type { Schedule, ScheduleInput } from '../../mission/schedule.ts';
import { formatTime } from '../../mission/time.ts';
import { unservedAreas } from '../../mission/unserved-areas.ts';
import { orderAt } from '../../orders/orders.ts';
import { upperBound } from '../../planning/bound/bound.ts';
import {
  beginMissionSearch,
  filledUp,
  type MissionSearch,
  runMissionSearch,
  slotsFound,
} from '../../planning/fleet/planner.ts';
import { asExpected } from '../../planning/look-ahead.ts';
import { anneal } from '../../planning/paper/annealing/annealing.ts';
import { type Slot, slotOf } from '../../planning/timeline.ts';
import { appraise, assemble } from '../assemble.ts';
import { type CarriedOver, carryOver } from '../carry-over/carry-over.ts';
import { withPassesOf } from '../carry-over/held-passes.ts';
import { withBottlenecks } from '../explain/bottlenecks.ts';
import type { WeatherOption } from '../forecast/outlook.ts';
import { expectationsFor } from '../forecast/valuation.ts';
import { type MissionGeometry, prepare } from '../mission-geometry.ts';
import { checkPlannerFits, type PlannerOptions, plannerSettings, type Reporting } from '../options.ts';
import { knownOutcomes } from '../replan/outcomes.ts';
import { tidy, verifiedSchedule } from '../verified-schedule.ts';
import { bestShares, guaranteeOf, planValuation, scenariosFor, valuationForSearch } from './risk.ts';

export interface PlanOptions extends PlannerOptions, Reporting, WeatherOption {
  /** Frames older than the mission give each target its outlook, and show how clouds go together. */
  frames?: FrameArchive | undefined;
}

export interface ProactiveOptions extends PlannerOptions, Reporting {
  /** For a plan that takes over in flight: the observations that stay, and for each satellite when the plan may begin. */
  carried?: ScheduleInput | undefined;
  fromMs?: readonly number[] | undefined;
  /** For such a plan too: an outlook that is later than the mission's start. */
  outlook?: Outlook | undefined;
  /** For a trial run. `effort` leaves the paper's plan alone, so that its planners all start from the same one. */
  annealingEffort?: number | undefined;
}

/** The share of a time limit that is kept for the upper bound, which also gets what the search leaves. */
const BOUND_TIME_SHARE = 0.1;

/** The proactive, chance-constrained plan: revision 0. */
export async function plan(mission: Mission, options: PlanOptions = {}): Promise<Schedule> {
  checkPlannerFits(mission, options);
  return planProactively(await prepare(mission, options.frames, options), options);
}

interface Start {
  carriedOver: CarriedOver;
  fixed: Slot[];
  fromMs: readonly number[];
}

function startOf(geometry: MissionGeometry, { carried = { observations: [] }, fromMs }: ProactiveOptions): Start {
  const from = fromMs ?? geometry.mission.satellites.map(() => -Infinity);
  const carriedOver = carryOver(geometry, carried, from, carried.outcomes);
  return { carriedOver, fixed: carriedOver.slots.filter(({ isFixed }) => isFixed), fromMs: carriedOver.openMs };
}

export async function planProactively(given: MissionGeometry, options: ProactiveOptions): Promise<Schedule> {
  const geometry = withPassesOf(given, options.carried?.observations);
  const { mission, problem, clearProbabilities } = geometry;
  const { planner, seed, threads, timeLimitS = Infinity } = plannerSettings(options);
  const onProgress = (done: number): void => options.onProgress?.({ stage: 'Planning', done });
  const begunMs = performance.now();
  const start = startOf(geometry, options);
  const { carriedOver, fixed, fromMs } = start;
  if (planner === 'search') {
    const search = searchFrom(geometry, options, start);
    const leftS = (1 - BOUND_TIME_SHARE) * timeLimitS - (performance.now() - begunMs) / 1000;
    const deadlineMs = performance.now() + 1000 * leftS;
    const found = await runMissionSearch(search, { threads, timeLimitS: leftS, onProgress });
    const slots = slotsFound(problem, filledUp(found, false, deadlineMs));
    return concludeWithBound(geometry, options, carriedOver, slots, begunMs + 1000 * timeLimitS);
  }
  const stakes = {
    profits: mission.targets.map(({ profit }, target) => (carriedOver.isWanted[target] ? profit : 0)),
    clearProbabilities,
  };
  const placements = anneal({
    problem,
    stakes,
    fixed,
    fromMs,
    ...mission.planning,
    seed,
    effort: options.annealingEffort ?? 1,
    timeLimitS,
    onProgress,
  });
  return conclude(
    geometry,
    options,
    carriedOver,
    placements.map((placement) => slotOf(problem, placement)),
  );
}

/** The plan by `search`, for a host that runs the rounds itself: first this, and then `finishPlan`. */
export function beginPlan(given: MissionGeometry, options: ProactiveOptions): MissionSearch {
  const geometry = withPassesOf(given, options.carried?.observations);
  return searchFrom(geometry, options, startOf(geometry, options));
}

export async function finishPlan(
  given: MissionGeometry,
  options: ProactiveOptions,
  search: MissionSearch,
): Promise<Schedule> {
  const geometry = withPassesOf(given, options.carried?.observations);
  return concludeWithBound(
    geometry,
    options,
    startOf(geometry, options).carriedOver,
    slotsFound(geometry.problem, filledUp(search, false)),
  );
}

function searchFrom(
  geometry: MissionGeometry,
  options: ProactiveOptions,
  { carriedOver, fixed, fromMs }: Start,
): MissionSearch {
  const { mission, problem } = geometry;
  const { fleet, fixedImages } = carriedOver;
  const valuation = valuationForSearch(geometry, carriedOver, options);
  const task = { mission, problem, fleet, slots: fixed, fixedImages, frozenUntilMs: fromMs, valuation };
  return beginMissionSearch({ ...task, worthsOf: asExpected }, plannerSettings(options));
}

async function concludeWithBound(
  geometry: MissionGeometry,
  options: ProactiveOptions,
  carriedOver: CarriedOver,
  slots: readonly Slot[],
  endMs = -Infinity,
): Promise<Schedule> {
  const { mission, problem } = geometry;
  const {
    formatVersion,
    mission: name,
    revision,
    issuedAt,
    expectedProfit,
    ...rest
  } = conclude(geometry, options, carriedOver, slots);

  options.onProgress?.({ stage: 'Bounding the profit' });
  const valuation = planValuation(geometry, options);
  const shares = bestShares(geometry, valuation);
  const values = mission.targets.map(({ profit }, target) =>
    carriedOver.isWanted[target] ? profit * shares[target] : 0,
  );
  const appraisals = appraise(mission, carriedOver, slots, valuation);
  const chosen = [...appraisals.values()].reduce((sum, { expectedProfit }) => sum + expectedProfit, 0);
  const { effort, timeLimitS = Infinity } = plannerSettings(options);
  const deadlineMs = Math.max(endMs, performance.now() + 1000 * BOUND_TIME_SHARE * timeLimitS);
  const most = await upperBound(mission, problem, values, { knownWorth: chosen, effort, deadlineMs });
  const headroom = Math.max(0, most - chosen);
  const bound = expectedProfit + headroom;
  return {
    formatVersion,
    mission: name,
    revision,
    issuedAt,
    expectedProfit,
    upperBound: tidy(bound),
    gap: tidy(bound > 0 ? headroom / bound : 0),
    ...rest,
  };
}

function conclude(
  geometry: MissionGeometry,
  options: ProactiveOptions,
  carriedOver: CarriedOver,
  slots: readonly Slot[],
): Schedule {
  const { mission, problem } = geometry;
  const notes = problem.opportunities.length > 0 ? [] : ['No satellite can observe any target during the mission.'];
  notes.push(...(expectationsFor(geometry, options).outlook?.notes ?? []), ...unservedAreas(mission));
  for (const note of notes) options.warn?.(note);
  const isWasted = ({ target, startMs }: Slot): boolean =>
    carriedOver.fixedImages
      .get(target)
      ?.some((image) => image.startMs === startMs && orderAt(mission, target).isWasted(image)) ?? false;
  const fixed = carriedOver.slots.filter(({ isFixed, target }) => isFixed && target >= 0);
  const valuation = planValuation(geometry, options);
  const outcomes = options.carried ? knownOutcomes(mission, options.carried, Infinity) : [];
  const schedule = verifiedSchedule(mission, {
    revision: 0,
    issuedAt: formatTime(mission.startMs),
    guaranteedProfit: tidy(guaranteeOf(geometry, [...fixed.filter((slot) => !isWasted(slot)), ...slots], options)),
    scenarios: scenariosFor(mission, options),
    planner: plannerSettings(options).planner === 'search' ? 'search' : 'annealing',
    notes,
    ...(outcomes.length > 0 && { outcomes }),
    ...assemble(geometry, carriedOver, slots, valuation),
    changes: [],
  });
  return withBottlenecks(geometry, schedule, valuation);
}
