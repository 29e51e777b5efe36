import { DAY_MS, HOUR_MS } from '../../mission/time.ts';
import type { Bet, FixedImage } from '../../orders/order.ts';
import { orderAt } from '../../orders/orders.ts';
import { turnsOf } from '../../orders/repeat.ts';
import type { Valuation } from '../../orders/valuation.ts';
import type { ReplanTask } from '../replanning.ts';
import { createCapacity, priceOf, type Supply, type Workload } from './capacity.ts';
import { choiceAt, type Stakes, stakesOf } from './foresight.ts';
import type { LaterPasses, Pass } from './later-passes.ts';

/** What orders can expect of the passes to come, given the clouds and each other. */
export interface LaterChances {
  /** The share of its profit that an order can expect from later periods, if it is left open at a time in this one. */
  laterShare(target: number, startMs: number): number;
  /** What a pass is expected to earn over that, if a forecast of some skill is still to come before it freezes. */
  gainOf(bet: Bet, stillToLearn: number): number;
  /** The profit that one more observation on a pass would push out. */
  priceOf(pass: Pass): number;
}

export interface ChancesTask extends Workload, Pick<ReplanTask, 'frozenUntilMs' | 'isWanted'> {
  valuation: Pick<Valuation, 'prospect'>;
  later: LaterPasses | undefined;
  fixedImages: ReadonlyMap<number, readonly FixedImage[]>;
  /** Of the last forecast before a pass freezes. */
  skill: number;
}

/** Passes over a target within this time see the same clouds, and so are one chance. */
const SAME_SKY_MS = 3 * HOUR_MS;
/** A chance is priced on no more of its passes than this. */
const MOST_PASSES = 4;
/** Profit keeps this much of its worth for each day that it is put off: customers wait, and satellites fail. */
const DAILY_WORTH = 0.98;
/** The prices are corrected so many times, at first by this share of an observation's mean profit. */
const [ROUNDS, FIRST_STEP] = [24, 0.25];

/** One sky over a target, with what each of its passes would draw on. */
interface Chance {
  timeMs: number;
  stakes: Stakes;
  passes: Supply[][];
}

/** An order, or one turn of a repeated order, that is still to be served. */
interface Need {
  profit: number;
  images: number;
  chances: Chance[];
  laterShare: number;
}

/** Some passes in order of time, in groups that share a sky. None reaches across `endMs`. */
function bySky(passes: readonly Pass[], endMs: number): Pass[][] {
  const groups: Pass[][] = [];
  for (const pass of passes) {
    const firstMs = groups.at(-1)?.[0].earliestMs ?? -Infinity;
    if (pass.earliestMs - firstMs > SAME_SKY_MS || (firstMs < endMs && pass.earliestMs >= endMs)) groups.push([]);
    groups[groups.length - 1].push(pass);
  }
  return groups;
}

/** A target's needs, by their turns. An order that does not repeat has the one turn 0. */
function needsOf(task: ChancesTask, index: number, passes: Pass[], suppliesOf: (pass: Pass) => Supply[]) {
  const { mission, valuation, skill } = task;
  const [target, order] = [mission.targets[index], orderAt(mission, index)];
  const turns = turnsOf(mission, target);
  const mayRetry = mission.planning.retryCloudy || !!target.geometry;
  const takenTurns = (task.fixedImages.get(index) ?? [])
    .filter((image) => !mayRetry || !order.isWasted(image))
    .map(({ startMs }) => turns.at(startMs));
  const served = new Set(target.repeat && !target.geometry ? takenTurns : []);
  /** An area asks only for the strips that it still lacks. */
  function newNeed(turn: number): Need {
    const strips = target.geometry ? takenTurns.filter((each) => each === turn).length : 0;
    const images = Math.max(1, order.imagesPerProfit - strips);
    return { profit: target.profit * (images / order.imagesPerProfit), images, chances: [], laterShare: 0 };
  }
  const needs = new Map<number, Need>();
  const inOrder = passes.sort((a, b) => a.earliestMs - b.earliestMs);
  for (const group of bySky(inOrder, mission.endMs)) {
    const timeMs = group[group.length >> 1].earliestMs;
    const turn = turns.at(timeMs);
    if (served.has(turn)) continue;
    const { expectedProfit, clearChance } = valuation.prospect(index, timeMs);
    // Each target begins at another pass, so that a large fleet's satellites all get their part of the demand.
    const some = Array.from(
      { length: Math.min(MOST_PASSES, group.length) },
      (_, at) => group[(index + at) % group.length],
    );
    const stakes = stakesOf(expectedProfit / target.profit, clearChance, skill, mayRetry);
    const need = needs.get(turn) ?? newNeed(turn);
    need.chances.push({ timeMs, stakes, passes: some.map(suppliesOf) });
    needs.set(turn, need);
  }
  return needs;
}

