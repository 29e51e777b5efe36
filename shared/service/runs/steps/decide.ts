import { InputError } from '../../../mission/input-error.ts';
import { frameDelayMs, type Mission, usualDelayMinutes } from '../../../mission/mission.ts';
import { withOldOrbits } from '../../../mission/old-elements.ts';
import { formatTime } from '../../../mission/time.ts';
import { hasWorkLeft } from '../../../pipeline/periods/roll-over.ts';
import { gridOf } from '../../frames/frame-index.ts';
import { withSeenOutcomes } from '../../frames/seen-outcomes.ts';
import { missionInForceOf, momentOf } from '../../missions/in-force.ts';
import { amendment, type MissionInForce, nextPeriodMs, type PendingWork } from '../../missions/pending-work.ts';
import { savePeriod } from '../../missions/period.ts';
import { reviewedNextPeriod, reviewedWork } from '../../missions/reviewed-work.ts';
import { loadVersion, readUpload, versionOf } from '../../missions/versions.ts';
import { approvalTimeMs, needsApproval } from '../../schedules/proposals.ts';
import { type Head, isSound, readHead } from '../../schedules/revisions.ts';
import type { Service } from '../../service.ts';
import { keysOf } from '../../storage/keys.ts';
import { putValue } from '../../storage/records.ts';
import { nextCheckMs } from '../../uplinks/missed.ts';
import { claimUpload, releaseUpload } from '../claim.ts';
import { firstWindowStep, missingWindowParts } from '../geometry-cache.ts';
import { isFrameOvertaken } from '../overtaken.ts';
import { planningTimeMs } from '../planning-time.ts';
import { type Agenda, advance, hasIssued, type Run, scratchKey, shortened, type Task } from '../run.ts';
import { isPeriodProposed, type Standing, standingOf } from '../standing.ts';
import { readStatus } from '../status.ts';

/** Far more than any burst of frames needs, since each lost race means that another run has won. */
const MOST_PASSES = 30;

/** A stream of orders would keep one run going for ever, and a workflow's history is limited. */
const MOST_PASSES_FOR_UPLOADS = 8;
/** After so many failures an upload is left to the hourly check, so that frames are still replanned on. */
const MOST_FAILURES_FOR_FRAMES = 2;

const PERIOD_WAITS = "No replan: the next period's plan waits for approval.";

const baseOf = (head: Head | undefined): Task['base'] =>
  head
    ? {
        revision: head.schedule.revision,
        etag: head.etag,
        issuedMs: Date.parse(head.schedule.issuedAt),
        basis: head.schedule.basis ?? null,
      }
    : null;

async function startReplan(service: Service, run: Run, head: Head): Promise<Run> {
  const { missionVersion, period } = head.schedule;
  const mission = await loadVersion(service.store, run.mission, missionVersion);
  const task: Task = {
    kind: 'replan',
    periodId: period.id,
    missionVersion,
    base: baseOf(head),
    planningTimeMs: planningTimeMs(service, run.lateMs, 'replan', mission) + approvalTimeMs(mission, mission),
    needsApproval: needsApproval(mission, mission),
    isHypothetical: false,
  };
  const parts = await missingWindowParts(service, mission, missionVersion);
  return advance({ ...run, task, parts }, parts.length > 0 ? firstWindowStep(mission, parts) : 'prepare');
}

async function startTask(
  service: Service,
  run: Run,
  work: PendingWork,
  upload: Mission,
  task: Pick<
    Task,
    'base' | 'planningTimeMs' | 'newUpload' | 'isRepair' | 'isInterim' | 'hasMissedUplink' | 'needsApproval'
  >,
) {
  const { kind, period, mission, carried, isHypothetical } = work;
  const saved = await savePeriod(service.store, period, upload, mission);
  if (kind === 'plan') await putValue(service.store, scratchKey(run, 'carried'), carried);
  const started = { ...run, task: { ...task, ...saved, kind, isHypothetical } };
  if (task.isRepair) return advance(started, 'prepare');
  return advance({ ...started, parts: await missingWindowParts(service, mission, saved.missionVersion) }, 'backlog');
}

