import { type Fault, throwIfAny } from '../../mission/input-error.ts';
import type { Mission } from '../../mission/mission.ts';
import { DAY_MS, HOUR_MS } from '../../mission/time.ts';

/** What the service takes on. Past these, a function could run out of its time or its memory. */
export const LIMITS = {
  frameBytes: 200_000_000,
  /** Of a frame on the mission's grid. A satellite's own file may have more. */
  framePixels: 16_000_000,
  /** Of the mission file, and of each file that it names. */
  missionBytes: 16_000_000,
  targets: 30_000,
  satellites: 200,
  /** Of all the ephemerides together. Every stored version of a mission holds them. */
  ephemerisStates: 100_000,
  periodHours: 7 * 24,
  /** Satellites × targets × days, to which the number of windows is roughly proportional. */
  pairDays: 4_000_000,
};

export const figure = (count: number): string => Math.round(count).toLocaleString('en-US');

export function tooLarge(sizeBytes: number, mostBytes: number): string {
  return `this has ${figure(sizeBytes)} bytes, and the service takes at most ${figure(mostBytes)}.`;
}

/** How many targets a mission with this fleet and this length of period may have. */
export const mostTargets = ({ satellites, startMs, endMs }: Mission): number =>
  Math.min(LIMITS.targets, (LIMITS.pairDays * DAY_MS) / (satellites.length * (endMs - startMs)));

export function checkLimits({ file, satellites, targets, startMs, endMs }: Mission): void {
  const pairDays = (satellites.length * targets.length * (endMs - startMs)) / DAY_MS;
  const segments = satellites.flatMap(({ ephemeris }) => ephemeris?.segments ?? []);
  const states = segments.reduce((sum, { rows }) => sum + rows.length, 0);
  const sizes: [place: string | undefined, what: string, size: number, most: number][] = [
    ['targets', 'targets', targets.length, LIMITS.targets],
    ['satellites', 'satellites', satellites.length, LIMITS.satellites],
    ['satellites', 'states in the ephemerides', states, LIMITS.ephemerisStates],
    ['durationHours', 'hours in a period', (endMs - startMs) / HOUR_MS, LIMITS.periodHours],
    [undefined, 'satellites × targets × days', pairDays, LIMITS.pairDays],
  ];
  const faults = sizes
    .filter(([, , size, most]) => size > most)
    .map(
      ([place, what, size, most]): Fault => ({
        file,
        place,
        cause: `there are ${figure(size)} ${what}, and the service takes at most ${figure(most)}.`,
      }),
    );
  throwIfAny(faults);
}

/** How long what can be made again, or is no longer read, is kept. Schedules and missions are kept for good. */
export const RETENTION_DAYS = { scratch: 1, cache: 3, clouds: 30, uploads: 30 };
