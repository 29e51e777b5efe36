import { durationMs, fliesAsPaper, type Mission, type Satellite } from '../mission/mission.ts';
import type { CraftFields } from '../mission/schema.ts';
import { usualAim } from '../orbit/aim.ts';
import { createEphemeris, interpolatePoses } from '../orbit/ephemeris.ts';
import { type Attitude, attitudeTo } from '../orbit/look.ts';
import { createPropagator, type PoseAt } from '../orbit/propagator.ts';
import { siteAt } from '../orbit/site.ts';
import type { Window } from '../orbit/windows.ts';
import type { Opportunity } from '../orders/order.ts';
import { type Flight, flightOf } from '../spacecraft/flight.ts';
import { longestTransitionMs, transitionMs } from '../spacecraft/paper.ts';
import { allowedStarts, type Camera, createCamera } from '../spacecraft/sensor.ts';
import { type AttitudeCurves, type Curve, fitCurve, joinCurves, NO_CURVE, packCurves } from './attitude-curves.ts';

export type { Opportunity };

/** All that a planner knows of a mission's geometry: numbers. */
export interface Problem {
  crafts: readonly CraftFields[];
  targetCount: number;
  /** By satellite, then by the opening of their windows. Any that a schedule has added to a shortlist come last. */
  opportunities: readonly Opportunity[];
  /** One for each opportunity. A real spacecraft's is empty, since its attitude follows from its flight. */
  curves: AttitudeCurves;
  /** The opportunities of each target. */
  ofTarget: readonly (readonly number[])[];
  /** For each satellite; undefined for one of the paper's kind. */
  flights?: readonly (Flight | undefined)[];
  /** For each target. */
  deliverByMs?: readonly (number | undefined)[];
}

/** A decision: which opportunity is taken, and when. */
export interface Placement {
  opportunity: number;
  startMs: number;
}

const READY_STEP_MS = 50;

/** The time from which a satellite can have turned from its last observation before the mission. */
function readyMs(satellite: Satellite, opensMs: number, attitudeAt: (timeMs: number) => Attitude): number {
  const last = satellite.lastObservation;
  if (!last) return opensMs;
  const canStart = (timeMs: number): boolean =>
    last.endMs + transitionMs(satellite, last, attitudeAt(timeMs)) + READY_STEP_MS <= timeMs;
  let timeMs = Math.ceil(
    last.endMs + longestTransitionMs(satellite) + transitionMs(satellite, last, { rollDeg: 0, pitchDeg: 0 }),
  );
  while (timeMs > opensMs && canStart(timeMs - READY_STEP_MS)) timeMs -= READY_STEP_MS;
  return Math.max(opensMs, timeMs);
}

/** Makes a function that gives each real spacecraft's camera. */
export function cameraFinder(
  mission: Mission,
  { flights }: Pick<Problem, 'flights'>,
): (satellite: number) => Camera | undefined {
  const cameras: Camera[] = [];
  return (satellite) => {
    const flight = flights?.[satellite];
    if (flight)
      cameras[satellite] ??= createCamera(mission, mission.satellites[satellite], interpolatePoses(flight.poses));
    return cameras[satellite];
  };
}

/** A real spacecraft's opportunities in a point's window. */
function aimedOpportunities(mission: Mission, camera: Camera, window: Window): Opportunity[] {
  const { satellite, target: index, orbit, startMs, endMs } = window;
  const target = mission.targets[index];
  const lengthMs = durationMs(target);
  const earliestMs = Math.max(startMs, camera.satellite.lastObservation?.endMs ?? -Infinity);
  const among = { earliestMs, latestMs: endMs - lengthMs };
  const aim = usualAim(camera.satellite, target, camera.poseAt, (startMs + among.latestMs) / 2);
  return camera
    .startsFor(target, aim, lengthMs, among)
    .map((starts) => ({ satellite, target: index, orbit, ...starts, durationMs: lengthMs, aim }));
}

