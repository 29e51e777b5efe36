import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseMission, plan } from '../../shared/index.ts';
import { createEphemeris } from '../../shared/orbit/ephemeris.ts';
import { createPropagator } from '../../shared/orbit/propagator.ts';
import { prepare } from '../../shared/pipeline/mission-geometry.ts';
import { beginPlan, finishPlan } from '../../shared/pipeline/plan/plan.ts';
import { upperBound } from '../../shared/planning/bound/bound.ts';
import { graphOf } from '../../shared/planning/bound/graph.ts';
import { LeastTurns } from '../../shared/planning/bound/least-turns.ts';
import { passesOf, tickFor } from '../../shared/planning/bound/passes.ts';
import { Paths } from '../../shared/planning/bound/paths.ts';
import { lengthsOf, quickestTurnMs } from '../../shared/planning/bound/turn-times.ts';
import { createRandom } from '../../shared/planning/random.ts';
import { aimedSlot, slotOf } from '../../shared/planning/timeline.ts';
import { paperSpacecraft } from '../../shared/spacecraft/paper.ts';
import { Pointer } from '../../shared/spacecraft/real.ts';
import { canFollow } from '../../shared/spacecraft/spacecraft.ts';
import { anyFleetFile } from '../support/fleets.ts';
import { anyMissionFile, missionFile, SATELLITES, scatteredTargets, smallMission } from '../support/missions.ts';
import { exhaustiveBest } from './exhaustive.ts';

const AMPLE = { memoryMB: 1e6, energyJ: 1e8 };
const CLEAR = { clearProbability: 1 };
const SENSOR = { swathKm: 15, gsdM: 1 };
/** Too little to pay for counting turns. */
const LINEAR = { effort: 0.1 };

const crowdedTargets = (count, seed, times, across = 2) =>
  scatteredTargets(count, seed).map((target) => ({
    ...target,
    lat: 46 + (target.lat - 46) / times,
    lon: 12 + (target.lon - 12) / across,
  }));

async function boundOf(mission, settings) {
  const profits = mission.targets.map(({ profit }) => profit);
  return upperBound(mission, (await prepare(mission)).problem, profits, settings);
}

/** Satellites that gain most by going round a turn: through a steep table, or by letting a scan carry the camera. */
const STEEP = [
  { upToDeg: 6, seconds: 0.5 },
  { upToDeg: 7, seconds: 60 },
];
const DETOURING = [
  { settling: STEEP },
  { settling: STEEP, sensor: SENSOR },
  { rollRateDegS: 0.3, pitchRateDegS: 0.2, settling: [{ upToDeg: 1, seconds: 0 }], sensor: SENSOR },
  { slew: { maxRateDegS: 3, accelDegS2: 0.02 }, sensor: SENSOR },
  { slew: { maxRateDegS: 3, accelDegS2: 0.02 }, sensor: { ...SENSOR, scanKmS: 25 } },
  { slew: [0, 4, 8].map((deg) => ({ deg, seconds: 1 + deg ** 3 / 10 })) },
];
const anyDetouringFile = fc
  .tuple(fc.nat(1000), fc.constantFrom(...DETOURING), fc.constantFrom(0.4, 3, 12))
  .map(([seed, craft, durationS]) =>
    missionFile({
      satellites: [{ ...SATELLITES[0], ...craft }],
      targets: crowdedTargets(16, seed, 6, 4).map((target) => ({ ...target, durationS })),
    }),
  );

function turnsOf(mission, pass) {
  const poseAt = createEphemeris(createPropagator(pass.satellite), pass);
  return new LeastTurns(pass.satellite, poseAt, pass, lengthsOf(mission));
}

function graphsOf(mission, problem, wantedMs) {
  return passesOf(mission, problem.opportunities).map((pass) => {
    const tickMs = tickFor(pass, wantedMs);
    return { pass, tickMs, graph: graphOf(mission, pass, turnsOf(mission, pass), tickMs, Infinity) };
  });
}

/** A random schedule of one pass by the planners' own rules, in which each start is within 1 ms of an infeasible one. */
function tightSchedule(problem, { windows, columns }, random) {
  const [{ satellite }] = windows;
  const flight = problem.flights[satellite];
  const spacecraft = flight ? new Pointer(flight) : paperSpacecraft(problem.crafts[satellite]);
  const slotAt = (window, startMs) => {
    const place = { opportunity: columns[window], startMs, endMs: startMs + windows[window].durationMs };
    return { window, ...(flight ? aimedSlot(problem, { ...windows[window], ...place }) : slotOf(problem, place)) };
  };
  function soonest(before, window) {
    const { earliestMs, latestMs } = windows[window];
    const fits = (startMs) => startMs <= latestMs && canFollow(spacecraft, before, slotAt(window, startMs));
    let startMs = Math.max(earliestMs, before.endMs);
    while (startMs <= latestMs && !fits(startMs)) startMs += 2048;
    if (startMs > latestMs) return [];
    for (let stepMs = 1024; stepMs >= 1; stepMs /= 2)
      if (startMs - stepMs >= earliestMs && fits(startMs - stepMs)) startMs -= stepMs;
    return [slotAt(window, startMs)];
  }
  const first = Math.floor(random() ** 2 * windows.length);
  const { earliestMs, latestMs } = windows[first];
  const slots = [slotAt(first, Math.round(earliestMs + random() * (latestMs - earliestMs)))];
  while (slots.length < 8) {
    const open = [...windows.keys()].filter((at) => slots.every(({ target }) => target !== windows[at].target));
    const [next] = open
      .filter(() => random() < 0.6)
      .flatMap((window) => soonest(slots.at(-1), window))
      .sort((a, b) => a.startMs - b.startMs);
    if (!next) break;
    slots.push(next);
  }
  return slots;
}

