import { bySatellite } from '../../mission/groups.ts';
import { fliesAsPaper, type Mission } from '../../mission/mission.ts';
import type { ObservationInput } from '../../mission/schedule.ts';
import { partitionPoint } from '../../mission/sorted.ts';
import type { FixedImage } from '../../orders/order.ts';
import { orderAt } from '../../orders/orders.ts';
import { type Slot, slotsByTarget } from '../../planning/timeline.ts';
import { canFollow, type Spacecraft } from '../../spacecraft/spacecraft.ts';
import type { Commitments } from './commitments.ts';
import { type Dropped, SATELLITE_GONE } from './settle.ts';
import { NO_WINDOW, type SlotFinder } from './slots.ts';
import { type Breach, violationsAmong } from './violations.ts';

/** What open observations must fit beside. */
export interface Fixed {
  slots: readonly Slot[];
  fixedImages: ReadonlyMap<number, readonly FixedImage[]>;
  fleet: readonly Spacecraft[];
  openMs: readonly number[];
}

/** The rules that an observation breaks by itself, whatever is round it. */
const OWN_FAULTS: readonly Breach['kind'][] = ['window', 'order', 'outage', 'aim'];

const byStart = (a: Slot, b: Slot): number => a.startMs - b.startMs;

/** Why a slot cannot join a satellite's sequence; undefined if it can, and then it has joined. */
function join(mission: Mission, spacecraft: Spacecraft, sequence: Slot[], slot: Slot): string | undefined {
  const at = partitionPoint(sequence.length, (index) => sequence[index].startMs < slot.startMs);
  const [before, after] = [sequence[at - 1], sequence[at]];
  const clash = canFollow(spacecraft, before, slot) ? !canFollow(spacecraft, slot, after) && after : before;
  if (clash)
    return `there is no time to turn between it and ${mission.targets[clash.target]?.id ?? 'a frozen observation'}`;
  const shortfall = spacecraft.shortfall(sequence.toSpliced(at, 0, slot));
  if (!shortfall) sequence.splice(at, 0, slot);
  return shortfall?.message;
}

function isFlyable(spacecraft: Spacecraft, sequence: readonly Slot[]): boolean {
  const hasTime = (slot: Slot, at: number): boolean =>
    (slot.isFixed && sequence[at - 1]?.isFixed) || canFollow(spacecraft, sequence[at - 1], slot);
  return sequence.every(hasTime) && !spacecraft.shortfall(sequence);
}

/** Those of some slots that their satellites cannot fly, each with why. The earlier ones are kept first. */
function misfits(
  mission: Mission,
  fixed: Fixed,
  open: readonly Slot[],
  unsound: ReadonlySet<string>,
): Map<Slot, string> {
  const faults = new Map<Slot, string>();
  const groups = [fixed.slots, open].map((slots) => bySatellite(slots));
  for (const [index, satellite] of mission.satellites.entries()) {
    // The paper's planners keep a margin that a valid schedule from elsewhere need not, so a sound sequence is taken whole.
    if (fliesAsPaper(satellite) && !unsound.has(satellite.id)) continue;
    const [sequence, own] = groups.map((slots) => slots.get(index)?.sort(byStart) ?? []);
    const isResting = ({ startMs }: Slot): boolean => startMs < fixed.openMs[index];
    if (!own.some(isResting) && isFlyable(fixed.fleet[index], [...sequence, ...own].sort(byStart))) continue;
    for (const slot of own) {
      const why = isResting(slot)
        ? 'its battery must recover first'
        : join(mission, fixed.fleet[index], sequence, slot);
      if (why) faults.set(slot, `it cannot be flown: ${why}`);
    }
  }
  return faults;
}

function surplus(mission: Mission, { fixedImages }: Fixed, open: readonly Slot[]): Map<Slot, string> {
  return new Map(
    [...slotsByTarget(open)].flatMap(([target, own]) => [
      ...orderAt(mission, target).surplus(own, fixedImages.get(target) ?? []),
    ]),
  );
}

/** Keeps those of some open observations that are still wanted, and can still be flown beside what is fixed. */
export function retain(
  mission: Mission,
  { slotFor }: SlotFinder,
  { frozen, locks, settledBefore }: Commitments,
  fixed: Fixed,
  observations: readonly ObservationInput[],
): { kept: Map<ObservationInput, Slot>; dropped: Dropped[] } {
  const inOrder = observations.toSorted((a, b) => Date.parse(a.start) - Date.parse(b.start));
  const violations = violationsAmong(mission, [...frozen, ...locks, ...inOrder], settledBefore).filter(
    ({ kind }) => kind !== 'misstated',
  );
  const faults = new Map<ObservationInput, string>();
  for (const { of, kind, message } of violations.toReversed()) {
    if (kind === 'unknown-satellite') faults.set(of, SATELLITE_GONE);
    if (OWN_FAULTS.includes(kind))
      faults.set(
        of,
        `it cannot be flown: ${message.slice(message.indexOf(`${of.start}: `) + of.start.length + 2, -1)}`,
      );
  }
  const open = new Map<Slot, ObservationInput>();
  for (const observation of inOrder.filter((each) => !faults.has(each))) {
    const slot = slotFor(observation);
    if (slot) open.set(slot, observation);
    else faults.set(observation, `it cannot be flown: ${NO_WINDOW}`);
  }
  function drop(reasons: ReadonlyMap<Slot, string>): boolean {
    for (const [slot, reason] of reasons) {
      faults.set(open.get(slot) as ObservationInput, reason);
      open.delete(slot);
    }
    return reasons.size > 0;
  }

  // An observation that goes can leave a stereo set incomplete, and the rest of that set can leave a turn too long.
  drop(surplus(mission, fixed, [...open.keys()]));
  for (let isChanging = true; isChanging; ) {
    const unsound = new Set([...violations, ...faults.keys()].map(({ satellite }) => satellite));
    isChanging =
      drop(misfits(mission, fixed, [...open.keys()], unsound)) && drop(surplus(mission, fixed, [...open.keys()]));
  }
  return {
    kept: new Map([...open].map(([slot, observation]) => [observation, slot])),
    dropped: inOrder.flatMap((observation) => {
      const reason = faults.get(observation);
      return reason ? [{ observation, reason }] : [];
    }),
  };
}
