import type { Aim } from '../../mission/coordinates.ts';
import type { ProspectSource } from '../../orders/valuation.ts';

/** What can keep a pass from being used, from the most basic to the least. */
export const OBSTACLE_KINDS = [
  'darkness',
  'too-brief',
  'no-sensor',
  'order',
  'delivery',
  'sun',
  'off-nadir',
  'resolution',
  'outage',
  'past',
  'frozen',
  'no-contact',
  'served',
  'cloud',
  'no-partner',
  'tier',
  'slew',
  'memory',
  'energy',
  'storage',
  'downlink',
  'battery',
  'worthless',
  'waiting',
  'change-penalty',
  'horizon',
] as const;

export type ObstacleKind = (typeof OBSTACLE_KINDS)[number];

export interface Obstacle {
  kind: ObstacleKind;
  message: string;
}

export const ORDER_STATES = [
  'waiting',
  'planned',
  'at-risk',
  'imaged',
  'partial',
  'done',
  'failed',
  'excluded',
] as const;
export type OrderState = (typeof ORDER_STATES)[number];

/** How far an observation has come. Only a `planned` one can still be changed by a replan. */
export type ObservationState = 'flown' | 'frozen' | 'locked' | 'planned';

/** An observation in the schedule that holds the time or the resources that a pass would need. */
export interface Rival {
  target: string;
  start: string;
  expectedProfit: number;
  state: ObservationState;
  /** Its order's, unless that is 0. */
  tier?: number;
}

/** One pass of a satellite over a place, and what an observation in it would be. */
export interface PassReport {
  satellite: string;
  /** While the place is within the satellite's reach, and in daylight if enough of the pass is. */
  start: string;
  end: string;
  /** The start that comes nearest to being possible, and of those the most nearly overhead. All else is for it. */
  bestStart: string;
  rollDeg: number;
  pitchDeg: number;
  offNadirDeg: number;
  elevationDeg: number;
  sunElevationDeg: number;
  /** A real spacecraft's: the line that its camera would follow, and its worst resolution on the way. */
  aim?: Aim;
  gsdM?: number | null;
  /** The other views of its stereo set. */
  partners?: { satellite: string; start: string }[];
  /** The forecast cover; null past the forecast. */
  cloudCover: number | null;
  clearChance: number;
  /** What that chance mostly comes from. */
  cloudSource: ProspectSource;
  expectedProfit: number;
  /** With all of these gone, it could be planned. If there are none, a lock at `bestStart` can be flown. */
  obstacles: Obstacle[];
  /** Without these observations there would be room for it. */
  rivals: Rival[];
}

/** How far a pass gets through the rules before one stops it. */
export function progressOf(obstacles: readonly Obstacle[]): number {
  return obstacles.length > 0 ? OBSTACLE_KINDS.indexOf(obstacles[0].kind) : OBSTACLE_KINDS.length;
}

/**
 * A lock overrides the planners' judgement, and other observations give way to it. That covers the obstacles from
 * `cloud` on, except that it cannot give a stereo view a partner.
 */
export function isLockable({ obstacles }: Pick<PassReport, 'obstacles'>): boolean {
  const first = OBSTACLE_KINDS.indexOf('cloud');
  return obstacles.every(({ kind }) => OBSTACLE_KINDS.indexOf(kind) >= first && kind !== 'no-partner');
}

/** Each obstacle once, the most basic first. */
export function inOrder(obstacles: readonly Obstacle[]): Obstacle[] {
  return obstacles
    .filter((own, at) => obstacles.findIndex(({ message }) => message === own.message) === at)
    .sort((a, b) => OBSTACLE_KINDS.indexOf(a.kind) - OBSTACLE_KINDS.indexOf(b.kind));
}

export function percent(share: number): string {
  return `${Math.round(100 * share)}%`;
}

export const SOURCE_NAMES: Record<ProspectSource, string> = {
  nowcast: 'the nowcast',
  frames: 'the recent frames',
  'weather-model': 'the weather model',
  climate: 'the climate',
  'clear-probability': 'its clear probability',
};
