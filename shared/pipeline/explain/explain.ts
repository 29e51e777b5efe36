import { arrivedBy, type FrameArchive } from '../../clouds/archive.ts';
import { throwIfAny } from '../../mission/input-error.ts';
import { keepsImages, type Mission, type Target } from '../../mission/mission.ts';
import type { FlownOutcome, ScheduleInput } from '../../mission/schedule.ts';
import { didYouMean } from '../../mission/suggest.ts';
import { quote } from '../../mission/text.ts';
import { formatTime } from '../../mission/time.ts';
import { shortlistSpanMs } from '../../orbit/shortlist.ts';
import type { ProspectSource, Valuation } from '../../orders/valuation.ts';
import { horizonEndMs } from '../forecast/target-forecast.ts';
import { PAPER_PLANNERS } from '../options.ts';
import { changePenalties } from '../replan/change-penalty.ts';
import { outcomesFromFrames } from '../replan/outcomes.ts';
import { tidy } from '../verified-schedule.ts';
import { type Chance, nextChances } from './next-chance.ts';
import { type ObservationState, type Obstacle, type PassReport, progressOf } from './report.ts';
import { type ScheduleAtTime, scheduleAt } from './schedule-at-time.ts';
import {
  type Climate,
  checkedSchedule,
  type InquiryOptions,
  type Moment,
  missionOver,
  readSkies,
  skiesAt,
} from './skies.ts';
import { type BookedImage, type Bookings, bookingsOf } from './survey/bookings.ts';
import { type Skies, type Subject, subjectAt, wantsMore } from './survey/offers.ts';
import { surveyPasses } from './survey/survey.ts';
import { isContested, isSpoiled, NO_RETRY, tellObservations, tellWant, type Want } from './wording.ts';

export interface ExplainedObservation {
  satellite: string;
  start: string;
  state: ObservationState;
  /** By the newest forecast that reaches it, or else as the schedule says. */
  cloudCover: number | null;
  clearChance: number;
  /** What that chance mostly comes from, unless it is the schedule's own figure. */
  cloudSource?: ProspectSource;
  /** What became of it, once that is known. */
  outcome?: { cloudCover: number; isUsable: boolean };
  /** As the schedule says, for a satellite that keeps its images on board. */
  deliveredAt?: string | null;
  deletedAt?: string | null;
}

export type Reason = Obstacle['kind'] | 'excluded' | 'no-pass' | 'overlooked';

/** With one of these, or with rivals, it is up to the operator, and a later pass is beside the point. */
const IN_REACH: readonly Reason[] = [
  'excluded',
  'no-partner',
  'worthless',
  'waiting',
  'change-penalty',
  'horizon',
  'overlooked',
];

export interface Explanation {
  target: string;
  /** A target whose image was spoiled, and that `retryCloudy` has found no new place for, is `unscheduled` again. */
  status: 'scheduled' | 'flown' | 'unscheduled';
  /**
   * Why it, or the rest of an area or a repeated order, is not scheduled: the first obstacle of its best pass.
   * `overlooked` means that this pass has none.
   */
  reason?: Reason;
  summary: string;
  /** Where no pass of the mission will do, the first in the three days after it. */
  nextChance?: Chance;
  observations: ExplainedObservation[];
  /** Only of a target that needs more than the schedule gives it. */
  passes: PassReport[];
}

export interface ExplainOptions extends InquiryOptions {
  schedule: ScheduleInput;
  /** Ids. The default is every target. */
  targets?: readonly string[] | undefined;
}

/** Some orders that are asked about, with the schedule and the clouds as they stand. */
export interface Inquiry {
  bookings: Bookings;
  skies: Skies;
  indices: readonly number[];
}

/** For each target: when it will be imaged and how likely that is to be clear, or why it will not be. */
export async function explain(mission: Mission, options: ExplainOptions): Promise<Explanation[]> {
  return explainOrders(await inquire(mission, options));
}

/** What frames show of some targets' flown images. Whether or not a spoiled one is retried, its owner wants to know. */
export function outcomesOf(
  mission: Mission,
  targets: Target[],
  schedule: ScheduleInput,
  frames: FrameArchive,
  atMs: number,
): Promise<FlownOutcome[]> {
  const scoring = missionOver({ ...mission, planning: { ...mission.planning, retryCloudy: true } }, targets);
  return outcomesFromFrames(scoring, frames, schedule, atMs);
}

