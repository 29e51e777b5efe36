import { groupBy } from '../mission/groups.ts';
import type { Mission } from '../mission/mission.ts';
import {
  isComplete,
  isSettled,
  type ObservationInput,
  parseSchedule,
  type ScheduleInput,
} from '../mission/schedule.ts';
import { ascendingNodes } from '../orbit/nodes.ts';
import { createPropagator } from '../orbit/propagator.ts';
import type { Flight } from './flight.ts';
import { checkObservation, checkSettled } from './observation.ts';
import { checkBattery } from './on-board/battery.ts';
import { checkDownlinks, checkSilenceWhileImaging } from './on-board/downlinks.ts';
import { carriedImages, takenImages } from './on-board/images.ts';
import { checkStorage } from './on-board/storage.ts';
import { checkLocks, createTally } from './orders.ts';
import { checkSequence } from './sequence.ts';
import { reportTo, suggestion, type Verdict, type Violation } from './violation.ts';

export { groundedDuring, STATED_ANGLE_TOLERANCE_DEG } from './observation.ts';

/**
 * Checks a schedule against every rule of the model. It trusts only each observation's satellite, target, start and
 * aim, and shares nothing with the planners: no window, no curve, no constraint code. All else comes from the orbit afresh.
 */
export function verify(mission: Mission, given: ScheduleInput): Verdict {
  const schedule = parseSchedule(given, given.file);
  const { flights, sequences, violations, settled } = checkObservations(mission, schedule);
  const links = checkDownlinks(mission, flights, schedule.downlinks ?? [], violations);
  const carried = carriedImages(mission, flights, schedule.carriedImages ?? [], violations);
  const linksOf = groupBy(links, ({ flight }) => flight);
  for (const [flight, sequence] of sequences) {
    const own = linksOf.get(flight) ?? [];
    checkSilenceWhileImaging(flight, sequence, own);
    checkStorage(mission, flight, [...(carried.get(flight) ?? []), ...takenImages(mission, flight, sequence)], own);
    checkBattery(mission, flight, sequence, own);
  }
  return verdictOf(violations, settled);
}

/** Checks a part of a schedule, so it leaves out what only the whole can keep: storage, battery, downlinks and deliveries. */
export function verifyObservations(mission: Mission, given: ScheduleInput): Verdict {
  const { violations, settled } = checkObservations(mission, parseSchedule(given, given.file));
  return verdictOf(violations, settled);
}

function verdictOf(violations: Violation[], settled: number): Verdict {
  violations.sort((a, b) => a.observation - b.observation || (a.downlink ?? -1) - (b.downlink ?? -1));
  return { valid: violations.length === 0, violations, ...(settled > 0 && { settled }) };
}

function checkObservations(mission: Mission, { observations, settledBefore = {} }: ScheduleInput) {
  const targets = new Map(mission.targets.map((target) => [target.id, target]));
  const flights = new Map<string, Flight>();
  for (const satellite of mission.satellites) {
    const poseAt = createPropagator(satellite);
    const settledMs = Object.hasOwn(settledBefore, satellite.id) ? Date.parse(settledBefore[satellite.id]) : -Infinity;
    flights.set(satellite.id, { satellite, poseAt, nodes: ascendingNodes(poseAt, mission), settledMs, flown: [] });
  }
  const violations: Violation[] = [];
  const tally = createTally(mission);

  let settled = 0;
  for (const [index, observation] of observations.entries()) {
    const { satellite: satelliteId, target: targetId, start } = observation;
    const subject = { observation: index, satellite: satelliteId, target: targetId };
    const report = reportTo(violations, subject, `${satelliteId} on ${targetId} at ${start}`);
    const [flight, target] = [flights.get(satelliteId), targets.get(targetId)];
    const surplus = tally(observation, target);
    if (isSettled(observation, settledBefore) && isComplete(observation)) {
      settled++;
      flight?.flown.push(checkSettled(flight, observation, report));
      continue;
    }
    if (!flight)
      report(
        'unknown-satellite',
        `the mission has no such satellite.${suggestion(violations, satelliteId, flights.keys())}`,
      );
    if (!target)
      report('unknown-target', `the mission has no such target.${suggestion(violations, targetId, targets.keys())}`);
    if (target?.excluded) report('excluded', 'the target is excluded');
    if (surplus) report('repeated-target', surplus);
    const flown = flight && target && checkObservation(mission, flight, target, observation, report);
    if (flown) flight.flown.push(flown);
  }

  const sequences = new Map([...flights.values()].map((flight) => [flight, checkSequence(flight)]));
  const aimOf = (observation: ObservationInput) =>
    observation.aim ?? flights.get(observation.satellite)?.flown.find(({ stated }) => stated === observation)?.aim;
  checkLocks(mission, observations, aimOf, settledBefore, violations);
  return { flights, sequences, violations, settled };
}
