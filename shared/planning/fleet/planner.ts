import type { Mission } from '../../mission/mission.ts';
import type { Bet, FixedImage, View } from '../../orders/order.ts';
import { orderAt } from '../../orders/orders.ts';
import type { Valuation } from '../../orders/valuation.ts';
import type { Spacecraft } from '../../spacecraft/spacecraft.ts';
import { cameraFinder, type Problem } from '../problem.ts';
import { fillWhole } from '../search/fill.ts';
import { type RunOptions, runSearch } from '../search/run.ts';
import { beginSearch, isSmall, LARGE_NODES, type Search } from '../search/search.ts';
import { FIXED } from '../search/search-space.ts';
import { aimedSlot, type Slot, slotOf, slotsByTarget } from '../timeline.ts';
import { addChoices, type Choices } from './choices.ts';
import { FLEET, type FleetData, isRealNode } from './fleet.ts';
import { layOut, type Origins } from './layout.ts';
import { Gaps } from './real/gaps.ts';
import { sharpen } from './real/sharpen.ts';

/** A search over a mission's orders. */
export type MissionSearch = Search<FleetData> & { origins: Origins };

/** What changes must earn. */
export interface Penalties {
  /** By the tier of the order. */
  usual: ReadonlyMap<number, number>;
  /** A shift is set against the lowest tier alone. */
  shift: number;
  /** For removing or moving an observation that later replans will see again: one from `fromMs` on, by satellite. */
  early?: { fromMs: readonly number[]; byTier: ReadonlyMap<number, number> };
}

/** What a search is asked to do. */
export interface SearchTask {
  mission: Mission;
  problem: Problem;
  fleet: readonly Spacecraft[];
  /** What is fixed, and the rest of the schedule to start from. Together they are feasible. */
  slots: readonly Slot[];
  /** The fixed observations of each target that has any. */
  fixedImages: ReadonlyMap<number, readonly FixedImage[]>;
  /** For each satellite, the time before which nothing may be added. */
  frozenUntilMs: readonly number[];
  valuation: Valuation;
  worthsOf(alternatives: readonly Bet[]): number[];
  /** A plan has nothing to change. */
  penalties?: Penalties;
  /** Given for a replan, which mends a good schedule. What starts before this time gets most of its work. */
  horizonEndMs?: number;
}

export interface Effort {
  seed: number;
  /** Multiplies the work. */
  effort: number;
}

/** The model's steps for each node. A small space gets more, since there the last fraction of a percent is within reach. */
const PLAN = { small: 40_000, other: 12_000, most: 2e8, heat: 1 };
const REPLAN = { small: 2000, other: 700, most: 4e7, heat: 0.5 };
/** What will be frozen soon gets more of a replan's work than what later replans will see again. */
const ATTENTION = { horizon: 6, later: 1 };

/** The opportunities of a target, cut to the starts that are still open. */
export function openPasses({ problem, frozenUntilMs }: SearchTask, index: number): View[] {
  const passes: View[] = [];
  for (const opportunity of problem.ofTarget[index]) {
    const { satellite, target, orbit, earliestMs, latestMs, durationMs, aim } = problem.opportunities[opportunity];
    const opensMs = Math.max(earliestMs, frozenUntilMs[satellite]);
    if (opensMs > latestMs) continue;
    passes.push({
      satellite,
      target,
      orbit,
      opportunity,
      aim,
      earliestMs: opensMs,
      latestMs,
      durationMs,
      heldMs: Number.NaN,
    });
  }
  return passes;
}

function choicesOf(task: SearchTask): Choices {
  const { mission, problem, valuation, worthsOf, horizonEndMs } = task;
  const { usual, early } = task.penalties ?? {};
  const cameraOf = cameraFinder(mission, problem);
  const heldOf = slotsByTarget(task.slots.filter(({ isFixed }) => !isFixed));
  const choices: Choices = { all: [], claimCount: 0, cellCount: 0 };
  for (const [target, { excluded, tier = 0 }] of mission.targets.entries()) {
    const [passes, held = [], fixed = []] = [
      openPasses(task, target),
      heldOf.get(target),
      task.fixedImages.get(target),
    ];
    if (excluded || passes.length + held.length === 0) continue;
    const candidates = orderAt(mission, target).candidates({ passes, held, fixed, valuation, worthsOf, cameraOf });
    const penalty = usual?.get(tier) ?? 0;
    addChoices(choices, candidates, tier, penalty, ({ satellite, earliestMs }) =>
      early && earliestMs >= early.fromMs[satellite] ? (early.byTier.get(tier) ?? 0) : penalty,
    );
  }
  if (horizonEndMs !== undefined)
    for (const choice of choices.all)
      choice.attention = choice.earliestMs <= horizonEndMs ? ATTENTION.horizon : ATTENTION.later;
  return choices;
}

export function beginMissionSearch(task: SearchTask, { seed, effort }: Effort): MissionSearch {
  const fixed = task.slots.filter(({ isFixed }) => isFixed);
  const shiftPenalty = task.penalties?.shift ?? 0;
  const { space, data, solution, origins } = layOut(task.problem, task.fleet, choicesOf(task), fixed, shiftPenalty);
  const { small, other, most, heat } = task.horizonEndMs === undefined ? PLAN : REPLAN;
  const attention = space.attention.reduce((sum, each) => sum + each, 0);
  const work = effort * Math.min(most, attention * (isSmall(space.claim.length) ? small : other));
  return { ...beginSearch(space, data, solution, { seed, work, heat }), origins };
}

export async function runMissionSearch(search: MissionSearch, options: RunOptions): Promise<MissionSearch> {
  // The worker is beside this file, as source or compiled.
  const worker = (): string => import.meta.url.replace(/planner(?=\.[jt]s$)/, 'worker');
  return { ...search, ...(await runSearch(search, FLEET, worker, options)) };
}

/** The best that a search has found, without the fixed observations. */
export function slotsFound(problem: Problem, search: MissionSearch): Slot[] {
  const { space, data, origins } = search;
  const { real } = data;
  const best = real
    ? sharpen(space, FLEET.model(data, space), new Gaps(real, space), search.best, ({ index }) =>
        isRealNode(data, space.firstNode[index]),
      )
    : search.best;
  function slotAt(node: number, startMs: number): Slot {
    const [opportunity, target] = [origins.opportunity[node], origins.target?.[node] ?? -1];
    const aim = origins.aims?.get(node) ?? problem.opportunities[opportunity]?.aim;
    if (!real || !aim) return slotOf(problem, { opportunity, startMs });
    const place = { opportunity, satellite: real.satellite[node], target, orbit: real.orbit[node], aim };
    return aimedSlot(problem, { ...place, startMs, endMs: startMs + space.duration[node] });
  }
  return best.flatMap(({ nodes, starts }) =>
    nodes.flatMap((node, at) => (space.claim[node] === FIXED ? [] : [slotAt(node, starts[at])])),
  );
}

/**
 * A search with a last fill of the whole, where its rounds can have left room unused. A large replan has so few rounds
 * that most orders never meet the pass that has just cleared, and a tier must get all the room of those below it.
 */
export function filledUp(search: MissionSearch, isReplan: boolean, deadlineMs = Infinity): MissionSearch {
  const { claim, tiers, tie } = search.space;
  if (!tiers && !tie && !(isReplan && claim.length > LARGE_NODES)) return search;
  return { ...search, best: fillWhole(search, FLEET, tiers ? Infinity : deadlineMs) };
}
