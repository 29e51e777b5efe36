import { mean } from 'simple-statistics';
import { InputError } from '../../mission/input-error.ts';
import { type Located, readDocument } from '../../mission/json.ts';
import { frameDelayMs, type Mission, type Target } from '../../mission/mission.ts';
import type { ScheduleInput } from '../../mission/schedule.ts';
import { targetSchema } from '../../mission/schema.ts';
import { DAY_MS, formatTime, HOUR_MS, type Interval, MINUTE_MS } from '../../mission/time.ts';
import { validate } from '../../mission/validate.ts';
import { orderAt } from '../../orders/orders.ts';
import { closesMs } from '../../orders/repeat.ts';
import type { Prospect, ProspectSource } from '../../orders/valuation.ts';
import { createRandom } from '../../planning/random.ts';
import { LONGEST_RANGE_DAYS, passesOf } from '../explain/passes.ts';
import type { PassReport } from '../explain/report.ts';
import { scheduleAt } from '../explain/schedule-at-time.ts';
import {
  type Climate,
  checkedSchedule,
  type InquiryOptions,
  type Moment,
  missionOver,
  NOTHING_PLANNED,
  readSkies,
  skiesAt,
} from '../explain/skies.ts';
import { bookingsOf } from '../explain/survey/bookings.ts';
import { isContested } from '../explain/wording.ts';
import { frozenUntil } from '../replan/uplink.ts';
import { completionChances } from './attempts.ts';
import { competitionFor } from './competition.ts';
import { partsOf } from './parts.ts';

export interface FeasibilityOptions extends InquiryOptions {
  /** The new order, written as a target in a mission file. It needs no `id`. */
  order: object;
  /** The schedule in force, which shows which orders are served already, and whether storage or power is short. */
  schedule?: ScheduleInput | undefined;
}

/** A pass that keeps the order's limits. */
export interface FeasiblePass {
  satellite: string;
  start: string;
  clearChance: number;
  cloudSource: ProspectSource;
  /** The chance that other orders leave room for it. */
  roomChance: number;
  /** The chance that the order is complete after it. */
  completeChance: number;
}

export interface Feasibility {
  /** The order's own, or else a week after it opens. */
  deadline: string;
  /** The chance that the order has all its images by then, within its cloud limit. */
  chance: number;
  /** When that chance reaches 50% and 90%; null if it does not by the deadline. */
  halfChanceBy: string | null;
  ninetyPercentBy: string | null;
  passes: FeasiblePass[];
  notes: string[];
}

const USUAL_DAYS = 7;
/** Enough for a chance to be right to about a point. */
const SKIES = 4000;
/** The wait for an uplink is averaged over these times after the inquiry. */
const SAMPLE_HOURS = [0, 6, 12, 18];

const rounded = (chance: number): number => Number(chance.toFixed(3));

/** The mission with the order as its only target: what a forecast for `feasibilityWith` is made for. */
export function missionWith(mission: Mission, { value, locate }: Located): Mission {
  const isObject = typeof value === 'object' && value !== null && !Array.isArray(value);
  const order = validate(targetSchema, { value: isObject ? { id: 'order', ...value } : value, locate });
  if (order.excluded || order.profit === 0)
    throw new InputError({ ...locate([]), cause: 'an order that is excluded, or has no profit, is never planned.' });
  return missionOver(mission, [order]);
}

/** Whether a new order can be had in time, given the clouds and the other orders. It changes nothing. */
export async function feasibility(mission: Mission, options: FeasibilityOptions): Promise<Feasibility> {
  return feasibilityOf(mission, missionWith(mission, readDocument(options.order, 'order')), options);
}

/** `there` is from `missionWith`. */
export async function feasibilityOf(
  mission: Mission,
  there: Mission,
  options: Omit<FeasibilityOptions, 'order'>,
): Promise<Feasibility> {
  const schedule = options.schedule && checkedSchedule(mission, options.schedule);
  const { climate, moment } = await readSkies(mission, there, [0], schedule ?? NOTHING_PLANNED, options);
  return feasibilityWith(mission, climate, { ...moment, schedule });
}

function rangeOf(mission: Mission, order: Target, nowMs: number, notes: string[]): Interval {
  const startMs = Math.max(nowMs, order.notBefore ?? nowMs);
  const ownMs = closesMs(mission, order);
  const endMs = Number.isFinite(ownMs) ? ownMs : startMs + USUAL_DAYS * DAY_MS;
  const furthestMs = mission.endMs + LONGEST_RANGE_DAYS * DAY_MS;
  if (endMs <= startMs)
    throw new InputError({
      file: 'order',
      cause: `its deadline, ${formatTime(endMs)}, has passed by ${formatTime(nowMs)}.`,
    });
  const distrust = `Orbits cannot be trusted for more than ${LONGEST_RANGE_DAYS} days past the mission, to ${formatTime(furthestMs)}`;
  if (startMs >= furthestMs) throw new InputError({ file: 'order', cause: `it opens too late. ${distrust}.` });
  if (endMs > furthestMs) notes.push(`${distrust}, so no later pass is counted.`);
  return { startMs, endMs: Math.min(endMs, furthestMs) };
}

