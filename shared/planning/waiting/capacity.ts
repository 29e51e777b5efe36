import { keepsImages, type Mission } from '../../mission/mission.ts';
import { DAY_MS, type Interval, SECOND_MS } from '../../mission/time.ts';
import { transitionMs } from '../../spacecraft/paper.ts';
import { slewMs } from '../../spacecraft/turn-time.ts';
import type { Pass } from './later-passes.ts';

/** Something that orders compete for: a few minutes of a satellite's time, an orbit's budgets or a day's downlink. */
export interface Supply {
  /** How many observations of the usual length it allows. */
  observations: number;
  /** The profit that one more observation would push out. */
  price: number;
  /** How many observations are expected to ask for it at that price. */
  demand: number;
}

/** What a fleet's capacity is judged by. */
export interface Workload {
  mission: Mission;
  /** The mission's own passes, and the contacts of each satellite that has any. */
  problem: {
    opportunities: readonly Pass[];
    flights?: readonly ({ contacts: readonly Interval[] } | undefined)[] | undefined;
  };
  /** For each satellite, the most observations in a day, if more is known of that than its limits tell. */
  dailyAllowances?: readonly number[];
}

/** The turn between two observations in a busy pass. */
const USUAL_TURN = { rollDeg: 12, pitchDeg: 8 };
/** Neighbouring targets share their clouds, so only this much of a satellite's time is spent where it is wanted. */
const USEFUL_SHARE = 0.8;

/** For each satellite, how long its opportunities stay open on average. */
function meanSlacksMs({ mission, problem }: Workload): number[] {
  const sums = mission.satellites.map(() => ({ slackMs: 0, count: 0 }));
  for (const { satellite, earliestMs, latestMs } of problem.opportunities) {
    sums[satellite].slackMs += latestMs - earliestMs;
    sums[satellite].count++;
  }
  return sums.map(({ slackMs, count }) => slackMs / Math.max(1, count));
}

/** For one satellite: the lengths of time into which its day is cut, each with the observations that it allows. */
function limitsOf(
  { mission, problem: { flights }, dailyAllowances }: Workload,
  index: number,
  imagingS: number,
  slackMs: number,
) {
  const craft = mission.satellites[index];
  const { slew, storage, battery, imagingMBs, imagingW, downlinkMBs = 0 } = craft;
  const turnDeg = USUAL_TURN.rollDeg + USUAL_TURN.pitchDeg;
  const turnMs = slew ? slewMs(slew, turnDeg) : transitionMs(craft, { rollDeg: 0, pitchDeg: 0 }, USUAL_TURN);
  const eachMs = imagingS * SECOND_MS + turnMs;
  const windowMs = eachMs + slackMs;

  const sizeMB = imagingS * imagingMBs;
  const inOrbit = Math.min(
    (storage?.capacityMB ?? craft.memoryMB) / sizeMB,
    battery ? Infinity : craft.energyJ / (imagingS * imagingW + turnDeg * craft.slewJPerDeg),
  );
  const contactMs = flights?.[index]?.contacts.reduce((sum, { startMs, endMs }) => sum + endMs - startMs, 0) ?? 0;
  const sentMB = (downlinkMBs * contactMs * DAY_MS) / (mission.endMs - mission.startMs) / SECOND_MS;
  const inDay = Math.min(keepsImages(craft) ? sentMB / sizeMB : Infinity, dailyAllowances?.[index] ?? Infinity);
  return [
    { lengthMs: windowMs, observations: (USEFUL_SHARE * windowMs) / eachMs },
    { lengthMs: DAY_MS / craft.elements.meanMotionRevDay, observations: inOrbit },
    { lengthMs: DAY_MS, observations: inDay },
  ].filter(({ observations }) => observations < Infinity);
}

/** A rough account of what a fleet can take, in this period and in later ones like it. */
export function createCapacity(workload: Workload, laterStandsFor: number) {
  const { mission } = workload;
  const imagingS = mission.targets.reduce((sum, { durationS }) => sum + durationS, 0) / mission.targets.length;
  const limits = meanSlacksMs(workload).map((slackMs, index) => limitsOf(workload, index, imagingS, slackMs));
  const ledgers = limits.map((own) => own.map(() => new Map<number, Supply>()));
  const supplies: Supply[] = [];

  /** Those that an observation on a pass draws on. */
  function suppliesOf({ satellite, earliestMs, latestMs }: Omit<Pass, 'target'>): Supply[] {
    const sinceEndMs = (earliestMs + latestMs) / 2 - mission.endMs;
    return limits[satellite].map(({ lengthMs, observations }, kind) => {
      const [ledger, stretch] = [ledgers[satellite][kind], Math.floor(sinceEndMs / lengthMs)];
      let supply = ledger.get(stretch);
      if (!supply) {
        supply = { observations: observations * (stretch < 0 ? 1 : laterStandsFor), price: 0, demand: 0 };
        ledger.set(stretch, supply);
        supplies.push(supply);
      }
      return supply;
    });
  }
  return { supplies, suppliesOf };
}

export function priceOf(supplies: readonly Supply[]): number {
  let sum = 0;
  for (const { price } of supplies) sum += price;
  return sum;
}
