import type { FrameArchive } from '../clouds/archive.ts';
import { clearProbabilities, pastCover } from '../clouds/climatology.ts';
import { profitShare } from '../clouds/cover.ts';
import type { CoverSeries } from '../clouds/cover-series.ts';
import { checkArchivePlaced } from '../clouds/sources/frame-checks.ts';
import { cloudLimit, type Mission } from '../mission/mission.ts';
import { windowsToPlan } from '../orbit/shortlist.ts';
import { siteAt } from '../orbit/site.ts';
import type { Window } from '../orbit/windows.ts';
import { buildProblem, type Problem } from '../planning/problem.ts';
import { createRandom } from '../planning/random.ts';
import { type Correlation, correlationFrom, type PastSkies } from '../planning/risk/correlation.ts';
import { findLaterPasses, type LaterPasses } from '../planning/waiting/later-passes.ts';
import { type KnownSkies, knownAtStart, type WeatherOption } from './forecast/outlook.ts';
import { DEFAULT_PLANNER, type PlannerOptions, type Reporting } from './options.ts';

/** What stays the same through a mission's day, and every plan and replan starts from. */
export interface MissionGeometry {
  mission: Mission;
  problem: Problem;
  /** For each target. */
  clearProbabilities: number[];
  /** How the clouds over the targets go together. */
  correlation: Correlation;
  /** What the frames and the weather model said when the day was planned. */
  skies?: KnownSkies | undefined;
  /** Those that an order may wait for, if later periods follow. */
  laterPasses?: LaterPasses | undefined;
}

export async function prepare(
  mission: Mission,
  frames: FrameArchive | undefined,
  {
    warn,
    onProgress,
    weather,
    planner = DEFAULT_PLANNER,
  }: Reporting & WeatherOption & Pick<PlannerOptions, 'planner'> = {},
): Promise<MissionGeometry> {
  onProgress?.({ stage: 'Reading past clouds' });
  if (frames) await checkArchivePlaced(mission, frames, warn);
  const past = frames && (await pastCover(mission, frames));
  if (weather && planner !== 'search')
    warn?.(`${weather.name}: ${planner} plans as the paper does, with no weather model. Use the planner "search".`);
  const skies = (past || weather) && (await knownAtStart(mission, past, weather));
  onProgress?.({ stage: 'Finding windows' });
  return { ...geometryFrom(mission, windowsToPlan(mission), past), skies, laterPasses: findLaterPasses(mission) };
}

/** For a host that found the windows and read the past clouds apart. */
export function geometryFrom(mission: Mission, windows: readonly Window[], past?: CoverSeries): MissionGeometry {
  return { mission, problem: buildProblem(mission, windows), ...climateFrom(mission, past) };
}

/** What the past clouds tell of a mission's targets. */
export function climateFrom(
  mission: Mission,
  past?: CoverSeries,
): Pick<MissionGeometry, 'clearProbabilities' | 'correlation'> {
  return {
    clearProbabilities: clearProbabilities(mission, past),
    correlation: correlationFrom(pastSkies(mission, past), createRandom(0)),
  };
}

function pastSkies(mission: Mission, past: CoverSeries = { times: [], covers: [] }): PastSkies {
  return {
    placesKm: mission.targets.map((target) => siteAt(target).positionKm),
    times: past.times,
    shareAt(target, frame) {
      const cover = past.covers[target][frame];
      return cover === null ? null : profitShare(cover, cloudLimit(mission, mission.targets[target]));
    },
  };
}
