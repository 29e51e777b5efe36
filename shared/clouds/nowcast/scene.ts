import type { CloudSettings } from '../../mission/mission.ts';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../mission/time.ts';
import { widthDeg } from '../cover.ts';
import type { Field } from './field.ts';
import { fillHoles } from './fill.ts';
import { greyOn, pixelKm } from './grid.ts';
import type { History } from './history.ts';
import { type Grid, positionsOf, type Tile } from './tiles.ts';

/** All that a forecaster knows of one tile. */
export interface Scene {
  /** Grey from 0 to 1, without holes, oldest first. Both sides are multiples of 16. */
  frames: Field[];
  /** How many steps before the newest each frame was taken. */
  ageSteps: number[];
  stepMinutes: number;
  pixelKm: number;
  /** Local solar time of the newest frame, at a distance in pixels from the tile's west edge. */
  solarHours(x: number): number;
  /** At a distance in pixels from the tile's north edge. */
  latitudeDeg(y: number): number;
}

/** A forecaster's answer for a scene: one picture a step, end to end, in grey levels. */
export interface Pictures {
  grey: Uint8ClampedArray;
  spread?: Uint8ClampedArray;
}

export function cutScene({ frames, stepMs }: History, clouds: CloudSettings, grid: Grid, tile: Tile): Scene {
  const columns = positionsOf(tile.columns, grid.width, grid.wraps);
  const rows = positionsOf(tile.rows, grid.height, false);
  const fields = frames.map((frame) => greyOn(frame, grid, columns, rows));
  if (frames.some(({ missing }) => missing)) fillHoles(fields);

  const { bounds } = clouds;
  const nowMs = frames[frames.length - 1].timeMs;
  const longitudeDeg = (x: number): number => bounds.west + ((tile.columns.start + x) / grid.width) * widthDeg(bounds);
  return {
    frames: fields,
    ageSteps: frames.map(({ timeMs }) => (nowMs - timeMs) / stepMs),
    stepMinutes: stepMs / MINUTE_MS,
    pixelKm: pixelKm(clouds, grid),
    solarHours: (x) => (nowMs % DAY_MS) / HOUR_MS + longitudeDeg(x) / 15,
    latitudeDeg: (y) => bounds.north - ((tile.rows.start + y) / grid.height) * (bounds.north - bounds.south),
  };
}
