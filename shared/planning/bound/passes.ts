import type { Mission, Satellite } from '../../mission/mission.ts';
import { partitionPoint } from '../../mission/sorted.ts';
import type { Interval } from '../../mission/time.ts';
import type { Opportunity } from '../problem.ts';
import { columnsBy } from './rows.ts';
import { quickestTurnMs, wideTurnMs } from './turn-times.ts';

/** Some of one satellite's windows, too far in time from the rest for a turn to tie them. */
export interface Pass extends Interval {
  satellite: Satellite;
  /** In the order in which they open. */
  windows: Opportunity[];
  /** Where each of them is among the bound's columns. */
  columns: number[];
  /** After a pause this long, any window is taken to be in reach. */
  pauseMs: number;
}

const WORK_OF_ATTITUDES = 10;

export function passesOf({ satellites }: Mission, columns: readonly Opportunity[]): Pass[] {
  return columnsBy(columns, ({ satellite }) => satellite).flatMap((own) => {
    const satellite = satellites[columns[own[0]].satellite];
    const pauseMs = wideTurnMs(satellite);
    const passes: Pass[] = [];
    for (const column of own.sort((a, b) => columns[a].earliestMs - columns[b].earliestMs)) {
      const { earliestMs, latestMs, durationMs } = columns[column];
      if (earliestMs >= (passes.at(-1)?.endMs ?? -Infinity) + pauseMs)
        passes.push({ satellite, windows: [], columns: [], pauseMs, startMs: earliestMs, endMs: earliestMs });
      const pass = passes[passes.length - 1];
      pass.windows.push(columns[column]);
      pass.columns.push(column);
      pass.endMs = Math.max(pass.endMs, latestMs + durationMs);
    }
    return passes;
  });
}

/** The tick nearest to a wanted one in which no two of a pass's observations can start. */
export function tickFor({ satellite, windows }: Pass, wantedMs: number): number {
  const shortestMs = windows.reduce((least, { durationMs }) => Math.min(least, durationMs), Infinity);
  return Math.min(wantedMs, Math.max(1, Math.floor(shortestMs + quickestTurnMs(satellite))));
}

/** The work of making a pass's graph: for each tick of each window, its attitudes and the windows that might follow. */
export function sizeOf({ windows, pauseMs }: Pass, tickMs: number): number {
  const closes = Float64Array.from(windows, ({ latestMs }) => latestMs).sort();
  return windows.reduce((sum, { earliestMs, latestMs, durationMs }) => {
    const opened = partitionPoint(windows.length, (at) => windows[at].earliestMs <= latestMs + durationMs + pauseMs);
    const closed = partitionPoint(windows.length, (at) => closes[at] < earliestMs);
    return sum + (WORK_OF_ATTITUDES + opened - closed) * (Math.ceil((latestMs - earliestMs) / tickMs) + 1);
  }, 0);
}
