import { z } from 'zod';
import { typeMeantBy } from '../formats/gis/layer.ts';
import { quote } from '../text.ts';
import type { LonLat } from './polygon.ts';

/** Of one order. Russia covers 17 million km², and Canada has some 70,000 vertices on a map at 1:10 million. */
export const OUTLINE_LIMITS = {
  vertices: 250_000,
  areaKm2: 20_000_000,
  /** Of a corridor's line, once the vertices that make no difference at its width are left out. */
  bends: 20_000,
  lengthDeg: 2000,
};

/** How many lists stand round a position. */
const DEPTHS: Record<string, number> = { LineString: 1, MultiLineString: 2, Polygon: 2, MultiPolygon: 3 };
/** Rounding puts many a map's edge a hair past the pole. */
const HAIR_DEG = 1e-6;

function whyNotPosition(position: unknown): string | undefined {
  if (!Array.isArray(position) || position.length < 2 || !position.every(Number.isFinite))
    return `expected a position, as [longitude, latitude], not ${quote(position)}.`;
  const [lon, lat] = position;
  if (Math.max(Math.abs(lon), Math.abs(lat)) > 540)
    return `${quote([lon, lat])} is not in degrees. Save the layer as WGS 84 (EPSG:4326).`;
  return Math.abs(lat) > 90 + HAIR_DEG
    ? `latitude ${lat} is outside -90…90. A position has its longitude first.`
    : undefined;
}

/** A long outline that is wrong at one vertex is mostly wrong at all of them, so only the first fault is told. */
function firstFault(part: unknown, depth: number): { path: number[]; message: string } | undefined {
  if (depth === 0 || !Array.isArray(part)) {
    const message =
      depth === 0 ? whyNotPosition(part) : `expected a list, not ${quote(part)}. Is a pair of brackets missing?`;
    return message === undefined ? undefined : { path: [], message };
  }
  for (let at = 0; at < part.length; at++) {
    const fault = firstFault(part[at], depth - 1);
    if (fault) return { ...fault, path: [at, ...fault.path] };
  }
  return undefined;
}

function vertexCount(part: unknown, depth: number): number {
  if (!Array.isArray(part)) return 0;
  return depth === 1 ? part.length : part.reduce((sum: number, inner) => sum + vertexCount(inner, depth - 1), 0);
}

/** Refuses cheaply what would be slow to refuse vertex by vertex. */
function screened(given: unknown, context: z.RefinementCtx): unknown {
  const { type, coordinates } = Object(given);
  if (!Object.hasOwn(DEPTHS, type) || coordinates === undefined) return given;
  const [count, most] = [vertexCount(coordinates, DEPTHS[type]), OUTLINE_LIMITS.vertices];
  const [has, limit] = [count, most].map((each) => each.toLocaleString('en-US'));
  const fault =
    count > most
      ? { path: [], message: `this has ${has} vertices, and the limit is ${limit}. Simplify it.` }
      : firstFault(coordinates, DEPTHS[type]);
  if (fault) context.addIssue({ code: 'custom', message: fault.message, path: ['coordinates', ...fault.path] });
  return given;
}

/** Positions have been screened by now. Checking each again would take more memory than the rest of the reading. */
const positions = z.array(z.any().meta({ minItems: 2, type: 'array', items: { type: 'number' } }));
/** A height is dropped. */
const lonLat = ([lon, lat]: number[]): LonLat => [lon + 0, Math.max(-90, Math.min(90, lat)) + 0];
const line = positions.min(2, 'a line needs at least two positions.').transform((given) => given.map(lonLat));
const ring = positions.min(3, 'a ring needs at least three positions.').transform((given) => {
  const vertices = given.map(lonLat);
  if (String(vertices[0]) !== String(vertices.at(-1))) vertices.push(vertices[0]);
  return vertices;
});
const polygon = z.array(ring).min(1);

function whyNotOutline(type: unknown): string {
  const meant = typeof type === 'string' ? typeMeantBy(type) : undefined;
  return meant && Object.hasOwn(DEPTHS, meant)
    ? `this is ${quote(type)}, but capitals matter in GeoJSON. Write ${quote(meant)}.`
    : 'expected a GeoJSON Polygon, MultiPolygon, LineString or MultiLineString. A point has a lat and a lon instead.';
}

/** The ground of an area, or the centre line of a corridor, as GeoJSON has it. Rings come out closed. */
export const geometrySchema = z.preprocess(
  screened,
  z.discriminatedUnion(
    'type',
    [
      z.object({ type: z.literal('Polygon'), coordinates: polygon }),
      z.object({ type: z.literal('MultiPolygon'), coordinates: z.array(polygon).min(1) }),
      z.object({ type: z.literal('LineString'), coordinates: line }),
      z.object({ type: z.literal('MultiLineString'), coordinates: z.array(line).min(1) }),
    ],
    { error: ({ input }) => whyNotOutline(Object(input).type) },
  ),
);

export type Geometry = z.output<typeof geometrySchema>;
