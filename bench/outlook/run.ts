import { join } from 'node:path';
import { median } from 'simple-statistics';
import { openFrameFolder } from '../../shared/clouds/frame-folder.ts';
import { openWeatherFolder } from '../../shared/clouds/weather/weather-folder.ts';
import { DAY_MS } from '../../shared/mission/time.ts';
import { feasibilityWith } from '../../shared/pipeline/feasibility/feasibility.ts';
import { markdownTable, missionIn, timed } from '../support.ts';
import { climateOf, flownBook, quotesFor } from './feasibility.ts';
import { brierScore, type Case, type Contest, calibrationGap, casesByLead, LEADS_HOURS, METHODS } from './skill.ts';

const PERIODS = 4;
/** The lower edges of the bands of quoted chances. */
const BANDS = [0, 0.1, 0.3, 0.5, 0.7, 0.85, 0.95];

const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

async function europeIn(dataDir: string) {
  return {
    mission: await missionIn(dataDir, 'europe'),
    frames: await openFrameFolder(join(dataDir, 'frames', 'world')),
    weather: await openWeatherFolder(join(dataDir, 'weather', 'europe')),
  };
}

/** Degrees north and east: round the globe at Europe's latitudes, and at those of the southern storms. */
const MOVES = [0, -90].flatMap((north) => [0, 60, 120, 180, 240, 300].map((east) => [north, east])).slice(1);

/** Five hours apart, the outlooks begin at every time of day. */
const contest = (sources: Pick<Contest, 'mission' | 'frames' | 'weather'>): Promise<Case[][]> =>
  casesByLead({ ...sources, untilMs: sources.mission.startMs + PERIODS * DAY_MS, everyHours: 5 });

const points = (gap: number): string => (100 * gap).toFixed(1);

/** How far the gap of one region in four days is luck. */
async function elsewhere({ mission, frames }: Pick<Contest, 'mission' | 'frames'>): Promise<string> {
  const regions: Case[][][] = [];
  for (const [north, east] of MOVES) {
    const targets = mission.targets.map((each) => ({
      ...each,
      lat: each.lat + north,
      lon: ((each.lon + east + 180) % 360) - 180,
    }));
    regions.push(await contest({ mission: { ...mission, targets }, frames }));
  }
  return markdownTable(
    ['Lead, hours', `Gap over all ${MOVES.length} regions`, 'Median gap of one, by luck alone', 'Largest'],
    LEADS_HOURS.map((hours, lead) => {
      const all = regions.flatMap((byLead) => byLead[lead]);
      const luck = regions.map((byLead) => calibrationGap(byLead[lead], all));
      return [hours, ...[calibrationGap(all), median(luck), Math.max(...luck)].map(points)];
    }),
  );
}

export async function outlook(dataDir: string): Promise<string> {
  const europe = await europeIn(dataDir);
  const table = markdownTable(
    ['Lead, hours', 'Outlook', 'With no model', 'Nowcast', 'Model', 'Climate', 'Calibration gap, points'],
    (await contest(europe)).map((cases, lead) => [
      LEADS_HOURS[lead],
      ...METHODS.map((method) => brierScore(cases, method).toFixed(3)),
      points(calibrationGap(cases)),
    ]),
  );
  return `${table}\n\n${await elsewhere(europe)}`;
}

export async function feasibility(dataDir: string): Promise<string> {
  const book = await flownBook({ ...(await europeIn(dataDir)), periods: PERIODS, forecaster: 'flow', effort: 0.1 });
  const quotes = quotesFor(book);
  const rows = BANDS.map((least, band) => {
    const below = BANDS[band + 1];
    const own = quotes.filter(({ chance }) => chance >= least && !(chance >= below));
    const share = (sum: number): string => (own.length > 0 ? percent(sum / own.length) : '–');
    return [
      `${Math.round(100 * least)} to ${Math.round(100 * (below ?? 1))}%`,
      own.length,
      share(own.reduce((sum, { chance }) => sum + chance, 0)),
      share(own.filter(({ isComplete }) => isComplete).length),
    ];
  });
  const { mission, schedule } = book;
  const open = climateOf(book, 0, { ...mission.targets[0], notAfter: undefined });
  const { cpuSeconds } = await timed(() => feasibilityWith(mission, open, { schedule }));
  const table = markdownTable(['Chance given', 'Orders', 'Mean chance', 'Completed'], rows);
  return `${table}\n\nOne point over a week: ${cpuSeconds.toFixed(2)} processor seconds.`;
}