export async function inquire(mission: Mission, options: ExplainOptions): Promise<Inquiry> {
  const ids = options.targets ?? mission.targets.map(({ id }) => id);
  const indices = indicesOf(mission, ids);
  const schedule = checkedSchedule(mission, options.schedule);
  const { climate, moment } = await readSkies(mission, mission, indices, schedule, options, mission.endMs);
  const [{ atMs }, { frames }] = [moment, options];
  const targets = indices.map((index) => mission.targets[index]);
  const outcomes =
    frames && atMs !== undefined
      ? await outcomesOf(mission, targets, schedule, arrivedBy(mission, frames, atMs), atMs)
      : [];
  options.onProgress?.({ stage: 'Explaining' });
  return inquiryWith(climate, schedule, ids, { ...moment, outcomes });
}

/** `inquire`, for a host that has the clouds at hand and a schedule that it knows to be valid. It reads nothing. */
export function inquiryWith(
  climate: Climate,
  schedule: ScheduleInput,
  ids: readonly string[],
  moment: Moment & { outcomes?: readonly FlownOutcome[] } = {},
): Inquiry {
  return {
    bookings: bookingsOf(scheduleAt(climate.mission, schedule, moment.atMs, moment.outcomes)),
    skies: skiesAt(climate, moment),
    indices: indicesOf(climate.mission, ids),
  };
}

export function explainWith(...known: Parameters<typeof inquiryWith>): Explanation[] {
  return explainOrders(inquiryWith(...known));
}

export function explainOrders({ bookings, skies, indices }: Inquiry): Explanation[] {
  const subjects = indices.map((index) => subjectAt(bookings, index));
  const wanting = subjects.filter(wantsMore);
  const penalties = changePenalties(bookings.mission);
  const passesOf = new Map(
    surveyPasses(bookings, skies, wanting, bookings.mission).map((passes, at) => [
      wanting[at],
      passes.map((pass) =>
        withPlannersReasons(bookings, wanting[at].target.id, pass, penalties.get(wanting[at].target.tier ?? 0) ?? 0),
      ),
    ]),
  );
  const wants = new Map([...passesOf].map(([subject, passes]) => [subject, wantOf(subject, passes)]));
  const stuck = [...wants].filter(
    ([, { reason, isOwnRival }]) => isOwnRival || !(IN_REACH.includes(reason) || isContested(reason)),
  );
  const chances = nextChances(
    bookings,
    skies.valuation,
    stuck.map(([subject]) => subject),
  );
  const nowMs = Math.max(bookings.atMs, bookings.mission.startMs);
  const isShortlisted = shortlistSpanMs(bookings.mission) > 0;

  return subjects.map((subject): Explanation => {
    const target = subject.target.id;
    const observations = subject.images.map((image) => describe(bookings, skies.valuation, subject, image));
    const told = tellObservations(observations, nowMs);
    const isAhead = observations.some(({ state }) => state !== 'flown');
    const [want, next] = [wants.get(subject), chances.get(subject)];
    if (!want) {
      const isLost = !bookings.mission.planning.retryCloudy && observations.some(isSpoiled) && !subject.target.geometry;
      const summary = [...told, ...(isLost ? [NO_RETRY] : [])].join(' ');
      return { target, status: isAhead ? 'scheduled' : 'flown', summary, observations, passes: [] };
    }
    return {
      target,
      status: isAhead ? 'scheduled' : 'unscheduled',
      reason: want.reason,
      summary: [...told, tellWant({ ...want, next, isShortlisted }, nowMs)].join(' '),
      ...(next && { nextChance: next }),
      observations,
      passes: passesOf.get(subject) ?? [],
    };
  });
}

function indicesOf({ targets, file }: Mission, ids: readonly string[]): number[] {
  const indices = new Map(targets.map(({ id }, index) => [id, index]));
  throwIfAny(
    ids
      .filter((id) => !indices.has(id))
      .map((id) => ({ file, cause: `there is no target ${quote(id)}.${didYouMean(id, indices.keys())}` })),
  );
  return ids.map((id) => indices.get(id) as number);
}

