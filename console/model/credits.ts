import { profitShare } from '../../shared/clouds/cover.ts';
import { coverAt } from '../../shared/clouds/cover-series.ts';
import { cloudLimit } from '../../shared/mission/mission.ts';
import type { Observation, Schedule } from '../../shared/mission/schedule.ts';
import { provedCoverOver } from '../../shared/orders/area/remaining.ts';
import { imagesByTarget, isDelivered, partsOf, type ScheduledImage } from '../../shared/orders/images.ts';
import { orderAt } from '../../shared/orders/orders.ts';
import { certainSky, type Truth } from '../../shared/orders/valuation.ts';
import { postedOutcomes, proofLookup } from '../../shared/pipeline/replan/outcomes.ts';
import type { Day } from '../data/day.ts';

/** An observation's part in what its order earns. Those of a schedule add up to its totals. */
export interface Credit {
  startMs: number;
  expectedProfit: number;
  /** Under the clouds that came. Where nothing tells of them, it goes by the clear probability. */
  trueProfit: number;
  /** The same, as a share of all that its order could earn in the period. */
  share: number;
  isScored: boolean;
}

type Clouds = Pick<Day, 'mission' | 'truth' | 'clearProbabilities' | 'last' | 'stripOutcomes'>;

/** Makes a function that tells what is on record of a flown observation's clouds. An operator's word beats a frame's. */
export function proofIn({ mission, last, stripOutcomes = [] }: Omit<Clouds, 'clearProbabilities'>) {
  return proofLookup([...stripOutcomes, ...(last.outcomes ?? []), ...postedOutcomes(mission)]);
}

/** Makes a function that gives the cover which an observation proved to have; null if nothing tells. */
export function trueCoverIn(day: Pick<Clouds, 'truth'>, proof: ReturnType<typeof proofIn>) {
  return (observation: Observation, target: number | undefined, startMs: number): number | null =>
    proof(observation).provedCover ?? (target === undefined ? null : coverAt(day.truth, target, startMs));
}

function work(day: Clouds, schedule: Schedule): Map<Observation, Credit> {
  const { mission, clearProbabilities } = day;
  const indices = new Map(mission.targets.map(({ id }, index) => [id, index]));
  const proof = proofIn(day);
  const trueCover = trueCoverIn(day, proof);

  function truthOver(images: readonly ScheduledImage[], target: number): Truth {
    const startingAt = (startMs: number): ScheduledImage[] => images.filter((image) => image.startMs === startMs);
    const cover: Truth['cover'] = (_, startMs) => trueCover(startingAt(startMs)[0].observation, target, startMs);
    const shareUnder = (known: number | null): number =>
      known === null ? clearProbabilities[target] : profitShare(known, cloudLimit(mission, mission.targets[target]));
    return {
      cover,
      share: (_, startMs) => shareUnder(cover(target, startMs)),
      // A strip with no record of its own, such as one that was never flown, goes by the cover at its area's middle.
      sky(_, startMs) {
        const maps = startingAt(startMs).map((image) => provedCoverOver({ ...image, ...proof(image.observation) }));
        const otherwise = cover(target, startMs);
        return (lat, lon) => {
          const known = maps.map((over) => over(lat, lon)).find((each) => !Number.isNaN(each)) ?? otherwise;
          return certainSky(known, shareUnder(known));
        };
      },
    };
  }

  const credits = new Map<Observation, Credit>();
  for (const [id, images] of imagesByTarget(mission, schedule.observations)) {
    const index = indices.get(id);
    if (index === undefined) continue;
    const [{ profit, deliverBy }, order] = [mission.targets[index], orderAt(mission, index)];
    const delivered = images.filter(({ observation }) => isDelivered(observation, deliverBy));
    const parts = partsOf(order.earnings(delivered, truthOver(images, index)));
    const counted = new Set(order.counted(images).flat());
    for (const image of images) {
      const { observation, startMs } = image;
      const share = parts[delivered.indexOf(image)] ?? 0;
      credits.set(observation, {
        startMs,
        expectedProfit: counted.has(image) && delivered.includes(image) ? observation.expectedProfit : 0,
        trueProfit: share * profit,
        share: share / Math.max(1, order.mostTimes),
        isScored: trueCover(observation, index, startMs) !== null,
      });
    }
  }
  return credits;
}

const known = new WeakMap<Schedule, { day: Clouds; credits: Map<Observation, Credit> }>();

export function creditsOf(day: Clouds, schedule: Schedule): Map<Observation, Credit> {
  const held = known.get(schedule);
  const credits = held?.day === day ? held.credits : work(day, schedule);
  known.set(schedule, { day, credits });
  return credits;
}
