import { SHAPE_TYPES, type Shape } from './layer.ts';

/** How deep the brackets of each of `SHAPE_TYPES` go. */
const DEPTHS = [1, 1, 2, 1, 2, 3];
const DEEPEST_NESTING = 8;

/** How WKT starts, with the system that PostGIS may put before it. */
export const WKT_START =
  /^\s*(?:SRID=(?<srid>\d+);\s*)?(?=(multi)?(point|linestring|polygon|curve|surface)|geometrycollection|\w*curve|circular)[a-z]+\s*[zm]{0,2}\s*(\(|empty)/i;

/** Reads a geometry in well-known text, such as `POINT (7.5 45.25)`. A SyntaxError says what is wrong with it. */
export function readWkt(text: string): Shape {
  const tokens = /\s*([a-z]+|[(),]|[^\s(),]+|$)/giy;
  tokens.lastIndex = text.indexOf(';') + 1;
  let token = '';
  function next(): string {
    const taken = token;
    token = tokens.exec(text)?.[1] ?? '';
    return taken;
  }
  function unexpected(wanted: string): never {
    if (token === '') throw new SyntaxError('it is cut off. A spreadsheet keeps only 32,767 characters of a cell');
    throw new SyntaxError(`expected ${wanted} at character ${tokens.lastIndex - token.length + 1}`);
  }
  const take = (mark: string): boolean => token.toLowerCase() === mark && next() !== undefined;

  function list<Item>(read: () => Item): Item[] {
    if (take('empty')) return [];
    if (!take('(')) unexpected('"("');
    const items = [read()];
    while (take(',')) items.push(read());
    if (!take(')')) unexpected('"," or ")"');
    return items;
  }
  function position(): number[] {
    // Each point of a MultiPoint may have brackets of its own.
    const isBracketed = take('(');
    const ordinates: number[] = [];
    while (token !== '' && ordinates.length < 4 && Number.isFinite(Number(token))) ordinates.push(Number(next()));
    if (ordinates.length < 2) unexpected('a longitude and a latitude, with a space between them,');
    if (isBracketed && !take(')')) unexpected('")"');
    return ordinates.slice(0, 2);
  }
  const nested = (depth: number): unknown[] => list<unknown>(depth === 1 ? position : () => nested(depth - 1));

  function shape(depth: number): Shape {
    const word = next().toLowerCase().replace(/z?m?$/, '');
    const at = SHAPE_TYPES.findIndex((type) => type.toLowerCase() === word);
    if (at < 0 || depth > DEEPEST_NESTING) throw new SyntaxError('only points, lines and polygons are read');
    if (/^(z|m|zm)$/i.test(token)) next();
    const type = SHAPE_TYPES[at];
    if (type === 'GeometryCollection') return { type, geometries: list(() => shape(depth + 1)) };
    const coordinates = nested(DEPTHS[at]);
    if (type !== 'Point') return { type, coordinates };
    return coordinates.length > 1 ? { type: 'MultiPoint', coordinates } : { type, coordinates: coordinates[0] ?? [] };
  }

  next();
  const whole = shape(0);
  if (token !== '') unexpected('the end');
  return whole;
}
