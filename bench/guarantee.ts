import { join } from 'node:path';
import { clearProbabilities, pastCover } from '../shared/clouds/climatology.ts';
import { type Mission, openFrameFolder, plan, type Schedule } from '../shared/index.ts';
import { HOUR_MS } from '../shared/mission/time.ts';
import { score, trueCover, trueValuation } from '../shared/pipeline/backtest/true-profit.ts';
import { knownAtStart } from '../shared/pipeline/forecast/outlook.ts';
import { geometryFrom, type MissionGeometry } from '../shared/pipeline/mission-geometry.ts';
import { guaranteeOf } from '../shared/pipeline/plan/risk.ts';
import { markdownTable, missionIn } from './support.ts';

const LATITUDES = [-45, -30, -15, 0, 15, 30, 45];
const LONGITUDES = Array.from({ length: 18 }, (_, at) => -170 + 20 * at);
const HOURS = [2, 11, 20];
const PAPER_CENTRE = { lat: 16.5, lon: 133.5 };
const KINDS = ['independent', 'correlated'] as const;

function startingAt(schedule: Schedule, firstMs: number): Schedule {
  const shiftMs = firstMs - Date.parse(schedule.observations[0].start);
  const observations = schedule.observations.map((each) => ({
    ...each,
    start: new Date(Date.parse(each.start) + shiftMs).toISOString(),
    end: new Date(Date.parse(each.end) + shiftMs).toISOString(),
  }));
  return { ...schedule, observations };
}

/** Moves the `paper-200` plan round the globe on `world`'s test day, and counts how often its 90% guarantee holds. */
export async function run(dataDir: string): Promise<string> {
  const [paper, world] = [await missionIn(dataDir, 'paper-200'), await missionIn(dataDir, 'world')];
  const frames = await openFrameFolder(join(dataDir, 'frames', 'world'));
  const schedule = await plan(paper);
  const offsets = LATITUDES.flatMap((lat) =>
    LONGITUDES.map((lon) => ({ lat: lat - PAPER_CENTRE.lat, lon: lon - PAPER_CENTRE.lon })),
  );
  const copies = offsets.map((offset) =>
    paper.targets.map((target) => ({ ...target, lat: target.lat + offset.lat, lon: target.lon + offset.lon })),
  );
  const everywhere: Mission = { ...world, targets: copies.flat() };
  const [past, truth] = [await pastCover(everywhere, frames), await trueCover(everywhere, frames)];
  const probabilities = clearProbabilities(everywhere, past);
  const globalMean = probabilities.reduce((sum, each) => sum + each) / probabilities.length;

  const tallies = new Map<string, { held: number; skies: number; guaranteed: number }>();
  for (const [copy, targets] of copies.entries()) {
    const own = <Row>(rows: Row[]): Row[] => rows.slice(copy * targets.length, (copy + 1) * targets.length);
    const mission = { ...world, targets };
    const ownPast = { ...past, covers: own(past.covers) };
    const geometries: Record<string, MissionGeometry> = {
      'The outlook, from past frames': {
        ...geometryFrom(mission, [], ownPast),
        skies: await knownAtStart(mission, ownPast),
      },
      "The globe's mean, with no frames": geometryFrom(
        { ...mission, planning: { ...mission.planning, clearProbability: globalMean } },
        [],
      ),
    };
    for (const [source, geometry] of Object.entries(geometries)) {
      const clouds = trueValuation(geometry, { ...truth, covers: own(truth.covers) });
      for (const hour of HOURS) {
        const moved = startingAt(schedule, world.startMs + hour * HOUR_MS);
        const { trueProfit } = score(geometry, clouds, moved);
        const taken = moved.observations.map(({ target, start, end, orbit, rollDeg, pitchDeg }) => ({
          ...{ satellite: -1, opportunity: -1, orbit, rollDeg, pitchDeg },
          target: targets.findIndex(({ id }) => id === target),
          startMs: Date.parse(start),
          endMs: Date.parse(end),
        }));
        for (const scenarios of KINDS) {
          const guaranteed = guaranteeOf(geometry, taken, { scenarios });
          const tally = tallies.get(`${source} | ${scenarios}`) ?? { held: 0, skies: 0, guaranteed: 0 };
          tally.held += Number(trueProfit >= guaranteed);
          tally.skies++;
          tally.guaranteed += guaranteed;
          tallies.set(`${source} | ${scenarios}`, tally);
        }
      }
    }
  }
  const rows = [...tallies].map(([label, { held, skies, guaranteed }]) => [
    label,
    (guaranteed / skies).toFixed(1),
    `${((100 * held) / skies).toFixed(1)}% of ${skies}`,
  ]);
  return `## The guarantee\n\n${markdownTable(['Chances from', 'Scenarios', 'Mean guarantee', 'Held on'], rows)}`;
}
