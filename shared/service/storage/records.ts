import { deserialize, serialize } from 'node:v8';
import pRetry from 'p-retry';
import type { Store, Stored } from './store.ts';

/** Of the service's own JSON files. A release reads every format up to its own. */
export const RECORD_FORMAT_VERSION = 1;

/** One line for each field, and for each item of a list: small, yet easy to read and to compare. */
export function toJson(record: object): string {
  const textOf = (value: unknown): string =>
    Array.isArray(value) && value.length > 0
      ? `[\n${value.map((item) => `    ${JSON.stringify(item)}`).join(',\n')}\n  ]`
      : JSON.stringify(value);
  const fields = Object.entries(record).filter(([, value]) => value !== undefined);
  return `{\n${fields.map(([key, value]) => `  ${JSON.stringify(key)}: ${textOf(value)}`).join(',\n')}\n}\n`;
}

export function fromJson<T>({ key, bytes }: Stored): T {
  const value = JSON.parse(new TextDecoder().decode(bytes));
  if (value?.formatVersion > RECORD_FORMAT_VERSION) {
    throw new Error(`${key} has format ${value.formatVersion}, from a newer cloudgap. Upgrade to read it.`);
  }
  return value;
}

class LostUpdate extends Error {}

/** Changes a record that several runs may be changing at once, and loses none of their changes. */
export function updateRecord<T extends object>(
  store: Store,
  key: string,
  change: (stored: Stored | undefined) => T | Promise<T>,
) {
  async function attempt(): Promise<T> {
    const stored = await store.get(key);
    const record = await change(stored);
    if (await store.putIf(key, toJson(record), stored?.etag ?? null)) return record;
    throw new LostUpdate(`${key} keeps changing.`);
  }
  const shouldRetry = ({ error }: { error: Error }): boolean => error instanceof LostUpdate;
  return pRetry(attempt, { retries: 40, minTimeout: 10, maxTimeout: 300, randomize: true, shouldRetry });
}

export async function mustGet(store: Store, key: string): Promise<Stored> {
  const stored = await store.get(key);
  if (!stored) throw new Error(`${key} is missing from the store.`);
  return stored;
}

/** What steps hand to each other. Only the build that wrote a value reads it, so it needs no format of its own. */
export function putValue(store: Store, key: string, value: unknown): Promise<void> {
  return store.put(key, serialize(value));
}

export async function getValue<T>(store: Store, key: string): Promise<T> {
  return deserialize((await mustGet(store, key)).bytes);
}

/** Remembers the last few values of keys whose content never changes, for as long as the process is warm. */
export function remembering<T>(most: number, load: (store: Store, key: string) => Promise<T>) {
  const memories = new WeakMap<Store, Map<string, T>>();
  return async (store: Store, key: string): Promise<T> => {
    const memory = memories.get(store) ?? new Map<string, T>();
    memories.set(store, memory);
    if (memory.has(key)) return memory.get(key) as T;
    // Forget first: two large values may not fit in memory together.
    for (const old of [...memory.keys()].slice(0, Math.max(0, memory.size - most + 1))) memory.delete(old);
    const value = await load(store, key);
    memory.set(key, value);
    return value;
  };
}
