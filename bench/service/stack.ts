import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { frameTime } from '../../shared/clouds/frame-name.ts';
import type { Mission } from '../../shared/mission/mission.ts';
import { DAY_MS } from '../../shared/mission/time.ts';
import { missionText } from '../../shared/service/missions/mission-file.ts';
import { keysOf } from '../../shared/service/storage/keys.ts';
import { readAssembly, synthesise } from '../../test/system/aws/assembly.ts';
import { type Deployment, deploy } from '../../test/system/aws/deployment.ts';
import { type Measured, measure } from './measure.ts';

/** Runs the stack on loopback, as it is synthesised with some options, for as long as `use` needs it. */
export async function withStack<Result>(
  options: object | undefined,
  use: (aws: Deployment) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), 'cloudgap-synth-'));
  let aws: Deployment | undefined;
  try {
    synthesise(join(folder, 'assembly'), options);
    aws = await deploy(readAssembly(join(folder, 'assembly')), { CLOUDGAP_REPLAY: 'true' });
    return await use(aws);
  } finally {
    await aws?.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Uploads a day of past frames, and then measures a mission's plan and its first few frames. */
export async function measureDay(
  aws: Deployment,
  mission: Mission,
  folder: string,
  count: number,
): Promise<{ plan: Measured; frames: Measured[] }> {
  const keys = keysOf(mission.name);
  const filesIn = (fromMs: number, toMs: number): string[] =>
    readdirSync(folder)
      .filter((file) => (frameTime(file) ?? 0) >= fromMs && (frameTime(file) ?? 0) < toMs)
      .sort();
  const upload = (file: string) => aws.store.put(keys.uploads + file, readFileSync(join(folder, file)));
  for (const file of filesIn(mission.startMs - DAY_MS, mission.startMs)) await upload(file);
  await aws.settle();
  console.error(`${mission.name}: the plan`);
  const plan = await measure(aws, () => aws.store.put(keys.mission, missionText(mission)));
  // The stand-in for S3 holds everything in memory.
  for (const { key, etag } of await aws.store.list(keys.scratch))
    if (/-(space|round-.*)$/.test(key)) await aws.store.deleteIf(key, etag);
  const frames: Measured[] = [];
  for (const file of filesIn(mission.startMs, mission.endMs).slice(0, count)) {
    console.error(`${mission.name}: ${file}`);
    frames.push(await measure(aws, () => upload(file)));
  }
  return { plan, frames };
}
