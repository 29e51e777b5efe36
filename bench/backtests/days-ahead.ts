import { markdownTable } from '../support.ts';
import { against, backtest, overSeeds, profit } from './backtest.ts';

/** The bundled network was trained on three of these days. */
const FOUR_DAYS = { periods: 4, forecaster: 'flow' } as const;
const NO_WAITING = { planning: { waitHours: 0 } };

function table(title: string, rows: [label: string, trueProfit: number][], hindsight: number): string {
  const [[, base]] = rows;
  const cells = rows.map(([label, value]) => [
    label,
    against(value, base),
    `${((100 * value) / hindsight).toFixed(1)}%`,
  ]);
  return markdownTable([title, 'True profit', 'Of hindsight'], [...cells, ['Hindsight', profit(hindsight), '']]);
}

export async function europe(dataDir: string): Promise<string> {
  const informed = await backtest(dataDir, 'europe', { ...FOUR_DAYS, weather: 'europe', hindsight: true });
  const rows: [string, number][] = [
    ['Day by day', (await backtest(dataDir, 'europe', { ...FOUR_DAYS, ...NO_WAITING })).replanned],
    ['Waiting', (await backtest(dataDir, 'europe', FOUR_DAYS)).replanned],
    ['Waiting, with the weather model', informed.replanned],
  ];
  return `## Days ahead\n\n${table('`europe`', rows, informed.hindsight ?? 0)}`;
}

export async function orderBook(dataDir: string): Promise<string> {
  const waiting = await backtest(dataDir, 'order-book', { ...FOUR_DAYS, hindsight: true });
  const rows: [string, number][] = [
    ['Day by day', (await backtest(dataDir, 'order-book', { ...FOUR_DAYS, ...NO_WAITING })).replanned],
    ['Waiting', waiting.replanned],
  ];
  return `## Days ahead\n\n${table('`order-book`', rows, waiting.hindsight ?? 0)}`;
}

export async function retries(dataDir: string): Promise<string> {
  const rows = [];
  for (const maxCloudCover of [0.7, 0.2]) {
    const run = async (retryCloudy: boolean): Promise<number> =>
      (await overSeeds(dataDir, 'caribbean', { forecaster: 'flow', planning: { maxCloudCover, retryCloudy } }))
        .replanned;
    const without = await run(false);
    rows.push([`${100 * maxCloudCover}%`, profit(without), against(await run(true), without)]);
  }
  return `## Retries\n\n${markdownTable(['Cloud limit on `caribbean`', 'Without', 'With `retryCloudy`'], rows)}`;
}
