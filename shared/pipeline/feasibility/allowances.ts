import { DAY_MS } from '../../mission/time.ts';
import type { BookedSatellite, Bookings } from '../explain/survey/bookings.ts';

/** A schedule that needs more than this share of a budget is held back by it. */
const FULL_SHARE = 0.85;

/** Whether a satellite's schedule all but uses up its memory, energy, storage or battery. */
function isShortOfBudget({ satellite, shots, changed }: BookedSatellite): boolean {
  const { memoryMB, energyJ, storage, battery } = satellite;
  const smaller = changed({
    memoryMB: FULL_SHARE * memoryMB,
    energyJ: FULL_SHARE * energyJ,
    ...(storage && { storage: { ...storage, capacityMB: FULL_SHARE * storage.capacityMB } }),
    ...(battery && {
      battery: { ...battery, minWh: battery.capacityWh - FULL_SHARE * (battery.capacityWh - battery.minWh) },
    }),
  });
  return smaller.shortfall(shots.filter(({ rival }) => rival)) !== undefined;
}

/**
 * For each satellite, how many images a day it can give to some orders. One that is short of a budget gives them what
 * its schedule does, and one more. That allows for its battery and for the orders elsewhere, which prices do not see.
 */
export function dailyAllowances(bookings: Bookings, orders: readonly number[], plannedUntilMs: number): number[] {
  // A plan of a few hours has had a whole day's storage and charge to spend.
  const days = Math.max(1, (plannedUntilMs - bookings.mission.startMs) / DAY_MS);
  const counts = bookings.mission.satellites.map(() => 1);
  for (const { satellite } of orders.flatMap((order) => bookings.images.get(order) ?? [])) counts[satellite]++;
  return bookings
    .fleet()
    .map((each, at) => (bookings.images.size > 0 && isShortOfBudget(each) ? counts[at] / days : Infinity));
}
