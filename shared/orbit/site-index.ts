import { partitionPoint } from '../mission/sorted.ts';
import type { Site } from './site.ts';
import { unit, type Vector } from './vector.ts';

/** A band of latitude is never narrower than a degree, which is well under any camera's reach. */
const MOST_BANDS = 180;

const latitudeOf = (z: number): number => Math.asin(Math.max(-1, Math.min(1, z)));

/** Finds the sites near a point of the globe. They are kept in bands of latitude, each sorted by longitude. */
export class SiteIndex {
  /** The site in each place of the index, and its direction from the Earth's centre. */
  readonly order: Int32Array;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly #longitudes: Float64Array;
  /** Band b has the places from `#first[b]` up to `#first[b + 1]`. */
  readonly #first: Int32Array;

  constructor(sites: readonly Site[]) {
    const directions = sites.map((site) => unit(site.positionKm));
    this.#first = new Int32Array(Math.min(MOST_BANDS, Math.ceil(Math.sqrt(sites.length + 1) / 3)) + 1);
    const bands = directions.map(({ z }) => this.#bandOf(latitudeOf(z)));
    const longitudes = directions.map(({ x, y }) => Math.atan2(y, x));
    const order = [...sites.keys()].sort((a, b) => bands[a] - bands[b] || longitudes[a] - longitudes[b]);
    for (const band of bands) this.#first[band + 1]++;
    for (let band = 1; band < this.#first.length; band++) this.#first[band] += this.#first[band - 1];
    this.order = Int32Array.from(order);
    this.x = Float64Array.from(order, (site) => directions[site].x);
    this.y = Float64Array.from(order, (site) => directions[site].y);
    this.z = Float64Array.from(order, (site) => directions[site].z);
    this.#longitudes = Float64Array.from(order, (site) => longitudes[site]);
  }

  /** The indices of the sites within an angle, at the Earth's centre, of a unit vector. */
  near(centre: Vector, radiusRad: number): number[] {
    const { x, y, z, order } = this;
    const least = Math.cos(Math.min(Math.PI, radiusRad));
    const found: number[] = [];
    this.forRunsNear(centre, radiusRad, (from, to) => {
      for (let at = from; at < to; at++)
        if (x[at] * centre.x + y[at] * centre.y + z[at] * centre.z >= least) found.push(order[at]);
    });
    return found;
  }

  /** Visits runs of places that hold all of those sites once, and some more beside them. */
  forRunsNear({ x, y, z }: Vector, radiusRad: number, visit: (from: number, to: number) => void): void {
    const [latitude, longitude] = [latitudeOf(z), Math.atan2(y, x)];
    const [south, north] = [this.#bandOf(latitude - radiusRad), this.#bandOf(latitude + radiusRad)];
    const holdsPole = Math.abs(latitude) + radiusRad >= Math.PI / 2;
    if (holdsPole || this.#first.length === 2) {
      visit(this.#first[south], this.#first[north + 1]);
      return;
    }
    const halfWidth = Math.asin(Math.min(1, Math.sin(radiusRad) / Math.cos(latitude)));
    const [west, east] = [longitude - halfWidth, longitude + halfWidth];
    for (let band = south; band <= north; band++) {
      const [first, count] = [this.#first[band], this.#first[band + 1] - this.#first[band]];
      const placeOf = (bound: number): number =>
        first + partitionPoint(count, (at) => this.#longitudes[first + at] < bound);
      visit(placeOf(west), placeOf(east));
      if (west < -Math.PI) visit(placeOf(west + 2 * Math.PI), first + count);
      if (east > Math.PI) visit(first, placeOf(east - 2 * Math.PI));
    }
  }

  #bandOf(latitude: number): number {
    const count = this.#first.length - 1;
    return Math.max(0, Math.min(count - 1, Math.floor((latitude / Math.PI + 0.5) * count)));
  }
}
