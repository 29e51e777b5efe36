import { least } from 'd3';
import { frameDelayMs } from '../../shared/mission/mission.ts';
import { HOUR_MS, MINUTE_MS } from '../../shared/mission/time.ts';
import { SOURCE_NAMES } from '../../shared/pipeline/explain/report.ts';
import type { Picture, Stamp } from '../../shared/view/documents.ts';
import type { Day } from '../data/day.ts';
import { clock, dateAndClock } from './format.ts';

/** Where the picture for a time comes from: a frame, or the forecast that was made from one. */
export interface SkyChoice {
  kind: 'frame' | 'forecast';
  stamp: Stamp;
}

export interface Sky {
  picture: Picture;
  isForecast: boolean;
  caption: string;
}

export const nearest = <Item extends { timeMs: number }>(items: readonly Item[], timeMs: number): Item | undefined =>
  least(items, (item) => Math.abs(item.timeMs - timeMs));

/**
 * The clouds at a time, as they were known at `knownMs`: a frame, and past the newest frame the newest forecast. Undefined
 * if nothing is near the time: old clouds are never shown as its own.
 */
export function chooseSky(
  { mission, frames, forecasts }: Pick<Day, 'mission' | 'frames' | 'forecasts'>,
  timeMs: number,
  knownMs = Infinity,
): SkyChoice | undefined {
  const cadenceMs = mission.clouds.cadenceMinutes * MINUTE_MS;
  const reachMs = mission.planning.horizonMinutes * MINUTE_MS + cadenceMs;
  const isKnown = (stamp: Stamp): boolean => stamp.timeMs + frameDelayMs(mission) <= knownMs;
  const [known, forecast] = [frames.filter(isKnown), forecasts.findLast(isKnown)];
  if (timeMs > (known.at(-1)?.timeMs ?? -Infinity) + cadenceMs / 2 && forecast)
    return timeMs <= forecast.timeMs + reachMs + frameDelayMs(mission)
      ? { kind: 'forecast', stamp: forecast }
      : undefined;
  const frame = nearest(known, timeMs);
  return frame && Math.abs(frame.timeMs - timeMs) <= cadenceMs ? { kind: 'frame', stamp: frame } : undefined;
}

/** Half the step between the outlook's pictures, and as much again for the first. */
const OUTLOOK_REACH_MS = 2 * HOUR_MS;

/** For a time that no frame or forecast reaches. */
export async function loadOutlook(day: Day, timeMs: number): Promise<Sky | undefined> {
  const picture = nearest((await day.outlook?.())?.pictures ?? [], timeMs);
  if (!picture || Math.abs(picture.timeMs - timeMs) > OUTLOOK_REACH_MS) return undefined;
  const caption = `Expected cover on ${dateAndClock(picture.timeMs)}, mostly from ${SOURCE_NAMES[picture.source]}`;
  return { picture, isForecast: true, caption };
}

export async function loadSky(day: Day, { kind, stamp }: SkyChoice, timeMs: number): Promise<Sky> {
  if (kind === 'frame')
    return { picture: await day.picture(stamp), isForecast: false, caption: `Frame of ${clock(stamp.timeMs)}` };
  const { forecaster, pictures } = await day.forecast(stamp);
  const picture = nearest(pictures, timeMs) as Picture;
  const caption = `Forecast for ${clock(picture.timeMs)}, by ${forecaster} from the frame of ${clock(stamp.timeMs)}`;
  return { picture, isForecast: true, caption };
}
