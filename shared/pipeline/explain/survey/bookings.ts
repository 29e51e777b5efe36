import { bySatellite } from '../../../mission/groups.ts';
import type { Satellite, Target } from '../../../mission/mission.ts';
import { isComplete, type ObservationInput } from '../../../mission/schedule.ts';
import type { CraftFields } from '../../../mission/schema.ts';
import { formatTime } from '../../../mission/time.ts';
import { imagingMs, usualAim } from '../../../orbit/aim.ts';
import type { Contact } from '../../../orbit/contacts.ts';
import { attitudeTo } from '../../../orbit/look.ts';
import { ascendingNodes } from '../../../orbit/nodes.ts';
import { createPropagator, type PoseAt } from '../../../orbit/propagator.ts';
import { siteAt } from '../../../orbit/site.ts';
import { isDelivered } from '../../../orders/images.ts';
import type { FixedImage } from '../../../orders/order.ts';
import { orderAt } from '../../../orders/orders.ts';
import { buildProblem, cameraFinder, type Problem } from '../../../planning/problem.ts';
import { type Slot, slotsByTarget } from '../../../planning/timeline.ts';
import { paperSpacecraft } from '../../../spacecraft/paper.ts';
import { RealSpacecraft } from '../../../spacecraft/real.ts';
import { readySpacecraft } from '../../../spacecraft/resources/on-board.ts';
import type { Camera } from '../../../spacecraft/sensor.ts';
import type { Spacecraft } from '../../../spacecraft/spacecraft.ts';
import { longestTurnMs } from '../../../spacecraft/turn-time.ts';
import { chargedOrbit } from '../../../verifier/sight.ts';
import { flownImages } from '../../carry-over/flown-images.ts';
import { onBoardOf } from '../../carry-over/on-board.ts';
import type { Rival } from '../report.ts';
import { type ScheduleAtTime, stateOf } from '../schedule-at-time.ts';
import type { Workday } from './room.ts';

/** A time that a satellite has given away. Without a rival, it is the last observation before the mission. */
export interface Booking extends Slot {
  rival?: Rival;
}

/** One of the schedule's observations, as its satellite and its order see it. */
export interface BookedImage extends Booking, FixedImage {
  observation: ObservationInput;
  rival: Rival;
  /** It is deleted on board, or comes down after its order's `deliverBy`. */
  isLost: boolean;
}

/** One satellite, with all that the schedule asks of it. */
export interface BookedSatellite extends Workday<Booking> {
  satellite: Satellite;
  /** Where what is frozen leaves its battery too low, it can take nothing more until this time. */
  restsUntilMs: number;
  /** The same spacecraft with other limits. */
  changed(limits: Partial<CraftFields>): Spacecraft;
  /** All in which it could send images down, whether or not it has the antenna. */
  contacts: readonly Contact[];
}

/** A schedule, laid out on the spacecraft that fly it. */
export interface Bookings extends ScheduleAtTime {
  /** The observations of each target that has any, in order of time. */
  images: ReadonlyMap<number, BookedImage[]>;
  /** The first call of either of these works out the real spacecraft's orbits, contacts and eclipses. */
  fleet(): BookedSatellite[];
  cameraOf(satellite: number): Camera | undefined;
  orbitOf(satellite: number, target: Target, startMs: number): number;
  propagatorOf(satellite: number): PoseAt;
}

function once<Value>(make: () => Value): () => Value {
  let made: Value | undefined;
  return () => (made ??= make());
}

type Orbits = Pick<Bookings, 'orbitOf' | 'propagatorOf'>;

function orbitsOf({ mission }: ScheduleAtTime): Orbits {
  const propagators = mission.satellites.map((satellite) => once(() => createPropagator(satellite)));
  const nodes = propagators.map((propagator) => once(() => ascendingNodes(propagator(), mission)));
  return {
    propagatorOf: (at) => propagators[at](),
    orbitOf(at, target, startMs) {
      const flight = { satellite: mission.satellites[at], poseAt: propagators[at](), nodes: nodes[at]() };
      return chargedOrbit(mission, flight, target, startMs);
    },
  };
}

