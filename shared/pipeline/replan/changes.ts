import { groupBy } from '../../mission/groups.ts';
import { cloudLimit, type Mission } from '../../mission/mission.ts';
import type { Change, ObservationInput } from '../../mission/schedule.ts';
import { formatTime } from '../../mission/time.ts';
import { orderAt } from '../../orders/orders.ts';
import type { Valuation } from '../../orders/valuation.ts';
import { type Slot, slotsByTarget } from '../../planning/timeline.ts';
import { isSameAim } from '../../spacecraft/pointing.ts';
import { STATED_ANGLE_TOLERANCE_DEG } from '../../verifier/verify.ts';
import { appraise } from '../assemble.ts';
import type { CarriedOver } from '../carry-over/carry-over.ts';
import { SOURCE_NAMES } from '../explain/report.ts';

const MOST_NAMED = 2;

type Place = NonNullable<Change['from']>;

/** Whole percentages, unless that would make a cover look no higher than the limit that it is above. */
export function percentApart(value: number, apartFrom?: number): string {
  const decimals = [0, 1, 2, 4].find(
    (digits) => (100 * value).toFixed(digits) !== (100 * (apartFrom ?? -1)).toFixed(digits),
  );
  return `${(100 * value).toFixed(decimals ?? 4)}%`;
}

/** For each old observation, the new one of its target on the same pass with the same aim, if there is one. */
function successors(before: readonly Slot[], after: readonly Slot[]): Map<Slot, Slot> {
  const [unmatched, matches] = [slotsByTarget(after), new Map<Slot, Slot>()];
  // Those that keep their start go first, since the views of a stereo set share one pass.
  for (const mayShift of [false, true]) {
    for (const old of before.filter((slot) => !matches.has(slot))) {
      const own = unmatched.get(old.target) ?? [];
      const at = own.findIndex(
        ({ satellite, opportunity, aim, startMs }) =>
          satellite === old.satellite &&
          isSameAim(aim, old.aim) &&
          (startMs === old.startMs || (mayShift && opportunity === old.opportunity)),
      );
      if (at >= 0) matches.set(old, own.splice(at, 1)[0]);
    }
  }
  return matches;
}

