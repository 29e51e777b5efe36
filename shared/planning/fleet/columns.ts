import type { Aim } from '../../mission/coordinates.ts';
import { ENTRY, EXIT, POINTING_SIZE, pointingOf } from '../../spacecraft/pointing.ts';
import { dueOf, type RealSpacecraft } from '../../spacecraft/real.ts';
import { Turns } from '../../spacecraft/turns.ts';
import { type Curve, curveAt, fitCurve, NO_CURVE, packCurves } from '../attitude-curves.ts';
import type { Problem } from '../problem.ts';
import type { Choice } from './choices.ts';
import type { PaperData } from './paper/data.ts';
import { ACROSS_SIZE, type RealData, realCraftOf } from './real/data.ts';

const ACROSS_SAMPLES = 3;
/** Covers what the angle does between samples, and the drift of the orbit's plane during a turn. */
const ACROSS_DOUBT_DEG = 0.15;

export function paperDataOf(problem: Problem, nodes: readonly Choice[]): PaperData {
  const orbitsEach = 1 + nodes.reduce((most, { orbit }) => Math.max(most, orbit), 0);
  function curveOf({ fixed: slot, opportunity, satellite }: Choice): Curve {
    if (problem.flights?.[satellite]) return NO_CURVE;
    return slot ? fitCurve(() => slot, slot.startMs, slot.startMs) : curveAt(problem.curves, opportunity);
  }
  return {
    crafts: problem.crafts,
    satellite: new Int32Array(nodes.length).map((_, at) => nodes[at].satellite),
    orbit: new Int32Array(nodes.length).map((_, at) => nodes[at].satellite * orbitsEach + nodes[at].orbit),
    curves: packCurves(nodes.map(curveOf)),
  };
}

export function realDataOf(
  problem: Problem,
  fleet: readonly (RealSpacecraft | undefined)[],
  nodes: readonly Choice[],
): RealData {
  const data: RealData = {
    crafts: fleet.map((own) => own && realCraftOf(own)),
    satellite: Int32Array.from(nodes, ({ satellite }) => satellite),
    orbit: Int32Array.from(nodes, ({ orbit }) => orbit),
    pointings: new Float64Array(POINTING_SIZE * nodes.length),
    acrossDeg: new Float32Array(ACROSS_SIZE * nodes.length),
    dueMs: new Float64Array(nodes.length),
  };
  const turns = fleet.map((own) => own && new Turns(own.flight));
  for (const [
    node,
    { satellite, target, aim, fixed, partner, ground, earliestMs, latestMs, durationMs },
  ] of nodes.entries()) {
    const spacecraft = fleet[satellite];
    if (!spacecraft) continue;
    const at = POINTING_SIZE * node;
    if (fixed) data.pointings.set(spacecraft.pointer.pointingOf(fixed), at);
    // Sets and strips share their aims. A point's is its own, and to remember a million of those costs more than it saves.
    else if (partner || ground) data.pointings.set(spacecraft.pointer.pointingAlong(aim as Aim), at);
    else data.pointings.set(pointingOf(aim as Aim), at);
    data.dueMs[node] = dueOf(spacecraft.flight, fixed ? fixed.dueMs : problem.deliverByMs?.[target]);
    for (const [side, end] of [ENTRY, EXIT].entries()) {
      let [leastDeg, mostDeg] = [Infinity, -Infinity];
      for (let sample = 0; sample < ACROSS_SAMPLES; sample++) {
        const startMs = earliestMs + ((latestMs - earliestMs) * sample) / (ACROSS_SAMPLES - 1);
        const acrossDeg = (turns[satellite] as Turns).acrossDeg(data.pointings, at, startMs, durationMs, end);
        [leastDeg, mostDeg] = [Math.min(leastDeg, acrossDeg), Math.max(mostDeg, acrossDeg)];
      }
      // Of an observation from before the orbit's table, nothing is known.
      const isKnown = earliestMs >= spacecraft.flight.poses.startMs;
      data.acrossDeg[ACROSS_SIZE * node + 2 * side] = isKnown ? leastDeg - ACROSS_DOUBT_DEG : -90;
      data.acrossDeg[ACROSS_SIZE * node + 2 * side + 1] = isKnown ? mostDeg + ACROSS_DOUBT_DEG : 90;
    }
  }
  return data;
}