const nodesAt = ({ firstNode }, tick) =>
  Array.from({ length: firstNode[tick + 1] - firstNode[tick] }, (_, at) => firstNode[tick] + at);

function leadsTo(graph, from, to, toTick) {
  const arcs = graph.arcs.subarray(graph.firstArc[from], graph.endArc[from]);
  return graph.freeTick[from] <= toTick || arcs.some((node) => graph.window[node] === graph.window[to] && node <= to);
}

describe('the least time between two attitudes', () => {
  async function passOf(craft, durationS) {
    const targets = crowdedTargets(10, 1, 4).map((target) => ({ ...target, durationS }));
    const mission = await smallMission({ satellites: [{ ...SATELLITES[0], ...craft }], targets });
    const { problem } = await prepare(mission);
    const [pass] = passesOf(mission, problem.opportunities);
    const turns = turnsOf(mission, pass);
    const instant = (place, timeMs) => turns.sweep(place, timeMs, new Float64Array(2));
    const leastMs = (from, fromMs, to, toMs) => turns.leastMs(instant(from, fromMs), 0, instant(to, toMs), 0, 1);
    return { problem, pass, leastMs };
  }

  test("is a staring satellite's own turn, where no detour is quicker", async () => {
    const slew = { maxRateDegS: 2, accelDegS2: 0.3, settleS: 20 };
    const { problem, pass, leastMs } = await passOf({ sensor: SENSOR, slew }, 4);
    const pointer = new Pointer(problem.flights[0]);
    for (const [at, after] of pass.windows.slice(1).entries()) {
      const [{ aim, earliestMs }, startMs] = [pass.windows[at], (after.earliestMs + after.latestMs) / 2];
      const before = { aim, startMs: earliestMs, endMs: earliestMs + 4000 };
      const shortMs =
        pointer.turnMs(before, { ...after, startMs }) - leastMs(aim.to, before.endMs, after.aim.from, startMs);
      expect(shortMs).toBeGreaterThan(0);
      expect(shortMs).toBeLessThan(10);
    }
    expect(pass.windows.length).toBeGreaterThan(5);
  });

  test.each(DETOURING.slice(1))('is no more than an image that joins them takes: %j', async (craft) => {
    const { pass, leastMs } = await passOf(craft, 12);
    for (const { aim, earliestMs, latestMs, durationMs } of pass.windows) {
      const startMs = (earliestMs + latestMs) / 2;
      const detourMs = durationMs + 2 * quickestTurnMs(pass.satellite);
      expect(leastMs(aim.from, startMs, aim.to, startMs + durationMs)).toBeLessThanOrEqual(detourMs);
    }
  });
});

describe("a pass's graph", () => {
  test.each([
    ["the paper's satellites", anyMissionFile, 10],
    ['mixed fleets', anyFleetFile(['point']), 4],
    ['satellites that gain by a detour', anyDetouringFile, 16],
  ])('of %s has a way between any two observations of a feasible schedule', async (_, files, numRuns) => {
    let pairs = 0;
    const property = fc.asyncProperty(files, fc.constantFrom(500, 1400), fc.nat(), async (file, wantedMs, seed) => {
      const mission = await parseMission(file);
      const { problem } = await prepare(mission);
      const random = createRandom(seed);
      for (const { pass, tickMs, graph } of graphsOf(mission, problem, wantedMs))
        for (let trial = 0; trial < 4; trial++) {
          const steps = tightSchedule(problem, pass, random).map(({ window, startMs }) => {
            const tick = Math.floor((startMs - pass.startMs) / tickMs);
            return { tick, node: nodesAt(graph, tick).find((node) => graph.window[node] === window) };
          });
          const ways = steps.flatMap((to, at) =>
            steps.slice(0, at).map((from) => leadsTo(graph, from.node, to.node, to.tick)),
          );
          expect(ways).not.toContain(false);
          pairs += ways.length;
        }
    });
    await fc.assert(property, { numRuns, seed: 1, endOnFailure: true });
    expect(pairs).toBeGreaterThan(150);
  });

  test('has the longest path that a search of every way finds', async () => {
    const mission = await smallMission({ satellites: [SATELLITES[0]], targets: crowdedTargets(12, 1, 2) });
    const { problem } = await prepare(mission);
    const [{ graph }] = graphsOf(mission, problem, 2000);
    const ticks = Array.from({ length: graph.firstNode.length - 1 }, (_, tick) => tick);
    const nodes = ticks.flatMap((tick) => nodesAt(graph, tick).map((node) => ({ node, tick })));
    const [paths, random] = [new Paths(graph), createRandom(1)];
    for (let trial = 0; trial < 5; trial++) {
      const rewards = Float64Array.from(problem.opportunities, () => random() - 0.3);
      const earned = [];
      for (const { node, tick } of nodes) {
        const reward = rewards[graph.columns[graph.window[node]]];
        const before = earned.filter((_, from) => leadsTo(graph, from, node, tick));
        earned.push(reward > 0 ? reward + Math.max(0, ...before) : 0);
      }
      const visits = new Float64Array(rewards.length);
      const most = paths.longest(rewards, visits);
      expect(most).toBeCloseTo(Math.max(...earned), 9);
      expect(visits.reduce((sum, count, at) => sum + count * rewards[at], 0)).toBeCloseTo(most, 9);
    }
  });
});

