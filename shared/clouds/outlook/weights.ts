import { countUpTo } from '../../mission/sorted.ts';

/**
 * How far each source lies from the place's climate: the newest frame, the last day's frames, and the weather model.
 * The expected cover lies from the climate by their weighted sum.
 */
export type Departures = readonly [newest: number, recent: number, model: number];
export type Weights = Departures;

/** Something that is learnt twice: for where there is no weather model, and for where there is. */
export interface BySources<Learnt> {
  alone: Learnt;
  withModel: Learnt;
}

/** The weights at one lead. */
export type LeadWeights = BySources<Weights>;

/** The leads, in hours after the newest frame, at which weights are learnt. */
export const LEAD_HOURS = [1, 2, 3, 6, 12, 24, 48, 96];
/** By this lead the frames say nothing that the climate does not. */
const FORGOTTEN_HOURS = 192;
export const ALL_HOURS = [0, ...LEAD_HOURS, FORGOTTEN_HOURS];

/** A frame's clouds move off within hours, and a spell of weather lasts for a day or two. */
const [CLOUD_LIFE_HOURS, SPELL_HOURS, SPELL_WEIGHT] = [4, 36, 0.5];
/** Models' cloud correlates with what is seen by about a half. */
const MODEL_WEIGHT = 0.5;

/**
 * A prior weight counts as much as this sum of squared departures: some 160 comparisons with a frame. Neighbouring
 * places and hours share their weather, so that is about 16 independent ones, which settle a weight to ±0.25.
 */
const PRIOR_STRENGTH = 20;
/**
 * This much of what one lead has learnt is believed of the next, whose own evidence comes later. The frames' skill
 * fades within hours, but a model that is good at one lead is as good at the next.
 */
const CARRIED_SHARES: Weights = [0.5, 0.5, 1];

function priorAt(hours: number): LeadWeights {
  const isForgotten = hours >= FORGOTTEN_HOURS;
  const newest = isForgotten ? 0 : Math.exp(-hours / CLOUD_LIFE_HOURS);
  const recent = isForgotten ? 0 : (1 - newest) * SPELL_WEIGHT * Math.exp(-hours / SPELL_HOURS);
  const model = (1 - newest) * MODEL_WEIGHT;
  return { alone: [newest, recent, 0], withModel: [newest * (1 - model), recent * (1 - model), model] };
}

/** The sums of a least-squares fit: for each source, its products with the three departures and with what came. */
export type Evidence = number[][];

export const noEvidence = (): Evidence => [0, 1, 2].map(() => [0, 0, 0, 0]);

/** Counts one comparison. `came` is how far the true cover lay from the climate. */
export function addEvidence(evidence: Evidence, departures: Departures, came: number): void {
  for (let row = 0; row < 3; row++) {
    for (let column = 0; column < 3; column++) evidence[row][column] += departures[row] * departures[column];
    evidence[row][3] += departures[row] * came;
  }
}

const each = (weightOf: (source: number) => number): Weights => [weightOf(0), weightOf(1), weightOf(2)];

/** Ridge regression toward the prior, one weight at a time. No source may count against itself. */
function fitted(evidence: Evidence, prior: Weights): Weights {
  const weights: [number, number, number] = [...prior];
  for (let round = 0; round < 100; round++) {
    for (const [source, sums] of evidence.entries()) {
      const others = weights.reduce((sum, weight, other) => (other === source ? sum : sum + weight * sums[other]), 0);
      const best = (sums[3] - others + PRIOR_STRENGTH * prior[source]) / (sums[source] + PRIOR_STRENGTH);
      weights[source] = Math.max(0, best);
    }
  }
  return weights;
}

/** The weights from lead 0 to the last, given the evidence at each of `LEAD_HOURS`. */
export function learntWeights(evidence: readonly BySources<Evidence>[]): LeadWeights[] {
  const table = [priorAt(0)];
  for (const [lead, hours] of LEAD_HOURS.entries()) {
    const [prior, priorBefore, before] = [priorAt(hours), priorAt(ALL_HOURS[lead]), table[lead]];
    const learn = (kind: keyof LeadWeights): Weights =>
      fitted(
        evidence[lead][kind],
        each(
          (source) => prior[kind][source] + CARRIED_SHARES[source] * (before[kind][source] - priorBefore[kind][source]),
        ),
      );
    table.push({ alone: learn('alone'), withModel: learn('withModel') });
  }
  return [...table, { alone: [0, 0, 0], withModel: [0, 0, table[LEAD_HOURS.length].withModel[2]] }];
}

/** The last of `ALL_HOURS` before a lead, and the lead's share of the way to the next. The ends hold. */
export function leadsRound(hours: number): [lead: number, share: number] {
  const within = Math.max(0, Math.min(FORGOTTEN_HOURS, hours));
  const lead = Math.min(countUpTo(ALL_HOURS, within), ALL_HOURS.length - 1) - 1;
  return [lead, (within - ALL_HOURS[lead]) / (ALL_HOURS[lead + 1] - ALL_HOURS[lead])];
}

/** Linear between the table's leads. */
export function weightsAt(table: readonly LeadWeights[], hours: number): LeadWeights {
  const [lead, share] = leadsRound(hours);
  const between = (kind: keyof LeadWeights): Weights =>
    each((source) => table[lead][kind][source] * (1 - share) + table[lead + 1][kind][source] * share);
  return { alone: between('alone'), withModel: between('withModel') };
}
