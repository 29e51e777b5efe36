import { unlessBadInput } from '../../mission/input-error.ts';
import type { Mission } from '../../mission/mission.ts';
import type { Change, Schedule } from '../../mission/schedule.ts';
import type { Interval } from '../../mission/time.ts';
import { windowsToPlan } from '../../orbit/shortlist.ts';
import type { Window } from '../../orbit/windows.ts';
import { ordersInPlay } from '../../pipeline/replan/repair-windows.ts';
import { revise } from '../../pipeline/replan/revise.ts';
import { readyMs } from '../../pipeline/replan/uplink.ts';
import { tidy } from '../../pipeline/verified-schedule.ts';
import { takeOverOf } from '../missions/in-force.ts';
import { figure } from '../missions/limits.ts';
import { amendment, type MissionInForce, type PendingWork } from '../missions/pending-work.ts';
import { versionOf } from '../missions/versions.ts';
import type { Service } from '../service.ts';
import { contextAfterEdit, type MissionEdit, repairAfterEdit } from './after-edit.ts';
import { changesOf, differenceOf } from './difference.ts';
import { mostOrdersInPreview, PREVIEW_LIMITS, sampleOf, windowsWithAllOf } from './preview-sample.ts';

/** What an edit would do to the schedule in force. */
export interface Preview {
  changes: Change[];
  expectedProfit: number;
  /** Against a schedule that is made in the same way, at the same time, without the edit. */
  profitChange: number;
  warnings: string[];
}

/** Where the drafts with and without an edit both start. */
interface Setting {
  service: Service;
  inForce: MissionInForce | undefined;
  times: Pick<MissionEdit, 'nowMs' | 'atMs'>;
}

const ESTIMATE = { timeLimitS: 3, threads: 1 };
const IS_ESTIMATE =
  'This edit has the whole schedule planned again. The preview is a shorter search, so the revision will differ from it.';
const isOfSample = ({ size }: ReadonlySet<string>): string =>
  `The mission is large, so the preview lets only ${figure(size)} orders go to any satellite, and keeps the others where they are. The revision may earn more.`;

const isSameSpan = (one: Interval, other: Interval): boolean =>
  one.startMs === other.startMs && one.endMs === other.endMs;

/** A wide edit's revision takes longer than a request may, so a short search stands for it. */
async function draftOf({ service, inForce, times }: Setting, work: PendingWork, windows?: Window[]): Promise<Schedule> {
  const { mission, reach } = work;
  const before = {
    mission: inForce?.mission ?? mission,
    version: inForce?.schedule.missionVersion ?? versionOf(mission),
  };
  const atMs = work.isHypothetical ? mission.startMs - readyMs(mission, 0) : times.atMs;
  const edit = { ...times, before, mission, atMs };
  if (inForce && reach) return (await repairAfterEdit(service, edit, inForce.schedule, reach, windows)).draft;

  const { geometry, options } = await contextAfterEdit(service, edit, windows ?? windowsToPlan(mission));
  if (work.kind === 'amend' && inForce) return revise(geometry, inForce.schedule, { ...options, ...ESTIMATE });
  const draft = await revise(geometry, work.carried, { ...options, ...ESTIMATE });
  const { gone, come } = differenceOf(inForce?.schedule.observations ?? [], draft.observations);
  const ahead = gone.filter(({ end }) => Date.parse(end) > times.nowMs);
  return { ...draft, changes: changesOf({ gone: ahead, come }, 'the mission is planned afresh') };
}

/** The orders that a repair would look for on every satellite. Undefined for a wide edit, which looks for all. */
const inPlayOf = ({ inForce, times }: Setting, { mission, reach }: PendingWork): Set<string> | undefined =>
  inForce && reach && ordersInPlay(mission, inForce.schedule.observations, reach, times.atMs);

/**
 * The work for the mission without the edit, done as the edit's is. A search improves a schedule by itself, and that is
 * not to be put down to the edit.
 */
async function workWithout({ service, inForce }: Setting, stored: Mission | undefined, edit: PendingWork) {
  const workFor = async (upload: Mission | undefined) => upload && (await takeOverOf(service, upload)).work;
  const own = (await workFor(stored).catch(unlessBadInput)) ?? (await workFor(inForce?.upload));
  if (!own || edit.reach) return own;
  const isAfresh = edit.kind === 'plan' && isSameSpan(edit.mission, own.mission);
  return isAfresh ? { ...edit, mission: own.mission } : { ...own, reach: undefined };
}

/** The schedules with the edit and, if there is work for it, without. Undefined if that would take too long. */
async function draftsOf(setting: Setting, work: PendingWork, without: PendingWork | undefined) {
  const { inForce, times } = setting;
  if ((inForce?.schedule.observations.length ?? 0) > PREVIEW_LIMITS.observations) return undefined;
  const works = without ? [work, without] : [work];
  const [observations, inPlay] = [inForce?.schedule.observations ?? [], works.map((each) => inPlayOf(setting, each))];
  const drafts: Schedule[] = [];
  if (works.every(({ mission }, at) => (inPlay[at]?.size ?? mission.targets.length) <= mostOrdersInPreview(mission))) {
    drafts.push(await draftOf(setting, work));
    // An order's windows decide whether the forecast is read for it, so both drafts must know of the same.
    const windows =
      inPlay[0] &&
      without?.reach &&
      windowsWithAllOf(inPlay[0], without.mission, observations, times.atMs, without.reach);
    if (without) drafts.push(await draftOf(setting, without, windows));
    return { drafts };
  }
  if (!inForce || !works.every(({ mission }) => isSameSpan(mission, inForce.mission))) return undefined;
  const sample = sampleOf((without ?? inForce).mission, work.mission, observations);
  for (const { mission, reach } of works) {
    const windows = windowsWithAllOf(sample, mission, observations, times.atMs);
    drafts.push(await draftOf(setting, { ...amendment(inForce, mission), reach }, windows));
  }
  return { drafts, sample };
}

/**
 * Stores nothing. `stored` is the mission that the edit was made to, which may hold edits that are not yet in force.
 * Undefined if the schedule is too long, or if the mission is large and has no schedule of that period to start from.
 */
export async function previewUpload(
  service: Service,
  upload: Mission,
  stored: Mission | undefined,
): Promise<Preview | undefined> {
  const { missionInForce: inForce, moment, work } = await takeOverOf(service, upload);
  const version = versionOf(upload);
  const [isInForce, isStored] = [inForce?.schedule.uploadVersion === version, stored && versionOf(stored) === version];
  const unchanged = inForce && isInForce && { ...inForce.schedule, changes: [] };
  if (unchanged && isStored)
    return { changes: [], expectedProfit: unchanged.expectedProfit, profitChange: 0, warnings: [] };

  const times = { nowMs: moment.nowMs, atMs: moment.nowMs + moment.planningTimeMs[work.kind] };
  const setting = { service, inForce, times };
  const made = await draftsOf(setting, work, isStored ? undefined : await workWithout(setting, stored, work));
  if (!made) return undefined;
  const [draft, otherwise] = made.drafts;
  const { changes, expectedProfit } = unchanged || draft;
  return {
    changes,
    expectedProfit,
    profitChange: isStored ? 0 : tidy(draft.expectedProfit - (otherwise?.expectedProfit ?? 0)),
    warnings: [...(work.reach ? [] : [IS_ESTIMATE]), ...(made.sample ? [isOfSample(made.sample)] : [])],
  };
}
