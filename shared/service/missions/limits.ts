import { type Fault, throwIfAny } from '../../mission/input-error.ts';
import type { Mission } from '../../mission/mission.ts';
import { DAY_MS, HOUR_MS } from '../../mission/time.ts';
import { passesToWeigh } from '../../orbit/shortlist.ts';

/** What the service takes on. Past these, a function could run out of its time or its memory. */
export const LIMITS = {
  frameBytes: 200_000_000,
  /** Of a frame on the mission's grid. A satellite's own file may have more. */
  framePixels: 16_000_000,
  /** Of the mission file, and of each file that it names. */
  missionBytes: 64_000_000,
  targets: 200_000,
  satellites: 1000,
  /** Of all the ephemerides together. Every stored version of a mission holds them. */
  ephemerisStates: 100_000,
  periodHours: 7 * 24,
  /** Each holds its orbit as a table. */
  satelliteDays: 1400,
  /** Satellites × targets × days, less what a shortlist leaves out. The windows are roughly proportional to it. */
  passes: 4_000_000,
};

export const figure = (count: number): string => Math.round(count).toLocaleString('en-US');

export function tooLarge(sizeBytes: number, mostBytes: number): string {
  return `this has ${figure(sizeBytes)} bytes, and the service takes at most ${figure(mostBytes)}.`;
}

/** About how many targets a mission with this fleet and this length of period may have. */
export const mostTargets = (mission: Mission): number =>
  Math.min(LIMITS.targets, (LIMITS.passes * mission.targets.length) / Math.max(1, passesToWeigh(mission)));

export function checkLimits(mission: Mission): void {
  const { file, satellites, targets, startMs, endMs } = mission;
  const satelliteDays = (satellites.length * (endMs - startMs)) / DAY_MS;
  const segments = satellites.flatMap(({ ephemeris }) => ephemeris?.segments ?? []);
  const states = segments.reduce((sum, { rows }) => sum + rows.length, 0);
  const sizes: [place: string | undefined, what: string, size: number, most: number][] = [
    ['targets', 'targets', targets.length, LIMITS.targets],
    ['satellites', 'satellites', satellites.length, LIMITS.satellites],
    ['satellites', 'states in the ephemerides', states, LIMITS.ephemerisStates],
    ['durationHours', 'hours in a period', (endMs - startMs) / HOUR_MS, LIMITS.periodHours],
    ['durationHours', 'satellites × days in a period', satelliteDays, LIMITS.satelliteDays],
    [
      undefined,
      'passes to weigh (satellites × targets × days, less what a shortlist leaves out)',
      passesToWeigh(mission),
      LIMITS.passes,
    ],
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
