import { nameSome } from '../../mission/text.ts';
import { DAY_MS } from '../../mission/time.ts';
import type { ExplainedObservation, Explanation, Reason } from './explain.ts';
import type { Chance } from './next-chance.ts';
import { type PassReport, percent, type Rival, SOURCE_NAMES } from './report.ts';

// The sentences that the commands, the API and the console all show. Each account leads with the cause, and ends with
// what could be done.

/** Why an order lacks an observation that it wants. */
export interface Want {
  reason: Reason;
  /** The pass that comes nearest to being used. */
  best?: PassReport | undefined;
  /** The passes that are worth counting, the best among them. */
  passes: readonly PassReport[];
  /** Whether it is an order of many images that already has some. */
  isBegun: boolean;
  /** Whether nothing but its own other images is in the way. */
  isOwnRival?: boolean;
  /** Whether the planners weigh only some of its passes. */
  isShortlisted?: boolean;
  tier: number;
  next?: Chance | undefined;
}

const MOST_RIVALS_NAMED = 4;
const MOST_OBSERVATIONS_TOLD = 3;
const GOOD_CHANCE = 0.5;
const LITTLE_CHANCE = 0.3;
/** Within this of the time now, a weekday can mean only one date. */
const NEAR_MS = 3 * DAY_MS;

const WEEKDAYS = 'Sunday Monday Tuesday Wednesday Thursday Friday Saturday'.split(' ');
const MONTHS = 'January February March April May June July August September October November December'.split(' ');

const LATER = 'It needs a later period.';
const LOCK = 'lock it there';
const OUTBID = `Raise its profit or its tier, or ${LOCK}.`;
const UNLISTED = `The planner weighs only a shortlist of its passes. Lower planning.shortlistMinutes, or ${LOCK}.`;

/** What could be done about each reason. Nothing brings back a pass that has gone by. */
const REMEDIES: Record<Reason, string> = {
  excluded: 'Remove "excluded" to have it planned.',
  'no-pass': 'A longer mission, or a satellite that points further, could reach it.',
  darkness: 'It needs a pass by day, or a lower visibility.minSunElevationDeg.',
  'too-brief': 'A shorter durationS could fit.',
  'no-sensor': 'Give the satellite a sensor.',
  order: 'Widen its times.',
  delivery: 'Put off its deliverBy, or add an earlier contact.',
  sun: 'Lower its minSunElevationDeg.',
  'off-nadir': 'Raise its maxOffNadirDeg.',
  resolution: 'Raise its maxGsdM.',
  outage: 'A shorter outage would free the pass.',
  past: LATER,
  frozen: 'A shorter planning.leadMinutes would open the pass.',
  'no-contact': 'An earlier contact would open the pass.',
  served: LATER,
  cloud: 'Raise its maxCloudCover, or wait for a clearer sky.',
  'no-partner': 'Widen its convergence angles, or raise its maxApartMinutes.',
  tier: `Raise its tier, or ${LOCK}.`,
  slew: 'It needs a more agile satellite.',
  memory: 'It needs a shorter image, or more memory.',
  energy: 'It needs a shorter image, or more energy.',
  storage: 'It needs a shorter image, or a downlink before it.',
  downlink: 'Put off its deliverBy, or add a contact.',
  battery: 'It needs a shorter image, or more charge.',
  worthless: `Give it a profit, or ${LOCK}.`,
  waiting: `To have it sooner, give it a notAfter, or ${LOCK}.`,
  'change-penalty': `Lower planning.changePenalty, or ${LOCK}.`,
  horizon: `A later replan will consider it, or you can ${LOCK}.`,
  overlooked: `Replan, or ${LOCK}.`,
};

/** Where the cause is the weather or the clock, the next chance is all that need be said. */
const PASSING: readonly Reason[] = ['no-pass', 'darkness', 'order', 'outage', 'past', 'frozen', 'no-contact', 'cloud'];
/** The reasons that other observations cause, if a pass has rivals. */
const CONTESTED: readonly Reason[] = ['slew', 'memory', 'energy', 'storage', 'downlink', 'battery'];

