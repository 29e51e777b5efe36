import { mkdir, rm } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { readBytes, withFile } from '../../shared/mission/files.ts';
import { InputError } from '../../shared/mission/input-error.ts';
import { readDocument } from '../../shared/mission/json.ts';
import type { Mission } from '../../shared/mission/mission.ts';
import type { Deed } from '../../shared/service/history/log.ts';
import { catchUpLog, noteAhead } from '../../shared/service/history/pending.ts';
import { missionText } from '../../shared/service/missions/mission-file.ts';
import { versionOf } from '../../shared/service/missions/versions.ts';
import type { Service } from '../../shared/service/service.ts';
import { digestOf } from '../../shared/service/storage/digest.ts';
import { STAGING_FOLDER } from '../../shared/service/storage/folder-store.ts';
import { keysOf } from '../../shared/service/storage/keys.ts';
import { fromJson, RECORD_FORMAT_VERSION, toJson } from '../../shared/service/storage/records.ts';
import { INBOX_FOLDER } from './inbox.ts';
import { OWN_FOLDER, type Settings } from './local-host.ts';

interface FolderRecord {
  formatVersion: number;
  replay: boolean;
  /** For each mission, what `serve` last uploaded from its command line. */
  uploaded: [mission: string, digest: string][];
}

const RECORD_KEY = `${OWN_FOLDER}/folder.json`;
const REPLACED: Deed = {
  kind: 'edit',
  who: 'local',
  what: 'Replaced the mission with the file that serve was started on',
};

/** The mission's own text if it is whole in itself; else one file that holds its lists, with its background beside it. */
async function filesOf(mission: Mission): Promise<[name: string, content: Uint8Array][]> {
  const own = await readBytes(mission.file);
  const { satellites, targets, groundStations = [] } = readDocument(own, mission.file).value as Record<string, unknown>;
  const { background } = mission.clouds;
  const namesNoFile =
    [satellites, targets, groundStations].every(Array.isArray) &&
    !mission.satellites.some(({ ephemeris }) => ephemeris);
  if (namesNoFile && !background) return [['mission.json', own]];
  if (!background) return [['mission.json', Buffer.from(missionText(mission))]];
  const path = resolve(dirname(mission.file), background.replaceAll('\\', '/'));
  const name = `background-${basename(path)}`;
  const text = missionText({ ...mission, clouds: { ...mission.clouds, background: name } });
  return [
    [name, await readBytes(path)],
    ['mission.json', Buffer.from(text)],
  ];
}

/** Makes the folder ready, and uploads the mission if its file has changed: edits made through the API outlast a restart. */
export async function prepareFolder({ folder, replay }: Settings, service: Service, mission: Mission): Promise<void> {
  const { store } = service;
  const stored = await store.get(RECORD_KEY);
  const record: FolderRecord = stored
    ? fromJson(stored)
    : { formatVersion: RECORD_FORMAT_VERSION, replay, uploaded: [] };
  if (record.replay !== replay) {
    const cause = `this folder was served ${record.replay ? 'with' : 'without'} --replay, and its schedules keep that clock. Choose another folder.`;
    throw new InputError({ file: folder, cause });
  }
  await withFile(join(folder, INBOX_FOLDER), () => mkdir(join(folder, INBOX_FOLDER), { recursive: true }));
  await rm(join(folder, STAGING_FOLDER), { recursive: true, force: true });

  const keys = keysOf(mission.name);
  const files = await filesOf(mission);
  const digest = digestOf(files.map(([name, content]) => [name, Buffer.from(content).toString('base64')]));
  const uploaded = new Map(record.uploaded);
  const held = await store.get(keys.mission);
  if (uploaded.get(mission.name) === digest && held) return;
  const [, own] = files[files.length - 1];
  // It undoes every edit that was made through the API, so the history must say so.
  if (held)
    await noteAhead(
      service,
      mission.name,
      { subject: 'mission', key: keys.mission, content: own, held },
      { deeds: [REPLACED], uploadVersion: versionOf(mission) },
    );
  for (const [name, content] of files) await store.put(keys.home + name, content);
  await catchUpLog(store, mission.name);
  await store.put(RECORD_KEY, toJson({ ...record, uploaded: [...uploaded.set(mission.name, digest)] }));
}
