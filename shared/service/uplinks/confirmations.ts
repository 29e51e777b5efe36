import { quote } from '../../mission/text.ts';
import { catchUpLog, noteAhead } from '../history/pending.ts';
import type { Service } from '../service.ts';
import { type Keys, keysOf } from '../storage/keys.ts';
import { fromJson, RECORD_FORMAT_VERSION, toJson, updateRecord } from '../storage/records.ts';
import type { Store } from '../storage/store.ts';

/** From `at` on, a satellite holds the commands of a revision. */
export interface Load {
  revision: number;
  at: string;
}

export interface Confirmation extends Load {
  satellite: string;
  /** Counted from 1, in the order in which they were reported. */
  number: number;
}

/** For each satellite. The history has them all. */
const MOST_KEPT = 100;

/** In the order in which they were reported. */
export async function readConfirmations(store: Store, keys: Keys): Promise<Confirmation[]> {
  const stored = await store.get(keys.uplinks);
  return stored ? fromJson<{ confirmations: Confirmation[] }>(stored).confirmations : [];
}

/** The write starts a run, which sees whether the schedule in force is still what will be flown. */
export async function confirm(service: Service, name: string, uplink: Omit<Confirmation, 'number'>, who: string) {
  const [{ store }, { uplinks: key }, { satellite, revision, at }] = [service, keysOf(name), uplink];
  const what = `Confirmed that ${quote(satellite)} holds revision ${revision} from ${at}`;
  await updateRecord(store, key, async (stored) => {
    const all = stored ? fromJson<{ confirmations: Confirmation[] }>(stored).confirmations : [];
    const own = all.filter((each) => each.satellite === satellite);
    const oldest = own.length < MOST_KEPT ? undefined : own[0];
    const added = { ...uplink, number: (all.at(-1)?.number ?? 0) + 1 };
    const confirmations = [...all.filter((each) => each !== oldest), added];
    const record = { formatVersion: RECORD_FORMAT_VERSION, confirmations };
    await noteAhead(
      service,
      name,
      { subject: 'uplinks', key, content: toJson(record), held: stored },
      { deeds: [{ kind: 'uplink', who, what, revision }] },
    );
    return record;
  });
  await catchUpLog(store, name);
}

/** What one satellite has been given, in order of time. Of two with one time, the later report stands. */
export function loadsOf(confirmations: readonly Confirmation[], id: string, assumed?: Load): Load[] {
  const own = confirmations.filter(({ satellite }) => satellite === id).map(({ revision, at }) => ({ revision, at }));
  return [...(assumed ? [assumed] : []), ...own].sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
}
