import { unlessBadInput } from '../../mission/input-error.ts';
import { formatTime } from '../../mission/time.ts';
import { catchUpLog, noteAhead } from '../history/pending.ts';
import { loadVersion, readUpload, versionOf } from '../missions/versions.ts';
import { clockMs } from '../runs/clock.ts';
import { readStatus, type Status, updateStatus } from '../runs/status.ts';
import type { Service } from '../service.ts';
import { keysOf } from '../storage/keys.ts';
import { RECORD_FORMAT_VERSION, toJson } from '../storage/records.ts';
import { hasLapsed, isProposal, newestAfter, type Proposal } from './proposals.ts';
import { commit, type Head, type Revision, readHead, repair } from './revisions.ts';

async function nowUnder(service: Service, { mission, missionVersion, issuedAt }: Revision): Promise<number> {
  return clockMs(service, await loadVersion(service.store, mission, missionVersion), Date.parse(issuedAt));
}

/** The highest number that a revision has, and the proposal that waits for approval, if there is one. */
export async function pendingUnder(service: Service, name: string, head: Head | undefined) {
  if (!head) return { lastNumber: -1, proposal: undefined };
  const { number, proposal } = await newestAfter(service.store, keysOf(name), head.schedule.revision);
  const isOpen = proposal && !hasLapsed(proposal, await nowUnder(service, head.schedule));
  return { lastNumber: number, proposal: isOpen ? proposal : undefined };
}

/** For the status, which is asked for often: it reads no schedule unless a number after the status's own is taken. */
export async function waitingProposal(service: Service, name: string, { revision }: Status) {
  const [{ store }, keys] = [service, keysOf(name)];
  if (!(await store.head(keys.proposal((revision ?? 0) + 1)))) return undefined;
  return (await pendingUnder(service, name, await readHead(store, keys))).proposal;
}

/** An edit that has yet to be planned may be an outage, which the proposal knows nothing of. */
async function isMissionNewer({ store }: Service, name: string, { uploadVersion }: Proposal): Promise<boolean> {
  const upload = await readUpload(store, name, () => {}).catch(unlessBadInput);
  if (!upload) return false;
  return ![uploadVersion, (await readStatus(store, keysOf(name))).refusedUpload].includes(versionOf(upload));
}

async function whyOvertaken(service: Service, name: string, head: Revision, proposal: Proposal) {
  if (proposal.replaces !== head.revision) return `revision ${head.revision} has come into force since it was made`;
  const { number } = await newestAfter(service.store, keysOf(name), head.revision);
  if (number !== proposal.revision) return `revision ${number} has overtaken it`;
  if (await isMissionNewer(service, name, proposal)) return 'the mission has been edited since it was made';
  if (hasLapsed(proposal, await nowUnder(service, head)))
    return `its time ran out at ${proposal.approveBy}, when the first of its changes froze`;
  return undefined;
}

/** Puts a proposal into force, or says why it cannot be. Asked again, it finishes whatever was cut short. */
export async function approve(
  service: Service,
  name: string,
  given: Revision,
  who: string,
): Promise<string | undefined> {
  const [{ store }, keys, { revision }] = [service, keysOf(name), given];
  if (!isProposal(given)) return 'it is not a proposal';
  await repair(store, keys);
  const head = (await readHead(store, keys)) as Head;
  if (head.schedule.revision !== revision) {
    const why = await whyOvertaken(service, name, head.schedule, given);
    if (why) return why;
    await noteAhead(
      service,
      name,
      { subject: 'schedule', key: keys.latest, content: toJson(given), held: head },
      { deeds: [{ kind: 'approval', who, what: `Approved revision ${revision}`, revision }] },
    );
    if (!(await commit(store, keys, given, head.etag))) return 'another revision has just come into force';
  }
  await catchUpLog(store, name);
  await updateStatus(store, keys, (status) => ({ ...status, revision: Math.max(revision, status.revision ?? 0) }));
  // This write starts a run, which books what the revision has made due.
  const at = formatTime(service.nowMs());
  await store.put(keys.lastApproval, toJson({ formatVersion: RECORD_FORMAT_VERSION, revision, at }));
  return undefined;
}