function agendaOf(
  service: Service,
  missionInForce: MissionInForce | undefined,
  missionEtag: string | null,
  nowMs: number,
): Agenda {
  const agenda = {
    checkedAt: formatTime(service.nowMs()),
    missionEtag,
    nextPeriodAt: null,
    frames: null,
    source: null,
  };
  const dueMs = missionInForce && nextPeriodMs(missionInForce, service.replay);
  if (!missionInForce || dueMs === undefined) return agenda;
  const { bounds, source, visible, weather, cadenceMinutes } = missionInForce.upload.clouds;
  const waitMinutes = source && visible ? usualDelayMinutes(source, visible) : undefined;
  const from = formatTime(Math.max(missionInForce.upload.startMs, service.nowMs()));
  const until = formatTime(missionInForce.period.endMs);
  // With nothing left to plan, it is worth one more look at the end, since a replan may yet give a target back.
  const lastLookMs = nowMs <= missionInForce.period.endMs ? missionInForce.period.endMs + 1 : undefined;
  const nextLookMs = nowMs < dueMs || hasWorkLeft(missionInForce, missionInForce.upload, nowMs) ? dueMs : lastLookMs;
  const delayMs = service.replay ? frameDelayMs(missionInForce.mission) : 0;
  return {
    ...agenda,
    nextPeriodAt: nextLookMs === undefined ? null : formatTime(nextLookMs - delayMs),
    frames: (bounds || source) && !service.replay ? { cadenceMinutes, from, until } : null,
    source: source && !service.replay ? { name: source, cadenceMinutes, waitMinutes } : null,
    weather:
      weather && nextLookMs !== undefined && !service.replay
        ? { model: weather, grid: gridOf(missionInForce.upload) }
        : undefined,
    oldOrbits: nextLookMs === undefined || service.replay ? undefined : withOldOrbits(missionInForce.mission, nowMs),
  };
}

const isForFrame = ({ trigger }: Run): boolean => trigger.kind === 'frame' || trigger.kind === 'source';

const inForceUnder = async (service: Service, run: Run, head: Head | undefined) =>
  head && withSeenOutcomes(service.store, await missionInForceOf(service, run.mission, head));

type UploadState =
  | { is: 'in force' }
  | { is: 'proposed'; upload: Mission }
  | { is: 'refused'; reason: string | null }
  /** Its runs have failed, and this one has other work to do first. */
  | { is: 'failing' }
  | { is: 'claimed by another' }
  | { is: 'for a fresh run' }
  | { is: 'started'; run: Run };

