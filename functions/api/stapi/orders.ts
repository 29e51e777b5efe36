import pLimit from 'p-limit';
import { z } from 'zod';
import { InputError } from '../../../shared/mission/input-error.ts';
import { readDocument } from '../../../shared/mission/json.ts';
import { quote } from '../../../shared/mission/text.ts';
import { validate } from '../../../shared/mission/validate.ts';
import {
  type BookEntry,
  findEntry,
  lastOf,
  type Receipt,
  readBook,
  readReceipt,
} from '../../../shared/service/orders/book.ts';
import { STANDING_CODES, statusOf } from '../../../shared/service/orders/standing.ts';
import type { Host } from '../../host.ts';
import { HttpError } from '../http.ts';
import { savedSchema } from '../routes/save.ts';
import { dryRunQuery } from '../saving/dry-run.ts';
import {
  type Asking,
  GEO_JSON,
  geometrySchema,
  linksSchema,
  linkTo,
  markAt,
  maySee,
  type Paging,
  PRODUCT_PATH,
  pageAfter,
  pageLinks,
  pageShape,
  STAPI_VERSION,
  stapiRoute,
  urlOf,
} from './common.ts';
import { checkBinding } from './filter.ts';
import { geometryOf, intervalOf, payloadShape, wishOf } from './payload.ts';
import { placeOrder, previewOrder } from './placing.ts';
import { productOf } from './products.ts';

const READS_AT_ONCE = 32;
const ORDERS_ON_A_PAGE = 100;

const statusSchema = z.object({
  timestamp: z.iso.datetime(),
  status_code: z.enum(STANDING_CODES),
  reason_code: z.string(),
  reason_text: z.string(),
  links: linksSchema,
});

const orderSchema = z.object({
  type: z.literal('Feature'),
  stapi_type: z.literal('Order'),
  stapi_version: z.string(),
  id: z.string().describe("Also its target's."),
  user: z.string(),
  created: z.iso.datetime(),
  status: statusSchema,
  geometry: geometrySchema,
  properties: z.object({
    product_id: z.string(),
    created: z.iso.datetime(),
    status: statusSchema,
    search_parameters: z.object({
      datetime: z.string(),
      geometry: geometrySchema,
      filter: z.looseObject({}).nullable(),
    }),
    opportunity_properties: z.object({ datetime: z.string(), product_id: z.string() }),
    order_parameters: z.looseObject({}),
  }),
  links: linksSchema,
});

const ordersSchema = z.object({
  type: z.literal('FeatureCollection'),
  features: z.array(orderSchema),
  links: linksSchema,
});

function orderDocument(request: Asking, { id, account, product, created, target, asked }: Receipt, entry: BookEntry) {
  const status = statusOf(lastOf(entry));
  const [geometry, datetime] = [geometryOf(target), intervalOf(target, Date.parse(created))];
  return {
    ...{ type: 'Feature', stapi_type: 'Order', stapi_version: STAPI_VERSION },
    ...{ id, user: account, created, status, geometry },
    properties: {
      ...{ product_id: product, created, status },
      search_parameters: { datetime, geometry, filter: asked.filter ?? null },
      opportunity_properties: { datetime, product_id: product },
      order_parameters: asked.parameters,
    },
    links: [linkTo(request, 'self', `/orders/${id}`, GEO_JSON), linkTo(request, 'monitor', `/orders/${id}/statuses`)],
  };
}

async function knownEntry({ store }: Host, { caller, path: { name, orderId } }: Asking): Promise<BookEntry> {
  const entry = await findEntry(store, name, (each) => each.id === orderId && maySee(caller, each));
  if (!entry) throw new HttpError(404, `There is no order ${quote(orderId)}.`);
  return entry;
}

async function listOrders({ store }: Host, request: Asking, paging: Paging, product?: string) {
  const { name } = request.path;
  const { entries } = await readBook(store, name);
  const shown = entries.filter(
    (entry) => maySee(request.caller, entry) && entry.product === (product ?? entry.product),
  );
  const { page, more } = pageAfter(shown, ({ placedMs, receipt }) => markAt(placedMs, receipt), paging);
  const features = await pLimit(READS_AT_ONCE).map(page, async (entry) =>
    orderDocument(request, await readReceipt(store, name, entry.receipt), entry),
  );
  const links = pageLinks(request, product ? `/products/${product}/orders` : '/orders', more, GEO_JSON);
  return { body: { type: 'FeatureCollection', features, links } };
}

