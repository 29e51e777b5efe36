import type { Aim } from '../../mission/coordinates.ts';
import { RealSpacecraft } from '../../spacecraft/real.ts';
import type { Spacecraft } from '../../spacecraft/spacecraft.ts';
import { longestTurnMs } from '../../spacecraft/turn-time.ts';
import type { Problem } from '../problem.ts';
import { FIXED, type SearchSpace, type Solution, type Tiers } from '../search/search-space.ts';
import type { Slot } from '../timeline.ts';
import type { Choice, Choices } from './choices.ts';
import { paperDataOf, realDataOf } from './columns.ts';
import type { FleetData } from './fleet.ts';
import { groundTableOf } from './ground-table.ts';

/** The way back from the search's nodes to observations. */
export interface Origins {
  opportunity: Int32Array;
  /** These are needed only for real spacecraft, whose observations need not be an opportunity's own. */
  target?: Int32Array;
  /** By node, where it is not the opportunity's. */
  aims?: Map<number, Aim>;
}

/** A problem as the search sees it. */
export interface Layout {
  space: SearchSpace;
  data: FleetData;
  /** The schedule in force. */
  solution: Solution;
  origins: Origins;
}

function fixedChoice(slot: Slot): Choice {
  const { satellite, target, orbit, aim, startMs, endMs } = slot;
  const range = { earliestMs: startMs, latestMs: startMs, durationMs: endMs - startMs, heldMs: startMs };
  const worthless = { claim: FIXED, family: FIXED, value: 0, attention: 0, tier: 0 };
  return { satellite, target, orbit, opportunity: -1, aim, ...range, ...worthless, fixed: slot };
}

/** Cuts a satellite's nodes, in order of their start, wherever no turn reaches across, nor an orbit if those are kept whole. */
function cutIntoLanes(nodes: readonly Choice[], longestMs: number, keepsOrbitsWhole: boolean): Choice[][] {
  const lanes: Choice[][] = [];
  const lastOfOrbit = new Map(keepsOrbitsWhole ? nodes.map((node, at) => [node.orbit, at]) : []);
  let [busyUntilMs, tiedUpTo] = [-Infinity, -1];
  for (const [at, node] of nodes.entries()) {
    if (node.earliestMs > busyUntilMs && at > tiedUpTo) lanes.push([]);
    lanes[lanes.length - 1].push(node);
    busyUntilMs = Math.max(busyUntilMs, node.latestMs + node.durationMs + longestMs);
    tiedUpTo = Math.max(tiedUpTo, lastOfOrbit.get(node.orbit) ?? -1);
  }
  return lanes;
}

const isOpen = (lane: readonly Choice[]): boolean => lane.some((node) => !node.fixed);

/** A real spacecraft's past is summed up in its conditions. Only its last observation and its last orbit still count. */
function stillCounting(nodes: readonly Choice[], { conditions }: RealSpacecraft): Choice[] {
  const isPast = ({ fixed }: Choice): boolean => fixed !== undefined && fixed.endMs <= conditions.timesMs[0];
  const last = nodes.findLast(isPast);
  const openOrbit = nodes.reduce((least, node) => (isPast(node) ? least : Math.min(least, node.orbit)), Infinity);
  return nodes.filter((node) => !isPast(node) || node === last || node.orbit >= openOrbit);
}

function lanesOf(problem: Problem, satellite: number, nodes: Choice[], spacecraft: Spacecraft): Choice[][] {
  nodes.sort((a, b) => a.earliestMs - b.earliestMs || a.opportunity - b.opportunity);
  const longestMs = longestTurnMs(problem.crafts[satellite]);
  if (!(spacecraft instanceof RealSpacecraft)) return cutIntoLanes(nodes, longestMs, true).filter(isOpen);
  return isOpen(nodes) ? cutIntoLanes(stillCounting(nodes, spacecraft), longestMs, false) : [];
}

function tiersOf(nodes: readonly Choice[]): Tiers | undefined {
  const counts = new Map<number, number>();
  for (const { tier, fixed } of nodes) if (!fixed) counts.set(tier, (counts.get(tier) ?? 0) + 1);
  if (counts.size < 2) return undefined;
  const rising = [...counts].sort((a, b) => a[0] - b[0]);
  const ranks = new Map(rising.map(([tier], rank) => [tier, rank]));
  return {
    ofNode: Int32Array.from(nodes, ({ tier, fixed }) => (fixed ? 0 : (ranks.get(tier) as number))),
    count: rising.length,
    annealed: rising.reduce((most, [, count], rank) => (count > rising[most][1] ? rank : most), 0),
  };
}

