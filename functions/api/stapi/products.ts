import { z } from 'zod';
import { targetSchema } from '../../../shared/mission/target-schema.ts';
import { quote } from '../../../shared/mission/text.ts';
import { HttpError, type Role } from '../http.ts';

export interface Product {
  id: string;
  title: string;
  description: string;
  geometries: readonly string[];
  /** The fields of a target that only this product has. */
  own: z.ZodRawShape;
}

const { id, lat, lon, geometry, notBefore, notAfter, excluded, widthKm, stereo, ...common } = targetSchema.shape;
const { profit, tier, clearProbability, ...ofAnyone } = common;

export const PRODUCTS: readonly Product[] = [
  { id: 'point', title: 'Point', description: 'One image of a place.', geometries: ['Point'], own: {} },
  {
    id: 'area',
    title: 'Area',
    description: 'Strips that cover a polygon, or a corridor of widthKm along a line.',
    geometries: ['Polygon', 'MultiPolygon', 'LineString', 'MultiLineString'],
    own: { widthKm },
  },
  {
    id: 'stereo',
    title: 'Stereo',
    description: 'Two or three views of a place, for heights.',
    geometries: ['Point'],
    own: { stereo: stereo.unwrap().prefault({ minConvergenceDeg: 15, maxConvergenceDeg: 45 }) },
  },
];

export function productOf(productId: string): Product {
  const product = PRODUCTS.find((each) => each.id === productId);
  if (product) return product;
  throw new HttpError(
    404,
    `There is no product ${quote(productId)}. There are ${PRODUCTS.map((each) => each.id).join(', ')}.`,
  );
}

const orderId = id
  .pipe(
    z
      .string()
      .regex(/^\w[\w.~-]{0,99}$/, "an order's id has up to 100 letters, digits and signs of _.~-, and stands in URLs."),
  )
  .optional();

const parametersWith = (shared: typeof ofAnyone, { own }: Product) =>
  z.strictObject({ id: orderId, ...shared, ...own });

/** A schema compiles itself when it is first used, so each is made only once. */
const [OF_CUSTOMERS, OF_STAFF] = [ofAnyone, common].map((shared) =>
  PRODUCTS.map((each) => parametersWith(shared, each)),
);

/** A target's fields, less its place and times. Those that decide between orders are not a customer's to set. */
export const parametersOf = (product: Product, role: Role) =>
  (role === 'customer' ? OF_CUSTOMERS : OF_STAFF)[PRODUCTS.indexOf(product)];
