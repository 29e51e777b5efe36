import type { Host } from '../../functions/host.ts';
import { MINUTE_MS } from '../../shared/mission/time.ts';
import { orderKeysOf } from '../../shared/service/orders/keys.ts';
import { answerSearch, listSearches } from '../../shared/service/orders/searches.ts';
import { missionNames } from '../../shared/service/runs/steps/daily.ts';
import { keysOf } from '../../shared/service/storage/keys.ts';

/** Returns a chore that does what the events of the `orders` function do on AWS. */
export function createOrderDesk(host: Host, track: (event: unknown) => Promise<unknown>): () => Promise<void> {
  const { store } = host;
  const tracked = new Map<string, string>();

  /** Changes with each order, each run, each revision and each minute. */
  async function markOf(name: string): Promise<string> {
    const [{ receipts }, { status, latest }] = [orderKeysOf(name), keysOf(name)];
    const etags = await Promise.all([status, latest].map(async (key) => (await store.head(key))?.etag));
    return [(await store.list(receipts)).length, ...etags, Math.floor(host.nowMs() / MINUTE_MS)].join();
  }

  async function follow(mission: string): Promise<void> {
    const mark = await markOf(mission);
    if (tracked.get(mission) !== mark) await track({ detail: { mission } });
    tracked.set(mission, mark);
  }

  return async () => {
    // As on AWS, one that keeps failing must hold up none of the others.
    const failures: unknown[] = [];
    const noteFailure = (error: unknown): void => void failures.push(error);
    for (const mission of await missionNames(store)) {
      for (const { id, isAnswered } of await listSearches(store, mission))
        if (!isAnswered) await answerSearch(host, mission, id).catch(noteFailure);
      await follow(mission).catch(noteFailure);
    }
    if (failures.length > 0) throw failures[0];
  };
}
