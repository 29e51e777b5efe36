import { groupBy } from '../mission/groups.ts';
import { keepsImages, type Mission } from '../mission/mission.ts';
import type { Downlink, Observation, Schedule } from '../mission/schedule.ts';
import { formatTime } from '../mission/time.ts';
import type { Contact } from '../orbit/contacts.ts';
import type { Slot } from '../planning/timeline.ts';
import type { RealSpacecraft } from '../spacecraft/real.ts';
import { sendDown } from '../spacecraft/resources/deliveries.ts';
import type { CarriedOver } from './carry-over/carry-over.ts';
import { imageOf, type NamedImage, type OnBoard } from './carry-over/on-board.ts';

export type Deliveries = Pick<Schedule, 'observations' | 'downlinks' | 'carriedImages' | 'deletions'>;

/** A delivery that has been commanded keeps its stated time, which may have been rounded up by this much. */
const ROUNDING_MS = 2;

export function downlinkOf(satellite: string, { station, startMs, endMs }: Contact): Downlink {
  return { satellite, station, start: formatTime(startMs), end: formatTime(endMs) };
}

/** A downlink that was under way when the schedule froze is one downlink, not two. */
function joined(downlinks: readonly Contact[]): Contact[] {
  const whole: Contact[] = [];
  for (const downlink of downlinks.toSorted((a, b) => a.startMs - b.startMs)) {
    const last = whole.at(-1);
    if (last?.station === downlink.station && last.endMs === downlink.startMs) last.endMs = downlink.endMs;
    else whole.push({ ...downlink });
  }
  return whole;
}

const timeOrNull = (timeMs: number): string | null => (timeMs < Infinity ? formatTime(timeMs) : null);

/** One satellite's downlinks, and when each of its images is down. */
function flyDown(onBoard: OnBoard, spacecraft: RealSpacecraft, chosen: [Slot, Observation][], settledMs: number) {
  const { flight, openMs } = onBoard;
  const shots = [...onBoard.shots, ...chosen.map(([slot]) => slot)].sort((a, b) => a.startMs - b.startMs);
  const downlinks = joined([...onBoard.downlinks, ...spacecraft.downlinksFor(shots)]);
  const images = [...onBoard.images, ...chosen.map(([slot, observation]) => imageOf(flight, slot, observation))];
  const sent = sendDown(images, downlinks, flight.craft.downlinkMBs ?? 0, openMs);
  function deliveredMs(image: NamedImage): number {
    const [{ statedMs }, ownMs] = [image, sent.get(image)?.deliveredMs ?? Infinity];
    return statedMs < settledMs || (statedMs <= openMs && ownMs <= statedMs + ROUNDING_MS) ? statedMs : ownMs;
  }
  return { downlinks, images: images.map((image) => ({ ...image, deliveredMs: deliveredMs(image) })) };
}

/** Adds to some observations the downlinks that go with them, and what becomes of each image. */
export function withDeliveries(
  mission: Mission,
  { onBoard, fleet, settledBefore }: CarriedOver,
  observations: readonly Observation[],
  chosen: ReadonlyMap<Slot, Observation>,
): Deliveries {
  if (!mission.satellites.some(keepsImages)) return { observations: [...observations] };
  const all: Required<Omit<Deliveries, 'observations'>> = { downlinks: [], carriedImages: [], deletions: [] };
  const fates = new Map<string, Pick<Observation, 'deliveredAt' | 'deletedAt'>>();
  const chosenOf = groupBy(chosen, ([slot]) => slot.satellite);
  for (const [index, own] of onBoard.entries()) {
    if (!own || !keepsImages(own.flight.craft)) continue;
    const { id: satellite } = mission.satellites[index];
    const settledMs = Object.hasOwn(settledBefore, satellite) ? Date.parse(settledBefore[satellite]) : -Infinity;
    const planned = chosenOf.get(index) ?? [];
    const { downlinks, images } = flyDown(own, fleet[index] as RealSpacecraft, planned, settledMs);
    all.downlinks.push(...downlinks.map((downlink) => downlinkOf(satellite, downlink)));
    for (const { target, start, isCarried, deliveredMs, deletedMs } of images) {
      const [deliveredAt, deletedAt] = [deliveredMs, deletedMs].map(timeOrNull);
      if (!isCarried) fates.set(`${start} ${satellite}`, { deliveredAt, deletedAt });
      else if (target)
        all.carriedImages.push({ satellite, target, start, deliveredAt, ...(deletedAt && { deletedAt }) });
    }
    for (const { target, start, deletedMs } of own.newlyDeleted)
      all.deletions.push({ satellite, target, start, at: formatTime(deletedMs), reason: 'it proved too cloudy' });
  }
  return {
    observations: observations.map((each) => ({ ...each, ...fates.get(`${each.start} ${each.satellite}`) })),
    downlinks: all.downlinks.sort((a, b) => Date.parse(a.start) - Date.parse(b.start)),
    ...(all.carriedImages.length > 0 && { carriedImages: all.carriedImages }),
    ...(all.deletions.length > 0 && { deletions: all.deletions }),
  };
}