/** How old the newest frame usually is by the time of an image that was decided on it, waits for an uplink included. */
function usualBlindMs(mission: Mission, nowMs: number): number {
  const frozenMs = SAMPLE_HOURS.flatMap((hours) => {
    const atMs = nowMs + hours * HOUR_MS;
    return frozenUntil({ ...mission, endMs: atMs + DAY_MS }, atMs).map((untilMs) => untilMs - atMs);
  });
  return frameDelayMs(mission) + mean(frozenMs) + (mission.clouds.cadenceMinutes / 2) * MINUTE_MS;
}

/** `feasibility`, for a host that has the clouds at hand. The order is the only target of the climate's mission. */
export function feasibilityWith(
  mission: Mission,
  climate: Climate,
  known: Moment & { schedule?: ScheduleInput | undefined },
): Feasibility {
  const [target] = climate.mission.targets;
  const notes = known.schedule ? [] : ['There is no schedule, so the other orders are taken to be all still open.'];
  const nowMs = Math.max(mission.startMs, known.atMs ?? mission.startMs);
  const range = rangeOf({ ...mission, startMs: nowMs }, target, nowMs, notes);
  // A repeat's turns are counted from when it is placed, unless it says otherwise.
  const order = { ...target, notBefore: target.notBefore ?? nowMs, notAfter: range.endMs };
  const there = { ...climate.mission, endMs: range.endMs, targets: [order] };
  const longer = { ...mission, endMs: Math.max(mission.endMs, range.endMs) };
  const bookings = bookingsOf(scheduleAt(longer, known.schedule ?? NOTHING_PLANNED, known.atMs));

  const { valuation, cloudless } = skiesAt({ ...climate, mission: there }, known);
  const subject = { target: order, index: 0, order: orderAt(there, 0), images: [] };
  const surveyed = passesOf(bookings, { valuation: cloudless, cloudless }, subject, longer);
  // Other orders may yet give way. Any other obstacle rules a pass out.
  const open = surveyed.passes
    .filter(({ obstacles }) => obstacles.every(({ kind }) => isContested(kind)))
    .map((pass) => ({ pass, timeMs: Math.max(...startsOf(pass)) }))
    .sort((a, b) => a.timeMs - b.timeMs);

  const blindMs = usualBlindMs(mission, nowMs);
  const prospectAt = (timeMs: number): Prospect => valuation.prospect(0, timeMs);
  const roomAt = competitionFor(
    bookings,
    { mission: there, outlook: climate.outlook, prospectAt, blindMs },
    mission.endMs,
  );
  function roomIn({ satellite, start, end, obstacles, rivals }: PassReport, timeMs: number): number {
    if (obstacles.length === 0 && timeMs <= mission.endMs && known.schedule) return 1;
    const cannotGiveWay =
      rivals.length === 0 || rivals.some(({ state, tier = 0 }) => state !== 'planned' || tier > (order.tier ?? 0));
    if (obstacles.length > 0 && cannotGiveWay) return 0;
    return roomAt(
      mission.satellites.findIndex(({ id }) => id === satellite),
      { startMs: Date.parse(start), endMs: Date.parse(end) },
    );
  }
  const { partCount, servedBy } = partsOf(
    there,
    open.map(({ pass }) => pass),
  );
  const attempts = open.map(({ pass, timeMs }) => ({
    timeMs,
    clearChance: Math.min(...startsOf(pass).map((startMs) => prospectAt(startMs).clearChance)),
    roomChance: roomIn(pass, timeMs),
    ...servedBy(pass),
  }));
  const retriesCloudy = mission.planning.retryCloudy || order.geometry !== undefined;
  const chances = completionChances({ partCount, attempts, blindMs, retriesCloudy }, SKIES, createRandom(0));

  const passes = attempts.map(({ timeMs, clearChance, roomChance }, at) => ({
    satellite: open[at].pass.satellite,
    start: formatTime(timeMs),
    clearChance: rounded(clearChance),
    cloudSource: valuation.source(0, timeMs),
    roomChance: rounded(roomChance),
    completeChance: rounded(chances[at]),
  }));
  const reaching = (chance: number) => passes.find(({ completeChance }) => completeChance >= chance)?.start ?? null;
  if (passes.length === 0) notes.push("No pass before the deadline keeps the order's limits. `passes` tells why.");
  else if (order.geometry)
    notes.push("An area's chance is rough: it takes any pass to reach any of its ground, under one sky.");
  return {
    deadline: formatTime(range.endMs),
    chance: passes.at(-1)?.completeChance ?? 0,
    halfChanceBy: reaching(0.5),
    ninetyPercentBy: reaching(0.9),
    passes,
    notes: [...notes, ...surveyed.notes],
  };
}

/** The starts of all the views that a pass's image needs. */
function startsOf({ bestStart, partners = [] }: PassReport): number[] {
  return [bestStart, ...partners.map(({ start }) => start)].map((start) => Date.parse(start));
}
