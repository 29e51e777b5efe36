import { type Distribution, fromOdds, MIDDLES, mixed } from './distribution.ts';

/** The weights on a cover's distance from the mean, and on its square, in the logarithm of a bell curve. */
type Bell = readonly [pull: number, bend: number];

const [MEAN_STEPS, SPREAD_STEPS] = [20, 10];
/** Keeps the bell finite where the usual distribution has too few classes to give what is asked. */
const STIFFNESS = 1e-5;
const [MOST_ROUNDS, LEAST_SHARE, CLOSE_ENOUGH] = [40, 1e-6, 1e-5];

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** `usual` times a bell curve, which Newton's method moves and narrows until the mean and the variance are right. */
function withMoments(usual: Distribution, mean: number, variance: number): Distribution {
  const offs = MIDDLES.map((cover) => cover - mean);
  const excesses = offs.map((off) => off ** 2 - variance);
  const oddsOf = ([pull, bend]: Bell): number[] =>
    usual.map((chance, at) => chance && chance * Math.exp(pull * offs[at] + bend * excesses[at]));
  /** Convex, and least where both moments are right. */
  function costOf(bell: Bell): number {
    const total = sum(oddsOf(bell));
    return total > 0 ? Math.log(total) + (STIFFNESS * Math.hypot(...bell) ** 2) / 2 : Infinity;
  }

  let bell: Bell = [0, 0];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const chances = fromOdds(oddsOf(bell));
    const average = (values: number[]): number => sum(values.map((value, at) => value * chances[at]));
    const covariance = (one: number[], other: number[]): number =>
      average(one.map((value, at) => value * other[at])) - average(one) * average(other);
    const [pull, bend]: Bell = bell;
    const [u, v] = [average(offs) + STIFFNESS * pull, average(excesses) + STIFFNESS * bend];
    if (Math.hypot(u, v) < CLOSE_ENOUGH) break;
    const [a, c] = [offs, excesses].map((values) => covariance(values, values) + STIFFNESS);
    const b = covariance(offs, excesses);
    const moved = (share: number): Bell => [
      pull - (share * (c * u - b * v)) / (a * c - b * b),
      bend - (share * (a * v - b * u)) / (a * c - b * b),
    ];
    let share = 1;
    while (share >= LEAST_SHARE && !(costOf(moved(share)) <= costOf(bell))) share /= 2;
    if (share < LEAST_SHARE) break;
    bell = moved(share);
  }
  return fromOdds(oddsOf(bell));
}

function stepOf(value: number, steps: number): [step: number, share: number] {
  const position = Math.max(0, Math.min(1, value)) * steps;
  const step = Math.min(steps - 1, Math.floor(position));
  return [step, position - step];
}

/**
 * For any mean cover and spread, the distribution that has them and is most like a usual one. So half cover is a thin
 * sheet in one region, and a toss between clear and overcast in another.
 */
export function shapedLike(usual: Distribution): (mean: number, spread: number) => Distribution {
  const solved: Distribution[] = [];
  function node(meanStep: number, spreadStep: number): Distribution {
    const [mean, at] = [meanStep / MEAN_STEPS, meanStep * (SPREAD_STEPS + 1) + spreadStep];
    solved[at] ??= withMoments(usual, mean, (mean * (1 - mean) * spreadStep) / SPREAD_STEPS);
    return solved[at];
  }
  return (mean, spread) => {
    const [[row, up], [column, across]] = [stepOf(mean, MEAN_STEPS), stepOf(spread, SPREAD_STEPS)];
    const inRow = (own: number): Distribution => mixed(node(own, column), node(own, column + 1), across);
    return mixed(inRow(row), inRow(row + 1), up);
  };
}
