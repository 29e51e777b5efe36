import type { LatLon } from '../../mission/coordinates.ts';
import { tracksAim } from '../../mission/mission.ts';
import { EQUATOR_KM } from '../../mission/outline/measure.ts';
import type { CraftFields } from '../../mission/schema.ts';
import { type Interval, SECOND_MS } from '../../mission/time.ts';
import { attitudeTo } from '../../orbit/look.ts';
import type { PoseAt } from '../../orbit/propagator.ts';
import { siteAt } from '../../orbit/site.ts';
import { length, RAD_PER_DEG, scale, subtract, unit } from '../../orbit/vector.ts';
import { EARTH_RAD_PER_MS } from '../../spacecraft/turns.ts';
import { DETOUR_STEP_DEG, detoursOf, type Lengths, turnMs } from './turn-times.ts';

/**
 * A sweep is a camera's attitude toward one place at some instants: for each, the time and three coordinates in
 * degrees. They are roll, pitch and 0; or with `slew`, the line of sight in inertial space, one radian long.
 */
const SWEEP_STRIDE = 4;

/** No place moves faster or swerves harder, seen from any Earth orbit, in its turning frame or in an inertial one. */
const SIGHT = { kmS: 12, kmS2: 0.05 };
/** More than a table of the orbit can be wrong by. */
const DOUBT_DEG = 0.0005;
const HEIGHT_STEP_MS = 10_000;

/** No place is nearer than this, or lies less far below the satellite. The height sags by under 1 km between samples. */
function leastHeightKm(poseAt: PoseAt, { startMs, endMs }: Interval): number {
  let radiusKm = length(poseAt(endMs).positionKm);
  for (let timeMs = startMs; timeMs < endMs; timeMs += HEIGHT_STEP_MS)
    radiusKm = Math.min(radiusKm, length(poseAt(timeMs).positionKm));
  return radiusKm - EQUATOR_KM - 1;
}

/** How far apart two ranges are, each given by its ends in either order. */
function apart(a: number, b: number, c: number, d: number): number {
  return (Math.abs(a + b - c - d) - Math.abs(a - b) - Math.abs(c - d)) / 2;
}

/**
 * Times that a satellite must leave between two observations of one pass, whatever it does between them. Each errs
 * only on the short side, so it holds for any two observations of a feasible schedule, consecutive or not.
 */
export class LeastTurns {
  readonly #craft: CraftFields;
  readonly #poseAt: PoseAt;
  readonly #startMs: number;
  /** Over a span h, a coordinate strays at most this times h² from the chord between its ends. */
  readonly #sagDegPerMs2: number;
  readonly #detours: Float64Array;

  constructor(craft: CraftFields, poseAt: PoseAt, pass: Interval, lengths: Lengths) {
    this.#craft = craft;
    this.#poseAt = poseAt;
    this.#startMs = pass.startMs;
    const heightKm = leastHeightKm(poseAt, pass);
    const curvatureRadS2 = SIGHT.kmS2 / heightKm + 2 * (SIGHT.kmS / heightKm) ** 2;
    this.#sagDegPerMs2 = curvatureRadS2 / RAD_PER_DEG / SECOND_MS ** 2 / 8;
    const aimRadS = tracksAim(craft) ? (SIGHT.kmS + (craft.sensor?.scanKmS ?? 0)) / heightKm : 0;
    this.#detours = detoursOf(craft, ((craft.slew ? 1 : Math.SQRT2) * aimRadS) / RAD_PER_DEG / SECOND_MS, lengths);
  }

  sweep(place: LatLon, fromMs: number, offsetsMs: Float64Array): Float64Array {
    const site = siteAt(place);
    const sweep = new Float64Array(SWEEP_STRIDE * offsetsMs.length);
    for (const [at, offsetMs] of offsetsMs.entries()) {
      const timeMs = fromMs + offsetMs;
      const pose = this.#poseAt(timeMs);
      if (this.#craft.slew) {
        const { x, y, z } = scale(unit(subtract(site.positionKm, pose.positionKm)), 1 / RAD_PER_DEG);
        const spin = (timeMs - this.#startMs) * EARTH_RAD_PER_MS;
        const [cos, sin] = [Math.cos(spin), Math.sin(spin)];
        sweep.set([timeMs, x * cos - y * sin, x * sin + y * cos, z], SWEEP_STRIDE * at);
      } else {
        const { rollDeg, pitchDeg } = attitudeTo(pose, site);
        sweep.set([timeMs, rollDeg, pitchDeg, 0], SWEEP_STRIDE * at);
      }
    }
    return sweep;
  }

  /** The least time from any attitude between instants `at` and `at + 1` of one sweep, to any between two of another. */
  leastMs(left: Float64Array, at: number, entered: Float64Array, first: number, last: number): number {
    const a = SWEEP_STRIDE * at;
    const b = a + SWEEP_STRIDE;
    const c = SWEEP_STRIDE * first;
    const d = SWEEP_STRIDE * last;
    const doubtDeg = DOUBT_DEG + this.#sagDegPerMs2 * ((left[b] - left[a]) ** 2 + (entered[d] - entered[c]) ** 2);
    let oneDeg = Math.max(0, apart(left[a + 1], left[b + 1], entered[c + 1], entered[d + 1]) - doubtDeg);
    let otherDeg = Math.max(0, apart(left[a + 2], left[b + 2], entered[c + 2], entered[d + 2]) - doubtDeg);
    if (this.#craft.slew) {
      const thirdDeg = Math.max(0, apart(left[a + 3], left[b + 3], entered[c + 3], entered[d + 3]) - doubtDeg);
      const chordDeg = Math.sqrt(oneDeg ** 2 + otherDeg ** 2 + thirdDeg ** 2);
      // The first terms of an arc's length from its chord. The rest are positive, and a scan's yaw only adds.
      const square = (chordDeg * RAD_PER_DEG) ** 2;
      oneDeg = chordDeg * (1 + square * (1 / 24 + (3 / 640) * square));
      otherDeg = 0;
    }
    const step = Math.min(this.#detours.length - 1, Math.floor((oneDeg + otherDeg) / DETOUR_STEP_DEG));
    return Math.min(turnMs(this.#craft, oneDeg, otherDeg), this.#detours[step]);
  }
}
