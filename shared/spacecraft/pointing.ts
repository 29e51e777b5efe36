import type { Aim } from '../mission/coordinates.ts';
import { directionOf } from '../orbit/aim.ts';
import { geodesicBetween } from '../orbit/geodesic.ts';
import type { Attitude } from '../orbit/look.ts';
import type { Pose } from '../orbit/propagator.ts';
import { siteAt } from '../orbit/site.ts';
import { cross, RAD_PER_DEG, unit, type Vector } from '../orbit/vector.ts';

/**
 * A pointing is an observation's aim as twelve Earth-fixed numbers. At `ENTRY` are the point on which it starts and the
 * direction of the scan there, and at `EXIT` the same for its end. A stare's directions are zero.
 */
export const POINTING_SIZE = 12;
export const ENTRY = 0;
export const EXIT = 6;

const STILL: Vector = { x: 0, y: 0, z: 0 };
/** Any point along a line of sight stands for it at one instant. */
const STAND_IN_RANGE_KM = 500;

function numbersOf(from: Vector, entry: Vector, to: Vector, exit: Vector): number[] {
  return [from.x, from.y, from.z, entry.x, entry.y, entry.z, to.x, to.y, to.z, exit.x, exit.y, exit.z];
}

export function isStare({ from, to }: Aim): boolean {
  return from.lat === to.lat && from.lon === to.lon;
}

export function isSameAim(one: Aim | undefined, other: Aim | undefined): boolean {
  if (!one || !other) return one === other;
  return isStare({ from: one.from, to: other.from }) && isStare({ from: one.to, to: other.to });
}

export function pointingOf(aim: Aim): number[] {
  const from = siteAt(aim.from).positionKm;
  if (isStare(aim)) return numbersOf(from, STILL, from, STILL);
  const { start, end } = geodesicBetween(aim.from, aim.to);
  return numbersOf(from, directionOf(start), siteAt(aim.to).positionKm, directionOf(end));
}

/** The pointing of an observation of which only a roll and a pitch are known, at the instant of a pose and with no yaw. */
export function pointingFrom({ positionKm, right }: Pose, { rollDeg, pitchDeg }: Attitude, scans: boolean): number[] {
  const up = unit(positionKm);
  const ahead = cross(up, right);
  const [roll, pitch] = [rollDeg * RAD_PER_DEG, pitchDeg * RAD_PER_DEG];
  const along = (axis: keyof Vector): number =>
    positionKm[axis] +
    STAND_IN_RANGE_KM *
      (Math.sin(pitch) * ahead[axis] + Math.cos(pitch) * (Math.sin(roll) * right[axis] - Math.cos(roll) * up[axis]));
  const [place, direction] = [{ x: along('x'), y: along('y'), z: along('z') }, scans ? ahead : STILL];
  return numbersOf(place, direction, place, direction);
}
