import type { Opportunity, Problem } from '../problem.ts';
import { overfullStorage, overfullStretches, type Row, standingRows } from './rows.ts';

/** A rule that is kept by charging for it: `price` for each unit of the row that an observation uses. */
export interface PricedRow extends Row {
  price: number;
}

export interface LinearBound {
  bound: number;
  /** The rules on targets, budgets and storage, at their dual prices. Those on time are not among them. */
  rows: PricedRow[];
}

const MOST_CUT_ROUNDS = 6;

/**
 * The optimum of a linear relaxation, in which observations may be fractional, turns cost only the shortest settling
 * time, and a battery never runs down. Undefined if HiGHS has none by the deadline.
 */
export async function linearBound(
  problem: Pick<Problem, 'crafts' | 'flights'>,
  columns: readonly Opportunity[],
  worths: Float64Array,
  deadlineMs: number,
): Promise<LinearBound | undefined> {
  // Its types describe the CommonJS build, whose default export sits one level deeper than the ES module's.
  const { default: load } = (await import('highs')) as unknown as { default: typeof import('highs').default };
  const highs = await load();
  const model = highs.createModel();
  try {
    model.options.set({ output_flag: false });
    // Worths are scaled to at most 1, since HiGHS's tolerances are absolute.
    const scale = worths.reduce((a, b) => Math.max(a, b));
    model.addVars(new Float64Array(columns.length), new Float64Array(columns.length).fill(1));
    for (const [at, worth] of worths.entries()) model.changeColCost(at, -worth / scale);

    const added: { row: Row; isOfTime: boolean }[] = [];
    let found: LinearBound | undefined;
    let [ofAmounts, ofTime]: Row[][] = [standingRows(problem, columns), []];
    for (let round = 0; round <= MOST_CUT_ROUNDS && ofAmounts.length + ofTime.length > 0; round++) {
      const leftS = (deadlineMs - performance.now()) / 1000;
      if (leftS <= 0) break;
      for (const rows of [ofTime, ofAmounts])
        for (const row of rows) {
          model.addRow(-highs.infinity, row.limit, { indices: row.indices, values: row.values });
          added.push({ row, isOfTime: rows === ofTime });
        }
      if (leftS < Infinity) model.options.set({ time_limit: leftS });
      model.run();
      if (model.getModelStatus() !== highs.constants.modelStatus.optimal) break;
      const { colValue: taken, rowDual } = model.getSolution();
      found = {
        bound: -model.getObjectiveValue() * scale * (1 + 1e-7),
        rows: added.flatMap(({ row, isOfTime }, at) =>
          isOfTime ? [] : [{ ...row, price: Math.max(0, -rowDual[at] * scale) }],
        ),
      };
      [ofAmounts, ofTime] = [overfullStorage(problem, columns, taken), overfullStretches(problem, columns, taken)];
    }
    return found;
  } finally {
    model.dispose();
  }
}