/** Works back from an order's last chance to find when it is best taken at today's prices, and adds its demand. */
function plan(need: Need, endMs: number): void {
  const { profit, images, chances } = need;
  const choices = [];
  let share = 0;
  need.laterShare = 0;
  for (let at = chances.length - 1; at >= 0; at--) {
    const { timeMs, stakes, passes } = chances[at];
    const price = Math.min(...passes.map(priceOf));
    const choice = choiceAt(stakes, share, (price * images) / profit);
    choices[at] = { choice, cheapest: passes.filter((supplies) => priceOf(supplies) === price) };
    share += choice.gain;
    if (timeMs < endMs) continue;
    share *= DAILY_WORTH ** Math.max(0, (timeMs - (chances[at - 1]?.timeMs ?? endMs)) / DAY_MS);
    need.laterShare = share;
  }
  let stillOpen = 1;
  for (const { choice, cheapest } of choices) {
    for (const supplies of cheapest)
      for (const supply of supplies) supply.demand += (stillOpen * choice.taken * images) / cheapest.length;
    stillOpen *= 1 - choice.ended;
  }
}

/** Raises the price of whatever is asked for more than it can give, until the orders have spread over their chances. */
function settlePrices(needs: readonly Need[], supplies: readonly Supply[], endMs: number): void {
  const sum = (field: 'profit' | 'images'): number => needs.reduce((total, need) => total + need[field], 0);
  const meanProfit = sum('profit') / sum('images');
  for (let round = 0; round < ROUNDS; round++) {
    for (const need of needs) plan(need, endMs);
    const step = (FIRST_STEP * meanProfit) / (1 + round / 3);
    for (const supply of supplies) {
      const excess = supply.demand > 0 ? Math.min(2, supply.demand / supply.observations - 1) : -1;
      supply.price = Math.max(0, supply.price + step * excess);
      supply.demand = 0;
    }
  }
}

/** Prices every pass from now to the last that an order may wait for, and values each order's later chances net of that. */
export function laterChancesOf(task: ChancesTask): LaterChances {
  const { mission, problem, later, frozenUntilMs, isWanted, skill } = task;
  const { supplies, suppliesOf } = createCapacity(task, later?.standsFor ?? 1);
  const passes = mission.targets.map((): Pass[] => []);
  for (const pass of problem.opportunities)
    if (pass.latestMs >= frozenUntilMs[pass.satellite]) passes[pass.target].push(pass);
  for (const pass of later?.passes ?? []) passes[pass.target].push(pass);
  const needs = mission.targets.map(({ profit, excluded, repeat }, index) =>
    profit > 0 && (isWanted[index] || (repeat && !excluded))
      ? needsOf(task, index, passes[index], suppliesOf)
      : undefined,
  );
  settlePrices(
    needs.flatMap((own) => [...(own?.values() ?? [])]),
    supplies,
    mission.endMs,
  );

  const laterShare = (target: number, startMs: number): number =>
    needs[target]?.get(turnsOf(mission, mission.targets[target]).at(startMs))?.laterShare ?? 0;
  return {
    laterShare,
    priceOf: (pass) => priceOf(suppliesOf(pass)) * orderAt(mission, pass.target).imagesPerProfit,
    gainOf({ target, earliestMs, expectedProfit, clearChance }, stillToLearn) {
      const [{ profit }, share] = [mission.targets[target], laterShare(target, earliestMs)];
      if (share === 0) return expectedProfit;
      const stakes = stakesOf(expectedProfit / profit, clearChance, skill * stillToLearn, mission.planning.retryCloudy);
      return profit * choiceAt(stakes, share, 0).gain;
    },
  };
}
