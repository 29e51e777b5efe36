import type { Size } from './field.ts';

/** The longest side that a tile answers for. It bounds a forecaster's memory. */
const CORE_PX = 640;
/** Context read on each side of the core: about as far as clouds travel in three hours. */
const HALO_PX = 48;
/** Neighbours fade into each other over this distance on each side of their border. */
const FEATHER_PX = 16;
/** The model's coarsest grid. Tiles start on it, so that neighbours see the same patches. */
const ALIGN_PX = 16;

/** A tile's extent along one axis. It may run past the grid, which then wraps or repeats its edge. */
export interface Span {
  start: number;
  length: number;
  /** Where it shares a border with a neighbour; null at the grid's edge. */
  fadeIn: number | null;
  fadeOut: number | null;
}

export interface Tile {
  columns: Span;
  rows: Span;
}

/** The grid on which forecasters work. */
export interface Grid extends Size {
  /** Whether its east edge meets its west. */
  wraps: boolean;
}

/** Pixels side by side, from the first's place in the grid and in the tile. Each one's weight is `down × across`. */
interface Run {
  gridPixel: number;
  tilePixel: number;
  down: number;
  across: Float32Array;
  /** Whether no other tile has a say in any of them. */
  isWhole: boolean;
}

function spansAlong(length: number, wraps: boolean): Span[] {
  const count = Math.ceil(length / CORE_PX);
  const border = (index: number): number =>
    index === count ? length : Math.round((index * length) / count / ALIGN_PX) * ALIGN_PX;
  return Array.from({ length: count }, (_, index) => {
    const fadeIn = wraps || index > 0 ? border(index) : null;
    const fadeOut = wraps || index < count - 1 ? border(index + 1) : null;
    const start = fadeIn === null ? 0 : fadeIn - HALO_PX;
    const end = fadeOut === null ? length : fadeOut + HALO_PX;
    return { start, length: Math.ceil((end - start) / ALIGN_PX) * ALIGN_PX, fadeIn, fadeOut };
  });
}

export function tilesOf({ width, height, wraps }: Grid): Tile[] {
  return spansAlong(height, false).flatMap((rows) => spansAlong(width, wraps).map((columns) => ({ columns, rows })));
}

/** For each of a span's positions, the grid position that it reads. */
export function positionsOf({ start, length }: Span, gridLength: number, wraps: boolean): Int32Array {
  return Int32Array.from({ length }, (_, at) =>
    wraps ? (((start + at) % gridLength) + gridLength) % gridLength : Math.min(start + at, gridLength - 1),
  );
}

/** For each of a span's positions, its say in the result. Over all spans, a grid position's weights add up to 1. */
function weightsOf({ start, length, fadeIn, fadeOut }: Span, gridLength: number): Float32Array {
  const past = (border: number, at: number): number =>
    Math.min(1, Math.max(0, 0.5 + (start + at + 0.5 - border) / (2 * FEATHER_PX)));
  return Float32Array.from({ length }, (_, at) => {
    const entered = fadeIn === null ? 1 : past(fadeIn, at);
    return entered - (fadeOut === null ? Number(start + at >= gridLength) : past(fadeOut, at));
  });
}

/** Calls `visit` for each run of grid pixels, along a row, in which a tile has a say. */
export function forEachRun({ columns, rows }: Tile, grid: Grid, visit: (run: Run) => void): void {
  const gridColumns = positionsOf(columns, grid.width, grid.wraps);
  const across = weightsOf(columns, grid.width);
  // A run breaks where a fade begins or ends, and where the tile goes round the world.
  const stretches: [from: number, to: number][] = [];
  for (let x = 0; x < across.length; x++) {
    if (across[x] === 0) continue;
    if (stretches.length === 0 || gridColumns[x] === 0 || (across[x] === 1) !== (across[x - 1] === 1))
      stretches.push([x, x]);
    stretches[stretches.length - 1][1] = x + 1;
  }
  const downs = weightsOf(rows, grid.height);
  for (const [from, to] of stretches) {
    const weights = across.subarray(from, to);
    for (const [y, down] of downs.entries()) {
      if (down === 0) continue;
      const gridPixel = (rows.start + y) * grid.width + gridColumns[from];
      visit({
        gridPixel,
        tilePixel: y * columns.length + from,
        down,
        across: weights,
        isWhole: down * weights[0] === 1,
      });
    }
  }
}