function describe(
  { mission }: Bookings,
  valuation: Valuation,
  { target, index, order }: Subject,
  image: BookedImage,
): ExplainedObservation {
  const { observation, provedCover, startMs } = image;
  const { satellite, start, deliveredAt, deletedAt = null } = observation;
  const { state } = image.rival;
  const cover = valuation.cover(index, startMs);
  const cloudSource = valuation.source(index, startMs);
  const wasForecast = (observation.cloudCover ?? null) !== null;
  const knowsMore = cover !== null || (cloudSource !== 'clear-probability' && !wasForecast);
  const clearChance = Number(valuation.prospect(index, startMs).clearChance.toFixed(3));
  // The sky over one point says little of a strip's.
  const sky =
    state === 'flown' || target.geometry || !knowsMore
      ? { cloudCover: observation.cloudCover ?? null, clearChance: observation.clearChance ?? clearChance }
      : { cloudCover: cover && tidy(cover), clearChance, cloudSource };
  const waits = deliveredAt !== undefined && image.satellite >= 0 && keepsImages(mission.satellites[image.satellite]);
  return {
    ...{ satellite, start, state, ...sky },
    ...(provedCover !== undefined && { outcome: { cloudCover: provedCover, isUsable: !order.isWasted(image) } }),
    ...(waits && { deliveredAt, deletedAt }),
  };
}

/** A pass that could be flown may still be one that a planner has no cause to take. */
function withPlannersReasons(
  { mission, schedule }: ScheduleAtTime,
  id: string,
  pass: PassReport,
  penalty: number,
): PassReport {
  if (pass.obstacles.length > 0) return pass;
  const because = (kind: Obstacle['kind'], message: string): PassReport => ({
    ...pass,
    obstacles: [{ kind, message }],
  });
  if (pass.expectedProfit === 0) return because('worthless', 'its profit or its chance of a clear sky is 0');
  if (!schedule.revision || !schedule.issuedAt) return pass;
  const later = schedule.waiting?.find(({ target }) => target === id)?.expectedProfit ?? 0;
  if (later > pass.expectedProfit)
    return because(
      'waiting',
      `it waits for a later period, where it can expect ${later.toFixed(2)}, against ${pass.expectedProfit.toFixed(2)}`,
    );
  const endMs = horizonEndMs(mission, Date.parse(schedule.issuedAt));
  if (schedule.planner === 'search' && pass.expectedProfit <= penalty)
    return because('change-penalty', `it is worth ${pass.expectedProfit}, and a change must earn ${tidy(penalty)}`);
  if (PAPER_PLANNERS.some((name) => name === schedule.planner) && Date.parse(pass.start) > endMs)
    return because('horizon', `${schedule.planner} looked no further than ${formatTime(endMs)}`);
  return pass;
}

const isStoppedBy = ({ obstacles }: PassReport, kinds: readonly Reason[]): boolean =>
  obstacles.some(({ kind }) => kinds.includes(kind));

function wantOf({ target, order, images }: Subject, all: readonly PassReport[]): Want {
  const wanting = { passes: [], isBegun: images.length > 0 && order.kind !== 'point', tier: target.tier ?? 0 };
  if (target.excluded) return { ...wanting, reason: 'excluded' };
  const needed = all.filter((pass) => !isStoppedBy(pass, ['served']));
  const [best] = needed.toSorted(
    (a, b) =>
      progressOf(b.obstacles) - progressOf(a.obstacles) ||
      a.obstacles.length - b.obstacles.length ||
      b.expectedProfit - a.expectedProfit,
  );
  if (!best) return { ...wanting, reason: 'no-pass' };
  // Nobody counts the passes by night or in the past, unless there are no better ones.
  const uncounted = (['darkness', 'past'] as const).filter((kind) => !isStoppedBy(best, [kind]));
  const passes = needed.filter((pass) => !isStoppedBy(pass, uncounted));
  const reason = best.obstacles[0]?.kind ?? 'overlooked';
  const isOwnRival =
    isContested(reason) && best.rivals.length > 0 && best.rivals.every((rival) => rival.target === target.id);
  return { ...wanting, reason, best, passes, isOwnRival };
}