export const ORDER_READING_ROUTES = [
  stapiRoute({
    method: 'GET',
    path: '/orders',
    operationId: 'listStapiOrders',
    summary: 'The orders that were placed through STAPI, the oldest first. A customer sees only their own.',
    query: z.strictObject(pageShape),
    reply: ordersSchema,
    mediaTypes: { 200: GEO_JSON },
    handle: (host, request) => listOrders(host, request, { limit: ORDERS_ON_A_PAGE, ...request.query }),
  }),
  stapiRoute({
    method: 'GET',
    path: `${PRODUCT_PATH}/orders`,
    operationId: 'listProductOrders',
    summary: 'Those of one product.',
    query: z.strictObject(pageShape),
    reply: ordersSchema,
    mediaTypes: { 200: GEO_JSON },
    handle: (host, request) => listOrders(host, request, request.query, productOf(request.path.productId).id),
  }),
  stapiRoute({
    method: 'GET',
    path: '/orders/{orderId}',
    operationId: 'getStapiOrder',
    summary: 'An order, with its newest status.',
    reply: orderSchema,
    mediaTypes: { 200: GEO_JSON },
    async handle(host, request) {
      const entry = await knownEntry(host, request);
      return { body: orderDocument(request, await readReceipt(host.store, request.path.name, entry.receipt), entry) };
    },
  }),
  stapiRoute({
    method: 'GET',
    path: '/orders/{orderId}/statuses',
    operationId: 'listOrderStatuses',
    summary: "An order's statuses with their reasons, the oldest first.",
    query: z.strictObject({
      ...pageShape,
      order_id: z.string().optional().describe("STAPI's own file asks for it. It is not read."),
    }),
    reply: z.object({ statuses: z.array(statusSchema), links: linksSchema }),
    async handle(host, request) {
      const { id, standings } = await knownEntry(host, request);
      const { page, more } = pageAfter([...standings.keys()], (at) => markAt(at), request.query);
      const statuses = page.map((at) => statusOf(standings[at]));
      return { body: { statuses, links: pageLinks(request, `/orders/${id}/statuses`, more) } };
    },
  }),
];

const orderPayload = z.strictObject(payloadShape);

export const createOrder = stapiRoute({
  method: 'POST',
  path: `${PRODUCT_PATH}/orders`,
  operationId: 'createOrder',
  summary: 'Places an order, which becomes a target of the mission.',
  headers: {
    'Idempotency-Key': 'Any text. The same caller with the same key gets the same order, however often they send it.',
  },
  query: dryRunQuery,
  body: orderPayload,
  reply: z.union([orderSchema, savedSchema]),
  mediaTypes: { 200: 'application/json', 201: GEO_JSON },
  statuses: {
    200: "A dry run's preview.",
    201: 'The order is stored, or this key has stored it before.',
    409: 'The id is taken, or the mission cannot take the order.',
    413: 'The mission would be too large.',
    503: 'Other edits kept coming first. Send it again.',
    507: 'The disk is full. Send it again, with the same key.',
  },
  async handle(host, request) {
    const { caller, path, headers, body } = request;
    const [product, document, key] = [
      productOf(path.productId),
      readDocument(body, 'body'),
      headers['idempotency-key'],
    ];
    if (key?.trim() === '') throw new InputError({ file: 'Idempotency-Key', cause: 'this must not be empty.' });
    const wish = wishOf(product, caller.role, validate(orderPayload, document), document);
    checkBinding(wish.conditions);
    const placing = { name: path.name, caller, product: product.id, wish, key };
    if (request.query.dryRun === 'true') return previewOrder(host, placing);
    const [receipt, entry] = await placeOrder(host, placing);
    const location = urlOf(request, `/orders/${receipt.id}`);
    return { status: 201, body: orderDocument(request, receipt, entry), headers: { location } };
  },
});
