/** Two numbers, east then north. Any more are heights and measures. */
export type Position = number[];

/** A geometry as GeoJSON writes it, which every reader of maps gives. It has not been checked. */
export interface Shape {
  type: string;
  coordinates?: unknown;
  geometries?: Shape[];
}

export const SHAPE_TYPES = [
  'Point',
  'LineString',
  'Polygon',
  'MultiPoint',
  'MultiLineString',
  'MultiPolygon',
  'GeometryCollection',
];

/** The type that is meant by one with the wrong capitals, such as WKT's `POLYGON`; undefined for any other. */
export function typeMeantBy(written: string): string | undefined {
  return SHAPE_TYPES.find((type) => type !== written && type.toLowerCase() === written.toLowerCase());
}

export interface LayerRecord {
  /** As a GIS shows it. */
  number: number;
  properties: [key: string, value: unknown][];
  shape: Shape | undefined;
}

/** A table of a shapefile or a GeoPackage. */
export interface Layer {
  name: string;
  /** Its coordinate system, as WKT. Undefined if the file does not say. */
  system: string | undefined;
  /** How many records it has, found without reading them. */
  count(): number;
  records(): Promise<LayerRecord[]>;
}

/** The same shape with each run of positions changed. A point's run has one. */
export function mapRuns(shape: Shape, change: (run: Position[], isLine: boolean) => Position[]): Shape {
  if (Array.isArray(shape.geometries))
    return { ...shape, geometries: shape.geometries.map((part) => part && mapRuns(part, change)) };
  const isPosition = (part: unknown): part is Position => Array.isArray(part) && typeof part[0] === 'number';
  const walk = (part: unknown): unknown => {
    if (isPosition(part)) return change([part], false)[0];
    if (!Array.isArray(part)) return part;
    return part.length > 0 && part.every(isPosition) ? change(part, shape.type !== 'MultiPoint') : part.map(walk);
  };
  return { ...shape, coordinates: walk(shape.coordinates) };
}
