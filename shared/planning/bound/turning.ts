import type { Mission } from '../../mission/mission.ts';
import { createEphemeris } from '../../orbit/ephemeris.ts';
import { createPropagator } from '../../orbit/propagator.ts';
import type { Opportunity } from '../problem.ts';
import { graphOf } from './graph.ts';
import { LeastTurns } from './least-turns.ts';
import type { LinearBound } from './linear.ts';
import { type Pass, passesOf, sizeOf, tickFor } from './passes.ts';
import { Paths } from './paths.ts';
import { excessOf } from './rows.ts';
import { lengthsOf } from './turn-times.ts';

export interface TurningSettings {
  /** What some schedule is known to earn. It says when to stop and how far to move the prices, and cannot make the bound wrong. */
  knownWorth: number;
  effort: number;
  deadlineMs: number;
}

/** Each turn gains up to a tick, so with a longer one than these the linear bound is about as good. */
const TICKS_MS = [500, 700, 1000, 1400, 2000];
/** What an effort of 1 pays for. Any other gets ticks, graphs and rounds in proportion. */
const USUAL = { tickMs: 1000, size: 18e6, rounds: 80 };
/** Graphs of this size take about 100 MB, and further rounds gain nothing. */
const MOST = { size: 40e6, rounds: 400 };
/** A gap this small is not worth the work. */
const CLOSE_ENOUGH = 0.01;
/** A step of the prices, as a multiple of Polyak's, in the first round and in the last. */
const STEP_SCALES = [0.5, 0.04];
/** A poor schedule must not make the steps too long. */
const WIDEST_GAP = 0.1;
/** How much of its last direction a price keeps. */
const MOMENTUM = 0.3;

/** The passes' graphs, on the finest tick that the effort pays for. Undefined if there is none, or no time. */
function pathsThrough(mission: Mission, passes: readonly Pass[], settings: TurningSettings): Paths[] | undefined {
  const mostSize = Math.min(MOST.size, USUAL.size * settings.effort);
  const tickMs = TICKS_MS.filter((wantedMs) => wantedMs * settings.effort >= USUAL.tickMs).find(
    (wantedMs) => passes.reduce((sum, pass) => sum + sizeOf(pass, tickFor(pass, wantedMs)), 0) <= mostSize,
  );
  if (tickMs === undefined) return undefined;
  const lengths = lengthsOf(mission);
  const paths: Paths[] = [];
  for (const pass of passes) {
    const turns = new LeastTurns(
      pass.satellite,
      createEphemeris(createPropagator(pass.satellite), pass),
      pass,
      lengths,
    );
    const graph = graphOf(mission, pass, turns, tickFor(pass, tickMs), settings.deadlineMs);
    if (!graph) return undefined;
    paths.push(new Paths(graph));
  }
  return paths;
}

/**
 * Lowers a linear bound by counting turns, through Lagrangian relaxation. Its rows are no longer enforced but priced:
 * an observation pays for what it uses of each, and the rows' limits are refunded at the same prices. Each pass's best
 * schedule is then a longest path, and any prices at all give a bound. Subgradient steps look for better ones.
 */
export function turningBound(
  mission: Mission,
  columns: readonly Opportunity[],
  worths: Float64Array,
  { bound, rows }: LinearBound,
  settings: TurningSettings,
): number {
  const { knownWorth, effort, deadlineMs } = settings;
  const isClose = (worth: number): boolean => knownWorth >= (1 - CLOSE_ENOUGH) * worth;
  const paths = isClose(bound) ? undefined : pathsThrough(mission, passesOf(mission, columns), settings);
  if (!paths) return bound;

  const prices = Float64Array.from(rows, ({ price }) => price);
  const directions = new Float64Array(rows.length);
  // A row of many observations swings further than a row of one, so its price moves less for each.
  const weights = rows.map(({ values, limit }) => 1 / (Math.max(values[0], limit) * values[0]));
  let least = Infinity;
  const rounds = Math.min(MOST.rounds, USUAL.rounds * effort);
  for (let round = 0; round < rounds && !isClose(least) && performance.now() < deadlineMs; round++) {
    const rewards = worths.slice();
    let total = 0;
    for (const [row, { indices, values, limit }] of rows.entries()) {
      total += prices[row] * limit;
      for (let at = 0; at < indices.length; at++) rewards[indices[at]] -= prices[row] * values[at];
    }
    const visits = new Float64Array(columns.length);
    for (const each of paths) total += each.longest(rewards, visits);
    least = Math.min(least, total * (1 + 1e-9));

    let squares = 0;
    for (const [at, row] of rows.entries()) {
      directions[at] = MOMENTUM * directions[at] + (1 - MOMENTUM) * excessOf(row, visits);
      if (prices[at] > 0 || directions[at] > 0) squares += weights[at] * directions[at] ** 2;
    }
    if (squares === 0) break;
    const scale = STEP_SCALES[0] * (STEP_SCALES[1] / STEP_SCALES[0]) ** (round / rounds);
    const step = (scale * Math.min(least - knownWorth, WIDEST_GAP * least)) / squares;
    for (let at = 0; at < rows.length; at++) prices[at] = Math.max(0, prices[at] + step * weights[at] * directions[at]);
  }
  return Math.min(bound, least);
}
