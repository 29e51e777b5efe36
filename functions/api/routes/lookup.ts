import { InputError } from '../../../shared/mission/input-error.ts';
import type { Mission } from '../../../shared/mission/mission.ts';
import { didYouMean } from '../../../shared/mission/suggest.ts';
import { quote } from '../../../shared/mission/text.ts';
import { readMissionInForce } from '../../../shared/service/missions/in-force.ts';
import type { MissionInForce } from '../../../shared/service/missions/pending-work.ts';
import { loadVersion } from '../../../shared/service/missions/versions.ts';
import { readHead } from '../../../shared/service/schedules/revisions.ts';
import type { Service } from '../../../shared/service/service.ts';
import { type Keys, keysOf } from '../../../shared/service/storage/keys.ts';
import type { Store, Stored } from '../../../shared/service/storage/store.ts';
import { HttpError } from '../http.ts';

export const noMission = (name: string): HttpError => new HttpError(404, `There is no mission ${quote(name)}.`);

/** The keys of a mission that exists. One whose file has been deleted still has its schedules. */
export async function keysOfKnown(store: Store, name: string): Promise<Keys> {
  const keys = keysOf(name);
  // The schedule first: in a burst of orders the mission keeps changing, and a folder would hash it for each.
  if (!(await store.head(keys.latest)) && !(await store.head(keys.mission))) throw noMission(name);
  return keys;
}

export const badCursor = (cursor: string): InputError =>
  new InputError({
    file: 'query',
    place: 'cursor',
    cause: `${quote(cursor)} is not the "next" of a page of this list.`,
  });

export function pageOf<Item>(items: readonly Item[], limit: number, cursorOf: (last: Item) => string) {
  const page = items.slice(0, limit);
  return { page, next: items.length > limit ? cursorOf(page[limit - 1]) : null };
}

export const noSchedule = (name: string): HttpError =>
  new HttpError(404, `The mission ${quote(name)} has no schedule yet. Its status says how the planning stands.`);

export async function knownMissionInForce(service: Service, name: string): Promise<MissionInForce> {
  const missionInForce = await readMissionInForce(service, name);
  if (missionInForce) return missionInForce;
  await keysOfKnown(service.store, name);
  throw noSchedule(name);
}

export async function numbered(store: Store, name: string, revision: string): Promise<Stored> {
  const keys = keysOf(name);
  const stored = /^\d{1,9}$/.test(revision) && (await store.get(keys.revision(Number(revision))));
  if (stored) return stored;
  // A revision is in force a moment before it has its numbered file.
  const head = await readHead(store, await keysOfKnown(store, name));
  if (head && String(head.schedule.revision) === revision) return head;
  const proposed = /^\d{1,9}$/.test(revision) && (await store.get(keys.proposal(Number(revision))));
  if (proposed) return proposed;
  throw new HttpError(404, `The mission ${quote(name)} has no revision ${quote(revision)}.`);
}

/** Of what `numbered` has found. */
export const wasInForce = (name: string, { key }: Pick<Stored, 'key'>): boolean =>
  !key.startsWith(keysOf(name).proposals);

const VERSION = /^[0-9a-f]{1,64}$/;

const noVersion = (name: string, version: string): HttpError =>
  new HttpError(404, `The mission ${quote(name)} has no version ${quote(version)}.`);

export async function storedVersion(store: Store, name: string, version: string): Promise<Stored> {
  const stored = VERSION.test(version) && (await store.get(keysOf(name).version(version)));
  if (!stored) throw noVersion(name, version);
  return stored;
}

export async function knownVersion(store: Store, name: string, version: string): Promise<Mission> {
  if (!VERSION.test(version) || !(await store.head(keysOf(name).version(version)))) throw noVersion(name, version);
  return loadVersion(store, name, version);
}

export function noSuch(items: readonly { id: string }[], id: string, what: string): HttpError {
  return new HttpError(
    404,
    `There is no ${what} ${quote(id)}.${didYouMean(
      id,
      items.map((item) => item.id),
    )}`,
  );
}

export function indexOfId(items: readonly { id: string }[], id: string, what: string): number {
  const index = items.findIndex((item) => item.id === id);
  if (index < 0) throw noSuch(items, id, what);
  return index;
}
