import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import type { InferenceSession, Tensor } from 'onnxruntime-node';
import { readBytes } from '../../mission/files.ts';
import { InputError } from '../../mission/input-error.ts';
import { HISTORY_FRAMES } from './history.ts';
import type { Pictures, Scene } from './scene.ts';

const INPUTS = ['frames', 'age_steps', 'solar_hours', 'latitude_deg', 'step_minutes', 'pixel_km', 'steps'] as const;
const PATCH_PX = 4;

/** The runtime could not give a forecast. A simpler forecaster still can. */
export class InferenceError extends Error {
  override readonly name = 'InferenceError';
}

/** Loaded on first use: it is large and native, and most commands never need it. */
function loadRuntime(): Promise<typeof import('onnxruntime-node')> {
  process.env.ORT_DISABLE_TELEMETRY = '1';
  return import('onnxruntime-node');
}

async function openSession(model: Uint8Array): Promise<InferenceSession> {
  const runtime = await loadRuntime();
  // The graph is thousands of small operators, so more threads spend more on waking each other than they save.
  return runtime.InferenceSession.create(model, { intraOpNumThreads: 1, logSeverityLevel: 4 });
}

/** The last model opened, known by its content so that a file rewritten in place is read anew. */
let opened: { digest: string; session: InferenceSession } | undefined;

async function sessionFor(modelPath: string | undefined): Promise<InferenceSession> {
  const file = modelPath ?? fileURLToPath(import.meta.resolve('#models/predrnn.onnx'));
  const model = await readBytes(file);
  const digest = createHash('sha256').update(model).digest('hex');
  if (opened?.digest === digest) return opened.session;

  // A runtime that will not load is not the file's fault.
  await loadRuntime();
  const session = await openSession(model).catch(() => undefined);
  if (!session || INPUTS.some((name) => !session.inputNames.includes(name))) {
    const what = session ? 'an ONNX model, but not a cloud forecaster' : 'not a whole ONNX model';
    throw new InputError({ file, cause: `this is ${what}. Give a file that training/train.py wrote.` });
  }
  opened = { digest, session };
  return session;
}

async function feedsFor(scene: Scene, steps: number): Promise<Record<(typeof INPUTS)[number], Tensor>> {
  const { Tensor } = await loadRuntime();
  const { width, height } = scene.frames[0];
  // The model takes a short history with its oldest frame repeated.
  const slots = Array.from({ length: HISTORY_FRAMES }, (_, at) =>
    Math.max(0, at + scene.frames.length - HISTORY_FRAMES),
  );
  const frames = new Float32Array(HISTORY_FRAMES * width * height);
  for (const [at, slot] of slots.entries()) frames.set(scene.frames[slot].values, at * width * height);

  const [columns, rows] = [width / PATCH_PX, height / PATCH_PX];
  const perPatch = (valueAt: (x: number, y: number) => number): Tensor => {
    const values = new Float32Array(columns * rows).map((_, at) =>
      valueAt(((at % columns) + 0.5) * PATCH_PX, (Math.floor(at / columns) + 0.5) * PATCH_PX),
    );
    return new Tensor(values, [1, 1, rows, columns]);
  };
  const ages = Float32Array.from(slots, (slot) => scene.ageSteps[slot]);
  return {
    frames: new Tensor(frames, [1, HISTORY_FRAMES, height, width]),
    age_steps: new Tensor(ages, [1, HISTORY_FRAMES]),
    solar_hours: perPatch((x) => scene.solarHours(x)),
    latitude_deg: perPatch((_, y) => scene.latitudeDeg(y)),
    step_minutes: new Tensor(Float32Array.of(scene.stepMinutes)),
    pixel_km: new Tensor(Float32Array.of(scene.pixelKm)),
    steps: new Tensor(BigInt64Array.of(BigInt(steps)), []),
  };
}

const NOT_PICTURES = 'its output is not a set of pictures';

/** From the network's scale of 0 to 1. */
function toLevels(values: Float32Array, count: number): Uint8ClampedArray {
  if (values.length !== count) throw new Error(NOT_PICTURES);
  // A clamped array is slower to write to.
  const levels = new Uint8Array(count);
  for (let at = 0; at < count; at++) {
    const level = 255 * values[at] + 0.5;
    if (level >= 0) levels[at] = level < 255 ? level | 0 : 255;
    else if (Number.isNaN(level)) throw new Error(NOT_PICTURES);
  }
  return new Uint8ClampedArray(levels.buffer);
}

/** Only a fault in the user's own model file is an `InputError`. */
export async function forecastByPredrnn(scene: Scene, steps: number, modelPath?: string): Promise<Required<Pictures>> {
  try {
    const session = await sessionFor(modelPath);
    const outputs = await session.run(await feedsFor(scene, steps));
    const count = steps * scene.frames[0].values.length;
    const [grey, spread] = [outputs.grey, outputs.spread].map(({ data }) => toLevels(data as Float32Array, count));
    return { grey, spread };
  } catch (error) {
    if (error instanceof InputError && modelPath !== undefined) throw error;
    throw new InferenceError((error as Error).message.split('\n')[0], { cause: error });
  }
}
