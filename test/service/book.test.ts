import { expect, test } from 'vitest';
import { entryFor, entryOf, keepReceipt, lastOf, writeLedger } from '../../shared/service/orders/book.ts';
import { START, START_MS } from '../support/missions.ts';
import { createMemoryStore } from './memory-store.ts';

test('an order that is sent again is told how it stands, from the ledger alone', async () => {
  const store = createMemoryStore();
  const receipt = { id: 'bridge', account: 'ann', product: 'point', created: START, placedMs: START_MS };
  await keepReceipt(store, 'small', 'r1', receipt);
  const unlisted = { ...store, list: expect.unreachable };
  expect(lastOf(await entryFor(unlisted, 'small', 'r1', receipt)).code).toBe('received');

  const entry = { ...entryOf('r1', receipt), standings: [{ code: 'scheduled', at: START }] };
  await writeLedger(store, 'small', { entries: [entry], etag: null });
  expect(await entryFor(unlisted, 'small', 'r1', receipt)).toEqual(entry);
});