/** What only some kinds of order need. A space without them is searched that much faster. */
function bondsOf(nodes: readonly Choice[], { claimCount, cellCount }: Choices): Partial<SearchSpace> {
  const hasRings = nodes.some(({ partner }) => partner);
  if (!hasRings && cellCount === 0) return {};
  const family = new Int32Array(claimCount);
  for (const node of nodes) if (!node.fixed) family[node.claim] = node.family;
  const numbers = new Map(nodes.flatMap((node, at) => (node.partner ? [[node, at] as const] : [])));
  return {
    family,
    partner: hasRings
      ? Int32Array.from(nodes, ({ partner }, at) => (partner ? (numbers.get(partner) as number) : at))
      : undefined,
    ground: cellCount > 0 ? groundTableOf(nodes, cellCount) : undefined,
  };
}

function ownAims({ opportunities }: Problem, nodes: readonly Choice[]): Map<number, Aim> {
  const aims = new Map<number, Aim>();
  for (const [node, { aim, opportunity, fixed }] of nodes.entries())
    if (aim && !fixed && aim !== opportunities[opportunity]?.aim) aims.set(node, aim);
  return aims;
}

export function layOut(
  problem: Problem,
  fleet: readonly Spacecraft[],
  choices: Choices,
  fixed: readonly Slot[],
  shiftPenalty: number,
): Layout {
  const bySatellite = problem.crafts.map((): Choice[] => []);
  for (const choice of [...choices.all, ...fixed.map(fixedChoice)]) bySatellite[choice.satellite].push(choice);
  const lanes = bySatellite.flatMap((nodes, satellite) => lanesOf(problem, satellite, nodes, fleet[satellite]));
  const nodes = lanes.flat();
  const reals = fleet.map((spacecraft) => (spacecraft instanceof RealSpacecraft ? spacecraft : undefined));
  const [firstNode, tie] = [new Int32Array(lanes.length + 1), new Int32Array(lanes.length)];
  for (const [lane, { length, 0: first }] of lanes.entries()) {
    firstNode[lane + 1] = firstNode[lane] + length;
    tie[lane] = reals[first.satellite] && lanes[lane - 1]?.[0].satellite === first.satellite ? tie[lane - 1] : lane;
  }

  const column = <Numbers extends Int32Array | Float64Array | Uint8Array>(
    into: Numbers,
    of: (node: Choice) => number,
  ): Numbers => {
    for (let at = 0; at < nodes.length; at++) into[at] = of(nodes[at]);
    return into;
  };
  const whole = (of: (node: Choice) => number): Int32Array => column(new Int32Array(nodes.length), of);
  const numbers = (of: (node: Choice) => number): Float64Array => column(new Float64Array(nodes.length), of);
  const held = numbers((node) => node.heldMs);
  const hasReal = reals.some(Boolean);
  return {
    space: {
      firstNode,
      tie: hasReal ? tie : undefined,
      claim: whole((node) => node.claim),
      value: numbers((node) => node.value),
      earliest: numbers((node) => node.earliestMs),
      latest: numbers((node) => node.latestMs),
      duration: numbers((node) => node.durationMs),
      held,
      attention: column(new Uint8Array(nodes.length), (node) => node.attention),
      claimCount: choices.claimCount,
      shiftPenalty,
      tiers: tiersOf(nodes),
      ...bondsOf(nodes, choices),
    },
    data: {
      paper: reals.every(Boolean) ? undefined : paperDataOf(problem, nodes),
      real: hasReal ? realDataOf(problem, reals, nodes) : undefined,
    },
    solution: lanes.map((lane, index) =>
      lane
        .map((_, at) => firstNode[index] + at)
        .filter((node) => !Number.isNaN(held[node]))
        .sort((a, b) => held[a] - held[b]),
    ),
    origins: {
      opportunity: whole((node) => node.opportunity),
      ...(hasReal && { target: whole((node) => node.target), aims: ownAims(problem, nodes) }),
    },
  };
}
