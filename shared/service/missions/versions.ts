import { posix } from 'node:path';
import { collectFaults, InputError, throwIfAny, type Warn } from '../../mission/input-error.ts';
import type { Mission } from '../../mission/mission.ts';
import { coverageFaults } from '../../mission/orbits/oem/coverage.ts';
import { parseRollingMission } from '../../mission/read-mission.ts';
import { createPropagator } from '../../orbit/propagator.ts';
import { readHead } from '../schedules/revisions.ts';
import { digestOf } from '../storage/digest.ts';
import { keysOf, meaningOf } from '../storage/keys.ts';
import { mustGet, remembering } from '../storage/records.ts';
import type { Entry, Store } from '../storage/store.ts';
import { checkLimits, LIMITS, tooLarge } from './limits.ts';
import { missionText } from './mission-file.ts';

/** Reads the files that a mission names, from its own folder and from nowhere else. Each is added to `read`. */
export function inputReader(store: Store, name: string, read: Entry[] = []): (path: string) => Promise<Uint8Array> {
  return async (path) => {
    const key = posix.normalize(path.replaceAll('\\', '/'));
    const meaning = meaningOf(key);
    if (meaning?.kind !== 'input' || meaning.mission !== name) {
      throw new InputError({ file: path, cause: `a mission can name only its own files, under ${keysOf(name).home}.` });
    }
    const entry = await store.head(key);
    if (!entry) throw new InputError({ file: key, cause: 'there is no such file. Upload it beside the mission.' });
    if (entry.sizeBytes > LIMITS.missionBytes)
      throw new InputError({ file: key, cause: tooLarge(entry.sizeBytes, LIMITS.missionBytes) });
    read.push(entry);
    return (await mustGet(store, key)).bytes;
  };
}

/** Refuses now what would otherwise fail minutes into a run. */
export function checkServable(mission: Mission): void {
  checkLimits(mission);
  // An ephemeris may begin after the first period, which can be days ago. One that ends within it can never be right.
  const endsEarly = mission.satellites.filter(
    ({ ephemeris }) => (ephemeris?.segments.at(-1)?.endMs ?? Infinity) < mission.endMs,
  );
  const faults = coverageFaults({ ...mission, satellites: endsEarly });
  for (const satellite of mission.satellites) collectFaults(faults, () => createPropagator(satellite)(mission.endMs));
  throwIfAny(faults);
}

/** Reads an uploaded mission: the stored one, or `content` that is about to be. Its key gives it its name. */
export async function readUpload(
  store: Store,
  name: string,
  warn: Warn,
  content?: Uint8Array,
  readFile = inputReader(store, name),
): Promise<Mission> {
  const file = keysOf(name).mission;
  const replaces = async (): Promise<Mission | undefined> => {
    const head = await readHead(store, keysOf(name));
    return head && loadVersion(store, name, head.schedule.uploadVersion);
  };
  const options = { file, readFile, warn, replaces, mostPlaces: LIMITS.targets };
  const mission = await parseRollingMission(content ?? (await readFile(file)), options);
  checkServable(mission);
  return { ...mission, name };
}

export const versionOf = (mission: Mission): string => digestOf(missionText(mission));

/** Keeps a mission for good, under a name that follows from its content. */
export async function saveVersion(store: Store, mission: Mission): Promise<string> {
  const text = missionText(mission);
  const version = digestOf(text);
  const key = keysOf(mission.name).version(version);
  if (!(await store.head(key))) await store.putIf(key, text, null);
  return version;
}

const parseVersion = remembering(2, async (store, key) =>
  parseRollingMission((await mustGet(store, key)).bytes, { file: key }),
);

export function loadVersion(store: Store, name: string, version: string): Promise<Mission> {
  return parseVersion(store, keysOf(name).version(version));
}
