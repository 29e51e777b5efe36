import { markdownTable } from '../support.ts';
import { against, overSeeds, type Variant } from './backtest.ts';

/** With a lead of two hours, every decision is made on a long forecast. */
const LEADS: Record<string, Variant> = { '10 minutes': {}, '2 hours': { planning: { leadMinutes: 120 } } };
const FORECASTERS: Variant[] = [{ forecaster: 'persistence' }, {}, { forecaster: 'truth' }];

export async function run(dataDir: string): Promise<string> {
  const rows = [];
  for (const [label, lead] of Object.entries(LEADS)) {
    const profits: number[] = [];
    for (const choice of FORECASTERS)
      profits.push((await overSeeds(dataDir, 'caribbean', { ...lead, ...choice })).replanned);
    rows.push([label, ...profits.map((value) => against(value, profits[0]))]);
  }
  return `## What the forecast is worth\n\n${markdownTable(['Lead, on `caribbean`', '`persistence`', '`predrnn`', '`truth`'], rows)}`;
}
