import type { Aim } from '../mission/coordinates.ts';
import { groupBy } from '../mission/groups.ts';
import { partitionPoint } from '../mission/sorted.ts';
import { interpolatePoses } from '../orbit/ephemeris.ts';
import { type Attitude, attitudeTo } from '../orbit/look.ts';
import { siteAt } from '../orbit/site.ts';
import type { Flight } from '../spacecraft/flight.ts';
import { BUDGET_SLACK } from '../spacecraft/orbit-budgets.ts';
import { slewJoules, transitionMs } from '../spacecraft/paper.ts';
import type { Shot } from '../spacecraft/spacecraft.ts';
import { attitudeOnCurve } from './attitude-curves.ts';
import type { Placement, Problem } from './problem.ts';

/** A placement, with all that follows from it. A fixed one may have no target or opportunity in the problem: −1. */
export interface Slot extends Placement, Shot {
  satellite: number;
  target: number;
}

export interface Usage {
  memoryMB: number;
  energyJ: number;
}

export function slotOf(problem: Problem, { opportunity, startMs }: Placement): Slot {
  const { satellite, target, orbit, durationMs } = problem.opportunities[opportunity];
  const { rollDeg, pitchDeg } = attitudeOnCurve(problem.curves, opportunity, startMs);
  return { opportunity, startMs, endMs: startMs + durationMs, satellite, target, orbit, rollDeg, pitchDeg };
}

/** A real spacecraft's slot. */
export function aimedSlot(problem: Problem, place: Omit<Slot, keyof Attitude> & { aim: Aim }): Slot {
  const flight = problem.flights?.[place.satellite] as Flight;
  const attitude = attitudeTo(interpolatePoses(flight.poses)(place.startMs), siteAt(place.aim.from));
  return { ...place, ...attitude, dueMs: problem.deliverByMs?.[place.target] };
}

/** Each target's slots, in order of time. */
export function slotsByTarget<Any extends Pick<Slot, 'target' | 'startMs'>>(slots: readonly Any[]): Map<number, Any[]> {
  return groupBy(
    slots.toSorted((a, b) => a.startMs - b.startMs),
    ({ target }) => target,
  );
}

/**
 * A schedule of the paper's satellites being edited, and the constraints on it (Gu et al., Eqs. 7–11). `insert` and `remove` do as they are
 * told; a planner that asks `canInsert` and `canRemove` first keeps a feasible schedule feasible.
 */
export class Timeline {
  readonly problem: Problem;
  readonly #sequences: Slot[][];
  readonly #usage: Usage[][];
  readonly #ofTarget: (Slot | undefined)[];

  constructor(problem: Problem, slots: readonly Slot[] = []) {
    this.problem = problem;
    this.#sequences = problem.crafts.map(() => []);
    this.#usage = problem.crafts.map(() => []);
    this.#ofTarget = new Array(problem.targetCount);
    for (const slot of slots.toSorted((a, b) => a.startMs - b.startMs)) this.insert(slot);
  }

  /** The slots that are not fixed, by satellite and then by start. */
  slots(): Slot[] {
    return this.#sequences.flat().filter(({ isFixed }) => !isFixed);
  }

  sequence(satellite: number): readonly Slot[] {
    return this.#sequences[satellite];
  }

  slotFor(target: number): Slot | undefined {
    return this.#ofTarget[target];
  }

  usage(satellite: number, orbit: number): Usage {
    this.#usage[satellite][orbit] ??= { memoryMB: 0, energyJ: 0 };
    return this.#usage[satellite][orbit];
  }

  /** The slots before and after this one, whether or not it is in the timeline. */
  neighbours(slot: Slot): [before: Slot | undefined, after: Slot | undefined] {
    const sequence = this.#sequences[slot.satellite];
    const at = this.#indexOf(slot);
    return [at > 0 ? sequence[at - 1] : undefined, sequence[sequence[at] === slot ? at + 1 : at]];
  }

  /**
   * Whether there is time to turn between two slots (Eq. 11), across orbits too. Where windows straddle a node, the
   * earlier orbit's observations come first, so that each orbit's observations are consecutive.
   */
  canFollow(before: Slot | undefined, after: Slot | undefined): boolean {
    if (!before || !after) return true;
    const craft = this.problem.crafts[before.satellite];
    return before.orbit <= after.orbit && before.endMs + transitionMs(craft, before, after) <= after.startMs;
  }

  /** The energy that a slot adds to its orbit, given its neighbours. */
  energyOf(slot: Slot): number {
    const [before, after] = this.neighbours(slot);
    const imagingJ = (this.problem.crafts[slot.satellite].imagingW * (slot.endMs - slot.startMs)) / 1000;
    const skippedJ = before?.orbit === slot.orbit ? this.#slewJ(before, after) : 0;
    return imagingJ + this.#slewJ(before, slot) + this.#slewJ(slot, after) - skippedJ;
  }

  /** Whether the orbit's memory and energy allow a new slot (Eqs. 9 and 10). */
  canAfford(slot: Slot): boolean {
    const craft = this.problem.crafts[slot.satellite];
    const used = this.usage(slot.satellite, slot.orbit);
    return (
      used.memoryMB + this.#memoryOf(slot) <= craft.memoryMB + BUDGET_SLACK &&
      used.energyJ + this.energyOf(slot) <= craft.energyJ + BUDGET_SLACK
    );
  }

  canInsert(slot: Slot): boolean {
    const [before, after] = this.neighbours(slot);
    return (
      !this.#ofTarget[slot.target] &&
      this.canFollow(before, slot) &&
      this.canFollow(slot, after) &&
      this.canAfford(slot)
    );
  }

  /** With a steep settling table, one long turn can take more time than two short ones with an observation between. */
  canRemove(slot: Slot): boolean {
    const [before, after] = this.neighbours(slot);
    // Another tool's schedule may interleave two orbits. Closing that gap would add a turn to an orbit's energy.
    const partsAnOrbit = before !== undefined && before.orbit === after?.orbit && before.orbit !== slot.orbit;
    return !slot.isFixed && !partsAnOrbit && this.canFollow(before, after);
  }

  insert(slot: Slot): void {
    this.#sequences[slot.satellite].splice(this.#indexOf(slot), 0, slot);
    if (!slot.isFixed) this.#ofTarget[slot.target] = slot;
    this.#charge(slot, 1);
  }

  remove(slot: Slot): void {
    this.#charge(slot, -1);
    this.#sequences[slot.satellite].splice(this.#indexOf(slot), 1);
    this.#ofTarget[slot.target] = undefined;
  }

  #indexOf({ satellite, startMs }: Slot): number {
    const sequence = this.#sequences[satellite];
    return partitionPoint(sequence.length, (at) => sequence[at].startMs < startMs);
  }

  #charge(slot: Slot, sign: number): void {
    const used = this.usage(slot.satellite, slot.orbit);
    used.memoryMB += sign * this.#memoryOf(slot);
    used.energyJ += sign * this.energyOf(slot);
  }

  #memoryOf(slot: Slot): number {
    return (this.problem.crafts[slot.satellite].imagingMBs * (slot.endMs - slot.startMs)) / 1000;
  }

  #slewJ(from: Slot | undefined, to: Slot | undefined): number {
    return from && to && from.orbit === to.orbit ? slewJoules(this.problem.crafts[from.satellite], from, to) : 0;
  }
}
