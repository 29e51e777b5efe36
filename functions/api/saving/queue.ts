import { setTimeout as sleep } from 'node:timers/promises';
import { unlessBadInput } from '../../../shared/mission/input-error.ts';
import { nameSome, quote } from '../../../shared/mission/text.ts';
import { SECOND_MS } from '../../../shared/mission/time.ts';
import type { Deed } from '../../../shared/service/history/log.ts';
import { noteAhead } from '../../../shared/service/history/pending.ts';
import { versionOf } from '../../../shared/service/missions/versions.ts';
import { holding } from '../../../shared/service/storage/content.ts';
import { keysOf } from '../../../shared/service/storage/keys.ts';
import type { Store, Stored } from '../../../shared/service/storage/store.ts';
import type { Host } from '../../host.ts';
import { HttpError, type Reply, type Request } from '../http.ts';
import { noMission } from '../routes/lookup.ts';
import { type ApplyEdit, applyTogether, type Proposal } from './batch.ts';
import { checkMission, checkPreconditions, deadlineClockMs, lateOrders } from './checks.ts';
import { previewOf } from './dry-run.ts';
import { keepOpen, openMission } from './readings.ts';

/** A whole new file, or an edit to the one that is stored. */
export type Change = { headers: Request['headers']; deed: Deed; isDryRun?: boolean } & (
  | { content: Uint8Array }
  | { apply: ApplyEdit }
);

type Waiting = Change & { resolve(reply: Reply): void; reject(error: unknown): void };

const MOST_NAMED = 5;
const MOST_EDITS_PER_WRITE = 200;
/** API Gateway waits 29 s for an answer. */
const MOST_RACING_MS = 20 * SECOND_MS;
const [LONGEST_PAUSE_MS, MOST_TRIES_APART] = [2 * SECOND_MS, 4];
/** Clients that have just been answered together send their next edits within this time, and so stay together. */
const GATHERING_MS = 15;

/** For each mission that this process is writing, the changes that wait. */
const queues = new WeakMap<Store, Map<string, Waiting[]>>();

/**
 * Only an edit to whatever is there can share a write. Any other caller knows the whole mission, and would take the new
 * ETag to stand for that and its own change: its next upload would then wipe out the others'.
 */
const canShare = (change: Change): boolean =>
  'apply' in change && change.headers['if-match']?.trim() === '*' && change.headers['if-none-match'] === undefined;

function takeBatch(queue: Waiting[]): Waiting[] {
  const batch = new Set(canShare(queue[0]) ? queue.filter(canShare).slice(0, MOST_EDITS_PER_WRITE) : [queue[0]]);
  queue.splice(0, queue.length, ...queue.filter((change) => !batch.has(change)));
  return [...batch];
}

async function propose(host: Host, name: string, held: Stored | undefined, batch: Change[]): Promise<Proposal> {
  const [first] = batch;
  if ('content' in first) {
    checkPreconditions(name, held, first.headers);
    const { content, mission, warnings } = await checkMission(host, name, first.content);
    // A whole file may list old orders too, or be of a past day, so it is taken with a warning.
    const late = await lateOrders(undefined, mission, () => deadlineClockMs(host, mission));
    if (late.length > 0)
      warnings.push(
        `These can never be served, since their deadlines have passed: ${nameSome(late, MOST_NAMED, ({ place }) => `${place}`)}.`,
      );
    return { content, mission, verdicts: [{ warnings, isChange: true }], ownDeeds: [] };
  }
  if (!held) throw noMission(name);
  checkPreconditions(name, held, first.headers);
  const edits = batch.flatMap((change) => ('apply' in change ? change.apply : []));
  return applyTogether(host, name, held.bytes, edits);
}

