import { RETENTION_DAYS } from '../../shared/service/missions/limits.ts';
import type { Invocation } from '../../test/system/aws/lambda.ts';
import type { ConsoleUse, Requests } from './console.ts';
import type { Measured } from './measure.ts';

/** Dollars in us-east-1, with no free tier. */
const PRICES = {
  lambdaGBSecond: 0.000_016_666_7,
  lambdaRequest: 0.2e-6,
  transition: 25e-6,
  s3Write: 5e-6,
  s3Read: 0.4e-6,
  s3GBMonth: 0.023,
  ecrGBMonth: 0.1,
  logsGB: 0.5,
  alarmMetricMonth: 0.1,
  customMetricMonth: 0.3,
  queueRequest: 0.4e-6,
  gatewayRequest: 1e-6,
  cloudFrontRequest: 1e-6,
  cloudFrontGB: 0.085,
  cognitoUserMonth: 0.015,
};

const MONTH_DAYS = 30;
const ONE_CORE_MB = 1769;
/** Loopback has neither S3's latency nor its bandwidth, so these assumed figures are added. */
export const [S3_REQUEST_MS, S3_BYTES_PER_MS] = [25, 80_000];
/** The alarms watch twelve metrics, a working mission sends three of its own, and the image is mostly AWS's base. */
const [ALARM_METRICS, BUSY_METRICS, IMAGE_GB] = [12, 3, 0.2];
/** Lambda is taken to keep five long polls of 20 s open on the queue of NOAA's news, even when it is empty. */
const QUEUE_POLLS_PER_HOUR = 5 * 180;
/** The page polls every 5 s while it is in view, and an operator is taken to keep it so through a shift. */
const [POLLS_PER_HOUR, SHIFT_HOURS] = [720, 8];
/** The `orders` function looks at the clock every five minutes. */
const ORDER_TICKS_PER_HOUR = 12;
/** For each request: its line in the access log with Lambda's own three, and the headers of its answer. Both assumed. */
const [LOG_BYTES, HEADER_BYTES] = [600, 1000];

/** What an invocation would take on Lambda with a core as fast as this one. Below one core's size, it gets a share of one. */
export function lambdaMs({ memoryMB, cpuMs, coldCpuMs = 0 }: Invocation): number {
  return (cpuMs + coldCpuMs) * Math.max(1, ONE_CORE_MB / memoryMB);
}

/** On AWS each part of a Map state starts cold, though here one process takes them all. */
const FANNED_OUT = ['windows', 'forecast', 'search'];

export function runCost({ invocations, transitions, reads, writes, movedBytes, logBytes }: Measured): number {
  const coldOf = (name: string): number =>
    invocations.find((each) => each.name === name && each.coldCpuMs)?.coldCpuMs ?? 0;
  const computing = invocations.reduce((sum, each) => {
    const coldCpuMs = FANNED_OUT.includes(each.name) ? coldOf(each.name) : each.coldCpuMs;
    return sum + (each.memoryMB / 1024) * lambdaMs({ ...each, coldCpuMs });
  }, 0);
  const largestGB = Math.max(...invocations.map(({ memoryMB }) => memoryMB / 1024));
  const waiting = largestGB * ((reads + writes) * S3_REQUEST_MS + movedBytes / S3_BYTES_PER_MS);
  return (
    ((computing + waiting) / 1000) * PRICES.lambdaGBSecond +
    invocations.length * PRICES.lambdaRequest +
    transitions * PRICES.transition +
    reads * PRICES.s3Read +
    writes * PRICES.s3Write +
    (logBytes / 1e9) * PRICES.logsGB
  );
}

/** For how many days each byte that is written stays: until it expires, and a day as an old version; else a year. */
function keptDays(folder: string): number {
  return folder in RETENTION_DAYS ? RETENTION_DAYS[folder as keyof typeof RETENTION_DAYS] + 1 : 365;
}

const storageCost = ({ writtenBytes }: Measured): number =>
  Object.entries(writtenBytes).reduce(
    (sum, [folder, bytes]) => sum + (bytes / 1e9) * keptDays(folder) * PRICES.s3GBMonth,
    0,
  );

/** One call of each function that the clock starts, in a stack with no mission. */
export interface IdleCalls {
  daily: Measured;
  orders: Measured;
}

export function idleCost({ daily, orders }: IdleCalls): number {
  const alarmsAndHeartbeat = ALARM_METRICS * PRICES.alarmMetricMonth + PRICES.customMetricMonth;
  const hourly = runCost(daily) + ORDER_TICKS_PER_HOUR * runCost(orders) + QUEUE_POLLS_PER_HOUR * PRICES.queueRequest;
  return alarmsAndHeartbeat + IMAGE_GB * PRICES.ecrGBMonth + 24 * MONTH_DAYS * hourly;
}

/** A month of calls of `orders` like this one: by the clock, and after each of a day's revisions. */
const followingCost = (call: Measured, revisions: number): number =>
  MONTH_DAYS * (24 * ORDER_TICKS_PER_HOUR + revisions) * runCost(call);

/** What a mission's day sets going. */
export interface MissionDay {
  plan: Measured;
  /** Some of them. */
  frames: readonly Measured[];
  framesPerDay: number;
  /** A call of `orders`, with no customer's order to follow. */
  orders: Measured;
}

const revisionsPerDay = ({ frames, framesPerDay }: MissionDay): number =>
  1 + (framesPerDay * frames.filter(({ toScheduleMs }) => toScheduleMs !== undefined).length) / frames.length;

/** A month of such days, in the stack's twelfth month. */
export function monthlyCost(day: MissionDay, idle: IdleCalls) {
  const { plan, frames, framesPerDay, orders } = day;
  const daily = (cost: (run: Measured) => number): number =>
    cost(plan) + (framesPerDay * frames.reduce((sum, frame) => sum + cost(frame), 0)) / frames.length;
  const following = followingCost(orders, revisionsPerDay(day)) - followingCost(idle.orders, 0);
  const [runs, storage] = [MONTH_DAYS * daily(runCost) + following, daily(storageCost)];
  const missionInForce = idleCost(idle) + BUSY_METRICS * PRICES.customMetricMonth;
  return { runs, storage, missionInForce, total: runs + storage + missionInForce };
}

/** What customers add to a month, given a call of `orders` that follows their open orders. */
export const customersCost = (day: MissionDay, call: Measured): number =>
  followingCost(call, revisionsPerDay(day)) - followingCost(day.orders, revisionsPerDay(day));

function requestsCost(requests: Requests): number {
  const each = PRICES.gatewayRequest + PRICES.cloudFrontRequest + (LOG_BYTES / 1e9) * PRICES.logsGB;
  return requests.answerBytes.reduce(
    (sum, bytes) => sum + each + ((bytes + HEADER_BYTES) / 1e9) * PRICES.cloudFrontGB,
    runCost(requests),
  );
}

/** A month of one shift a day at the console, which loads its whole view at the start and again at each frame. */
export function consoleCost({ view, polls }: ConsoleUse, framesPerDay: number): number {
  const polling = (SHIFT_HOURS * POLLS_PER_HOUR * requestsCost(polls)) / polls.answerBytes.length;
  const viewing = (1 + (framesPerDay * SHIFT_HOURS) / 24) * requestsCost(view);
  return PRICES.cognitoUserMonth + MONTH_DAYS * (polling + viewing);
}