/** Starts to bring the stored mission into force, if it is not, whatever has started the run. */
async function seeToUpload(
  service: Service,
  run: Run,
  { head, proposal }: Standing,
  mustWait: (failures: number) => boolean,
): Promise<UploadState> {
  const notes: string[] = [];
  try {
    const upload = await readUpload(service.store, run.mission, (note) => notes.push(note));
    const newUpload = versionOf(upload);
    const status = await readStatus(service.store, keysOf(run.mission));
    const isRetry = run.trigger.kind !== 'mission';
    if (isRetry && newUpload === status.refusedUpload) return { is: 'refused', reason: status.missionError };
    // An edit that undoes another must overtake the proposal for that.
    const isServed = (proposal ?? head?.schedule)?.uploadVersion === newUpload;
    const isOwed = newUpload !== head?.schedule.uploadVersion || head.schedule.isInterim;
    if (isServed && !isOwed) return { is: 'in force' };
    if (isServed && proposal && (!isForFrame(run) || run.hasReplanned)) return { is: 'proposed', upload };
    if (isRetry && newUpload === status.failedUpload && mustWait(status.uploadFailures)) return { is: 'failing' };
    if (run.pass > MOST_PASSES_FOR_UPLOADS && hasIssued(run)) return { is: 'for a fresh run' };

    const missionInForce = await inForceUnder(service, run, head);
    const moment = await momentOf(service, missionInForce, upload, run.lateMs);
    const { work, ...review } = reviewedWork(missionInForce, upload, moment);
    const hasNewFrame = (isForFrame(run) && !run.hasReplanned) || (await isFrameOvertaken(service, run, head));
    // A repair would forget the replan that is owed, or the clouds that the last proposal was made for.
    const isBehind = head?.schedule.isInterim || (proposal && proposal.basis !== head?.schedule.basis);
    const task = { ...review, base: baseOf(head), newUpload, isRepair: !!work.reach && !hasNewFrame && !isBehind };
    if (!(await claimUpload(service, run, status, moment.planningTimeMs[work.kind])))
      return { is: 'claimed by another' };
    return { is: 'started', run: await startTask(service, advance(run, '', { notes }), work, upload, task) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { is: 'refused', reason: shortened(error.message) };
  }
}

/** Brings the uploaded mission into force, or rolls the day over, if either is due. */
async function seeToMission(service: Service, run: Run, standing: Standing): Promise<Run> {
  const { head, proposal } = standing;
  const missionInForce = await inForceUnder(service, run, head);
  const missionEtag = (await service.store.head(keysOf(run.mission).mission))?.etag ?? null;
  const present = missionInForce && (await momentOf(service, missionInForce, missionInForce.mission, run.lateMs));
  // A mission whose file is deleted is retired: its schedule runs out, and no new one is made.
  const lasting = missionEtag === null ? undefined : missionInForce;
  const nextPeriod = (upload = lasting?.upload) =>
    lasting && present && upload && !isPeriodProposed(standing)
      ? reviewedNextPeriod({ ...lasting, upload }, present)
      : undefined;

  // An upload that keeps failing must not leave the satellites with no plan, so the next period goes first.
  const upload = await seeToUpload(service, run, standing, () => nextPeriod() !== undefined);
  if (upload.is === 'started') return upload.run;
  const outcome = run.findings.outcome ?? 'idle';
  if (upload.is === 'claimed by another')
    return advance(run, 'report', { outcome, notes: ['Another run is bringing the mission into force.'] });

  // The next period's proposal takes the place of an edit's, so it must hold that edit.
  const newest = upload.is === 'proposed' ? upload.upload : lasting?.upload;
  const due = nextPeriod(newest);
  if (due && newest) {
    const { work, ...review } = due;
    return startTask(service, run, work, newest, { ...review, base: baseOf(head) });
  }
  const missionError = upload.is === 'refused' ? upload.reason : null;
  const agenda = agendaOf(service, lasting, missionEtag, present?.nowMs ?? 0);
  if (lasting && present) {
    const lapsesMs = proposal ? Date.parse(proposal.approveBy) + 1 : Infinity;
    const lookMs = Math.min(lapsesMs, await nextCheckMs(service.store, lasting, present.nowMs));
    const periodMs = agenda.nextPeriodAt && !isPeriodProposed(standing) ? Date.parse(agenda.nextPeriodAt) : Infinity;
    if (lookMs < periodMs) agenda.nextLookAt = formatTime(lookMs);
  }
  if (upload.is === 'for a fresh run') agenda.handedOverBy = run.id;
  return advance(run, 'report', { missionError, agenda, outcome: missionError ? 'rejected' : outcome });
}

/** A revision for a changed mission reads the new frame too, so it takes the place of the replan. */
async function seeToFrame(service: Service, given: Run, standing: Standing): Promise<Run> {
  const { head } = standing;
  // Were each frame to overtake the next period's plan, that might never be approved.
  if (isPeriodProposed(standing))
    return seeToMission(service, advance({ ...given, hasReplanned: true }, '', { notes: [PERIOD_WAITS] }), standing);
  const upload = await seeToUpload(service, given, standing, (failures) => failures >= MOST_FAILURES_FOR_FRAMES);
  if (upload.is === 'started') return upload.run;
  if (upload.is === 'proposed') return seeToMission(service, given, standing);
  const notes = upload.is === 'failing' ? ['The uploaded mission is not in force, since its runs have failed.'] : [];
  const run = advance(given, '', { notes });
  if (head) return startReplan(service, run, head);
  return advance(run, 'report', {
    outcome: 'idle',
    notes: ['The mission has no plan yet. Its first will use this frame.'],
  });
}

async function seeToWork(service: Service, run: Run, standing: Standing): Promise<Run> {
  const { head, missed } = standing;
  if (missed) {
    const { missionInForce, asHeld } = missed;
    const { mission, upload } = missionInForce;
    await putValue(service.store, scratchKey(run, 'held'), asHeld);
    const task = { base: baseOf(head), planningTimeMs: planningTimeMs(service, run.lateMs, 'amend', mission) };
    const interim = { ...task, isInterim: true, hasMissedUplink: true };
    return startTask(service, run, amendment(missionInForce, mission), upload, interim);
  }
  if (isForFrame(run) && !hasIssued(run)) return seeToFrame(service, run, standing);
  const seen = await seeToMission(service, run, standing);
  // A new plan knows only the past clouds, so it is replanned at once if there are fresh ones.
  const wantsReplan = head && !seen.task && run.findings.outcome === 'published' && !run.hasReplanned;
  return wantsReplan ? startReplan(service, seen, head) : seen;
}

/** Looks at the mission as it now stands, and chooses the one revision to make next, if any. */
export async function decide(service: Service, previous: Run): Promise<Run> {
  if (previous.pass >= MOST_PASSES) throw new Error(`The run gave up after ${MOST_PASSES} attempts to publish.`);
  const keys = keysOf(previous.mission);
  await releaseUpload(service, previous);
  const head = await readHead(service.store, keys);
  const run: Run = { ...previous, pass: previous.pass + 1, task: undefined, inferenceError: undefined, parts: [] };
  if (!(await isSound(service.store, keys, head))) return advance(run, 'publish');
  run.findings = { ...run.findings, revisionInForce: head?.schedule.revision };

  const standing = await standingOf(service, run, head);
  const decided = await seeToWork(service, run, standing);
  return decided.task ? { ...decided, task: { ...decided.task, ...standing.forTask } } : decided;
}
