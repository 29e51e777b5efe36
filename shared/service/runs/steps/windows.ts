import { loadVersion } from '../../missions/versions.ts';
import type { Service } from '../../service.ts';
import { cachePart, cacheShortlist } from '../geometry-cache.ts';
import { advance, type Run, type RunPart, taskOf } from '../run.ts';

/** Chooses which of a large fleet's passes are worth finding windows for. */
export async function shortlistPasses(service: Service, run: Run): Promise<Run> {
  const { missionVersion } = taskOf(run);
  await cacheShortlist(service, await loadVersion(service.store, run.mission, missionVersion), missionVersion);
  return advance(run, 'windows');
}

/** Finds and caches the windows of some satellites. */
export async function findWindowsOfPart(service: Service, { run, part }: RunPart): Promise<{ part: number }> {
  const { missionVersion } = taskOf(run);
  const mission = await loadVersion(service.store, run.mission, missionVersion);
  await cachePart(service, mission, missionVersion, part);
  return { part };
}
