import { pastCover } from '../../../clouds/climatology.ts';
import { prepareForecast } from '../../../clouds/nowcast/job.ts';
import { emptyRecord } from '../../../clouds/outlook/sky-record.ts';
import { cloudSettings, frameDelayMs, type Mission } from '../../../mission/mission.ts';
import { DAY_MS } from '../../../mission/time.ts';
import { knownAtStart } from '../../../pipeline/forecast/outlook.ts';
import { noFreshFrame, targetsInHorizon } from '../../../pipeline/forecast/target-forecast.ts';
import { climateFrom } from '../../../pipeline/mission-geometry.ts';
import { outcomesFromFrames, usesOutcomes } from '../../../pipeline/replan/outcomes.ts';
import { hasOpenOpportunity } from '../../../pipeline/replan/revise.ts';
import { hasImageToDelete } from '../../../pipeline/replan/spoiled-on-board.ts';
import { findLaterPasses } from '../../../planning/waiting/later-passes.ts';
import { basisOf, framesAfter, type IndexedFrame } from '../../frames/frame-index.ts';
import { keepClearProbabilities } from '../../frames/known-clouds.ts';
import { learnSkies } from '../../frames/learnt-skies.ts';
import { keepSeenOutcomes } from '../../frames/seen-outcomes.ts';
import { storedArchive } from '../../frames/stored-archive.ts';
import { loadVersion } from '../../missions/versions.ts';
import { isSettled } from '../../schedules/already-decided.ts';
import { readRevision } from '../../schedules/revisions.ts';
import type { Service } from '../../service.ts';
import { digestOf } from '../../storage/digest.ts';
import { putValue } from '../../storage/records.ts';
import { type StoredWeather, storedWeather } from '../../weather/stored-weather.ts';
import { CLOCK_SKEW_MS, clockMs } from '../clock.ts';
import { cacheFolder, cacheGeometry, loadGeometry } from '../geometry-cache.ts';
import { noteIfOvertaken } from '../overtaken.ts';
import { advance, type Run, scratchKey, taskOf } from '../run.ts';
import type { ForecastOrder } from './forecast.ts';
import { draftRepair } from './repair.ts';

/** As far back as any step reads. */
const PAST_MS = 15 * DAY_MS;

/** The context is cached under its past frames and runs too, since one that comes late changes what is known. */
async function geometryFor(
  service: Service,
  mission: Mission,
  version: string,
  frames: readonly IndexedFrame[],
  { weather, basisAt }: StoredWeather,
) {
  const { store } = service;
  const past = frames.filter(({ timeMs }) => timeMs < mission.startMs);
  const basis = digestOf(basisOf(past), basisAt(mission.startMs));
  const geometryKey = `${cacheFolder(service, mission.name, version)}context-${basis}`;
  if (!(await store.head(geometryKey))) {
    const cover = await pastCover(mission, storedArchive(store, past));
    const climate = climateFrom(mission, cover);
    await keepClearProbabilities(service, mission.name, version, climate.clearProbabilities);
    const skies = await knownAtStart(mission, cover, weather);
    await cacheGeometry(service, geometryKey, version, {
      mission,
      ...climate,
      skies,
      laterPasses: findLaterPasses(mission),
    });
  }
  return { geometryKey, geometry: await loadGeometry(store, geometryKey) };
}

/** Gets the planners' context ready, and says which tiles need a forecast, if any do. */
export async function prepare(service: Service, given: Run): Promise<Run> {
  if (taskOf(given).isRepair) return draftRepair(service, given);
  const { store, replay } = service;
  const task = { ...taskOf(given) };
  const run: Run = { ...given, task, parts: [] };
  const mission = await loadVersion(store, run.mission, task.missionVersion);
  const nowMs = await clockMs(service, mission, task.base?.issuedMs);
  const all = await framesAfter(store, mission, Math.min(mission.startMs, nowMs) - PAST_MS);
  // A live frame that is in the store has arrived, however soon it came.
  const latestMs = replay ? nowMs - frameDelayMs(mission) : nowMs + CLOCK_SKEW_MS;
  const frames = all.filter(({ timeMs }) => timeMs <= latestMs);
  task.newestFrameMs = frames.at(-1)?.timeMs;
  const idle = (note: string): Run =>
    advance(run, 'report', { outcome: 'idle', notes: run.findings.outcome ? [] : [note] });
  if (task.kind === 'replan' && replay && task.newestFrameMs !== latestMs)
    return idle('The frame is from before the replayed day, so it counts only as past weather.');

  const [atMs, dueMs] = [Math.max(nowMs, task.newestFrameMs ?? nowMs), nowMs + task.planningTimeMs];
  const models = await storedWeather(store, mission, atMs);
  const { geometryKey, geometry } = await geometryFor(service, mission, task.missionVersion, frames, models);
  task.geometryKey = geometryKey;
  const start = { basis: geometryKey, record: geometry.skies?.skyRecord ?? emptyRecord(mission) };
  const { outlook } = await learnSkies(service, mission, task.missionVersion, { start, frames, ...models, atMs });
  const withOutlook = async (next: Run): Promise<Run> => {
    await putValue(store, scratchKey(run, 'outlook'), outlook);
    return next;
  };
  if (task.kind === 'plan') return withOutlook(advance(run, 'plan'));

  const archive = storedArchive(store, frames);
  let canDelete = false;
  if (usesOutcomes(mission) && task.base) {
    const inForce = await readRevision(store, run.mission, task.base.revision);
    const outcomes = await outcomesFromFrames(mission, archive, inForce, atMs);
    await putValue(store, scratchKey(run, 'outcomes'), outcomes);
    if (outcomes.length > 0) await keepSeenOutcomes(store, run.mission, outcomes);
    task.hasOutcomes = true;
    canDelete = hasImageToDelete(mission, inForce, outcomes, dueMs);
  }
  const targets = targetsInHorizon(geometry, dueMs);
  const isOpen = hasOpenOpportunity(geometry, dueMs);
  const options = {
    atMs,
    horizonMinutes: mission.planning.horizonMinutes,
    places: targets.map((at) => mission.targets[at]),
  };
  const job = isOpen ? await prepareForecast(archive, cloudSettings(mission), options) : undefined;
  if (!job) {
    if (task.kind === 'amend' || (canDelete && !isOpen)) return withOutlook(advance(run, 'replan'));
    return idle(
      isOpen
        ? `No replan: ${noFreshFrame(archive, mission, atMs)}`
        : 'No window is open in the horizon, so there is nothing to decide.',
    );
  }

  const read = new Set(job.history.frames.map(({ timeMs }) => timeMs));
  task.basis = basisOf(frames.filter(({ timeMs }) => read.has(timeMs)));
  if (task.kind === 'replan' && (await isSettled(store, run)))
    return idle('The schedule in force was already decided on the frames that a forecast would read.');
  if (task.kind === 'replan') await noteIfOvertaken(service, run);
  await putValue(store, scratchKey(run, 'order'), { job, targets } satisfies ForecastOrder);
  return withOutlook(
    job.forecaster === 'predrnn'
      ? advance({ ...run, parts: [...job.tiles.keys()] }, 'forecast')
      : advance(run, 'profits'),
  );
}
