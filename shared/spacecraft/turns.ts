import { tracksAim } from '../mission/mission.ts';
import type { CraftFields } from '../mission/schema.ts';
import { EPHEMERIS_STEP_MS, NUMBERS_PER_POSE, type PoseTable } from '../orbit/ephemeris.ts';
import { RAD_PER_DEG } from '../orbit/vector.ts';
import type { Flight } from './flight.ts';
import { settlingSeconds, TURN_MARGIN_DEG } from './paper.ts';
import { ENTRY, EXIT } from './pointing.ts';
import { longestTurnMs, SLEW_MARGIN_DEG, slewMs } from './turn-time.ts';

export const EARTH_RAD_PER_MS = 7.292115855e-8;

/** An attitude: its time, the line of sight z and the scan's axis x in the Earth-fixed frame, and the orbit frame's angles. */
const [TIME, Z, X, ROLL, PITCH, ACROSS, OFF_NADIR, ATTITUDE_SIZE] = [0, 1, 4, 7, 8, 9, 10, 11];

/**
 * How long a real spacecraft takes to turn. It holds two attitudes, the one that a turn leaves and the one that it
 * enters, so that a search can keep one and try many times for the other. Nothing here allocates.
 */
export class Turns {
  readonly longestMs: number;
  readonly #craft: CraftFields;
  readonly #poses: PoseTable;
  readonly #marginDeg: number;
  readonly #tracks: boolean;
  readonly #scans: boolean;
  readonly #needsAngles: boolean;
  readonly #left = new Float64Array(ATTITUDE_SIZE);
  readonly #entered = new Float64Array(ATTITUDE_SIZE);

  constructor({ craft, poses, doubtDeg = 0 }: Pick<Flight, 'craft' | 'poses' | 'doubtDeg'>) {
    this.#marginDeg = SLEW_MARGIN_DEG + doubtDeg;
    this.#craft = craft;
    this.#poses = poses;
    this.#tracks = tracksAim(craft);
    this.#scans = craft.sensor?.scanKmS !== undefined;
    this.#needsAngles = !craft.slew || !craft.battery;
    this.longestMs = longestTurnMs(craft);
  }