/** A time as an operator says it: "Thursday 10:42 UTC". */
export function tellTime(time: string, nowMs: number): string {
  const date = new Date(time);
  const day = Math.abs(date.getTime() - nowMs) > NEAR_MS ? ` ${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]}` : '';
  return `${WEEKDAYS[date.getUTCDay()]}${day} ${date.toISOString().slice(11, 16)} UTC`;
}

/** Each kind once. That a pass has no room, or has gone by, is beside the point where it would not do anyway. */
function tellObstacles({ obstacles }: PassReport, nowMs: number): string {
  const isMoot = (kind: Reason): boolean => (isContested(kind) || kind === 'past') && !isContested(obstacles[0].kind);
  return obstacles
    .filter(({ kind }, at) => !isMoot(kind) && obstacles[at - 1]?.kind !== kind)
    .map(({ message }) => message.replace(/(?<=\s)\d{4}-\d\d-\d\dT[\d:]{8}\.\d{3}Z/g, (time) => tellTime(time, nowMs)))
    .join('; ');
}

function nameRivals(rivals: readonly Rival[]): string {
  return nameSome(rivals, MOST_RIVALS_NAMED, ({ target, expectedProfit, state, tier }) => {
    return `${target} (${state === 'planned' ? '' : `${state}, `}${tier ? `tier ${tier}, ` : ''}worth ${expectedProfit.toFixed(2)})`;
  });
}

/** What several passes have in common, if that is the whole story. */
function tellSharedCause({ reason, passes }: Want): string | undefined {
  if (passes.length < 2 || !passes.every(({ obstacles }) => obstacles[0]?.kind === reason)) return undefined;
  const all = passes.length === 2 ? 'both' : `all ${passes.length}`;
  if (reason === 'darkness') return `${all} of its passes are in darkness`;
  const least = Math.min(...passes.map(({ cloudCover }) => cloudCover ?? 0));
  if (reason !== 'cloud' || least === 0) return undefined;
  return `${all} of its passes to come are forecast at least ${Math.floor(100 * least + 1e-6)}% cloudy`;
}

function tellCause(want: Want, nowMs: number): string {
  const { reason, best, passes } = want;
  if (reason === 'excluded') return 'it is excluded.';
  if (!best) return 'no satellite can point at it during the mission.';
  if (reason === 'past') return passes.length > 1 ? 'its passes have all gone by.' : 'its one pass has gone by.';
  const shared = tellSharedCause(want);
  if (shared) return `${shared}.`;
  const when = `${best.satellite}, ${tellTime(best.bestStart, nowMs)}`;
  const pass = passes.length > 1 ? `the best of its ${passes.length} passes (${when})` : `its one pass (${when})`;
  if (best.obstacles.length === 0) return `the schedule does not use ${pass}, though there is room for it.`;
  if (want.isOwnRival && reason === 'slew') return `its own other images take all the time on ${pass}.`;
  const cause = `${tellObstacles(best, nowMs)}, on ${pass}.`;
  if (best.rivals.length === 0 || want.isOwnRival || !isContested(reason)) return cause;
  return `${cause} It would be worth ${best.expectedProfit.toFixed(2)}, and its place went to ${nameRivals(best.rivals)}.`;
}

export const isContested = (reason: Reason): boolean => reason === 'tier' || CONTESTED.includes(reason);

function tellRemedy({ reason, best, tier, isOwnRival, isShortlisted }: Want): string {
  if (isOwnRival) return LATER;
  if (reason === 'overlooked' && isShortlisted) return UNLISTED;
  const rivals = best?.rivals ?? [];
  if (rivals.length === 0 || !CONTESTED.includes(reason)) return REMEDIES[reason];
  if (rivals.some(({ state }) => state === 'frozen' || state === 'flown'))
    return 'What is in its way can no longer be changed, so it needs a later period.';
  if (rivals.some(({ state }) => state === 'locked')) return 'Unlock what is in its way, and replan.';
  return rivals.every((rival) => (rival.tier ?? 0) < tier) ? 'It is of a higher tier, so replan.' : OUTBID;
}

