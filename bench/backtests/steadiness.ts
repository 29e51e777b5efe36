import { markdownTable } from '../support.ts';
import { against, overSeeds, profit } from './backtest.ts';

/** 1% of a `caribbean` target's mean profit, which is the default's least for every change. */
const SMALL_PENALTY = 0.054;

export async function run(dataDir: string): Promise<string> {
  const small = await overSeeds(dataDir, 'caribbean', { planning: { changePenalty: SMALL_PENALTY } });
  const usual = await overSeeds(dataDir, 'caribbean');
  const rows = [small, usual].map((each) => [
    each === small ? SMALL_PENALTY : 'The default',
    against(each.replanned, small.replanned),
    each.profits.map(profit).join(', '),
    Math.round(each.changes),
  ]);
  return `## Steadiness\n\n${markdownTable(['`changePenalty` on `caribbean`', 'True profit', 'With each seed', 'Changes in the day'], rows)}`;
}
