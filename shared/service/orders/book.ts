import pLimit from 'p-limit';
import type { Item } from '../missions/edits.ts';
import { fromJson, mustGet, RECORD_FORMAT_VERSION, remembering, toJson } from '../storage/records.ts';
import type { Store } from '../storage/store.ts';
import { orderKeysOf } from './keys.ts';
import { isFinal, RECEIVED, type Standing } from './standing.ts';

// An order is a target of the mission, and a receipt that says whose it is. A receipt is written once, after its target,
// by whoever takes the order. The ledger of how the orders have stood has another writer, so neither waits for the other.

export interface Receipt {
  id: string;
  account: string;
  product: string;
  /** By the service's clock. */
  created: string;
  /** By the real one, which in a replay is the only one that tells orders apart. */
  placedMs: number;
  /** Tells a repeat of the request from another. */
  requestDigest: string;
  target: Item;
  /** The rest of what was asked, to be shown again. */
  asked: { filter?: object | undefined; parameters: Item };
}

export type DatedStanding = Standing & { at: string };

export interface BookEntry extends Pick<Receipt, 'id' | 'account' | 'product' | 'placedMs'> {
  /** The name of its receipt. */
  receipt: string;
  /** The oldest first. */
  standings: DatedStanding[];
  /** How many of them have been announced. */
  announced: number;
  /** The period in which it was last judged. */
  period?: string;
}

export interface Book {
  entries: BookEntry[];
  etag: string | null;
}

const MOST_RECEIPTS_REMEMBERED = 2000;
const READS_AT_ONCE = 32;

export function entryOf(receipt: string, { id, account, product, placedMs, created }: Receipt): BookEntry {
  return { id, account, product, placedMs, receipt, standings: [{ ...RECEIVED, at: created }], announced: 0 };
}

export const lastOf = ({ standings }: BookEntry): DatedStanding => standings[standings.length - 1];

/** Whether its last standing holds even if its target leaves the mission. */
export const hasEnded = (entry: BookEntry): boolean => isFinal(lastOf(entry)) || lastOf(entry).code === 'rejected';

const receiptKey = (name: string, receipt: string): string => `${orderKeysOf(name).receipts}${receipt}.json`;

export async function findReceipt(store: Store, name: string, receipt: string): Promise<Receipt | undefined> {
  const stored = await store.get(receiptKey(name, receipt));
  return stored && fromJson<Receipt>(stored);
}

export const readReceipt = async (store: Store, name: string, receipt: string): Promise<Receipt> =>
  fromJson(await mustGet(store, receiptKey(name, receipt)));

/** Returns the receipt of that name that came first. */
export async function keepReceipt(store: Store, name: string, receipt: string, content: Receipt): Promise<Receipt> {
  const text = toJson({ formatVersion: RECORD_FORMAT_VERSION, ...content });
  return (await store.putIf(receiptKey(name, receipt), text, null)) ? content : readReceipt(store, name, receipt);
}

async function readLedger(store: Store, name: string): Promise<Book> {
  const stored = await store.get(orderKeysOf(name).ledger);
  return { entries: stored ? fromJson<{ orders: BookEntry[] }>(stored).orders : [], etag: stored?.etag ?? null };
}

/** Returns the new ETag, or undefined if another has written the ledger since it was read. */
export function writeLedger(store: Store, name: string, { entries, etag }: Book): Promise<string | undefined> {
  return store.putIf(orderKeysOf(name).ledger, toJson({ formatVersion: RECORD_FORMAT_VERSION, orders: entries }), etag);
}

const freshEntry = remembering(MOST_RECEIPTS_REMEMBERED, async (store, key) =>
  entryOf(key.replace(/^.*\/|\.json$/g, ''), fromJson(await mustGet(store, key))),
);

async function withFreshOrders(store: Store, name: string, { entries, etag }: Book): Promise<Book> {
  const known = new Set(entries.map(({ receipt }) => receiptKey(name, receipt)));
  const fresh = (await store.list(orderKeysOf(name).receipts)).filter(
    ({ key }) => /\/\w+\.json$/.test(key) && !known.has(key),
  );
  return {
    entries: [...entries, ...(await pLimit(READS_AT_ONCE).map(fresh, ({ key }) => freshEntry(store, key)))],
    etag,
  };
}

/** Every order that has been placed: those in the ledger, and those that it has yet to take up. */
export async function readBook(store: Store, name: string): Promise<Book> {
  return withFreshOrders(store, name, await readLedger(store, name));
}

/** How the order of a known receipt stands. It reads no other receipt, of which a burst can leave hundreds. */
export async function entryFor(store: Store, name: string, receipt: string, content: Receipt): Promise<BookEntry> {
  const { entries } = await readLedger(store, name);
  return entries.find((entry) => entry.receipt === receipt) ?? entryOf(receipt, content);
}

export async function findEntry(store: Store, name: string, isIt: (entry: BookEntry) => boolean) {
  const ledger = await readLedger(store, name);
  return ledger.entries.find(isIt) ?? (await withFreshOrders(store, name, ledger)).entries.find(isIt);
}