/** Why an order, or the rest of one, is not planned, and what could be done. */
export function tellWant(want: Want, nowMs: number): string {
  const { reason, isBegun, next } = want;
  const cause = `${isBegun ? 'The rest is not' : 'Not'} planned: ${tellCause(want, nowMs)}`;
  if (!next) return `${cause} ${tellRemedy(want)}`;
  const chance = `The next ${next.clearChance >= GOOD_CHANCE ? 'good ' : ''}chance is ${tellTime(next.start, nowMs)} (${percent(next.clearChance)}).`;
  return PASSING.includes(reason) || want.isOwnRival ? `${cause} ${chance}` : `${cause} ${tellRemedy(want)} ${chance}`;
}

export const isSpoiled = ({ outcome }: ExplainedObservation): boolean => outcome?.isUsable === false;

export const NO_RETRY = 'Set planning.retryCloudy to have a spoiled image taken again.';

function tellImage(observation: ExplainedObservation, nowMs: number): string {
  const { satellite, start, state, cloudCover, clearChance, cloudSource, outcome } = observation;
  const beyond = cloudSource ? `mostly from ${SOURCE_NAMES[cloudSource]}` : 'no forecast';
  const sky = cloudCover === null ? beyond : `forecast cover ${percent(cloudCover)}`;
  const odds = `The chance of a clear image ${state === 'flown' ? 'was' : 'is'} ${percent(clearChance)} (${sky}).`;
  const when = tellTime(start, nowMs);
  if (state !== 'flown')
    return `${satellite} will image it on ${when}${state === 'planned' ? '' : ` (${state})`}. ${odds}`;
  const flown = `${satellite} imaged it on ${when}.`;
  if (!outcome) return `${flown} ${odds}`;
  return `${flown} Its cover was ${percent(outcome.cloudCover)}, ${outcome.isUsable ? 'within' : 'above'} the limit.`;
}

function tellDelivery({ deliveredAt, deletedAt }: ExplainedObservation, nowMs: number): string[] {
  if (deliveredAt === undefined) return [];
  const time = deletedAt ?? deliveredAt;
  if (!time) return ['It is still on board when the mission ends.'];
  const verb = Date.parse(time) <= nowMs ? 'was' : 'will be';
  return [`It ${verb} ${deletedAt ? 'deleted on board' : 'delivered'} on ${tellTime(time, nowMs)}.`];
}

/** Whether the observations that are still to come have, on average, little chance of a clear image. */
export function isAtRisk(observations: readonly ExplainedObservation[]): boolean {
  const ahead = observations.filter(({ state }) => state !== 'flown');
  return ahead.reduce((sum, { clearChance }) => sum + clearChance, 0) < LITTLE_CHANCE * ahead.length;
}

/** Sentences on a target's observations, which are in order of time. Many are counted, and not told one by one. */
export function tellObservations(observations: readonly ExplainedObservation[], nowMs: number): string[] {
  const warning = isAtRisk(observations) ? ['At risk: it is scheduled, but cloud will probably spoil it.'] : [];
  if (observations.length <= MOST_OBSERVATIONS_TOLD)
    return [...warning, ...observations.flatMap((each) => [tellImage(each, nowMs), ...tellDelivery(each, nowMs)])];
  const ahead = observations.filter(({ state }) => state !== 'flown');
  const spoiled = observations.filter(isSpoiled).length;
  const flown = `${observations.length - ahead.length} flown${spoiled > 0 ? ` (${spoiled} too cloudy)` : ''}`;
  return [
    ...warning,
    `It has ${observations.length} observations: ${flown}, and ${ahead.length} to come.`,
    ...ahead.slice(0, 1).map(({ satellite, start }) => `The next is by ${satellite} on ${tellTime(start, nowMs)}.`),
  ];
}

/** The accounts of orders that earlier periods have closed. */
export const CLOSED = {
  captured: { status: 'flown', summary: 'It was imaged in an earlier period.' },
  expired: {
    status: 'unscheduled',
    reason: 'order',
    summary: 'Not planned: its time ran out in an earlier period. Order it again with later times.',
  },
} as const satisfies Record<string, Partial<Explanation>>;