describe('the upper bound', () => {
  test('is never below the exhaustive best, and counting turns brings it nearer', async () => {
    const crafts = [
      { maxPitchDeg: 14, ...AMPLE },
      { maxPitchDeg: 20, rollRateDegS: 0.6, pitchRateDegS: 0.6, ...AMPLE },
      { maxPitchDeg: 14, settling: STEEP, ...AMPLE },
      { maxPitchDeg: 16, rollRateDegS: 1, memoryMB: 3000, energyJ: 45_000 },
    ];
    const sums = { best: 0, linear: 0, turning: 0 };
    for (const [at, satelliteDefaults] of crafts.entries()) {
      const targets = crowdedTargets(6, 11 + at, 6);
      const mission = await smallMission({ targets, satellites: SATELLITES.slice(0, 1 + (at % 2)), satelliteDefaults });
      const profits = targets.map(({ profit }) => profit);
      const best = exhaustiveBest((await prepare(mission)).problem, profits);
      // With no schedule to go by, it never stops early.
      const turning = await boundOf(mission, { effort: 3 });
      expect(turning).toBeGreaterThanOrEqual(best);
      sums.best += best;
      sums.turning += turning;
      sums.linear += await boundOf(mission, LINEAR);
    }
    expect(sums.turning - sums.best).toBeLessThan(0.4 * (sums.linear - sums.best));
  });

  test('is never below a plan for a mixed fleet that has a lock and several kinds of order', async () => {
    const property = fc.asyncProperty(anyFleetFile(['point', 'point', 'point', 'stereo', 'repeat']), async (given) => {
      const file = { ...given, planning: CLEAR };
      const { expectedProfit, observations } = await plan(await parseMission(file), { effort: 0.05, threads: 1 });
      const locks = observations
        .slice(0, 1)
        .map(({ satellite, target, start, aim }) => ({ satellite, target, start, aim }));
      const geometry = await prepare(await parseMission({ ...file, locks }));
      const locked = await finishPlan(geometry, {}, beginPlan(geometry, {}));
      expect(locked.upperBound).toBeGreaterThanOrEqual(expectedProfit - 1e-5);
    });
    await fc.assert(property, { numRuns: 3, seed: 1, endOnFailure: true });
  });

  describe.each([
    ["the paper's satellite", {}],
    ['a real spacecraft', { sensor: SENSOR, slew: { maxRateDegS: 2, accelDegS2: 0.3, settleS: 3 } }],
  ])('where turns hold back %s', async (_, craft) => {
    const mission = await smallMission({
      targets: scatteredTargets(40),
      satellites: [{ ...SATELLITES[0], ...AMPLE, ...craft }],
      planning: CLEAR,
    });

    test('is close to the plan, and the same each time', async () => {
      const { expectedProfit, upperBound, gap } = await plan(mission, { effort: 0.5, threads: 1 });
      const settings = { knownWorth: expectedProfit, effort: 0.5 };
      expect(await boundOf(mission, settings)).toBeCloseTo(upperBound, 4);
      const finer = await boundOf(mission, { ...settings, effort: 2 });
      expect(gap).toBeLessThan(0.08);
      expect(finer).toBeGreaterThan(expectedProfit);
      expect(finer).toBeLessThan(1.04 * expectedProfit);
      expect(await boundOf(mission, LINEAR)).toBeGreaterThan(1.3 * expectedProfit);
    });

    test('is the sum over the targets in reach, if it has no time', async () => {
      const { ofTarget } = (await prepare(mission)).problem;
      const sum = mission.targets.reduce((total, { profit }, at) => total + (ofTarget[at].length > 0 ? profit : 0), 0);
      expect(await boundOf(mission, { deadlineMs: 0 })).toBe(sum);
    });
  });

  test('lets storage hold only whole images', async () => {
    const targets = crowdedTargets(6, 1, 1).map((target) => ({ ...target, profit: 1 }));
    const satellites = [{ ...SATELLITES[0], ...AMPLE, storage: { capacityMB: 2900 } }];
    expect(await boundOf(await smallMission({ targets, satellites }), LINEAR)).toBeCloseTo(2, 5);
  });
});
