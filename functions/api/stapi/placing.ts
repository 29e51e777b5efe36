import { randomUUID } from 'node:crypto';
import { InputError } from '../../../shared/mission/input-error.ts';
import { quote } from '../../../shared/mission/text.ts';
import { formatTime } from '../../../shared/mission/time.ts';
import { closesMs } from '../../../shared/orders/repeat.ts';
import {
  type BookEntry,
  entryFor,
  entryOf,
  findEntry,
  findReceipt,
  keepReceipt,
  type Receipt,
} from '../../../shared/service/orders/book.ts';
import { digestOf } from '../../../shared/service/storage/digest.ts';
import type { Host } from '../../host.ts';
import { type Caller, HttpError, type Reply } from '../http.ts';
import type { Editing } from '../saving/batch.ts';
import { deedOf } from '../saving/deeds.ts';
import { saveChange } from '../saving/queue.ts';
import type { Wish } from './payload.ts';

export interface Placing {
  name: string;
  caller: Caller;
  product: string;
  wish: Wish;
  /** The Idempotency-Key. */
  key: string | undefined;
}

/** A customer's own ids begin with a mark of their account, so that no clash can tell them of another's. */
function idOf({ caller: { role, account }, wish }: Placing, receipt: string): string {
  if (wish.id === undefined) return `order-${receipt}`;
  return role === 'customer' ? `${digestOf(account).slice(0, 12)}-${wish.id}` : wish.id;
}

/** With its keys in order, so that the same request has the same digest however it was written. */
const canonical = (value: unknown): string =>
  JSON.stringify(value, (_, part) =>
    part && typeof part === 'object' && !Array.isArray(part)
      ? Object.fromEntries(Object.entries(part).sort(([a], [b]) => (a < b ? -1 : 1)))
      : part,
  );

const keyReused = (): InputError =>
  new InputError({ file: 'Idempotency-Key', cause: 'this key came with another order. Give each order its own.' });
const idTaken = (id: string): HttpError => new HttpError(409, `There is already an order or a target ${quote(id)}.`);

/** Adds the order to the mission. Returns the edit's answer, and the time on the service's clock. */
async function addTarget(host: Host, { name, caller, wish, key }: Placing, id: string, isDryRun = false) {
  const item = { id, ...wish.item };
  const deed = deedOf({ caller, body: Buffer.from(JSON.stringify(wish.item)) }, `Ordered ${quote(id)} through STAPI`);
  let [nowMs, ownRefusal]: [number, unknown] = [0, undefined];

  function refuse(refusal: Error): never {
    ownRefusal = refusal;
    throw refusal;
  }
  async function apply({ mission, editor, clock }: Editing): Promise<void> {
    nowMs = await clock();
    const index = mission.targets.findIndex((target) => target.id === id);
    if (index >= 0) {
      // An earlier try of this request can have stored the target, and died before its receipt.
      const isOwn =
        (key !== undefined || wish.id === undefined) && canonical(editor.items('targets')[index]) === canonical(item);
      if (!isOwn) refuse(wish.id === undefined ? keyReused() : idTaken(id));
      return;
    }
    const endMs = closesMs(mission, wish.target);
    const cause = `its deadline, ${formatTime(endMs)}, has passed. It is now ${formatTime(nowMs)}.`;
    if (endMs <= nowMs) refuse(new InputError({ file: 'body', place: 'datetime', cause }));
    editor.put('targets', -1, item);
  }

  const reply = await saveChange(host, name, { headers: { 'if-match': '*' }, deed, isDryRun, apply }).catch(
    (error: unknown) => {
      const isOfMission = error instanceof InputError || (error instanceof HttpError && error.status === 413);
      if (caller.role !== 'customer' || error === ownRefusal || !isOfMission) throw error;
      const own =
        error instanceof InputError ? error.faults.filter(({ place }) => place === `target ${quote(id)}`) : [];
      if (own.length > 0) throw new InputError(own.map(({ cause }) => ({ file: 'body', cause })));
      // The mission's other faults can name other orders, and count them.
      host.log('warn', "A customer's order was refused", { mission: name, who: caller.who, error });
      throw new HttpError(409, 'The mission cannot take this order. Its operator can see why.');
    },
  );
  return { reply, nowMs };
}

/** What an order would do to the schedule. That is mostly to other orders, so it is not for customers. */
export async function previewOrder(host: Host, placing: Placing): Promise<Reply> {
  if (placing.caller.role === 'customer') throw new HttpError(403, 'A dry run needs the role operator.');
  return (await addTarget(host, placing, idOf(placing, 'new'), true)).reply;
}

/** Places an order, unless its key has placed it before. It is in the mission and the book before this returns. */
export async function placeOrder(host: Host, placing: Placing): Promise<[Receipt, BookEntry]> {
  const [{ store }, { name, caller, product, wish, key }] = [host, placing];
  const asked = { filter: wish.filter, parameters: wish.parameters };
  const requestDigest = digestOf(canonical([product, wish.item, asked]));
  const file = digestOf(caller.account, key ?? randomUUID());
  const id = idOf(placing, file);

  const earlier = key === undefined ? undefined : await findReceipt(store, name, file);
  if (earlier) {
    if (earlier.requestDigest !== requestDigest) throw keyReused();
    return [earlier, await entryFor(store, name, file, earlier)];
  }
  if (wish.id !== undefined && (await findEntry(store, name, (entry) => entry.id === id && entry.receipt !== file)))
    throw idTaken(id);
  const created = formatTime((await addTarget(host, placing, id)).nowMs);
  const own = {
    id,
    account: caller.account,
    product,
    created,
    placedMs: host.nowMs(),
    requestDigest,
    target: wish.item,
    asked,
  };
  const kept = await keepReceipt(store, name, file, own);
  if (kept.requestDigest !== requestDigest) throw keyReused();
  return [kept, entryOf(file, kept)];
}
