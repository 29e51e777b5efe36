import { InputError, throwIfAny } from '../../../shared/mission/input-error.ts';
import type { Mission } from '../../../shared/mission/mission.ts';
import { type Deed, THE_SERVICE } from '../../../shared/service/history/log.ts';
import {
  type Draft,
  draftText,
  type Editor,
  openForEditing,
  withoutOrders,
} from '../../../shared/service/missions/edits.ts';
import { type FinishedOrders, readFinishedOrders } from '../../../shared/service/missions/finished-orders.ts';
import { figure, LIMITS, mostTargets } from '../../../shared/service/missions/limits.ts';
import type { Host } from '../../host.ts';
import { HttpError } from '../http.ts';
import { checkMission, checkOrders, deadlineClockMs, lateOrders } from './checks.ts';
import { type Opened, openMission, readingOf } from './readings.ts';

export interface Editing {
  /** The uploaded mission, before the edit. */
  mission: Mission;
  editor: Editor;
  warn(message: string): void;
  /** The time by which deadlines pass. Edits that come together share one reading of it. */
  clock(): Promise<number>;
}

/** Makes one edit, and returns the fields of its answer. It is called again whenever its work has to be redone. */
export type ApplyEdit = (editing: Editing) => unknown;

/** An edit that finds its work done is no change, and has no place in the history. */
export type Verdict = { told?: unknown; warnings: string[]; isChange: boolean } | { refusal: Error };

export interface Proposal {
  /** Undefined if no edit has changed anything. */
  content: Uint8Array | undefined;
  /** As the content reads, or else the stored mission. */
  mission: Mission;
  /** One for each edit, in order. */
  verdicts: Verdict[];
  /** What the service has done to the mission, to make room for them. */
  ownDeeds: Deed[];
  /** The content, ready for more edits. */
  opened?: Opened;
}

function asRefusal(error: unknown): { refusal: Error } {
  if (error instanceof InputError || error instanceof HttpError) return { refusal: error };
  throw error;
}

const bytesOf = (draft: Draft): Uint8Array => Buffer.from(draftText(draft));

/**
 * Applies edits one after another, and checks the mission once, at the end. If that finds a fault, each half of them
 * is tried in turn, so that only the edits that cause it are refused.
 */
export async function applyTogether(
  host: Host,
  name: string,
  held: Uint8Array,
  edits: readonly ApplyEdit[],
): Promise<Proposal> {
  const { store } = host;
  const stored = await openMission(store, name, held);
  let sound = stored;
  let now: Promise<number> | undefined;
  const clock = (): Promise<number> => (now ??= deadlineClockMs(host, stored.mission));
  let finishedIn: FinishedOrders | undefined;
  const ownDeeds: Deed[] = [];

  /** `mission` is undefined unless only targets have changed. */
  async function applyTo(given: Draft, some: readonly ApplyEdit[]) {
    let [draft, isOfOrders] = [given, true];
    const verdicts: Verdict[] = [];
    for (const apply of some) {
      const mission = draft.mission ?? (await readingOf(store, name, bytesOf(draft))).mission;
      const warnings: string[] = [];
      const warn = (message: string): void => void warnings.push(message);
      const editor = openForEditing(draft, mission, warn);
      try {
        const told = await apply({ mission, editor, warn, clock });
        verdicts.push({ told, warnings, isChange: editor.draft().lists !== draft.lists });
        draft = editor.draft();
        isOfOrders &&= draft.mission !== undefined;
      } catch (error) {
        verdicts.push(asRefusal(error));
      }
    }
    const content = draft.lists === given.lists ? undefined : bytesOf(draft);
    return { draft, verdicts, content, mission: isOfOrders ? draft.mission : undefined };
  }

  /** The finished orders that are to go, if the mission would otherwise be too large. */
  async function inTheWayOf({ draft, content }: { draft: Draft; content: Uint8Array | undefined }) {
    const count = draft.lists.targets?.list.pieces.length ?? 0;
    const isOverfull = content && (count > mostTargets(sound.mission) || content.length > LIMITS.missionBytes);
    if (!isOverfull) return new Set<string>();
    finishedIn ??= await readFinishedOrders(store, name);
    return finishedIn(sound.mission);
  }

  async function applyAll(some: readonly ApplyEdit[]): Promise<Verdict[]> {
    const first = await applyTo(sound.draft, some);
    const gone = await inTheWayOf(first);
    const told: string[] = [];
    const cleared = gone.size > 0 && withoutOrders(sound.draft, sound.mission, gone, (warning) => told.push(warning));
    const tried = cleared ? await applyTo(cleared, some) : first;
    const { draft, verdicts, content, mission } = tried;
    if (!content) return verdicts;
    const { warnings, ...checked } = await (mission
      ? checkOrders(host, sound, mission, content)
      : checkMission(host, name, content));
    throwIfAny(await lateOrders(sound.mission, checked.mission, clock));
    sound = { ...checked, draft: { ...draft, mission: checked.mission } };
    if (cleared) {
      const what = `Made room by taking out the finished orders of earlier periods, ${figure(gone.size)} in all`;
      ownDeeds.push({ kind: 'edit', who: THE_SERVICE, what });
      warnings.push(...told, `${what}.`);
    }
    for (const verdict of verdicts) if ('warnings' in verdict) verdict.warnings.push(...warnings);
    return verdicts;
  }

  function sift(some: readonly ApplyEdit[]): Promise<Verdict[]> {
    return applyAll(some).catch(async (error: unknown) => {
      const refused = asRefusal(error);
      if (some.length === 1) return [refused];
      const half = Math.ceil(some.length / 2);
      return [...(await sift(some.slice(0, half))), ...(await sift(some.slice(half)))];
    });
  }

  const verdicts = await sift(edits);
  const content = sound === stored ? undefined : sound.content;
  return { content, mission: sound.mission, verdicts, ownDeeds, opened: sound };
}
