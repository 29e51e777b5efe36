import { MINUTE_MS } from '../../mission/time.ts';
import { type Size, sample } from './field.ts';
import type { ForecastJob, TileForecast } from './job.ts';
import type { Pictures } from './scene.ts';
import { forEachRun, tilesOf } from './tiles.ts';
import type { Forecast, ForecastFrame } from './types.ts';

/** A picture on the job's grid, at the frame's size. */
function resized(levels: Uint8Array, grid: Size, { width, height }: Size): Uint8Array {
  if (grid.width === width && grid.height === height) return levels;
  const field = { ...grid, values: new Float32Array(levels) };
  const picture = new Uint8Array(width * height);
  const across = field.width / width;
  const down = field.height / height;
  for (let y = 0, at = 0; y < height; y++) {
    for (let x = 0; x < width; x++)
      picture[at++] = sample(field, (x + 0.5) * across - 0.5, (y + 0.5) * down - 0.5) + 0.5;
  }
  return picture;
}

function blendTiles(job: ForecastJob, parts: readonly TileForecast[], layer: keyof Pictures, step: number): Uint8Array {
  const { grid } = job;
  const blend = new Uint8ClampedArray(grid.width * grid.height);
  let sums: Float32Array | undefined;
  for (const { tile, [layer]: pictures } of parts) {
    const picture = pictures?.subarray(step * tile.columns.length * tile.rows.length);
    if (!picture) continue;
    forEachRun(tile, grid, ({ gridPixel, tilePixel, down, across, isWhole }) => {
      if (isWhole) return blend.set(picture.subarray(tilePixel, tilePixel + across.length), gridPixel);
      sums ??= new Float32Array(blend.length);
      for (let x = 0; x < across.length; x++) {
        sums[gridPixel + x] += down * across[x] * picture[tilePixel + x];
        blend[gridPixel + x] = sums[gridPixel + x];
      }
    });
  }
  return resized(new Uint8Array(blend.buffer), grid, job.observed);
}

/** No data where the newest frame has none, and where a tile with a say was not forecast. */
function missingPixels({ grid, observed }: ForecastJob, parts: readonly TileForecast[]): Uint8Array | undefined {
  const skipped = tilesOf(grid).filter(
    ({ columns, rows }) =>
      !parts.some(({ tile }) => tile.columns.start === columns.start && tile.rows.start === rows.start),
  );
  if (skipped.length === 0) return observed.missing;
  const onGrid = new Uint8Array(grid.width * grid.height);
  for (const tile of skipped)
    forEachRun(tile, grid, ({ gridPixel, across }) => onGrid.fill(255, gridPixel, gridPixel + across.length));
  const lacking = resized(onGrid, grid, observed);
  for (let at = 0; at < lacking.length; at++) lacking[at] = lacking[at] > 0 || observed.missing?.[at] ? 1 : 0;
  return lacking;
}

/** Turns one picture a step into one a cadence, by fading from each to the next. */
function everyCadence(job: ForecastJob, first: Uint8Array, pictureAt: (step: number) => Uint8Array): Uint8Array[] {
  const pictures: Uint8Array[] = [];
  for (let step = 0; pictures.length < job.frameCount; step++) {
    const before = pictures.at(-1) ?? first;
    const after = pictureAt(step);
    for (let part = 1; part <= job.cadencesPerStep && pictures.length < job.frameCount; part++) {
      const share = part / job.cadencesPerStep;
      pictures.push(share === 1 ? after : after.map((level, at) => before[at] + (level - before[at]) * share + 0.5));
    }
  }
  return pictures;
}

/** Joins tiles, in any order, into the job's forecast. */
export function assembleForecast(job: ForecastJob, parts: readonly TileForecast[]): Forecast {
  const { forecaster, observed, notes } = job;
  const validMs = (index: number): number => observed.timeMs + (index + 1) * job.clouds.cadenceMinutes * MINUTE_MS;
  if (forecaster === 'persistence') {
    const steps = Array.from({ length: job.frameCount }, (_, index) => ({ ...observed, timeMs: validMs(index) }));
    return { forecaster, observed, steps, notes };
  }

  const { width, height } = observed;
  const missing = missingPixels(job, parts);
  const greys = everyCadence(job, observed.grey, (step) => blendTiles(job, parts, 'grey', step));
  const spreads =
    forecaster === 'predrnn' &&
    everyCadence(job, new Uint8Array(width * height), (step) => blendTiles(job, parts, 'spread', step));
  const steps = greys.map(
    (grey, index): ForecastFrame => ({
      timeMs: validMs(index),
      width,
      height,
      grey,
      ...(missing && { missing }),
      ...(spreads && { spread: spreads[index] }),
    }),
  );
  return { forecaster, observed, steps, notes };
}
