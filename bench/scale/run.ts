import { fileURLToPath } from 'node:url';
import { markdownTable, node } from '../support.ts';
import type { CASES, Figures } from './cases.ts';

const measure = (dataDir: string, name: keyof typeof CASES, size = 0): Promise<Figures> =>
  node(fileURLToPath(new URL('child.ts', import.meta.url)), [dataDir, name, String(size)]) as Promise<Figures>;

const shown = (value: number, digits = 0): string =>
  value.toLocaleString('en-US', { minimumFractionDigits: digits, maximumFractionDigits: digits });

export async function scale(dataDir: string): Promise<string> {
  const missions = { world: '`world`', simpleFleet: '`world-large`', realFleet: '`world-large`, with real spacecraft' };
  const rows: string[][] = [];
  for (const [name, label] of Object.entries(missions)) {
    const { windows, observations, planS, replanS, peakMB } = await measure(dataDir, name as keyof typeof missions);
    rows.push([
      label,
      shown(windows),
      shown(observations),
      `${shown(planS)} s`,
      `${shown(replanS, 1)} s`,
      `${shown(peakMB)} MB`,
    ]);
  }
  return `## Scale\n\n${markdownTable(['Mission', 'Windows weighed', 'Observations', 'Plan', 'Forecast and replan', 'Peak memory'], rows)}`;
}

export async function shortlist(dataDir: string): Promise<string> {
  const rows: string[][] = [];
  for (const minutes of [0, 10, 30, 120])
    rows.push([String(minutes), shown((await measure(dataDir, 'span', minutes)).trueProfit, 1)]);
  return `## The shortlist\n\n${markdownTable(['`shortlistMinutes`', 'True profit'], rows)}`;
}

export async function growth(dataDir: string): Promise<string> {
  const rows: string[][] = [];
  for (const [name, size] of [
    ['orders', 600],
    ['periods', 1],
    ['revisions', 10],
  ] as const) {
    const [small, large] = [await measure(dataDir, name, size), await measure(dataDir, name, 10 * size)];
    const grown = (field: string, unit: string): string =>
      `${shown(small[field])} to ${shown(large[field])} ${unit}: ${shown(large[field] / small[field], 1)}×`;
    rows.push([`${shown(size)} to ${shown(10 * size)} ${name}`, grown('cpuSeconds', 's'), grown('peakMB', 'MB')]);
  }
  return `## Growth\n\n${markdownTable(['From', 'Processor time', 'Peak memory'], rows)}`;
}