/** The schedule's observations. What a schedule from elsewhere leaves unsaid is worked out. */
function imagesOf(scheduleNow: ScheduleAtTime, { orbitOf, propagatorOf }: Orbits): BookedImage[] {
  const { mission, schedule } = scheduleNow;
  const satellites = new Map(mission.satellites.map(({ id }, at) => [id, at]));
  const targets = new Map(mission.targets.map(({ id }, at) => [id, at]));

  function geometryOf(observation: ObservationInput, at: number, target: Target | undefined) {
    if (isComplete(observation)) return { ...observation, endMs: Date.parse(observation.end) };
    if (!target || at < 0) return undefined;
    const [satellite, poseAt, startMs] = [mission.satellites[at], propagatorOf(at), Date.parse(observation.start)];
    const aim = observation.aim ?? usualAim(satellite, target, poseAt, startMs);
    return {
      ...attitudeTo(poseAt(startMs), siteAt(aim.from)),
      aim,
      orbit: orbitOf(at, target, startMs),
      endMs: startMs + imagingMs(satellite, target, aim),
      expectedProfit: target.profit * (target.clearProbability ?? mission.planning.clearProbability),
    };
  }

  return schedule.observations.flatMap((observation): BookedImage[] => {
    const [satellite = -1, target = -1] = [satellites.get(observation.satellite), targets.get(observation.target)];
    const geometry = geometryOf(observation, satellite, mission.targets[target]);
    if (!geometry) return [];
    const { orbit, endMs, rollDeg, pitchDeg, aim, expectedProfit } = geometry;
    const { tier, deliverBy } = mission.targets[target] ?? {};
    const state = stateOf(scheduleNow, observation);
    const isLate = !isDelivered({ ...observation, end: formatTime(endMs) }, deliverBy);
    return [
      {
        ...{ satellite, target, opportunity: -1, orbit, startMs: Date.parse(observation.start), endMs },
        ...{ rollDeg, pitchDeg, aim, dueMs: isLate ? undefined : deliverBy, isFixed: true },
        isLock: state === 'locked',
        isLost: isLate,
        ...scheduleNow.proofOf(observation),
        observation,
        rival: { target: observation.target, start: observation.start, expectedProfit, state, ...(tier && { tier }) },
      },
    ];
  });
}

/** What earlier periods flew for the orders that are still under way. It holds none of this mission's time. */
function earlierImagesOf({ mission, proofOf }: ScheduleAtTime): BookedImage[] {
  return flownImages(mission, mission.earlierObservations ?? [], []).map((image) => {
    const { observation } = image;
    const rival = { target: observation.target, start: observation.start, expectedProfit: 0, state: 'flown' as const };
    return { ...image, ...proofOf(observation), rollDeg: 0, pitchDeg: 0, isFixed: true, isLost: false, rival };
  });
}

/** A caller that has the mission's problem at hand saves the work on its orbits. */
export function bookingsOf(scheduleNow: ScheduleAtTime, known?: Problem): Bookings {
  const { mission, schedule } = scheduleNow;
  const orbits = orbitsOf(scheduleNow);
  const all = imagesOf(scheduleNow, orbits);
  const problem = once(() => known ?? buildProblem(mission, []));
  const cameras = once(() => cameraFinder(mission, problem()));

  function fleet(): BookedSatellite[] {
    const frozenUntilMs = mission.satellites.map(({ id }) => scheduleNow.frozenUntilMs.get(id) as number);
    const fixtures = all
      .filter(({ satellite, startMs }) => startMs < frozenUntilMs[satellite])
      .map((slot) => ({
        slot,
        observation: slot.observation,
        isWasted: !!slot.observation.deletedAt || (slot.target >= 0 && orderAt(mission, slot.target).isWasted(slot)),
      }));
    const onBoard = onBoardOf(mission, problem(), schedule, fixtures, frozenUntilMs);
    const shotsOf = bySatellite(all);
    return mission.satellites.map((satellite, at): BookedSatellite => {
      const [own, last] = [onBoard[at], satellite.lastObservation];
      const ready = own && readySpacecraft(own, own.antennas);
      const shots: Booking[] = shotsOf.get(at) ?? [];
      if (last)
        shots.push({
          ...last,
          startMs: last.endMs,
          satellite: at,
          target: -1,
          opportunity: -1,
          orbit: -1,
          isFixed: true,
        });
      return {
        satellite,
        spacecraft: ready?.spacecraft ?? paperSpacecraft(satellite),
        changed(limits) {
          if (!ready) return paperSpacecraft({ ...satellite, ...limits });
          const { flight, pointer, conditions } = ready.spacecraft;
          return new RealSpacecraft({ ...flight, craft: { ...flight.craft, ...limits } }, pointer, conditions, []);
        },
        contacts: own?.flight.contacts ?? [],
        shots: shots.sort((a, b) => a.startMs - b.startMs),
        longestTurnMs: longestTurnMs(satellite),
        restsUntilMs: ready && own && ready.openMs > own.openMs ? ready.openMs : -Infinity,
      };
    });
  }

  return {
    ...scheduleNow,
    ...orbits,
    images: slotsByTarget([...earlierImagesOf(scheduleNow), ...all.filter(({ target }) => target >= 0)]),
    fleet: once(fleet),
    cameraOf: (satellite) => cameras()(satellite),
  };
}