/** An area has no one aim, so its strips are left to its order. Each is charged to the orbit in which it starts. */
function areaOpportunities(mission: Mission, nodes: readonly number[], window: Window): Opportunity[] {
  const { satellite, target, startMs, endMs } = window;
  const craft = mission.satellites[satellite];
  const opensMs = [startMs, ...nodes.filter((nodeMs) => nodeMs > startMs && nodeMs <= endMs)];
  return opensMs.flatMap((fromMs, at) => {
    const earliestMs = Math.max(fromMs, craft.lastObservation?.endMs ?? -Infinity);
    const among = { earliestMs, latestMs: (opensMs[at + 1] ?? endMs + 1) - 1 };
    return allowedStarts(mission, craft, mission.targets[target], 0, among).map((starts) => ({
      satellite,
      target,
      orbit: window.orbit + at,
      ...starts,
      durationMs: 0,
    }));
  });
}

/** Some windows' share of a problem. Parts can be made apart from each other, and survive structured cloning. */
export type ProblemPart = Pick<Problem, 'opportunities' | 'curves' | 'flights'>;

/** The flights of the real spacecraft among some satellites, each at its satellite's index. */
export function flightsOf(
  mission: Mission,
  satellites: readonly number[] = [...mission.satellites.keys()],
): (Flight | undefined)[] {
  const wanted = new Set(satellites);
  return mission.satellites.map((craft, at) =>
    wanted.has(at) && !fliesAsPaper(craft) ? flightOf(mission, craft) : undefined,
  );
}

/** `flights` must hold those of the windows' satellites. */
export function problemPart(mission: Mission, windows: readonly Window[], flights: Problem['flights']): ProblemPart {
  const cameraOf = cameraFinder(mission, { flights });
  const opportunities: Opportunity[] = [];
  const curves: Curve[] = [];
  function add(opportunity: Opportunity, curve: Curve): void {
    opportunities.push(opportunity);
    curves.push(curve);
  }

  let ephemeris: { satellite: number; poseAt: PoseAt } | undefined;
  for (const window of windows) {
    const { satellite, target, orbit, startMs, endMs } = window;
    const camera = cameraOf(satellite);
    if (camera) {
      const own = mission.targets[target].geometry
        ? areaOpportunities(mission, flights?.[satellite]?.nodes ?? [], window)
        : aimedOpportunities(mission, camera, window);
      for (const opportunity of own) add(opportunity, NO_CURVE);
      continue;
    }
    const craft = mission.satellites[satellite];
    if (ephemeris?.satellite !== satellite)
      ephemeris = { satellite, poseAt: createEphemeris(createPropagator(craft), mission) };
    const { poseAt } = ephemeris;
    const site = siteAt(mission.targets[target]);
    const attitudeAt = (timeMs: number): Attitude => attitudeTo(poseAt(timeMs), site);
    const lengthMs = durationMs(mission.targets[target]);
    const among = { earliestMs: readyMs(craft, startMs, attitudeAt), latestMs: endMs - lengthMs };
    for (const { earliestMs, latestMs } of allowedStarts(mission, craft, mission.targets[target], lengthMs, among))
      add(
        { satellite, target, orbit, earliestMs, latestMs, durationMs: lengthMs },
        fitCurve(attitudeAt, earliestMs, latestMs),
      );
  }
  return { opportunities, curves: packCurves(curves), flights };
}

export function problemOf({ satellites, targets }: Mission, parts: readonly ProblemPart[]): Problem {
  const opportunities = ([] as Opportunity[]).concat(...parts.map((part) => part.opportunities));
  const ofTarget = targets.map((): number[] => []);
  for (let at = 0; at < opportunities.length; at++) ofTarget[opportunities[at].target].push(at);
  return {
    crafts: satellites,
    targetCount: targets.length,
    opportunities,
    curves: joinCurves(parts.map(({ curves }) => curves)),
    ofTarget,
    flights: satellites.map((_, at) => parts.find(({ flights }) => flights?.[at])?.flights?.[at]),
    deliverByMs: targets.map(({ deliverBy }) => deliverBy),
  };
}

export function buildProblem(mission: Mission, windows: readonly Window[]): Problem {
  return problemOf(mission, [problemPart(mission, windows, flightsOf(mission))]);
}