/** Stores a proposal with its entry in the history. Returns the new ETag, or undefined if another wrote first. */
async function commit(host: Host, held: Stored | undefined, batch: Change[], proposal: Proposal) {
  const { content, mission, verdicts, ownDeeds } = proposal;
  if (!content) return held?.etag;
  const [{ store }, key] = [host, keysOf(mission.name).mission];
  const deeds = verdicts.flatMap((verdict, at) => ('isChange' in verdict && verdict.isChange ? batch[at].deed : []));
  const entry = { deeds: [...ownDeeds, ...deeds], uploadVersion: versionOf(mission) };
  const coming = { subject: 'mission', key, content, held, givesWay: true } as const;
  const enter = await noteAhead(host, mission.name, coming, entry);
  if (!enter) return undefined;
  let etag = await store.putIf(key, content, held?.etag ?? null);
  // A write can land though its answer is lost. Made again, a cancellation would find no target.
  if (!etag && canShare(batch[0])) etag = (await holding(store, key, content))?.etag;
  if (!etag) return undefined;
  // The edits stand even if this fails, and their note does too.
  await enter().catch((error: unknown) =>
    host.log('warn', 'Edits have yet to be entered in the history', { mission: mission.name, error }),
  );
  return etag;
}

/** If another process writes first, the batch is made again on its mission, and one that named an ETag is then refused. */
async function write(host: Host, name: string, batch: Waiting[]): Promise<void> {
  const startMs = host.nowMs();
  for (let lost = 1; host.nowMs() - startMs < MOST_RACING_MS; lost++) {
    const triedMs = performance.now();
    const held = await host.store.get(keysOf(name).mission);
    const proposal = await propose(host, name, held, batch);
    const etag = await commit(host, held, batch, proposal);
    if (!etag) {
      // The longer a try takes, the further apart the tries must be to miss each other.
      const spreadMs = (performance.now() - triedMs) * Math.min(MOST_TRIES_APART, 2 ** lost);
      await sleep(Math.random() * Math.min(LONGEST_PAUSE_MS, spreadMs));
      continue;
    }
    if (proposal.opened) keepOpen(host.store, proposal.opened);
    for (const [at, verdict] of proposal.verdicts.entries()) {
      if ('refusal' in verdict) batch[at].reject(verdict.refusal);
      else {
        const body = Object.assign({}, verdict.told, { name, warnings: verdict.warnings });
        batch[at].resolve({ status: held ? 200 : 201, body, etag });
      }
    }
    return;
  }
  throw new HttpError(503, `Too many are editing the mission ${quote(name)}. This edit was not made: send it again.`);
}

/** The change meets every check of a real one. The ETag stays the stored mission's, so that the real one can quote it. */
async function dryRun(host: Host, name: string, change: Change): Promise<Reply> {
  const held = await host.store.get(keysOf(name).mission);
  // No edit can be lost to a dry run, so it need not name a version.
  const headers = { ...change.headers, 'if-match': change.headers['if-match'] ?? held?.etag };
  const { verdicts, mission } = await propose(host, name, held, [{ ...change, headers }]);
  const [verdict] = verdicts;
  if ('refusal' in verdict) throw verdict.refusal;
  // A whole file may be the mend of one that cannot be read.
  const stored = held && (await openMission(host.store, name, held.bytes).catch(unlessBadInput));
  const { warnings, ...preview } = await previewOf(host, mission, stored?.mission);
  const body = Object.assign({}, verdict.told, { name, ...preview, warnings: [...verdict.warnings, ...warnings] });
  return { body, etag: held?.etag };
}

/** Stores a change, if the mission is then sound and could come into force. The write starts its run. */
export function saveChange(host: Host, name: string, change: Change): Promise<Reply> {
  if (change.isDryRun) return dryRun(host, name, change);
  const byMission = queues.get(host.store) ?? new Map<string, Waiting[]>();
  queues.set(host.store, byMission);

  async function drain(queue: Waiting[]): Promise<void> {
    byMission.set(name, queue);
    while (queue.length > 0) {
      const batch = takeBatch(queue);
      await write(host, name, batch).catch((error: unknown) => {
        for (const { reject } of batch) reject(error);
      });
      if (batch.length > 1) await sleep(GATHERING_MS);
    }
    byMission.delete(name);
  }

  return new Promise((resolve, reject) => {
    const [waiting, queue] = [{ ...change, resolve, reject }, byMission.get(name)];
    if (queue) queue.push(waiting);
    else drain([waiting]);
  });
}
