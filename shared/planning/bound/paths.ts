import type { Graph } from './graph.ts';

const NONE = -1;

/** Finds the most that a pass can earn, if a window pays at every visit. */
export class Paths {
  readonly #graph: Graph;
  /** For each node and then for each tick: the most that a path has earned before it, and that path's last node. */
  readonly #before: Float64Array;
  readonly #cameFrom: Int32Array;
  /** For each window: its reward, and the most that any path has brought to it so far. */
  readonly #rewards: Float64Array;
  readonly #brought: Float64Array;

  constructor(graph: Graph) {
    this.#graph = graph;
    this.#before = new Float64Array(graph.window.length + graph.firstNode.length);
    this.#cameFrom = new Int32Array(this.#before.length);
    this.#rewards = new Float64Array(graph.columns.length);
    this.#brought = new Float64Array(graph.columns.length);
  }

  /** Adds the best path's visits to `visits`. Both arrays are by column. */
  longest(rewardOfColumn: Float64Array, visits: Float64Array): number {
    const { columns, firstNode, window, freeTick, firstArc, endArc, arcs } = this.#graph;
    const [before, cameFrom, rewards, brought] = [this.#before, this.#cameFrom, this.#rewards, this.#brought];
    const [nodeCount, tickCount] = [window.length, firstNode.length - 1];
    cameFrom.fill(NONE);
    for (let at = 0; at < columns.length; at++) {
      rewards[at] = rewardOfColumn[columns[at]];
      // A schedule without some of its observations is still a path, so a window that pays nothing is shut.
      brought[at] = rewards[at] > 0 ? -1 : Infinity;
    }
    for (let node = 0; node < nodeCount; node++) before[node] = brought[window[node]];
    before.fill(0, nodeCount);
    let free = nodeCount;
    for (let tick = 0; tick <= tickCount; tick++) {
      if (before[nodeCount + tick] > before[free]) free = nodeCount + tick;
      if (tick === tickCount) break;
      for (let node = firstNode[tick]; node < firstNode[tick + 1]; node++) {
        const way = before[node] > before[free] ? node : free;
        const at = window[node];
        if (before[way] <= brought[at]) continue;
        brought[at] = before[way];
        cameFrom[node] = cameFrom[way];
        const earned = before[way] + rewards[at];
        const pause = nodeCount + Math.min(tickCount, freeTick[node]);
        if (earned > before[pause]) {
          before[pause] = earned;
          cameFrom[pause] = node;
        }
        const end = endArc[node];
        for (let arc = firstArc[node]; arc < end; arc++) {
          const next = arcs[arc];
          if (earned <= before[next]) continue;
          before[next] = earned;
          cameFrom[next] = node;
        }
      }
    }
    for (let node = cameFrom[free]; node !== NONE; node = cameFrom[node]) visits[columns[window[node]]]++;
    return before[free];
  }
}
