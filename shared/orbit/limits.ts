import type { Mission, Satellite, Target } from '../mission/mission.ts';
import { offNadirDeg } from './look.ts';

/** What must hold of the view from a satellite to a place, all through an observation. */
export interface Limits {
  maxRollDeg: number;
  maxPitchDeg: number;
  minElevationDeg: number;
  minSunElevationDeg: number;
  maxOffNadirDeg?: number | undefined;
  /** How many times coarser than straight down the resolution may be. It is 0 for a camera whose resolution is unknown. */
  mostBlur?: number | undefined;
}

/** Covers the few metres by which `altitudeKm` can be wrong. */
const BLUR_MARGIN = 0.9999;

export function hasOwnLimits({ maxOffNadirDeg, maxGsdM, minSunElevationDeg }: Target): boolean {
  return maxOffNadirDeg !== undefined || maxGsdM !== undefined || minSunElevationDeg !== undefined;
}

/** The furthest off nadir that some limits let a camera look. */
export function widestLookDeg({ maxRollDeg, maxPitchDeg, maxOffNadirDeg = 90 }: Limits): number {
  return Math.min(offNadirDeg({ rollDeg: maxRollDeg, pitchDeg: maxPitchDeg }), maxOffNadirDeg);
}

/** The limits of a mission and a satellite, and of an order too if one is given. The strictest of each holds. */
export function limitsOf({ visibility }: Mission, satellite: Satellite, target?: Target): Limits {
  const coneDeg = Math.min(satellite.maxOffNadirDeg ?? Infinity, target?.maxOffNadirDeg ?? Infinity);
  const maxGsdM = target?.maxGsdM;
  return {
    maxRollDeg: satellite.maxRollDeg,
    maxPitchDeg: satellite.maxPitchDeg,
    minElevationDeg: visibility.minElevationDeg,
    minSunElevationDeg: Math.max(visibility.minSunElevationDeg, target?.minSunElevationDeg ?? -90),
    maxOffNadirDeg: coneDeg < Infinity ? coneDeg : undefined,
    mostBlur: maxGsdM === undefined ? undefined : (BLUR_MARGIN * maxGsdM) / (satellite.sensor?.gsdM ?? Infinity),
  };
}
