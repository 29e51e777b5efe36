import { type Mission, tracksAim } from '../../mission/mission.ts';
import type { LeastTurns } from './least-turns.ts';
import type { Pass } from './passes.ts';
import { quickestTurnMs } from './turn-times.ts';

/**
 * The ways through a pass. Time is cut into ticks, and a node is an observation that starts anywhere in one tick of
 * one window. Any feasible schedule of the pass is a path, which may also wait: go on to a later node of a window.
 */
export interface Graph {
  /** The bound's column for each window. */
  columns: readonly number[];
  /** Nodes are in order of time. Tick t has those from `firstNode[t]` up to `firstNode[t + 1]`. */
  firstNode: Int32Array;
  window: Int32Array;
  /** The tick from which every node can follow this one. */
  freeTick: Int32Array;
  /** Before that, a node leads to those from `arcs[firstArc]` up to `arcs[endArc]`: the soonest of each other window. */
  firstArc: Int32Array;
  endArc: Int32Array;
  arcs: Int32Array;
}

/** A window, cut at the ticks. Its node k may start from `edgesMs[k]` to `edgesMs[k + 1]`, counted from the pass's start. */
interface Cut {
  target: number;
  durationMs: number;
  firstTick: number;
  edgesMs: Float64Array;
  nodes: Int32Array;
  /** The attitudes in which an observation that starts on each edge begins and ends. */
  entered: Float64Array;
  left: Float64Array;
}

function cutsOf({ targets }: Mission, pass: Pass, turns: LeastTurns, tickMs: number): Cut[] {
  return pass.windows.map(({ target, aim, earliestMs, latestMs, durationMs }) => {
    const [opensMs, closesMs] = [earliestMs - pass.startMs, latestMs - pass.startMs];
    const firstTick = Math.floor(opensMs / tickMs);
    const nodes = new Int32Array(Math.floor(closesMs / tickMs) - firstTick + 1);
    const edgesMs = new Float64Array(nodes.length + 1).map((_, at) =>
      Math.max(opensMs, Math.min(closesMs, (firstTick + at) * tickMs)),
    );
    const entered = turns.sweep(aim?.from ?? targets[target], pass.startMs, edgesMs);
    const left = tracksAim(pass.satellite)
      ? turns.sweep(aim?.to ?? targets[target], pass.startMs + durationMs, edgesMs)
      : entered;
    return { target, durationMs, firstTick, edgesMs, nodes, entered, left };
  });
}

/** Numbers the nodes of some cuts in order of time. */
function numberNodes(cuts: readonly Cut[], tickCount: number): Pick<Graph, 'firstNode' | 'window'> {
  const firstNode = new Int32Array(tickCount + 1);
  for (const { firstTick, nodes } of cuts) for (let k = 0; k < nodes.length; k++) firstNode[firstTick + k + 1]++;
  for (let tick = 0; tick < tickCount; tick++) firstNode[tick + 1] += firstNode[tick];
  const window = new Int32Array(firstNode[tickCount]);
  const next = firstNode.slice();
  for (const [at, { firstTick, nodes }] of cuts.entries())
    for (let k = 0; k < nodes.length; k++) {
      nodes[k] = next[firstTick + k]++;
      window[nodes[k]] = at;
    }
  return { firstNode, window };
}

/** Undefined if the deadline comes first. */
export function graphOf(
  mission: Mission,
  pass: Pass,
  turns: LeastTurns,
  tickMs: number,
  deadlineMs: number,
): Graph | undefined {
  const tickOf = (timeMs: number): number => Math.floor(timeMs / tickMs);

  /** The first of some nodes of a cut that can follow node k of another, or −1. Whole ranges are ruled out, or else halved. */
  function soonest(from: Cut, k: number, to: Cut, first: number, last: number): number {
    while (first <= last) {
      const readyMs = from.edgesMs[k] + from.durationMs + turns.leastMs(from.left, k, to.entered, first, last + 1);
      if (readyMs > to.edgesMs[last + 1]) return -1;
      const ready = tickOf(readyMs) - to.firstTick;
      if (ready > first) first = ready;
      else if (first === last) return first;
      else {
        const middle = (first + last) >> 1;
        const found = soonest(from, k, to, first, middle);
        if (found >= 0) return found;
        first = middle + 1;
      }
    }
    return -1;
  }

  const cuts = cutsOf(mission, pass, turns, tickMs);
  const { firstNode, window } = numberNodes(cuts, tickOf(pass.endMs - pass.startMs) + 1);
  const [freeTick, firstArc, endArc] = [0, 1, 2].map(() => new Int32Array(window.length));
  const quickestMs = quickestTurnMs(pass.satellite);

  /** Writes the arcs from one cut, and returns where they end. */
  function link(from: Cut, others: readonly Cut[], arcs: Int32Array, count: number): number {
    // A node can wait, so it reaches all that the later ones of its window do.
    const reached = Int32Array.from(others, ({ nodes }) => nodes.length);
    for (let k = from.nodes.length - 1; k >= 0; k--) {
      const node = from.nodes[k];
      const endMs = from.edgesMs[k] + from.durationMs;
      const soonTick = Math.max(from.firstTick + k + 1, tickOf(endMs + quickestMs));
      freeTick[node] = Math.max(soonTick, tickOf(endMs + pass.pauseMs));
      firstArc[node] = count;
      for (let at = 0; at < others.length; at++) {
        const to = others[at];
        const end = Math.min(to.nodes.length, freeTick[node] - to.firstTick);
        const found = soonest(from, k, to, Math.max(0, soonTick - to.firstTick), Math.min(reached[at], end) - 1);
        if (found >= 0) reached[at] = found;
        if (reached[at] < end) arcs[count++] = to.nodes[reached[at]];
      }
      endArc[node] = count;
    }
    return count;
  }

  let [arcs, count] = [new Int32Array(0), 0];
  let [near, opened]: [Cut[], number] = [[], 0];
  for (const from of cuts) {
    if (performance.now() > deadlineMs) return undefined;
    const lastTick = tickOf(from.edgesMs[from.nodes.length] + from.durationMs + pass.pauseMs);
    while (opened < cuts.length && cuts[opened].firstTick <= lastTick) near.push(cuts[opened++]);
    near = near.filter(({ firstTick, nodes }) => firstTick + nodes.length > from.firstTick);
    const others = near.filter(({ target, firstTick }) => target !== from.target && firstTick <= lastTick);
    const most = count + others.length * from.nodes.length;
    if (most > arcs.length) {
      const larger = new Int32Array(2 * most);
      larger.set(arcs);
      arcs = larger;
    }
    count = link(from, others, arcs, count);
  }
  return { columns: pass.columns, firstNode, window, freeTick, firstArc, endArc, arcs: arcs.slice(0, count) };
}
