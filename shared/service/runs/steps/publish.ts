import type { Mission } from '../../../mission/mission.ts';
import type { Schedule } from '../../../mission/schedule.ts';
import { formatTime, SECOND_MS } from '../../../mission/time.ts';
import { hasNewCommands } from '../../../pipeline/replan/revise.ts';
import { InfeasibleScheduleError } from '../../../pipeline/verified-schedule.ts';
import { verify } from '../../../verifier/verify.ts';
import { framesAfter } from '../../frames/frame-index.ts';
import { catchUpLog } from '../../history/pending.ts';
import { noteRevision } from '../../history/runs.ts';
import { loadPeriod } from '../../missions/period.ts';
import { loadVersion } from '../../missions/versions.ts';
import { markUnchanged } from '../../schedules/already-decided.ts';
import { changesOf, differenceOf } from '../../schedules/difference.ts';
import { lastMomentMs, touchesFrozen, touchesFrozenDownlinks } from '../../schedules/frozen-meanwhile.ts';
import { hasLapsed, isProposal, readProposed, takeNumber } from '../../schedules/proposals.ts';
import { commit, isCommitted, type Revision, readHead, repair } from '../../schedules/revisions.ts';
import type { Service } from '../../service.ts';
import { keysOf } from '../../storage/keys.ts';
import { getValue } from '../../storage/records.ts';
import { changesToSend } from '../../uplinks/commands.ts';
import { clockMs } from '../clock.ts';
import { advance, type Run, scratchKey, type Task, taskOf } from '../run.ts';

/** From the last look at the clock until the write has landed. */
const COMMIT_MS = 5 * SECOND_MS;
/** After so many tries a run publishes what it has, though frames come faster than it can use them. */
const MOST_PASSES_FOR_FRESHER_FRAMES = 4;

const NOT_SENT = 'the confirmed uplinks show that the satellite holds other commands';

async function draftOf({ store }: Service, run: Run): Promise<Revision> {
  const { base, number, missionVersion, periodId, basis, isInterim, takesNumber } = taskOf(run);
  const period = await loadPeriod(store, run.mission, periodId);
  return {
    ...(await getValue<Schedule>(store, scratchKey(run, 'draft'))),
    revision: number ?? (base?.revision ?? -1) + 1,
    missionVersion,
    uploadVersion: period.uploadVersion,
    period: { id: periodId, number: period.number, start: formatTime(period.startMs), end: formatTime(period.endMs) },
    run: run.id,
    basis,
    replaces: takesNumber ? base?.revision : undefined,
    isInterim,
  };
}

/** With the first revision that asks for confirmations, the one before it counts as on board; a first plan, itself. */
function uplinksCheckedBy(mission: Mission, task: Task, draft: Revision, nowMs: number): Revision['uplinksChecked'] {
  if (!mission.planning.confirmUplinks) return undefined;
  const assumed = { revision: task.base?.revision ?? draft.revision, at: formatTime(nowMs) };
  return task.uplinksChecked ?? { assumed, confirmation: 0, until: {} };
}

/** Whether the proposal that waits asks for just the same, and so may keep its number. */
async function isProposedAlready({ store }: Service, mission: Mission, draft: Revision, nowMs: number) {
  const last = await readProposed(store, keysOf(mission.name), draft.revision - 1);
  if (!last || !isProposal(last) || hasLapsed(last, nowMs)) return false;
  if (last.replaces !== draft.replaces || last.period.id !== draft.period.id) return false;
  const always = { startMs: -Infinity, endMs: Infinity };
  return mission.satellites.every(({ id }) => changesToSend(last, draft, id, always).length === 0);
}

/**
 * Verifies the draft and puts it in force, or proposes it, or sends the run back to decide again on what has happened
 * meanwhile.
 */
