import { copyFile, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InferenceSession, Tensor } from 'onnxruntime-node';
import { afterAll, afterEach, expect, it, vi } from 'vitest';
import { meanSquaredError } from '../../../shared/clouds/nowcast/likeness.ts';
import { forecastByPredrnn } from '../../../shared/clouds/nowcast/predrnn.ts';
import { cutScene } from '../../../shared/clouds/nowcast/scene.ts';
import { tilesOf } from '../../../shared/clouds/nowcast/tiles.ts';
import { InputError } from '../../../shared/mission/input-error.ts';
import { MINUTE_MS } from '../../../shared/mission/time.ts';
import pytorch from './fixtures/pytorch.json' with { type: 'json' };
import { CLOUDS, forecastOf, SIX_FRAMES, skies, skyAt } from './sky.ts';

const folder = await mkdtemp(join(tmpdir(), 'cloudgap-model-'));
afterAll(() => rm(folder, { recursive: true }));
afterEach(() => vi.restoreAllMocks());

const bytesOf = (base64: string): Uint8Array => Uint8Array.from(Buffer.from(base64, 'base64'));

it("gives PyTorch's output from the same synthetic frames, but for its rounding to bytes", async () => {
  const grid = { width: pytorch.sizePx, height: pytorch.sizePx, wraps: false };
  const frames = pytorch.frames.map(({ timeMs, grey }) => ({ ...grid, timeMs, grey: bytesOf(grey) }));
  const history = { frames, stepMs: pytorch.cadenceMinutes * MINUTE_MS };
  const scene = cutScene(history, { ...CLOUDS, bounds: pytorch.bounds }, grid, tilesOf(grid)[0]);
  const outputs = await forecastByPredrnn(scene, pytorch.steps);
  for (const layer of ['grey', 'spread'] as const) {
    const expected = new Float32Array(bytesOf(pytorch[layer]).buffer);
    expect(outputs[layer]).toHaveLength(expected.length);
    const levels = expected.map((value, at) => Math.abs(255 * value - outputs[layer][at]));
    expect(levels.reduce((sum, level) => sum + level) / levels.length).toBeLessThan(0.5);
    expect(Math.max(...levels)).toBeLessThan(5);
  }
});

it('grows less sure with lead time', async () => {
  const { steps } = await forecastOf(skies(SIX_FRAMES), { horizonMinutes: 180 });
  const totals = steps.map(({ spread = new Uint8Array() }) => spread.reduce((sum, level) => sum + level, 0));
  expect(totals[0]).toBeGreaterThan(0);
  expect(totals[5]).toBeGreaterThan(1.5 * totals[0]);
});

it('runs a model from a path, and notices when that file goes bad', async () => {
  const modelPath = join(folder, 'mine.onnx');
  await copyFile(new URL('../../../models/predrnn.onnx', import.meta.url), modelPath);
  expect(await forecastOf(skies(SIX_FRAMES), { modelPath })).toEqual(await forecastOf(skies(SIX_FRAMES)));
  await writeFile(modelPath, 'not a model');
  await expect(forecastOf(skies(SIX_FRAMES), { modelPath })).rejects.toThrow(/mine\.onnx: this is not a whole ONNX/);
});

it('runs a model that release 0.1.0 exported, in floats', async () => {
  const modelPath = fileURLToPath(new URL('../../../bench/reproduce/plain/predrnn.onnx', import.meta.url));
  const { forecaster, observed, steps, notes } = await forecastOf(skies(SIX_FRAMES), { modelPath });
  expect([forecaster, notes]).toEqual(['predrnn', []]);
  expect(meanSquaredError(steps[0], skyAt(30))).toBeLessThan(0.5 * Number(meanSquaredError(observed, skyAt(30))));
});

it('refuses a model path that does not exist, rather than fall back', async () => {
  await expect(forecastOf(skies(SIX_FRAMES), { modelPath: join(folder, 'absent.onnx') })).rejects.toThrow(InputError);
});

it('falls back to flow when the network gives something that is no number', async () => {
  const { prototype } = InferenceSession as unknown as { prototype: InferenceSession };
  const pictures = new Tensor(new Float32Array(2 * 64 * 48).fill(Number.NaN, -1));
  vi.spyOn(prototype, 'run').mockResolvedValue({ grey: pictures, spread: pictures });
  const { forecaster, notes } = await forecastOf(skies(SIX_FRAMES));
  expect([forecaster, notes]).toEqual(['flow', [expect.stringContaining('not a set of pictures')]]);
});

it('falls back to flow when inference fails, and says why', async () => {
  const { prototype } = InferenceSession as unknown as { prototype: InferenceSession };
  vi.spyOn(prototype, 'run').mockRejectedValue(new Error('out of memory'));
  const forecast = await forecastOf(skies(SIX_FRAMES));
  expect(forecast.notes).toEqual(['predrnn could not run (out of memory), so the forecast falls back to flow.']);
  expect({ ...forecast, notes: [] }).toEqual(await forecastOf(skies(SIX_FRAMES), { forecaster: 'flow' }));
});
