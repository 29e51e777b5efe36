import type { Mission } from '../../shared/mission/mission.ts';
import { parseMission } from '../../shared/mission/read-mission.ts';
import { createRandom } from '../../shared/planning/random.ts';
import { missionText } from '../../shared/service/missions/mission-file.ts';
import { missionIn } from '../support.ts';

/** How far a copy of an order may lie from its city, in degrees of latitude and of longitude. */
const SCATTER_DEG = 1.5;
/** How far a copy of an orbit may be turned about the pole: an hour of local time. */
const NODE_SPREAD_DEG = 15;

/** `world-large` with the spacecraft, the cloud settings and the stations of `order-book`. */
export async function realFleet(dataDir: string): Promise<Mission> {
  const [large, book] = await Promise.all(['world-large', 'order-book'].map((name) => missionIn(dataDir, name)));
  const { clouds, visibility, planning, groundStations, satellites } = book;
  return {
    ...large,
    ...{ name: 'world-large-real', clouds, visibility, planning, groundStations },
    satellites: large.satellites.map(({ id, elements, origin }) => ({ ...satellites[0], id, elements, origin })),
  };
}

/** A synthetic mission of any size. Past the mission's own, its satellites and orders are copies, moved at random. */
export function resized(mission: Mission, satelliteCount: number, orderCount: number): Promise<Mission> {
  const random = createRandom(1);
  const within = (most: number): number => most * (2 * random() - 1);
  const copies = <Item extends { id: string }>(items: readonly Item[], count: number, moved: (item: Item) => Item) =>
    Array.from({ length: count }, (_, at) => {
      const [item, copy] = [items[at % items.length], Math.floor(at / items.length)];
      return copy === 0 ? item : { ...moved(item), id: `${item.id} #${copy}` };
    });
  const satellites = copies(mission.satellites, satelliteCount, (craft) => {
    const raanDeg = (craft.elements.raanDeg + 360 + within(NODE_SPREAD_DEG)) % 360;
    return { ...craft, elements: { ...craft.elements, raanDeg, meanAnomalyDeg: 360 * random() } };
  });
  const targets = copies(mission.targets, orderCount, (target) => ({
    ...target,
    lat: Number((target.lat + within(SCATTER_DEG)).toFixed(4)),
    lon: Number((((target.lon + within(SCATTER_DEG) + 540) % 360) - 180).toFixed(4)),
    profit: mission.targets[Math.floor(random() * mission.targets.length)].profit,
  }));
  return parseMission(missionText({ ...mission, name: `synthetic-${satelliteCount}`, satellites, targets }));
}
