import { groupBy } from '../../mission/groups.ts';
import type { Mission } from '../../mission/mission.ts';
import type { Change, Deletion, Uplink } from '../../mission/schedule.ts';
import { formatTime, MINUTE_MS } from '../../mission/time.ts';
import { type Contact, firstContact } from '../../orbit/contacts.ts';

/** The soonest that the commands of a replan are ready to go up. */
export function readyMs({ planning }: Mission, atMs: number): number {
  return atMs + Math.ceil(planning.leadMinutes * MINUTE_MS);
}

function nextContacts(mission: Mission, atMs: number): (Contact | undefined)[] {
  const within = { startMs: readyMs(mission, atMs), endMs: mission.endMs };
  return mission.satellites.map((satellite) => firstContact(mission, satellite, within));
}

/** For each satellite, the time before which a replan at `atMs` can change nothing. */
export function frozenUntil(mission: Mission, atMs: number): number[] {
  if (!mission.groundStations) return mission.satellites.map(() => readyMs(mission, atMs));
  return nextContacts(mission, atMs).map(
    (contact) => contact?.startMs ?? Math.max(mission.endMs, readyMs(mission, atMs)),
  );
}

/** The contact at which each satellite's changes go up. */
export function uplinksFor(
  mission: Mission,
  atMs: number,
  changes: readonly Change[],
  deletions: readonly Deletion[] = [],
): Uplink[] {
  const touched = changes.flatMap(({ from, to }) => [...new Set([from?.satellite, to?.satellite])]);
  const commands = groupBy([...touched, ...deletions.map(({ satellite }) => satellite)], (id) => id);
  return nextContacts(mission, atMs).flatMap((contact, index) => {
    const { id } = mission.satellites[index];
    const count = commands.get(id)?.length ?? 0;
    return contact && count > 0
      ? [{ satellite: id, station: contact.station, at: formatTime(contact.startMs), changes: count }]
      : [];
  });
}
