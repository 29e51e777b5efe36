import { type Distribution, meanCover, varianceOf } from './distribution.ts';
import { ALL_HOURS, type BySources, leadsRound } from './weights.ts';

// A spread says how far cover strays from what is expected: its variance, as a share of the most that a cover with
// that mean can have. At 1, every sky is a toss between clear and overcast. The better the sources foresee the
// weather, the less is left to stray, so each lead has a spread of its own, with a weather model and without.

/** Sums over past comparisons: of the squared errors, and of the most variance that the expected covers allowed. */
export interface Misses {
  squares: number;
  most: number;
}

/** The shares of the cover's variance that a place's climate and a model are believed to explain. */
const [CLIMATE_SHARE, MODEL_SHARE] = [0.1, 0.25];
/** The share that the newest frames explain falls to 1/e in this time. */
const MEMORY_HOURS = 4;
/** What is believed of a spread counts as much as this sum in `Misses.most`: some 150 comparisons. */
const PRIOR_STRENGTH = 25;
/** Even the newest frame is no surer than it would be this long after. */
const LEAST_HOURS = 0.25;
const LEAST_DOUBT = 0.02;

/** However the sources agree, past the nowcast no sky is sure. */
export const neverSure = (cover: number): number => Math.max(LEAST_DOUBT, Math.min(1 - LEAST_DOUBT, cover));

export const noMisses = (): Misses => ({ squares: 0, most: 0 });

export function addMiss(misses: Misses, expected: number, came: number): void {
  misses.squares += (came - expected) ** 2;
  misses.most += expected * (1 - expected);
}

/** What the sources explain of the region's usual variance is no longer left to stray. */
function priorAt(usual: Distribution, hours: number): BySources<number> {
  const [mean, variance] = [meanCover(usual), varianceOf(usual)];
  const spreadOf = (left: number): number => (left * variance) / (mean * (1 - mean) - (1 - left) * variance);
  const left = (1 - CLIMATE_SHARE) * (1 - Math.exp(-Math.max(LEAST_HOURS, hours) / MEMORY_HOURS));
  return { alone: spreadOf(left), withModel: spreadOf(left * (1 - MODEL_SHARE)) };
}

/**
 * The spreads at `ALL_HOURS`, given the misses at each of `LEAD_HOURS`. Where one lead has proved narrower than was
 * believed, so is the next believed to be.
 */
export function learntSpreads(misses: readonly BySources<Misses>[], usual: Distribution): BySources<number>[] {
  const ratios = { alone: 1, withModel: 1 };
  return ALL_HOURS.map((hours, at) => {
    const prior = priorAt(usual, hours);
    const learn = (kind: keyof typeof prior): number => {
      const { squares, most } = misses[at - 1]?.[kind] ?? noMisses();
      const spread = (squares + PRIOR_STRENGTH * prior[kind] * ratios[kind]) / (most + PRIOR_STRENGTH);
      ratios[kind] = spread / prior[kind];
      return spread;
    };
    return { alone: learn('alone'), withModel: learn('withModel') };
  });
}

/** Linear between the table's leads, and between no model and one that is wholly trusted. */
export function spreadAt(table: readonly BySources<number>[], hours: number, trust: number): number {
  const [lead, share] = leadsRound(hours);
  const [early, late] = [table[lead], table[lead + 1]].map(
    ({ alone, withModel }) => alone + trust * (withModel - alone),
  );
  return early + share * (late - early);
}
