import { type Interval, MINUTE_MS } from '../mission/time.ts';
import type { Limits } from './limits.ts';
import { reachRad } from './passes.ts';
import type { PoseAt } from './propagator.ts';
import type { SiteIndex } from './site-index.ts';
import { angleRad, cross, dot, length, RAD_PER_DEG, scale, subtract, unit, type Vector } from './vector.ts';

/**
 * Told of the moment at which a satellite is nearest to the site in some place of an index. `offTrack` runs from 0, right
 * overhead, to 1 at the edge of its reach. `sunSine` is the sine of the Sun's elevation there.
 */
export type OnApproach = (place: number, timeMs: number, offTrack: number, sunSine: number) => void;

/** Over this time a low orbit's ground track is within a few kilometres of a great circle. */
const STEP_MS = 2 * MINUTE_MS;
/** The Sun moves by less than this between a closest approach and the ends of its window. */
const SUN_PAD_RAD = 2 * RAD_PER_DEG;

/**
 * Finds a low orbit's closest approaches to many sites, roughly, and far more cheaply than their windows. A site is
 * passed in the step that begins with it ahead of the satellite and ends with it behind.
 */
export function findApproaches(
  index: SiteIndex,
  poseAt: PoseAt,
  limits: Limits,
  { startMs, endMs }: Interval,
  onApproach: OnApproach,
): void {
  const { x, y, z } = index;
  // A window that an end of the interval cuts may have its closest approach outside it.
  const firstMs = startMs - 3 * STEP_MS;
  const count = Math.ceil((endMs - startMs) / STEP_MS) + 7;
  const poses = Array.from({ length: count }, (_, step) => poseAt(firstMs + step * STEP_MS));
  const under = poses.map(({ positionKm }) => unit(positionKm));
  function aheadAt(step: number): Vector {
    const chord = subtract(under[step + 1], under[step - 1]);
    return subtract(chord, scale(under[step], dot(chord, under[step])));
  }

  for (let step = 1; step < count - 2; step++) {
    const [from, to] = [under[step], under[step + 1]];
    const middle = unit(subtract(from, scale(to, -1)));
    const sideRad = reachRad(length(poses[step].positionKm), limits);
    const radiusRad = Math.hypot(sideRad, 0.6 * angleRad(from, to));
    const { sun } = poses[step];
    if (Math.PI / 2 - angleRad(middle, sun) + radiusRad + SUN_PAD_RAD < limits.minSunElevationDeg * RAD_PER_DEG)
      continue;

    const [entry, exit, stepMs] = [aheadAt(step), aheadAt(step + 1), firstMs + step * STEP_MS];
    const side = scale(unit(cross(from, to)), 1 / Math.sin(sideRad));
    const nearCosine = Math.cos(radiusRad);
    index.forRunsNear(middle, radiusRad, (first, end) => {
      for (let at = first; at < end; at++) {
        const before = x[at] * entry.x + y[at] * entry.y + z[at] * entry.z;
        const after = x[at] * exit.x + y[at] * exit.y + z[at] * exit.z;
        if (before < 0 || after >= 0) continue;
        const offTrack = Math.abs(x[at] * side.x + y[at] * side.y + z[at] * side.z);
        if (offTrack > 1 || x[at] * middle.x + y[at] * middle.y + z[at] * middle.z < nearCosine) continue;
        const timeMs = stepMs + (STEP_MS * before) / (before - after);
        onApproach(at, timeMs, offTrack, x[at] * sun.x + y[at] * sun.y + z[at] * sun.z);
      }
    });
  }
}
