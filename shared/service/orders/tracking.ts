import { unlessBadInput } from '../../mission/input-error.ts';
import type { Target } from '../../mission/mission.ts';
import type { Observation } from '../../mission/schedule.ts';
import { formatTime } from '../../mission/time.ts';
import { closesMs } from '../../orders/repeat.ts';
import { readMissionInForce } from '../missions/in-force.ts';
import type { MissionInForce } from '../missions/pending-work.ts';
import { readUpload } from '../missions/versions.ts';
import { clockMs } from '../runs/clock.ts';
import { ordersInForce } from '../schedules/inquiries.ts';
import type { Service } from '../service.ts';
import { type BookEntry, type DatedStanding, hasEnded, lastOf, readBook, writeLedger } from './book.ts';
import { CANCELLED, isFinal, LATER, type Standing, standingOf } from './standing.ts';

export interface OrderNews extends Pick<BookEntry, 'id' | 'account' | 'product'> {
  mission: string;
  standing: DatedStanding;
  /** Its place among the order's standings, from 0. */
  sequence: number;
}

const MOST_TRIES = 5;

/** A shift of seconds, or a new figure for the same chance, is no news. */
const gistOf = ({ code, reason, start }: Standing): string => `${code} ${reason} ${start?.slice(0, 16)}`;

/** Of the orders that the mission in force lacks, those that are not on their way into it either. */
async function removedAmong({ store }: Service, name: string, missing: BookEntry[]): Promise<BookEntry[]> {
  const upload = missing.length > 0 && (await readUpload(store, name, () => {}).catch(unlessBadInput));
  if (!upload) return [];
  const ids = new Set(upload.targets.map(({ id }) => id));
  return missing.filter(({ id }) => !ids.has(id));
}

/** The standings of the open orders, but for those of which nothing new can be said. */
async function judge(service: Service, name: string, inForce: MissionInForce, open: BookEntry[], atMs: number) {
  const { upload, mission, schedule } = inForce;
  const targets = new Map(upload.targets.map((target) => [target.id, target]));
  const images = new Map<string, Observation[]>(open.map(({ id }) => [id, []]));
  for (const observation of schedule.observations) images.get(observation.target)?.push(observation);

  const standings = new Map<BookEntry, Standing>();
  const missing = open.filter((entry) => !targets.has(entry.id) && !hasEnded(entry));
  for (const entry of await removedAmong(service, name, missing)) standings.set(entry, CANCELLED);

  const asked: [BookEntry, Target][] = [];
  for (const entry of open) {
    const [target, { code }] = [targets.get(entry.id), lastOf(entry)];
    if (!target) continue;
    const isIdle = images.get(entry.id)?.length === 0 && !target.excluded;
    const isOver = closesMs(upload, target) <= atMs;
    // To explain an order that waits is slow, so that is done once in a period.
    const isExplained = code === 'accepted' && !isOver && entry.period === schedule.period.id;
    if (isIdle && (isExplained || code === 'rejected')) continue;
    if (isIdle && !isOver && (target.notBefore ?? -Infinity) >= mission.endMs) standings.set(entry, LATER);
    else asked.push([entry, target]);
  }

  const statuses =
    asked.length > 0
      ? await ordersInForce(
          service,
          inForce,
          asked.map(([, target]) => target),
        )
      : [];
  for (const [at, [entry, target]] of asked.entries()) {
    const own = (images.get(entry.id) ?? []).toSorted((a, b) => Date.parse(a.start) - Date.parse(b.start));
    const ahead = own.filter(({ start }) => Date.parse(start) > atMs);
    const endMs = closesMs(upload, target);
    const circumstances = {
      ahead,
      hasFlown: own.length > ahead.length,
      isOver: endMs <= atMs,
      isLastPeriod: endMs <= mission.endMs,
    };
    standings.set(entry, standingOf(statuses[at], circumstances, lastOf(entry)));
  }
  return standings;
}

/** The same entries, each as the same object unless it has changed. */
async function broughtUpToDate(service: Service, name: string, entries: BookEntry[]): Promise<BookEntry[]> {
  const open = entries.filter((entry) => !isFinal(lastOf(entry)));
  const inForce = open.length > 0 && (await readMissionInForce(service, name));
  if (!inForce) return entries;
  const atMs = await clockMs(service, inForce.mission, inForce.issuedMs);
  const [standings, period] = [await judge(service, name, inForce, open, atMs), inForce.schedule.period.id];
  return entries.map((entry) => {
    const standing = standings.get(entry);
    if (!standing) return entry;
    if (gistOf(standing) === gistOf(lastOf(entry))) return entry.period === period ? entry : { ...entry, period };
    return { ...entry, period, standings: [...entry.standings, { ...standing, at: formatTime(atMs) }] };
  });
}

/** Records each change in how a mission's orders stand, and then announces it: at least once, whatever fails. */
export async function trackOrders(service: Service, name: string, announce: (news: OrderNews[]) => Promise<void>) {
  const { store } = service;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    // The book is read before the schedule, so an older judgement can never be written over a newer.
    const book = await readBook(store, name);
    const entries = await broughtUpToDate(service, name, book.entries);
    const news = entries.flatMap(({ id, account, product, standings, announced }) =>
      standings
        .map((standing, sequence) => ({ mission: name, id, account, product, standing, sequence }))
        .slice(announced),
    );
    if (news.length === 0 && entries.every((entry, at) => entry === book.entries[at])) return;
    const etag = await writeLedger(store, name, { entries, etag: book.etag });
    if (!etag) continue;
    if (news.length === 0) return;
    await announce(news);
    // If this write is lost to another's, that one announces the same news again.
    await writeLedger(store, name, {
      entries: entries.map((each) => ({ ...each, announced: each.standings.length })),
      etag,
    });
    return;
  }
}
