import { plan } from '../shared/index.ts';
import { REFERENCES } from './references.ts';
import { markdownTable, missionIn, timed } from './support.ts';

/** `small-fleet` stands for real spacecraft. The data set has no best known profit for it. */
const MISSIONS = { ...REFERENCES, 'small-fleet': { clearSky: '–', seconds: 20 } };

export async function run(dataDir: string): Promise<string> {
  const rows = [];
  for (const [name, { clearSky, seconds: timeLimitS }] of Object.entries(MISSIONS)) {
    const mission = await missionIn(dataDir, name);
    mission.planning.clearProbability = 1;
    // The limit is for the search and the bound, and a tenth is left for finding the windows and verifying.
    const { result, seconds } = await timed(() => plan(mission, { timeLimitS: 0.9 * timeLimitS }));
    const { expectedProfit, upperBound = 0, gap = 0 } = result;
    const figures = [
      expectedProfit.toFixed(2),
      clearSky,
      `${seconds.toFixed(1)} s of ${timeLimitS} s`,
      upperBound.toFixed(1),
      `${(100 * gap).toFixed(1)}%`,
    ];
    rows.push([`\`${name}\``, ...figures]);
  }
  return `## Clear sky\n\n${markdownTable(['Mission', '`search`', 'Best known', 'Time', 'Upper bound', 'Gap'], rows)}`;
}
