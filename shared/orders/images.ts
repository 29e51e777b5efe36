import { groupBy } from '../mission/groups.ts';
import type { Mission } from '../mission/mission.ts';
import type { Observation } from '../mission/schedule.ts';
import type { Earnings, Image } from './order.ts';

/** One of a schedule's observations, as its order sees it. */
export interface ScheduledImage extends Image {
  observation: Observation;
}

/** The observations of each target that has any, by its id and in order of time. */
export function imagesByTarget(mission: Mission, observations: readonly Observation[]): Map<string, ScheduledImage[]> {
  const satellites = new Map(mission.satellites.map(({ id }, index) => [id, index]));
  const images = observations.map((observation): ScheduledImage => {
    const { satellite, orbit, aim, start, end } = observation;
    const times = { startMs: Date.parse(start), endMs: Date.parse(end) };
    return { satellite: satellites.get(satellite) ?? -1, orbit, opportunity: -1, aim, ...times, observation };
  });
  images.sort((a, b) => a.startMs - b.startMs);
  return groupBy(images, ({ observation }) => observation.target);
}

/** Shares out what an order earns among its images, so that ground which two of them show is counted once. */
export function partsOf({ share, images }: Earnings): number[] {
  const parts = images.map((image) => image.part ?? image.share);
  const whole = parts.reduce((sum, each) => sum + each, 0);
  return parts.map((part) => (whole > 0 ? (share * part) / whole : 0));
}

/** Whether an image reaches its customer in time. With no deadline, one that is still on board will go down later. */
export function isDelivered(
  { end, deliveredAt = end, deletedAt }: Pick<Observation, 'end' | 'deliveredAt' | 'deletedAt'>,
  deliverByMs: number | undefined,
): boolean {
  if (deletedAt) return false;
  return deliverByMs === undefined || (deliveredAt !== null && Date.parse(deliveredAt) <= deliverByMs);
}
