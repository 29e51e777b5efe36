import assert from 'node:assert/strict';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { archiveOf } from '../../../shared/clouds/archive.ts';
import { coverIn, footprintOf } from '../../../shared/clouds/cover.ts';
import type { Frame } from '../../../shared/clouds/frame.ts';
import { assembleForecast } from '../../../shared/clouds/nowcast/assemble.ts';
import { forecastTile, prepareForecast } from '../../../shared/clouds/nowcast/job.ts';
import { outlookAt } from '../../../shared/clouds/nowcast/outlook.ts';
import { forEachRun, tilesOf } from '../../../shared/clouds/nowcast/tiles.ts';
import { CLOUDS, forecastOf, NOW_MS, SIX_FRAMES, skies, skyAt } from './sky.ts';

const WIDE = { width: 960, height: 32 };
const STRIP = { ...CLOUDS, bounds: { south: 0, north: 4, west: 0, east: 120 } };

/** The mean absolute difference of two frames over a range of columns. */
function difference(one: Frame, other: Frame, from: number, to: number): number {
  let sum = 0;
  for (let y = 0; y < one.height; y++) {
    for (let x = from; x < to; x++) sum += Math.abs(one.grey[y * one.width + x] - other.grey[y * other.width + x]);
  }
  return sum / (one.height * (to - from));
}

it('gives every pixel of any grid a total weight of exactly 1', () => {
  const [long, short] = [fc.integer({ min: 1, max: 2000 }), fc.integer({ min: 1, max: 20 })];
  const property = fc.property(
    fc.oneof(fc.tuple(long, short), fc.tuple(short, long)),
    fc.boolean(),
    ([width, height], wraps) => {
      const grid = { width, height, wraps };
      const totals = new Float32Array(width * height);
      for (const tile of tilesOf(grid)) {
        expect([tile.columns.length % 16, tile.rows.length % 16]).toEqual([0, 0]);
        forEachRun(tile, grid, ({ gridPixel, down, across, isWhole }) => {
          for (let x = 0; x < across.length; x++) totals[gridPixel + x] += isWhole ? 1 : down * across[x];
        });
      }
      expect(new Set(totals)).toEqual(new Set([1]));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 100, examples: [[[700, 700], true]] });
});

describe.each(['predrnn', 'flow'] as const)('%s', (forecaster) => {
  it('shows no seam where tiles meet', async () => {
    // The wide frame's tiles meet at column 480, which the narrow frame's only tile holds well inside it.
    const tiled = await forecastOf(skies(SIX_FRAMES, WIDE), { forecaster }, STRIP);
    const narrow = skies(SIX_FRAMES, { ...WIDE, width: 640 });
    const whole = await forecastOf(narrow, { forecaster }, { bounds: { ...STRIP.bounds, east: 80 } });
    expect(difference(tiled.steps[1], whole.steps[1], 456, 504)).toBeLessThan(0.5);
  });

  it('carries clouds across the antimeridian of a frame that circles the world', async () => {
    const sky = { width: 320, height: 32 };
    const westEdgeError = async (east: number): Promise<number> => {
      const bounds = { south: 0, north: 6, west: -180, east };
      const { steps } = await forecastOf(skies(SIX_FRAMES, sky), { forecaster }, { bounds });
      return difference(steps[1], skyAt(60, sky), 0, 3);
    };
    expect(await westEdgeError(180)).toBeLessThan(0.6 * (await westEdgeError(179)));
  });
});

it('forecasts only the tiles that places need, to the same values', async () => {
  const frames = skies(SIX_FRAMES, WIDE);
  const full = await forecastOf(frames, {}, STRIP);
  for (const lon of [10, 57, 60]) {
    const place = { lat: 2, lon };
    const part = await forecastOf(frames, { places: [place] }, STRIP);
    const footprint = footprintOf(place, STRIP, WIDE);
    assert(footprint);
    const [outlook, fullOutlook] = [part, full].map((one) => outlookAt(one, footprint, NOW_MS + 3e6, 0.7, STRIP));
    expect(outlook).not.toBeNull();
    expect(outlook).toEqual(fullOutlook);
    expect(coverIn(part.steps[0], { lat: 2, lon: 110 }, STRIP) === null).toBe(lon === 10);
  }
});

it('assembles tiles that were forecast apart, in any order', async () => {
  const frames = skies(SIX_FRAMES, WIDE);
  const job = await prepareForecast(archiveOf(frames), STRIP, { atMs: NOW_MS, horizonMinutes: 60, forecaster: 'flow' });
  assert(job);
  const parts = await Promise.all(job.tiles.map((tile) => forecastTile(job, structuredClone(tile))));
  expect(parts).toHaveLength(2);
  expect(assembleForecast(job, parts.reverse())).toEqual(await forecastOf(frames, { forecaster: 'flow' }, STRIP));
});