  /** Sets the observation that the turn leaves. `at` is the offset of its pointing. */
  leave(pointings: ArrayLike<number>, at: number, startMs: number, durationMs: number): void {
    if (this.#tracks) this.#point(pointings, at + EXIT, startMs + durationMs, this.#left, this.#needsAngles);
    else this.#point(pointings, at + ENTRY, startMs, this.#left, true);
  }

  enter(pointings: ArrayLike<number>, at: number, startMs: number): void {
    this.#point(pointings, at + ENTRY, startMs, this.#entered, this.#needsAngles);
  }

  /** The least time for the turn between the two attitudes that are set, settling included. */
  turnMs(): number {
    const craft = this.#craft;
    if (this.#left[TIME] < this.#poses.startMs) return this.longestMs;
    if (craft.slew) return slewMs(craft.slew, Math.max(0, this.#rotationDeg() + this.#marginDeg));
    const rollDeg = Math.abs(this.#entered[ROLL] - this.#left[ROLL]) + TURN_MARGIN_DEG;
    const pitchDeg = Math.abs(this.#entered[PITCH] - this.#left[PITCH]) + TURN_MARGIN_DEG;
    const turningS = Math.max(rollDeg / craft.rollRateDegS, pitchDeg / craft.pitchRateDegS);
    return 1000 * (turningS + settlingSeconds(craft, rollDeg + pitchDeg));
  }

  /** That turn's roll plus its pitch, which the paper's energy budget is charged for. */
  turnDeg(): number {
    const left = this.#left;
    const entered = this.#entered;
    return Math.abs(entered[ROLL] - left[ROLL]) + Math.abs(entered[PITCH] - left[PITCH]) + 2 * TURN_MARGIN_DEG;
  }

  /** The least time for a turn that moves the line of sight this far across the track. */
  leastMs(acrossDeg: number): number {
    const craft = this.#craft;
    if (craft.slew) return slewMs(craft.slew, acrossDeg);
    return 1000 * (acrossDeg / craft.rollRateDegS + settlingSeconds(craft, acrossDeg));
  }

  /** The angle across the track at which an observation is entered or left, as `leastMs` takes it. */
  acrossDeg(pointings: ArrayLike<number>, at: number, startMs: number, durationMs: number, end: number): number {
    const isExit = end === EXIT && this.#tracks;
    this.#point(pointings, at + (isExit ? EXIT : ENTRY), startMs + (isExit ? durationMs : 0), this.#entered, true);
    return this.#entered[this.#craft.slew ? ACROSS : ROLL];
  }

  /** The worse of an observation's angles off nadir at its two ends. */
  offNadirDeg(pointings: ArrayLike<number>, at: number, startMs: number, durationMs: number): number {
    this.#point(pointings, at + ENTRY, startMs, this.#entered, true);
    const firstDeg = this.#entered[OFF_NADIR];
    this.#point(pointings, at + EXIT, startMs + durationMs, this.#entered, true);
    return Math.max(firstDeg, this.#entered[OFF_NADIR]);
  }

  /** A satellite rests at nadir before its first observation. No rule times that turn, but it draws on the battery. */
  fromNadirMs(pointings: ArrayLike<number>, at: number, startMs: number): number {
    this.#point(pointings, at + ENTRY, startMs, this.#entered, true);
    return this.leastMs(Math.max(0, this.#entered[OFF_NADIR] + this.#marginDeg));
  }

  #point(pointings: ArrayLike<number>, at: number, timeMs: number, into: Float64Array, withAngles: boolean): void {
    const { samples: s, startMs, steps } = this.#poses;
    const along = (timeMs - startMs) / EPHEMERIS_STEP_MS;
    const step = Math.max(0, Math.min(steps - 1, Math.floor(along))) | 0;
    const u = along - step;
    const w0 = (-u * (u - 1) * (u - 2)) / 6;
    const w1 = ((u + 1) * (u - 1) * (u - 2)) / 2;
    const w2 = (-(u + 1) * u * (u - 2)) / 2;
    const w3 = ((u + 1) * u * (u - 1)) / 6;
    const p = step * NUMBERS_PER_POSE;
    const px = w0 * s[p] + w1 * s[p + 9] + w2 * s[p + 18] + w3 * s[p + 27];
    const py = w0 * s[p + 1] + w1 * s[p + 10] + w2 * s[p + 19] + w3 * s[p + 28];
    const pz = w0 * s[p + 2] + w1 * s[p + 11] + w2 * s[p + 20] + w3 * s[p + 29];
    let zx = pointings[at] - px;
    let zy = pointings[at + 1] - py;
    let zz = pointings[at + 2] - pz;
    const perRange = 1 / Math.sqrt(zx * zx + zy * zy + zz * zz);
    into[TIME] = timeMs;
    into[Z] = zx *= perRange;
    into[Z + 1] = zy *= perRange;
    into[Z + 2] = zz *= perRange;
    if (this.#scans) {
      const inward = pointings[at + 3] * zx + pointings[at + 4] * zy + pointings[at + 5] * zz;
      const perLength = 1 / Math.sqrt(1 - inward * inward);
      into[X] = (pointings[at + 3] - inward * zx) * perLength;
      into[X + 1] = (pointings[at + 4] - inward * zy) * perLength;
      into[X + 2] = (pointings[at + 5] - inward * zz) * perLength;
    }
    if (!withAngles) return;
    const rx = w0 * s[p + 3] + w1 * s[p + 12] + w2 * s[p + 21] + w3 * s[p + 30];
    const ry = w0 * s[p + 4] + w1 * s[p + 13] + w2 * s[p + 22] + w3 * s[p + 31];
    const rz = w0 * s[p + 5] + w1 * s[p + 14] + w2 * s[p + 23] + w3 * s[p + 32];
    const perRadius = 1 / Math.sqrt(px * px + py * py + pz * pz);
    const ahead = (zx * (py * rz - pz * ry) + zy * (pz * rx - px * rz) + zz * (px * ry - py * rx)) * perRadius;
    const right = zx * rx + zy * ry + zz * rz;
    const down = -(zx * px + zy * py + zz * pz) * perRadius;
    into[ROLL] = Math.atan2(right, down) / RAD_PER_DEG;
    into[PITCH] = Math.asin(ahead) / RAD_PER_DEG;
    into[ACROSS] = Math.asin(right) / RAD_PER_DEG;
    into[OFF_NADIR] = Math.acos(Math.min(1, down)) / RAD_PER_DEG;
  }

  /** The one rotation, in inertial space, between the two attitudes. */
  #rotationDeg(): number {
    const a = this.#left;
    const b = this.#entered;
    // The Earth turns between the two, so the later one's axes are turned with it.
    const spin = (b[TIME] - a[TIME]) * EARTH_RAD_PER_MS;
    const isSmall = Math.abs(spin) < 0.02;
    const sine = isSmall ? spin * (1 - (spin * spin) / 6) : Math.sin(spin);
    const cosine = isSmall ? 1 - spin * spin * (0.5 - (spin * spin) / 24) : Math.cos(spin);
    const zx = cosine * b[Z] - sine * b[Z + 1];
    const zy = sine * b[Z] + cosine * b[Z + 1];
    const zDotZ = a[Z] * zx + a[Z + 1] * zy + a[Z + 2] * b[Z + 2];
    let turnCosine = zDotZ;
    if (this.#scans) {
      const xx = cosine * b[X] - sine * b[X + 1];
      const xy = sine * b[X] + cosine * b[X + 1];
      const xDotX = a[X] * xx + a[X + 1] * xy + a[X + 2] * b[X + 2];
      const zDotX = a[Z] * xx + a[Z + 1] * xy + a[Z + 2] * b[X + 2];
      const xDotZ = a[X] * zx + a[X + 1] * zy + a[X + 2] * b[Z + 2];
      // The trace of a rotation is 1 + 2 cos θ. A scan may run either way, which flips x and y together.
      const yDotY = zDotZ * xDotX - zDotX * xDotZ;
      turnCosine = (zDotZ + Math.abs(xDotX + yDotY) - 1) / 2;
    }
    return Math.acos(Math.max(-1, Math.min(1, turnCosine))) / RAD_PER_DEG;
  }
}
