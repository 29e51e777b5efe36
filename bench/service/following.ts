import type { Mission } from '../../shared/mission/mission.ts';
import { formatTime } from '../../shared/mission/time.ts';
import { keepReceipt } from '../../shared/service/orders/book.ts';
import { readHead } from '../../shared/service/schedules/revisions.ts';
import { keysOf } from '../../shared/service/storage/keys.ts';
import type { Deployment } from '../../test/system/aws/deployment.ts';
import { type Measured, measure } from './measure.ts';

export const CUSTOMERS_ORDERS = 100;

/** One call of the `orders` function, as the clock makes it. */
export const measureTick = (aws: Deployment): Promise<Measured> => measure(aws, () => aws.lambdas.orders.invoke({}));

/** Gives some of the targets receipts, as if customers had ordered them: the last to be flown, and as many that wait. */
async function giveReceipts({ store }: Deployment, { name, targets, startMs }: Mission): Promise<void> {
  const { observations = [] } = (await readHead(store, keysOf(name)))?.schedule ?? {};
  const planned = new Set(observations.toSorted((a, b) => b.start.localeCompare(a.start)).map(({ target }) => target));
  const waiting = targets.filter(({ id }) => !planned.has(id)).slice(0, CUSTOMERS_ORDERS / 2);
  const ids = [...waiting.map(({ id }) => id), ...planned].slice(0, CUSTOMERS_ORDERS);
  for (const [at, id] of ids.entries()) {
    const order = { id, account: 'ann', product: 'point', created: formatTime(startMs), placedMs: startMs };
    await keepReceipt(store, name, `r${at}`, { ...order, requestDigest: '', target: {}, asked: { parameters: {} } });
  }
}

/** Calls of `orders` for a mission in force: with no customer's order, as it takes some up, and as it then finds no news. */
export async function measureFollowing(aws: Deployment, mission: Mission) {
  const none = await measureTick(aws);
  await giveReceipts(aws, mission);
  return { none, first: await measureTick(aws), usual: await measureTick(aws) };
}
