import { durationMs, type Mission } from '../../mission/mission.ts';
import type { CraftFields } from '../../mission/schema.ts';
import { SECOND_MS } from '../../mission/time.ts';
import { settlingSeconds } from '../../spacecraft/paper.ts';
import { slewMs } from '../../spacecraft/turn-time.ts';

/** The shortest and the longest that any observation of a mission can last. */
export interface Lengths {
  shortestMs: number;
  longestMs: number;
}

export const DETOUR_STEP_DEG = 0.5;
/** More than the verifier forgives. */
const DOUBT_MS = 0.01;

export function lengthsOf({ targets }: Mission): Lengths {
  const lengths = { shortestMs: Infinity, longestMs: 0 };
  for (const target of targets) {
    // A strip over an area lasts as long as its scan.
    lengths.shortestMs = Math.min(lengths.shortestMs, target.geometry ? 0 : durationMs(target));
    lengths.longestMs = Math.max(lengths.longestMs, target.geometry ? Infinity : durationMs(target));
  }
  return lengths;
}

/** The least time for a turn, given its roll and its pitch. With `slew`, the two add up to its one angle. */
export function turnMs(craft: CraftFields, oneDeg: number, otherDeg: number): number {
  if (craft.slew) return slewMs(craft.slew, oneDeg + otherDeg) - DOUBT_MS;
  const turningS = Math.max(oneDeg / craft.rollRateDegS, otherDeg / craft.pitchRateDegS);
  return SECOND_MS * (turningS + settlingSeconds(craft, oneDeg + otherDeg)) - DOUBT_MS;
}

/** No turn is quicker. */
export const quickestTurnMs = (craft: CraftFields): number => turnMs(craft, 0, 0);

/** A turn over three quarters of the field of regard. A good plan has few that take longer. */
export function wideTurnMs(craft: CraftFields): number {
  return Math.max(turnMs(craft, 1.5 * craft.maxRollDeg, 0), turnMs(craft, 0, 1.5 * craft.maxPitchDeg));
}

/**
 * For each step of angle, a time in which no satellite gets that far by way of other observations. That can be quicker
 * than one turn: a settling table may be steep, and a camera that tracks its aim moves without having to accelerate.
 */
export function detoursOf(
  craft: CraftFields,
  trackingDegPerMs: number,
  { shortestMs, longestMs }: Lengths,
): Float64Array {
  const steps = Math.ceil((2 * (craft.maxRollDeg + craft.maxPitchDeg)) / DETOUR_STEP_DEG);
  // A sum of roll and pitch is turned through soonest when both axes take equally long.
  const rollShare = craft.rollRateDegS / (craft.rollRateDegS + craft.pitchRateDegS);
  const direct = Float64Array.from({ length: steps }, (_, step) => {
    const deg = step * DETOUR_STEP_DEG;
    return turnMs(craft, rollShare * deg, (1 - rollShare) * deg);
  });
  // A part of a detour is charged for its whole steps, and credited with one more.
  const detours = new Float64Array(steps).fill(Infinity);
  const fromAnImage = new Float64Array(steps).fill(Infinity);
  fromAnImage[0] = shortestMs + direct[0];
  detours[0] = direct[0] + fromAnImage[0];
  for (let step = 1; step < steps; step++)
    for (let part = 0; part < step; part++) {
      const rest = step - part - 1;
      detours[step] = Math.min(detours[step], direct[part] + fromAnImage[rest]);
      const trackingMs = part === 0 ? 0 : (part * DETOUR_STEP_DEG) / trackingDegPerMs;
      if (trackingMs > longestMs || trackingMs === Infinity) continue;
      const totalMs = Math.max(shortestMs, trackingMs) + Math.min(direct[rest], detours[rest]);
      fromAnImage[step] = Math.min(fromAnImage[step], totalMs);
    }
  return detours;
}
