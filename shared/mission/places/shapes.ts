import { type Shape, typeMeantBy } from '../formats/gis/layer.ts';

/** What a shape gives a place: its position, or its outline. Undefined if the shape is empty. */
export type Ground = { lat: unknown; lon: unknown } | { geometry: Shape } | { unread: string } | undefined;

const KINDS = ['Polygon', 'LineString', 'Point'];

const isEmpty = (part: unknown): boolean =>
  Array.isArray(part) ? part.every(isEmpty) : part === undefined || part === null || Number.isNaN(part);

/** The single points, lines and polygons in a shape. */
function partsOf(shape: Shape | null): Shape[] {
  if (Array.isArray(shape?.geometries)) return shape.geometries.flatMap(partsOf);
  if (typeof shape?.type !== 'string') return [];
  const type = shape.type.replace(/^Multi/, '');
  if (!KINDS.includes(type)) return [shape];
  const all = type !== shape.type && Array.isArray(shape.coordinates) ? shape.coordinates : [shape.coordinates];
  return all.filter((coordinates) => !isEmpty(coordinates)).map((coordinates) => ({ type, coordinates }));
}

/** A GIS often saves one point as a MultiPoint, and Google Earth groups an outline with a point for its label. */
export function groundOf(shape: Shape | undefined): Ground {
  const all = shape ? partsOf(shape) : [];
  const other = all.find(({ type }) => !KINDS.includes(type));
  if (other) return { unread: other.type };
  const kinds = KINDS.filter((kind) => all.some(({ type }) => type === kind));
  if (kinds.length === 0) return undefined;
  if (kinds[1] === 'LineString') return { unread: 'mix of polygons and lines' };
  const [type] = kinds;
  const parts = all.filter((part) => part.type === type).map(({ coordinates }) => coordinates);
  if (type !== 'Point')
    return {
      geometry: parts.length > 1 ? { type: `Multi${type}`, coordinates: parts } : { type, coordinates: parts[0] },
    };
  if (parts.length > 1) return { unread: `MultiPoint of ${parts.length}` };
  const [lon, lat] = [parts[0]].flat();
  return { lat, lon };
}

/** Why a ground cannot be a place's, to follow the place's name; undefined if it can. */
export function whyUnread(ground: Ground, takesAreas: boolean): string | undefined {
  if (!ground || 'lat' in ground) return undefined;
  if ('geometry' in ground) return takesAreas ? undefined : `is a ${ground.geometry.type}. Give it one point.`;
  const meant = typeMeantBy(ground.unread);
  if (meant) return `has the type "${ground.unread}", but capitals matter in GeoJSON. Write "${meant}".`;
  return `is a ${ground.unread}. Give it one point${takesAreas ? ', or else polygons or lines with straight edges' : ''}.`;
}
