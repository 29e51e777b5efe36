import { timeInName } from '../../../clouds/sources/name-time.ts';
import { unlessBadInput } from '../../../mission/input-error.ts';
import { frameDelayMs } from '../../../mission/mission.ts';
import { MINUTE_MS } from '../../../mission/time.ts';
import { takeIn } from '../../frames/intake.ts';
import { loadPeriod } from '../../missions/period.ts';
import { loadVersion } from '../../missions/versions.ts';
import type { Service } from '../../service.ts';
import type { Entry } from '../../storage/store.ts';
import { fetchWeather, isClimatology, newestWeather, takeInWeather } from '../../weather/intake.ts';
import { clockMs } from '../clock.ts';
import { firstWindowStep } from '../geometry-cache.ts';
import { advance, type Run, taskOf } from '../run.ts';
import { takeUpload, unreadUploads } from '../uploads.ts';

/** What a plan waits for its past clouds. The newest come first, and the rest have runs of their own. */
const BACKLOG_MS = 2 * MINUTE_MS;

const timeOf = (entry: Entry): number => timeInName(entry.key) ?? -Number.MAX_VALUE;

/** Reads the uploads that came before their mission, or before its bounds changed, and fetches a plan's weather model. */
export async function ingestBacklog(service: Service, run: Run): Promise<Run> {
  const { store } = service;
  const task = taskOf(run);
  const { uploadVersion } = await loadPeriod(store, run.mission, task.periodId);
  const upload = await loadVersion(store, run.mission, uploadVersion);
  const latestMs = (await clockMs(service, upload, task.base?.issuedMs)) - (service.replay ? frameDelayMs(upload) : 0);
  const intake = { latestMs, warn: () => {} };
  // What is made of an upload expires, so each period reads the climatology afresh.
  const unread = await unreadUploads(store, upload, (key) => task.kind === 'plan' && isClimatology(key));
  const waiting = [...unread.frames, ...unread.weather]
    .filter((entry) => timeOf(entry) <= latestMs)
    .sort((a, b) => timeOf(b) - timeOf(a));

  const stopMs = performance.now() + BACKLOG_MS;
  for (const entry of waiting) {
    if (performance.now() > stopMs) break;
    const take = (bytes: Uint8Array, file: string): Promise<unknown> =>
      unread.weather.includes(entry)
        ? takeInWeather(service, upload, bytes, file, intake)
        : takeIn(store, upload, bytes, file, intake);
    await takeUpload(store, upload, entry, take).catch(unlessBadInput);
  }

  const next = firstWindowStep(await loadVersion(store, run.mission, task.missionVersion), run.parts);
  const model = task.kind === 'plan' && !task.isHypothetical && !service.replay && upload.clouds.weather;
  if (!model) return advance(run, next);
  const fetched = await fetchWeather(service, upload, model);
  return advance(run, next, { fetched, notes: fetched.notes, weather: await newestWeather(store, upload) });
}
