import { contradictions } from '../../../shared/mission/contradictions.ts';
import { checkJson } from '../../../shared/mission/formats/census.ts';
import { collectFaults, type Fault } from '../../../shared/mission/input-error.ts';
import { readDocument } from '../../../shared/mission/json.ts';
import type { Mission } from '../../../shared/mission/mission.ts';
import { warnOfOldElements } from '../../../shared/mission/old-elements.ts';
import { TARGETS } from '../../../shared/mission/places/places.ts';
import { quote } from '../../../shared/mission/text.ts';
import { formatTime } from '../../../shared/mission/time.ts';
import { closesMs } from '../../../shared/orders/repeat.ts';
import { checkCanTakeOver } from '../../../shared/service/missions/in-force.ts';
import { checkLimits, LIMITS, tooLarge } from '../../../shared/service/missions/limits.ts';
import { clockMs } from '../../../shared/service/runs/clock.ts';
import { readHead } from '../../../shared/service/schedules/revisions.ts';
import { keysOf } from '../../../shared/service/storage/keys.ts';
import type { Entry } from '../../../shared/service/storage/store.ts';
import type { Host } from '../../host.ts';
import { HttpError, listsEtag, type Request } from '../http.ts';
import { type Reading, readingOf } from './readings.ts';

/** An edit must name the version that it was made to, so that nobody's edit is lost to another's. */
export function checkPreconditions(name: string, held: Entry | undefined, headers: Request['headers']): void {
  const { 'if-match': ifMatch, 'if-none-match': ifNoneMatch } = headers;
  if (held && listsEtag(ifNoneMatch, held.etag)) throw new HttpError(412, `The mission ${quote(name)} exists.`);
  if (held && ifMatch === undefined)
    throw new HttpError(
      428,
      `The mission ${quote(name)} exists. To change it, give the ETag that GET gave in If-Match.`,
    );
  if (ifMatch !== undefined && !(held && listsEtag(ifMatch, held.etag)))
    throw new HttpError(
      412,
      `The mission ${quote(name)} is not the one that this edit was made to. Get it, and edit that.`,
    );
}

/** A mission's file that is sound and could come into force. */
export interface Checked extends Reading {
  warnings: string[];
}

export async function checkMission(host: Host, name: string, content: Uint8Array): Promise<Checked> {
  if (content.length > LIMITS.missionBytes)
    throw new HttpError(413, `The mission: ${tooLarge(content.length, LIMITS.missionBytes)}`);
  const warnings: string[] = [];
  const reading = await readingOf(host.store, name, content, (warning) => warnings.push(warning));
  await checkCanTakeOver(host, reading.mission);
  return { ...reading, warnings };
}

/** What the reader asks of a mission's targets together, beyond what it asks of each. */
function haveNoFault(mission: Mission, content: Uint8Array): boolean {
  const { file, targets } = mission;
  if (targets.length === 0 || new Set(targets.map(({ id }) => id)).size < targets.length) return false;
  const faults = contradictions(mission, readDocument({}, file));
  collectFaults(faults, () => checkLimits(mission));
  collectFaults(faults, () => checkJson(content, 'targets', { most: LIMITS.targets, noun: TARGETS.noun }, file));
  return faults.length === 0 && content.length <= LIMITS.missionBytes;
}

/**
 * `checkMission` for a file in which only targets have changed, each of them read by itself. It spares reading all the
 * others again, unless there is a fault to place.
 */
export async function checkOrders(
  host: Host,
  before: Reading,
  mission: Mission,
  content: Uint8Array,
): Promise<Checked> {
  if (!haveNoFault(mission, content)) return checkMission(host, mission.name, content);
  // Of what can stop a mission from taking over, targets bear only on the locks, and a new one on none.
  const onlyAdds = before.mission.targets.every((target, at) => mission.targets[at] === target);
  if (mission.locks && !onlyAdds) await checkCanTakeOver(host, mission);
  const warnings: string[] = [];
  warnOfOldElements(mission, (warning) => warnings.push(warning));
  return { content, mission, files: before.files, warnings };
}

/** The time by which deadlines pass. It reads no version of the mission, as `momentOf` would have to. */
export async function deadlineClockMs(host: Host, mission: Mission): Promise<number> {
  const head = host.replay ? await readHead(host.store, keysOf(mission.name)) : undefined;
  return clockMs(host, mission, head && Date.parse(head.schedule.issuedAt));
}

/** The orders that an edit adds, or gives another deadline, although that has passed. Older ones may stay as a record. */
export async function lateOrders(
  before: Mission | undefined,
  after: Mission,
  clock: () => Promise<number>,
): Promise<Fault[]> {
  const held = new Map(before?.targets.map((target) => [target.id, closesMs(before, target)]));
  const dated = after.targets.filter((target) => ![Infinity, held.get(target.id)].includes(closesMs(after, target)));
  if (dated.length === 0) return [];
  const nowMs = await clock();
  return dated
    .filter((target) => closesMs(after, target) <= nowMs)
    .map((target) => ({
      file: 'body',
      place: `target ${quote(target.id)}`,
      cause: `its deadline, ${formatTime(closesMs(after, target))}, has passed. It is now ${formatTime(nowMs)}.`,
    }));
}
