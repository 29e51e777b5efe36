import { formatTime } from '../../mission/time.ts';
import type { Service } from '../service.ts';
import { keysOf } from '../storage/keys.ts';
import { fromJson, RECORD_FORMAT_VERSION, toJson } from '../storage/records.ts';
import type { Store } from '../storage/store.ts';

// A mission's history is a row of entries, numbered from 0 with no gaps. Each is written once, where nothing was.

export const EVENT_KINDS = ['edit', 'telemetry', 'frame', 'revision', 'proposal', 'approval', 'uplink'] as const;

/** Who it is that takes in frames and makes revisions. */
export const THE_SERVICE = 'cloudgap';

export interface Deed {
  kind: (typeof EVENT_KINDS)[number];
  who: string;
  what: string;
  /** What was sent, if it is short. */
  details?: unknown;
  /** Left out where the revision is yet to come. */
  revision?: number | undefined;
}

export interface LogEntry {
  at: string;
  /** Several edits share an entry if they shared a write of the mission. */
  deeds: Deed[];
  /** The same in every try at this entry, so that it is made only once. */
  id: string;
  /** The version of the mission that the edits made, or that the revision brought in. */
  uploadVersion?: string | undefined;
  /** The run that took in the frame, or made the revision. */
  run?: string | undefined;
}

/** A step is tried again within so many entries. */
const MOST_SINCE_FIRST_TRY = 8;

/** For each mission, how many entries this process knows there to be. */
const knownLengths = new WeakMap<Store, Map<string, number>>();

export async function readEntry(store: Store, name: string, number: number): Promise<LogEntry | undefined> {
  const stored = await store.get(keysOf(name).event(number));
  return stored && fromJson(stored);
}

/** It takes ever longer strides and then ever shorter ones, since a listing would grow with the history. */
export async function lengthOfLog(store: Store, name: string): Promise<number> {
  const lengths = knownLengths.get(store) ?? new Map<string, number>();
  knownLengths.set(store, lengths);
  const reaches = async (length: number) => (await store.head(keysOf(name).event(length - 1))) !== undefined;
  const known = lengths.get(name) ?? 0;
  // A mission may have been deleted and begun again.
  let [length, stride] = [known > 0 && (await reaches(known)) ? known : 0, 1];
  for (; await reaches(length + stride); stride *= 2) length += stride;
  for (stride /= 2; stride >= 1; stride /= 2) if (await reaches(length + stride)) length += stride;
  lengths.set(name, length);
  return length;
}

/** Puts an entry at the end, unless one with its id stands at `from` or later. */
export async function enterOnce(store: Store, name: string, entry: LogEntry, from: number): Promise<void> {
  const text = toJson({ formatVersion: RECORD_FORMAT_VERSION, ...entry });
  for (let number = from; ; number++) {
    if (await store.putIf(keysOf(name).event(number), text, null)) return;
    // What is there may be another's try at the same entry, or this very write, whose answer was lost.
    if ((await readEntry(store, name, number))?.id === entry.id) return;
  }
}

/** For a run's step, which is tried again until it has made its entry. */
export async function appendToLog({ store, nowMs }: Service, name: string, entry: Omit<LogEntry, 'at'>): Promise<void> {
  const length = await lengthOfLog(store, name);
  const lastFew = Array.from({ length: Math.min(length, MOST_SINCE_FIRST_TRY) }, (_, back) => length - 1 - back);
  const entries = await Promise.all(lastFew.map((number) => readEntry(store, name, number)));
  if (entries.some((each) => each?.id === entry.id)) return;
  await enterOnce(store, name, { at: formatTime(nowMs()), ...entry }, length);
}
