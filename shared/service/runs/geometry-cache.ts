import pLimit from 'p-limit';
import type { Mission } from '../../mission/mission.ts';
import { type Shortlist, shortlistOf, shortlistSpanMs, windowsOfPicks } from '../../orbit/shortlist.ts';
import { findWindows, type Window } from '../../orbit/windows.ts';
import type { MissionGeometry } from '../../pipeline/mission-geometry.ts';
import { flightsOf, type ProblemPart, problemOf, problemPart } from '../../planning/problem.ts';
import type { Service } from '../service.ts';
import { keysOf } from '../storage/keys.ts';
import { getValue, putValue, remembering } from '../storage/records.ts';

/** A few seconds' work: less would cost more in starting functions than it saves. */
const PAIRS_PER_PART = 100_000;
/** As many as the workflow runs at once. Each has to read the whole mission. */
const MOST_PARTS = 30;
const READS_AT_ONCE = 4;

/** The satellites whose windows each part finds. */
function windowParts({ satellites, targets }: Mission): number[][] {
  const size = Math.max(Math.ceil(satellites.length / MOST_PARTS), Math.floor(PAIRS_PER_PART / targets.length));
  const indices = [...satellites.keys()];
  return Array.from({ length: Math.ceil(indices.length / size) }, (_, part) =>
    indices.slice(part * size, (part + 1) * size),
  );
}

export const cacheFolder = ({ build }: Service, name: string, version: string): string =>
  keysOf(name).cache(build, version);

const partKey = (
  service: Service,
  { name }: Mission,
  version: string,
  kind: 'windows' | 'shortlist',
  part: number | '',
) => `${cacheFolder(service, name, version)}${kind}/${part}`;

export async function missingWindowParts(service: Service, mission: Mission, version: string): Promise<number[]> {
  const folder = partKey(service, mission, version, 'windows', '');
  const cached = new Set((await service.store.list(folder)).map(({ key }) => key));
  return [...windowParts(mission).keys()].filter((part) => !cached.has(folder + part));
}

/** The step that begins to find some parts' windows. A shortlist weighs all satellites against each other, so it comes first. */
export function firstWindowStep(mission: Mission, parts: readonly number[]): 'shortlist' | 'windows' {
  return parts.length > 0 && shortlistSpanMs(mission) > 0 ? 'shortlist' : 'windows';
}

/** Makes a mission's shortlist, and caches each part's share of it. */
export async function cacheShortlist(service: Service, mission: Mission, version: string): Promise<void> {
  const shortlist = shortlistOf(mission);
  for (const [part, satellites] of windowParts(mission).entries()) {
    const own: Shortlist = satellites.map((satellite) => shortlist[satellite]);
    await putValue(service.store, partKey(service, mission, version, 'shortlist', part), own);
  }
}

async function windowsOfPart(service: Service, mission: Mission, version: string, part: number): Promise<Window[]> {
  const satellites = windowParts(mission)[part];
  if (shortlistSpanMs(mission) === 0) return findWindows(mission, satellites);
  const key = partKey(service, mission, version, 'shortlist', part);
  if (!(await service.store.head(key))) await cacheShortlist(service, mission, version);
  const shortlist = await getValue<Shortlist>(service.store, key);
  return shortlist.flatMap((picks, at) => windowsOfPicks(mission, satellites[at], picks));
}

/** Makes one part's share of the planners' problem and caches it, unless it is there. */
export async function cachePart(service: Service, mission: Mission, version: string, part: number): Promise<string> {
  const key = partKey(service, mission, version, 'windows', part);
  if (await service.store.head(key)) return key;
  const windows = await windowsOfPart(service, mission, version, part);
  await putValue(service.store, key, problemPart(mission, windows, flightsOf(mission, windowParts(mission)[part])));
  return key;
}

/** The problem is most of a geometry, and is in the cache already, so only the keys of its parts are stored. */
type StoredGeometry = Omit<MissionGeometry, 'problem'> & { partKeys: string[] };

export async function cacheGeometry(
  service: Service,
  key: string,
  version: string,
  geometry: Omit<MissionGeometry, 'problem'>,
): Promise<void> {
  const partKeys: string[] = [];
  for (const part of windowParts(geometry.mission).keys())
    partKeys.push(await cachePart(service, geometry.mission, version, part));
  await putValue(service.store, key, { ...geometry, partKeys } satisfies StoredGeometry);
}

export const loadGeometry = remembering(1, async (store, key): Promise<MissionGeometry> => {
  const { partKeys, ...geometry } = await getValue<StoredGeometry>(store, key);
  const parts = await pLimit(READS_AT_ONCE).map(partKeys, (part) => getValue<ProblemPart>(store, part));
  return { ...geometry, problem: problemOf(geometry.mission, parts) };
});
