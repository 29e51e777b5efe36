import { groupBy } from '../../mission/groups.ts';
import { overlapOf, unionOf } from '../../mission/intervals.ts';
import { orbitBudgetsOf } from '../../spacecraft/orbit-budgets.ts';
import { slewMs } from '../../spacecraft/turn-time.ts';
import type { Opportunity, Problem } from '../problem.ts';

/** Σ coefficient · x ≤ limit, over some opportunities. */
export interface Row {
  indices: number[];
  values: number[];
  limit: number;
}

type Fleet = Pick<Problem, 'crafts' | 'flights'>;

/** Stretches of time that begin closer together than this make nearly the same cut. */
const CUT_SPACING_MS = 30_000;
const LONGEST_CUT_MS = 900_000;

export function columnsBy<Key>(columns: readonly Opportunity[], keyOf: (column: Opportunity) => Key): number[][] {
  return [...groupBy(columns.keys(), (at) => keyOf(columns[at])).values()];
}

/** Some observations last no more than so many seconds in all, and so are no more than a whole number. */
function imagingRows(columns: readonly Opportunity[], indices: number[], seconds: number): Row[] {
  const values = indices.map((at) => columns[at].durationMs / 1000);
  const shortest = values.reduce((a, b) => Math.min(a, b));
  const count = { indices, values: indices.map(() => 1), limit: Math.floor(seconds / shortest + 1e-6) };
  return values.every((each) => each === shortest) ? [count] : [count, { indices, values, limit: seconds + 1e-6 }];
}

/** How far past its limit a row is. */
export function excessOf({ indices, values, limit }: Row, taken: ArrayLike<number>): number {
  let excess = -limit;
  for (let at = 0; at < indices.length; at++) excess += values[at] * taken[indices[at]];
  return excess;
}

/** Each target once (Eq. 7), and each orbit's memory and imaging energy (Eqs. 9 and 10). */
export function standingRows({ crafts }: Fleet, columns: readonly Opportunity[]): Row[] {
  const once = columnsBy(columns, ({ target }) => target).map((indices) => ({
    indices,
    values: indices.map(() => 1),
    limit: 1,
  }));
  const budgets = columnsBy(columns, ({ satellite, orbit }) => `${satellite} ${orbit}`).flatMap((indices) => {
    const craft = crafts[columns[indices[0]].satellite];
    const { memoryMB, energyJ } = orbitBudgetsOf(craft);
    const seconds = Math.min(
      craft.imagingMBs ? memoryMB / craft.imagingMBs : Infinity,
      craft.imagingW ? energyJ / craft.imagingW : Infinity,
    );
    return seconds < Infinity ? imagingRows(columns, indices, seconds) : [];
  });
  return [...once, ...budgets];
}

/** Observations whose windows lie inside a stretch of time must fit in it, with the least settling time between them. */
export function overfullStretches({ crafts }: Fleet, columns: readonly Opportunity[], taken: ArrayLike<number>): Row[] {
  const endOf = (at: number): number => columns[at].latestMs + columns[at].durationMs;
  return columnsBy(columns, ({ satellite }) => satellite).flatMap((own) => {
    const { slew, settling } = crafts[columns[own[0]].satellite];
    const settleMs = slew ? slewMs(slew, 0) : 1000 * settling[0].seconds;
    const used = own.filter((at) => taken[at] > 1e-6).sort((a, b) => endOf(a) - endOf(b));
    const worstNear = new Map<number, { fromMs: number; toMs: number; overMs: number }>();
    for (const fromMs of used.map((at) => columns[at].earliestMs)) {
      const key = Math.floor(fromMs / CUT_SPACING_MS);
      let busyMs = -settleMs;
      for (const at of used) {
        if (endOf(at) > fromMs + LONGEST_CUT_MS) break;
        if (columns[at].earliestMs < fromMs) continue;
        busyMs += taken[at] * (columns[at].durationMs + settleMs);
        const overMs = busyMs - (endOf(at) - fromMs);
        if (overMs > (worstNear.get(key)?.overMs ?? 100)) worstNear.set(key, { fromMs, toMs: endOf(at), overMs });
      }
    }
    return [...worstNear.values()].map(({ fromMs, toMs }) => {
      const indices = own.filter((at) => columns[at].earliestMs >= fromMs && endOf(at) <= toMs);
      return {
        indices,
        values: indices.map((at) => (columns[at].durationMs + settleMs) / 1000),
        limit: (toMs - fromMs + settleMs) / 1000,
      };
    });
  });
}

/** From any one orbit to any other, a satellite images no more than its storage holds and its contacts can send down. */
export function overfullStorage({ flights }: Fleet, columns: readonly Opportunity[], taken: ArrayLike<number>): Row[] {
  return columnsBy(columns, ({ satellite }) => satellite).flatMap((own) => {
    const flight = flights?.[columns[own[0]].satellite];
    if (!flight?.craft.storage) return [];
    const { storage, imagingMBs, downlinkMBs = 0 } = flight.craft;
    const contacts = unionOf(flight.contacts);
    const orbits = [...new Set(own.map((at) => columns[at].orbit))].sort((a, b) => a - b);
    return orbits.flatMap((first, from) => {
      const rows = orbits.slice(from).flatMap((last) => {
        const indices = own.filter((at) => columns[at].orbit >= first && columns[at].orbit <= last);
        const startMs = indices.reduce((least, at) => Math.min(least, columns[at].earliestMs), Infinity);
        const endMs = indices.reduce((most, at) => Math.max(most, columns[at].latestMs + columns[at].durationMs), 0);
        const contactMs = overlapOf(contacts, [{ startMs, endMs }]).reduce(
          (sum, each) => sum + each.endMs - each.startMs,
          0,
        );
        const seconds = (storage.capacityMB + (downlinkMBs * contactMs) / 1000) / imagingMBs;
        return imagingRows(columns, indices, seconds).map((row) => ({ row, excess: excessOf(row, taken) }));
      });
      const { row, excess } = rows.reduce((a, b) => (a.excess >= b.excess ? a : b));
      return excess > 1e-3 ? [row] : [];
    });
  });
}