export async function publish(service: Service, run: Run): Promise<Run> {
  const { store } = service;
  const keys = keysOf(run.mission);
  await repair(store, keys);
  if (!run.task) return advance(run, 'decide');

  const task = taskOf(run);
  const mission = await loadVersion(store, run.mission, task.missionVersion);
  const draft = await draftOf(service, run);
  // Only `decide` books the look at a proposal that lapses, or at a contact that may be missed.
  const next = task.kind === 'replan' && !task.takesNumber && !task.uplinksChecked ? 'report' : 'decide';
  const done = { ...run, hasReplanned: task.kind !== 'plan' };
  const unchanged = advance(done, task.kind === 'replan' ? 'report' : next, { outcome: 'unchanged' });
  const lost = advance(run, 'decide', { lostRaces: (run.findings.lostRaces ?? 0) + 1 });
  async function issued(schedule: Revision): Promise<Run> {
    const { revision } = schedule;
    await catchUpLog(store, run.mission);
    if (!isProposal(schedule)) return advance(done, next, { outcome: 'published', revision });
    if (task.kind === 'replan') await markUnchanged(store, run);
    return advance({ ...run, hasReplanned: true }, next, { outcome: 'proposed', proposal: revision });
  }
  const numbered = task.takesNumber ? await readProposed(store, keys, draft.revision) : undefined;
  if (numbered && numbered.run !== run.id) return lost;
  if (numbered && isProposal(numbered)) return issued(numbered);
  if (await isCommitted(store, keys, draft)) return issued(draft);

  const head = await readHead(store, keys);
  if (head?.etag !== task.base?.etag) return lost;
  if (task.kind === 'replan' && !hasNewCommands(draft)) {
    await markUnchanged(store, run);
    return unchanged;
  }
  const { valid, violations } = verify(mission, draft);
  if (!valid) throw new InfeasibleScheduleError(violations);
  // The newer frame's own run may have found nothing to change, and older clouds must not overrule it.
  const canBeStale = task.basis && task.newestFrameMs && run.pass <= MOST_PASSES_FOR_FRESHER_FRAMES;
  if (canBeStale && (await framesAfter(store, mission, task.newestFrameMs as number)).length > 0) return lost;

  const nowMs = await clockMs(service, mission, task.base?.issuedMs);
  const before = task.hasMissedUplink ? await getValue<Schedule>(store, scratchKey(run, 'held')) : head?.schedule;
  const difference = differenceOf(before?.observations ?? [], draft.observations);
  // A new period leaves out what has been flown. That is no change.
  if (task.kind === 'plan') difference.gone = difference.gone.filter(({ end }) => Date.parse(end) > nowMs);
  const commitMs = service.replay ? 0 : COMMIT_MS;
  const whatFreezesBy = (outMs: number) =>
    (touchesFrozen(mission, difference, nowMs, outMs) && 'An observation') ||
    (touchesFrozenDownlinks(mission, before, draft, task.atMs ?? outMs, outMs) && 'A downlink');
  const late = whatFreezesBy(nowMs + commitMs);
  if (late && !task.isHypothetical) {
    const lateMs = Math.max(run.lateMs, service.nowMs() - (task.begunMs ?? 0) + COMMIT_MS);
    return advance({ ...run, lateMs }, 'decide', {
      notes: [`${late} froze while the run was under way, so it planned again.`],
    });
  }

  const reason = task.newUpload ? 'the mission is planned afresh' : 'the next period is planned';
  const unsent =
    head && before && task.hasMissedUplink && differenceOf(head.schedule.observations, before.observations);
  const changes = task.kind === 'plan' && head ? changesOf(difference, reason) : draft.changes;
  // A revision that has nothing to send up has nothing to approve.
  const freezesMs = task.needsApproval
    ? lastMomentMs({ startMs: nowMs, endMs: mission.endMs }, (outMs) => !whatFreezesBy(outMs + commitMs))
    : Infinity;
  const revision: Revision = {
    ...draft,
    issuedAt: formatTime(nowMs),
    approveBy: freezesMs < Infinity ? formatTime(freezesMs) : undefined,
    uplinksChecked: uplinksCheckedBy(mission, task, draft, nowMs),
    changes: [...(unsent ? changesOf(unsent, NOT_SENT) : []), ...changes],
  };
  if (isProposal(revision) && (await isProposedAlready(service, mission, revision, nowMs))) return unchanged;
  await noteRevision(service, run, revision, head);
  if (task.takesNumber && !(await takeNumber(store, keys, revision))) return lost;
  const isIssued = isProposal(revision) || (await commit(store, keys, revision, task.base?.etag ?? null));
  return isIssued ? issued(revision) : lost;
}
