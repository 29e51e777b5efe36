import type { Mission } from '../../mission/mission.ts';
import { shortlistSpanMs } from '../../orbit/shortlist.ts';
import { orderAt } from '../../orders/orders.ts';
import type { Problem } from '../problem.ts';
import { linearBound } from './linear.ts';
import { type TurningSettings, turningBound } from './turning.ts';

/** Past this, HiGHS takes longer than the search, and the sum over the targets stands as the bound. */
const MOST_COLUMNS = 50_000;

/**
 * No feasible schedule is worth more than this, given each target's value. It is the best of three bounds that the
 * effort and the deadline allow: the sum over the targets, a linear relaxation, and one that counts turns too.
 * A stereo set is taken to cost one image. Any other order of many images is taken to earn all that it can, at no cost
 * to the others.
 */
export async function upperBound(
  mission: Mission,
  problem: Problem,
  values: readonly number[],
  { knownWorth = 0, effort = 1, deadlineMs = Infinity }: Partial<TurningSettings> = {},
): Promise<number> {
  const isOnce = mission.targets.map((_, target) => ['point', 'stereo'].includes(orderAt(mission, target).kind));
  let [ofPoints, ofOthers] = [0, 0];
  for (const [target, { length }] of problem.ofTarget.entries()) {
    if (length === 0) continue;
    if (isOnce[target]) ofPoints += values[target];
    else ofOthers += values[target] * orderAt(mission, target).mostTimes;
  }

  const columns = problem.opportunities.filter(({ target }) => isOnce[target] && values[target] > 0);
  // A schedule may use passes that a shortlist leaves out, so no bound may rest on their absence.
  if (columns.length === 0 || columns.length > MOST_COLUMNS || shortlistSpanMs(mission) > 0) return ofOthers + ofPoints;
  const worths = Float64Array.from(columns, ({ target }) => values[target]);
  const linear = await linearBound(problem, columns, worths, deadlineMs);
  if (!linear) return ofOthers + ofPoints;
  const settings = { knownWorth: knownWorth - ofOthers, effort, deadlineMs };
  return ofOthers + Math.min(ofPoints, turningBound(mission, columns, worths, linear, settings));
}
