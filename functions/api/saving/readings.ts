import type { Warn } from '../../../shared/mission/input-error.ts';
import type { Mission } from '../../../shared/mission/mission.ts';
import { type Draft, draftOf } from '../../../shared/service/missions/edits.ts';
import { inputReader, readUpload } from '../../../shared/service/missions/versions.ts';
import { isSameContent } from '../../../shared/service/storage/content.ts';
import { keysOf } from '../../../shared/service/storage/keys.ts';
import { mustGet } from '../../../shared/service/storage/records.ts';
import type { Entry, Store } from '../../../shared/service/storage/store.ts';

/** A mission's file, and what it reads as for as long as the files that it names stay the same. */
export interface Reading {
  content: Uint8Array;
  mission: Mission;
  files: readonly Entry[];
}

/** One that is ready for edits. */
export interface Opened extends Reading {
  draft: Draft;
}

/** Only the last, since a large mission takes much memory. */
const lastOpened = new WeakMap<Store, Opened>();

export async function readingOf(
  store: Store,
  name: string,
  content: Uint8Array,
  warn: Warn = () => {},
): Promise<Reading> {
  const files: Entry[] = [];
  return { content, mission: await readUpload(store, name, warn, content, inputReader(store, name, files)), files };
}

/** Keeps a mission that is stored, so that the next edit need not read it again. */
export const keepOpen = (store: Store, opened: Opened): void => void lastOpened.set(store, opened);

async function stillHolds(store: Store, { mission, content, files }: Reading, name: string, held: Uint8Array) {
  if (mission.name !== name || !isSameContent(content, held)) return false;
  const now = await Promise.all(files.map(({ key }) => store.head(key)));
  return files.every(({ etag }, at) => now[at]?.etag === etag);
}

/** `held` is the stored mission's content. */
export async function openMission(store: Store, name: string, held: Uint8Array): Promise<Opened> {
  const last = lastOpened.get(store);
  if (last && (await stillHolds(store, last, name, held))) return last;
  const reading = await readingOf(store, name, held);
  const opened = { ...reading, draft: draftOf(held, reading.mission) };
  keepOpen(store, opened);
  return opened;
}

/** Reads a mission ahead of its first edit. */
export async function openStored(store: Store, name: string): Promise<void> {
  await openMission(store, name, (await mustGet(store, keysOf(name).mission)).bytes);
}
