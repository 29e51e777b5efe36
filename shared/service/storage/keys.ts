import { isCompanion } from '../../clouds/weather/models.ts';
import { InputError } from '../../mission/input-error.ts';
import { quote } from '../../mission/text.ts';

const MISSION_NAME = /^[\p{L}\p{N}](?:[\p{L}\p{M}\p{N}._ -]{0,62}[\p{L}\p{M}\p{N}_-])?$/u;
const NAME_RULE =
  'A name has up to 64 letters, digits, spaces, dots, hyphens and underscores. It starts with a letter or a digit, and does not end in a space or a dot.';

export const isMissionName = (name: string): boolean => MISSION_NAME.test(name);

export function checkMissionName(name: string, file = 'mission name'): string {
  if (!isMissionName(name)) throw new InputError({ file, cause: `${quote(name)} cannot name a mission. ${NAME_RULE}` });
  return name;
}

/** Every key of one mission. A name is always one whole segment, so no mission can reach another's keys. */
export function keysOf(name: string) {
  const home = `missions/${checkMissionName(name)}/`;
  return {
    home,
    mission: `${home}mission.json`,
    status: `${home}status.json`,
    uploads: `${home}frames/`,
    weatherUploads: `${home}weather/`,
    rejected: `${home}rejected/`,
    schedules: `${home}schedules/`,
    latest: `${home}schedules/latest.json`,
    revision: (revision: number) => `${home}schedules/${revision}.json`,
    version: (version: string) => `${home}versions/${version}.json`,
    period: (id: string) => `${home}periods/${id}.json`,
    event: (number: number) => `${home}_records/history/${number}.json`,
    pendingEvents: (subject: string) => `${home}_records/history/pending-${subject}.json`,
    proposals: `${home}_records/proposals/`,
    // Padded, so that the newest can be listed alone.
    proposal: (revision: number) => `${home}_records/proposals/${String(revision).padStart(9, '0')}.json`,
    // A write of either starts a run, as one of the mission does.
    lastApproval: `${home}_records/last-approval.json`,
    uplinks: `${home}_records/uplinks.json`,
    // The rest can be made again. Each kind has a top folder, since S3 expires objects by the start of their keys.
    frames: (grid: string) => `clouds/${name}/${grid}/frames/`,
    ingested: (grid: string) => `clouds/${name}/${grid}/ingested/`,
    history: (grid: string) => `clouds/${name}/${grid}/history/`,
    weather: (grid: string) => `clouds/${name}/${grid}/weather/`,
    outcomes: `clouds/${name}/outcomes.json`,
    cache: (build: string, version: string) => `cache/${name}/${build}/${version}/`,
    scratch: `scratch/${name}/`,
    claim: `scratch/${name}/claim.json`,
  };
}

export type Keys = ReturnType<typeof keysOf>;

export type KeyMeaning =
  | { kind: 'frame' | 'weather'; mission: string }
  | { kind: 'revision'; mission: string; revision: number }
  /** The mission file, a file that it may name, or news of an approval or an uplink. */
  | { kind: 'input'; mission: string };

const OWN_FILES = /^(status\.json$|(schedules|versions|periods|rejected|_records\/[^/]+)\/)/;

/** What a new object is to the service; undefined for one that needs no answer, such as a folder or a hidden file. */
export function meaningOf(key: string): KeyMeaning | undefined {
  const [, mission, rest] = /^missions\/([^/]+)\/(.+)$/s.exec(key) ?? [];
  if (!rest || !isMissionName(mission) || rest.split('/').some((part) => /^(\.|$)/.test(part))) return undefined;
  const revision = /^schedules\/(0|[1-9]\d*)\.json$/.exec(rest)?.[1];
  if (revision) return { kind: 'revision', mission, revision: Number(revision) };
  if (OWN_FILES.test(rest)) return undefined;
  if (rest.startsWith('weather/') && !isCompanion(rest)) return { kind: 'weather', mission };
  return { kind: rest.startsWith('frames/') ? 'frame' : 'input', mission };
}
