import calibration from '#models/outlook.json' with { type: 'json' };

/** The chance of each class of cover, from wholly clear to wholly overcast. The chances sum to 1. */
export type Distribution = readonly number[];

/** Cover is even within a class. The first and last have no width: wholly clear and wholly overcast. */
const EDGES: readonly number[] = calibration.edges;
export const MIDDLES = EDGES.slice(1).map((edge, at) => (EDGES[at] + edge) / 2);
export const CLASSES = MIDDLES.length;

/** Summing pixel weights leaves an error of about 1e-16, which must not tip a cover into the next class. */
const ROUNDING = 1e-12;

export function classOf(cover: number): number {
  return cover >= 1 - ROUNDING ? CLASSES - 1 : EDGES.findIndex((edge, at) => at > 0 && cover <= edge + ROUNDING) - 1;
}

export function certainly(cover: number): Distribution {
  const own = classOf(cover);
  return MIDDLES.map((_, at) => (at === own ? 1 : 0));
}

export function fromOdds(odds: readonly number[]): Distribution {
  const total = odds.reduce((sum, each) => sum + each, 0);
  return odds.map((each) => each / total);
}

export function meanCover(chances: Distribution): number {
  return chances.reduce((sum, chance, at) => sum + chance * MIDDLES[at], 0);
}

export function varianceOf(chances: Distribution): number {
  return chances.reduce((sum, chance, at) => sum + chance * MIDDLES[at] ** 2, 0) - meanCover(chances) ** 2;
}

/** What an image is likely to be worth. */
export interface ImageOdds {
  /** The chance that the true cover is within the limit. */
  usableChance: number;
  /** The expected share of the target's profit: 1 − δ where the true cover is within the limit, else 0. */
  expectedShare: number;
}

export function imageOdds(chances: Distribution, limit: number): ImageOdds {
  let [total, usable, earned] = [0, 0, 0];
  for (let at = 0; at < CLASSES; at++) {
    const [from, to] = [EDGES[at], EDGES[at + 1]];
    const within = limit >= to ? 1 : limit <= from ? 0 : (limit - from) / (to - from);
    total += chances[at];
    usable += chances[at] * within;
    earned += chances[at] * within * (1 - (from + Math.min(to, limit)) / 2);
  }
  return { usableChance: usable / total, expectedShare: earned / total };
}

/** A share of the way from one distribution to another. */
export function mixed(from: Distribution, to: Distribution, share: number): Distribution {
  return from.map((chance, at) => chance + (to[at] - chance) * share);
}

/**
 * Weighs in evidence for more cloud, or with a negative `pull` for less. The mean moves by about `pull` times the
 * variance, so a sure distribution hardly moves.
 */
export function tilted(chances: Distribution, pull: number): Distribution {
  return pull === 0 ? chances : fromOdds(chances.map((chance, at) => chance * Math.exp(pull * MIDDLES[at])));
}
