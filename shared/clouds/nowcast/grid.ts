import type { CloudSettings } from '../../mission/mission.ts';
import { placesOn } from '../../mission/outline/cells.ts';
import { polygonsOf } from '../../mission/outline/outline.ts';
import { footprintOf, KM_PER_DEG, type Place, widthDeg } from '../cover.ts';
import type { Frame } from '../frame.ts';
import { clamp, emptyField, type Field, type Size } from './field.ts';
import { forEachRun, type Grid, type Tile, tilesOf } from './tiles.ts';

/** Finer detail does not outlive a step, and the model never saw it. Finer frames are shrunk by a whole factor. */
const WORKING_PIXEL_KM = 8;
const LEAST_SHRUNK_SIDE_PX = 128;

/** How far from a footprint an outlook reads, in pixels of the frame. */
export const SURROUNDINGS_PX = 12;

/** An area needs the tiles of places this far apart on its ground. */
const AREA_STEP_PX = 3;

export function pixelKm({ bounds }: CloudSettings, { height }: Size): number {
  return ((bounds.north - bounds.south) * KM_PER_DEG) / height;
}

/** The grid on which frames of this size are forecast. It covers the same bounds. */
export function workingGrid(size: Size, clouds: CloudSettings): Grid {
  const most = Math.min(size.width, size.height) / LEAST_SHRUNK_SIDE_PX;
  const factor = Math.max(1, Math.floor(Math.min(most, WORKING_PIXEL_KM / pixelKm(clouds, size))));
  const wraps = widthDeg(clouds.bounds) === 360;
  return { width: Math.round(size.width / factor), height: Math.round(size.height / factor), wraps };
}

/** The first of the frame's `length` positions that falls in a cell of a grid `cells` long. */
function firstIn(cell: number, cells: number, length: number): number {
  return Math.ceil((cell * length) / cells);
}

/** The mean grey of one cell of the grid; NaN if it has no data. */
function cellGrey({ width, height, grey, missing }: Frame, grid: Grid, column: number, row: number): number {
  const left = firstIn(column, grid.width, width);
  const right = firstIn(column + 1, grid.width, width);
  let sum = 0;
  let count = 0;
  for (let y = firstIn(row, grid.height, height); y < firstIn(row + 1, grid.height, height); y++) {
    for (let at = y * width + left; at < y * width + right; at++) {
      if (missing?.[at]) continue;
      sum += grey[at];
      count++;
    }
  }
  return sum / count;
}

/** A frame's grey from 0 to 1 in some columns and rows of the grid; NaN where it has no data. */
export function greyOn(frame: Frame, grid: Grid, columns: Int32Array, rows: Int32Array): Field {
  const { width, height, grey, missing } = frame;
  const field = emptyField({ width: columns.length, height: rows.length });
  const isShrunk = width !== grid.width || height !== grid.height;
  for (let y = 0, at = 0; y < rows.length; y++) {
    const first = rows[y] * width;
    for (let x = 0; x < columns.length; x++, at++) {
      if (isShrunk) field.values[at] = cellGrey(frame, grid, columns[x], rows[y]) / 255;
      else field.values[at] = missing?.[first + columns[x]] ? Number.NaN : grey[first + columns[x]] / 255;
    }
  }
  return field;
}

/** The tiles that have a say in the footprints of these places, or in their surroundings. */
export function tilesOver(places: readonly Place[], clouds: CloudSettings, grid: Grid): Tile[] {
  const needed = new Uint8Array(grid.width * grid.height);
  // Every tile's share is wider than this reach, so a pixel's corners and sides find them all.
  const reaches = [-SURROUNDINGS_PX - 1, 0, SURROUNDINGS_PX + 1];
  const apartKm = AREA_STEP_PX * pixelKm(clouds, grid);
  const spread = ({ geometry, widthKm, ...place }: Place): Place[] =>
    geometry ? [place, ...placesOn(polygonsOf({ geometry, widthKm }), apartKm)] : [place];
  for (const place of places.flatMap(spread)) {
    for (const pixel of footprintOf(place, clouds, grid)?.pixels ?? []) {
      for (const down of reaches) {
        const row = clamp(Math.floor(pixel / grid.width) + down, 0, grid.height - 1);
        for (const right of reaches) needed[row * grid.width + columnOn(grid, (pixel % grid.width) + right)] = 1;
      }
    }
  }
  return tilesOf(grid).filter((tile) => {
    let isNeeded = false;
    forEachRun(tile, grid, ({ gridPixel, across }) => {
      isNeeded ||= needed.subarray(gridPixel, gridPixel + across.length).includes(1);
    });
    return isNeeded;
  });
}

/** Brings a column back onto a grid, round the world or to the nearest edge. */
export function columnOn({ width, wraps }: Grid, column: number): number {
  return wraps ? ((column % width) + width) % width : clamp(column, 0, width - 1);
}