/** The difference between two schedules, each change with its reason. Every planner's changes are told the same way. */
export function describeChanges(
  mission: Mission,
  before: CarriedOver,
  after: readonly Slot[],
  valuation: Valuation,
): Change[] {
  const free = before.slots.filter(({ isFixed }) => !isFixed);
  const successorOf = successors(free, after);
  const kept = new Set(successorOf.values());
  const arrived = after.filter((slot) => !kept.has(slot));
  const orbitOf = (slot: Slot): string => `${slot.satellite} ${slot.orbit}`;
  const arrivals = groupBy(arrived, orbitOf);

  const touched = new Set(
    [...arrived, ...before.newLocks, ...free.filter((slot) => !successorOf.has(slot))].map(({ target }) => target),
  );
  const appraisals = new Map(
    [free, [...before.newLocks, ...after]].flatMap((slots) => [
      ...appraise(
        mission,
        before,
        slots.filter(({ target }) => touched.has(target)),
        valuation,
      ),
    ]),
  );
  const where = (slot: Slot) => ({ satellite: mission.satellites[slot.satellite].id, start: formatTime(slot.startMs) });
  const worth = (slot: Slot): number => appraisals.get(slot)?.expectedProfit ?? 0;
  const coverOf = (slot: Slot): number | null => appraisals.get(slot)?.cloudCover ?? null;

  function sky(slot: Slot): string {
    const cover = coverOf(slot);
    if (cover !== null) return `forecast cover ${percentApart(cover)}`;
    const source = valuation.source(slot.target, slot.startMs);
    if (source === 'clear-probability') return 'no cloud data, so it is valued by its clear probability';
    const chance = percentApart(appraisals.get(slot)?.clearChance ?? 0);
    return `${chance} chance of a clear image, mostly from ${SOURCE_NAMES[source]}`;
  }

  function whyLeft(slot: Slot, replacement?: Slot): string {
    const cover = coverOf(slot);
    const limit = cloudLimit(mission, mission.targets[slot.target]);
    if (cover !== null && cover > limit)
      return `forecast cover ${percentApart(cover, limit)} is above ${percentApart(limit)}`;
    if (replacement && worth(replacement) > worth(slot))
      return `another pass is worth more than this one (${sky(slot)})`;
    const laterShare = valuation.laterShare?.(slot.target, slot.startMs) ?? 0;
    const { expectedProfit } = valuation.prospect(slot.target, slot.startMs);
    const { profit, geometry } = mission.targets[slot.target];
    if (!replacement && !geometry && laterShare * profit > expectedProfit)
      return `it waits for a later period, where it can expect ${percentApart(laterShare)} of its profit (${sky(slot)})`;
    const others = (arrivals.get(orbitOf(slot)) ?? [])
      .filter((other) => other !== replacement)
      .sort((a, b) => Math.abs(a.startMs - slot.startMs) - Math.abs(b.startMs - slot.startMs))
      .slice(0, MOST_NAMED)
      .map(({ target }) => (target === slot.target ? 'a better image of its own order' : mission.targets[target].id));
    if (others.length > 0) return `makes room for ${[...new Set(others)].join(' and ')}`;
    return replacement
      ? `another pass is a better bet than this one (${sky(slot)})`
      : `it is not worth its place (${sky(slot)})`;
  }

  const changes: Change[] = [];
  /** The new observations that have not been told yet, as moves. */
  const untold = slotsByTarget([...before.newLocks, ...arrived]);
  const indices = new Map([...untold.keys()].map((target) => [mission.targets[target].id, target]));
  const placeOf = (target: string, { satellite, start }: Place): string => JSON.stringify([target, satellite, start]);
  const vacated = new Set(before.dropped.map(({ observation }) => placeOf(observation.target, observation)));
  function left(target: string, from: Place, reasonWith: (now: Slot | undefined) => string): void {
    const index = indices.get(target);
    const own = (index !== undefined && orderAt(mission, index).movesImages && untold.get(index)) || [];
    // No observation moves to a place that another is yet to leave.
    vacated.delete(placeOf(target, from));
    const at = own.findIndex((slot) => !vacated.has(placeOf(target, where(slot))));
    const now = at < 0 ? undefined : own.splice(at, 1)[0];
    const reason = reasonWith(now);
    changes.push(
      now
        ? { kind: 'moved', target, reason: `${reason}; at its new time, ${sky(now)}`, from, to: where(now) }
        : { kind: 'removed', target, reason, from },
    );
  }

  function repointed(now: Slot, old = now): void {
    const stated = before.stated.get(old);
    if (!stated || !isRestated(stated, now)) return;
    const reason = 'its angles or its length are worked out again, for the target and the orbit as they now are';
    changes.push({ kind: 'moved', target: stated.target, reason, from: where(now), to: where(now) });
  }

  for (const old of free) {
    const [target, now] = [mission.targets[old.target].id, successorOf.get(old)];
    if (!now) left(target, where(old), (replacement) => whyLeft(old, replacement));
    else if (now.startMs === old.startMs) repointed(now, old);
    else {
      const reason = `shifted by ${((now.startMs - old.startMs) / 1000).toFixed(3)} s to fit the other changes on its satellite`;
      changes.push({ kind: 'moved', target, reason, from: where(old), to: where(now) });
    }
  }
  for (const lock of before.described) repointed(lock);
  for (const { observation, reason } of before.dropped) {
    const { satellite, target, start } = observation;
    left(target, { satellite, start }, () => reason);
  }
  for (const now of [...before.newLocks, ...arrived].filter((slot) => untold.get(slot.target)?.includes(slot))) {
    const { spoiledBy } = orderAt(mission, now.target).demand(before.fixedImages.get(now.target) ?? []);
    const reason = `${whyAdded(now, spoiledBy)}; ${sky(now)}`;
    changes.push({ kind: 'added', target: mission.targets[now.target].id, reason, to: where(now) });
  }
  return changes;
}

function whyAdded({ isFixed }: Slot, spoilingCover: number | undefined): string {
  if (isFixed) return 'it is locked';
  if (spoilingCover === undefined) return 'there is room for it';
  return `its last image was spoiled by ${percentApart(spoilingCover)} cover`;
}

/** An observation that keeps its time still needs a new command if it points elsewhere, or for longer. */
function isRestated({ end, rollDeg, pitchDeg }: ObservationInput, slot: Slot): boolean {
  const turnsDeg = [(rollDeg ?? slot.rollDeg) - slot.rollDeg, (pitchDeg ?? slot.pitchDeg) - slot.pitchDeg];
  return (
    turnsDeg.some((turnDeg) => Math.abs(turnDeg) > STATED_ANGLE_TOLERANCE_DEG) ||
    (end !== undefined && Math.abs(Date.parse(end) - slot.endMs) > 1)
  );
}
