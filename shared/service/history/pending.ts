import { createHash } from 'node:crypto';
import { formatTime } from '../../mission/time.ts';
import type { Service } from '../service.ts';
import { digestOf } from '../storage/digest.ts';
import { keysOf } from '../storage/keys.ts';
import { fromJson, RECORD_FORMAT_VERSION, toJson } from '../storage/records.ts';
import type { Expected, Store, Stored } from '../storage/store.ts';
import { enterOnce, type LogEntry, lengthOfLog, readEntry } from './log.ts';

/*
 * A change and its entry in the history are two writes, and a process can die between them. So the entry is first noted
 * as pending, with the content that the change will store. Whoever finds that content stored can then make the entry,
 * and the next writer does so before replacing it. A note whose write never lands is dropped, and is never entered.
 */

/** Each has a file of notes to itself, so that a burst of edits cannot hold up a revision. Causes come first. */
const SUBJECTS = ['mission', 'uplinks', 'schedule'] as const;

/** A conditional write that is about to be made. */
export interface ComingWrite {
  subject: (typeof SUBJECTS)[number];
  key: string;
  content: Uint8Array | string;
  /** What it replaces. */
  held: Stored | undefined;
  /** For a key that many race for, who would only be in each other's way if they all went on. */
  givesWay?: boolean;
}

interface Note {
  key: string;
  expected: Expected;
  digest: string;
  entry: LogEntry;
  /** The history's length before the write, and so the first place at which its entry can be. */
  from: number;
}

const digestOfContent = (content: Uint8Array | string): string => createHash('sha256').update(content).digest('hex');

const etagAt = async (store: Store, key: string): Promise<Expected> => (await store.head(key))?.etag ?? null;

const isEntered = async (store: Store, name: string, { entry, from }: Note): Promise<boolean> =>
  (await readEntry(store, name, from))?.id === entry.id;

/** A damaged file must not stop every later change, so it is begun again. */
function notesIn(stored: Stored | undefined): Note[] {
  try {
    return (stored && fromJson<{ notes?: Note[] } | null>(stored)?.notes) ?? [];
  } catch (error) {
    if (error instanceof SyntaxError) return [];
    throw error;
  }
}

/** Of the notes about one key, enters the one whose write has landed, and returns those whose writes still could. */
async function settle(
  store: Store,
  name: string,
  notes: Note[],
  etag: Expected,
  read: () => Promise<Stored | undefined>,
) {
  const past = notes.filter(({ expected }) => expected !== etag);
  // Usually the one note has been entered, and what is stored need not be looked at.
  if (past.length > 1 || (past.length === 1 && !(await isEntered(store, name, past[0])))) {
    const stored = await read();
    const digest = stored && digestOfContent(stored.bytes);
    const landed = past.find((note) => note.digest === digest);
    if (landed) await enterOnce(store, name, landed.entry, landed.from);
  }
  return notes.filter(({ expected }) => expected === etag);
}

async function settleEach(store: Store, name: string, notes: Note[]): Promise<Note[]> {
  const open: Note[] = [];
  for (const key of new Set(notes.map((note) => note.key))) {
    const own = notes.filter((note) => note.key === key);
    open.push(...(await settle(store, name, own, await etagAt(store, key), () => store.get(key))));
  }
  return open;
}

/** Makes the entry of every change that is stored and lacks one. */
export async function catchUpLog(store: Store, name: string): Promise<void> {
  for (const subject of SUBJECTS)
    await settleEach(store, name, notesIn(await store.get(keysOf(name).pendingEvents(subject))));
}

/**
 * Notes the entry of a write, before that is made. Returns a function that enters it once the write has landed, which
 * `catchUpLog` would do too. Undefined if another has written first or, for a write that `givesWay`, is about to.
 */
export async function noteAhead(
  { store, nowMs }: Service,
  name: string,
  { subject, key, content, held, givesWay }: ComingWrite,
  told: Omit<LogEntry, 'at' | 'id'>,
): Promise<(() => Promise<void>) | undefined> {
  const [file, expected, digest] = [keysOf(name).pendingEvents(subject), held?.etag ?? null, digestOfContent(content)];
  // Two who make the same change at once cannot be told apart by what is stored, so they share one entry.
  const entry = { at: formatTime(nowMs()), id: digestOf(key, expected, digest), ...told };
  do {
    const [stored, from] = await Promise.all([store.get(file), lengthOfLog(store, name)]);
    // Only now can it be known that no note is of a later content than `held`.
    if ((await etagAt(store, key)) !== expected) return undefined;
    const [own, others] = [true, false].map((isOwn) => notesIn(stored).filter((note) => (note.key === key) === isOwn));
    const open = [
      ...(await settleEach(store, name, others)),
      ...(await settle(store, name, own, expected, async () => held)),
    ];
    // An earlier try's note can have landed though its answer was lost.
    const same = open.find((note) => note.entry.id === entry.id);
    if (same && !(await isEntered(store, name, same))) return () => enterOnce(store, name, entry, same.from);
    const notes = [...open.filter((note) => note.entry.id !== entry.id), { key, expected, digest, entry, from }];
    const text = toJson({ formatVersion: RECORD_FORMAT_VERSION, notes });
    if (await store.putIf(file, text, stored?.etag ?? null)) return () => enterOnce(store, name, entry, from);
  } while (!givesWay);
  return undefined;
}
