// Runs the synthesised bundles on a mission's real frames, and prints the figures of docs/deploy.md.
// Usage: npm run bench:service -- SHARED_FOLDER [MISSION…]
import { loadavg } from 'node:os';
import { join } from 'node:path';
import { median, sum } from 'simple-statistics';
import { FUNCTION_NAMES, FUNCTIONS } from '../../infra/functions.ts';
import { loadMission } from '../../shared/mission/read-mission.ts';
import { measureConsole } from './console.ts';
import { consoleCost, customersCost, idleCost, lambdaMs, monthlyCost } from './cost.ts';
import { CUSTOMERS_ORDERS, measureFollowing, measureTick } from './following.ts';
import { cpuToSchedule, type Measured, measure } from './measure.ts';
import { measureDay, withStack } from './stack.ts';

/** Every frame of the paper's day, since most have nothing to decide; of the others, where all do, the first few. */
const CASES: Record<string, { frames: string; count: number; options?: object }> = {
  'paper-200': { frames: 'philippine-sea', count: 24 },
  world: { frames: 'world', count: 3 },
  'world-large': { frames: 'world', count: 1, options: { memory: 6144 } },
};

const [shared, ...chosen] = process.argv.slice(2);
if (!shared || chosen.some((name) => !CASES[name])) {
  console.error(`Usage: npm run bench:service -- SHARED_FOLDER [${Object.keys(CASES).join(' ')}]`);
  process.exit(2);
}

async function runCase(name: string) {
  const mission = await loadMission(join(shared, 'missions', `${name}.json`));
  return withStack(CASES[name].options, async (aws) => {
    const check = { daily: await measure(aws, () => aws.lambdas.daily.invoke({})), orders: await measureTick(aws) };
    const { plan, frames } = await measureDay(
      aws,
      mission,
      join(shared, 'frames', CASES[name].frames),
      CASES[name].count,
    );
    console.error(`${name}: the console`);
    const { view, polls } = await measureConsole(aws, name, mission.targets[0].id);
    const source = await measure(aws, () => aws.lambdas.source.invoke({ Records: [] }));
    const { none, first, usual } = await measureFollowing(aws, mission);
    const invocations = [check.daily, plan, ...frames, view, source, first].flatMap((each) => each.invocations);
    const day = { plan, frames, framesPerDay: 1440 / mission.clouds.cadenceMinutes, orders: none };
    const cost = {
      ...monthlyCost(day, check),
      customers: customersCost(day, usual),
      console: consoleCost({ view, polls }, day.framesPerDay),
    };
    return { name, plan, frames, view, invocations, cost, idle: idleCost(check), load: loadavg()[0] };
  });
}

function printTable(head: string[], rows: (string | number)[][]): void {
  console.log([head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |\n`).join(''));
}
const seconds = (timeMs: number): string => `${(timeMs / 1000).toFixed(1)} s`;
const dollars = (amount: number): string => `$${amount.toFixed(2)}`;

const results: Awaited<ReturnType<typeof runCase>>[] = [];
for (const name of chosen.length > 0 ? chosen : Object.keys(CASES)) results.push(await runCase(name));

function timesOf(runs: Measured[]): string[] {
  const revised = runs.filter(({ toScheduleMs }) => toScheduleMs !== undefined);
  const each = revised.map((run) => ({ wallMs: run.toScheduleMs ?? 0, ...cpuToSchedule(run) }));
  return [
    `${revised.length} of ${runs.length}`,
    ...(['wallMs', 'serialMs', 'parallelMs'] as const).map((key) => seconds(median(each.map((run) => run[key])))),
  ];
}
printTable(
  ['Mission', 'From', 'Revised', 'Wall time', 'CPU time', 'CPU time, parts side by side'],
  results.flatMap(({ name, plan, frames }) => [
    [`\`${name}\``, 'frame', ...timesOf(frames)],
    [`\`${name}\``, 'mission', ...timesOf([plan])],
  ]),
);

const overHalf: string[] = [];
printTable(
  ['Function', 'Limits', 'Cold start (CPU)', ...results.map(({ name }) => `\`${name}\``)],
  FUNCTION_NAMES.map((name) => {
    const { memoryMB, timeoutS } = FUNCTIONS[name];
    const own = results.map(({ invocations }) => invocations.filter((each) => each.name === name));
    const colds = own.flat().filter(({ coldMs }) => coldMs !== undefined);
    const cells = own.map((invocations, at) => {
      if (invocations.length === 0) return '–';
      const peakMB = Math.max(...invocations.map((each) => each.peakMB));
      const longestMs = Math.max(...invocations.map((each) => Math.max(each.wallMs, lambdaMs(each))));
      if (peakMB > invocations[0].memoryMB / 2 || longestMs > 500 * timeoutS)
        overHalf.push(`${name} on ${results[at].name}`);
      return `${Math.round(peakMB)} MB, ${seconds(longestMs)}`;
    });
    const cold = (key: 'coldMs' | 'coldCpuMs'): string =>
      (median(colds.map((each) => each[key] ?? 0)) / 1000).toFixed(2);
    return [
      `\`${name}\``,
      `${memoryMB} MB, ${timeoutS} s`,
      colds.length > 0 ? `${cold('coldMs')} s (${cold('coldCpuMs')})` : '–',
      ...cells,
    ];
  }),
);
printTable(
  [
    'Mission',
    'Runs',
    'Storage',
    'Alarms, metrics, image',
    'A month',
    'One operator at the console',
    `${CUSTOMERS_ORDERS} STAPI orders`,
  ],
  results.map(({ name, cost }) => [
    `\`${name}\``,
    ...[cost.runs, cost.storage, cost.missionInForce, cost.total, cost.console, cost.customers].map(dollars),
  ]),
);
printTable(
  ['Mission', "The console's view", 'Its largest answer'],
  results.map(({ name, view: { answerBytes } }) => [
    `\`${name}\``,
    ...[sum(answerBytes), Math.max(...answerBytes)].map((bytes) => `${(bytes / 1e6).toFixed(2)} MB`),
  ]),
);
console.log(
  `An idle stack: ${dollars(results[0].idle)} a month. Load average: ${results.map(({ load }) => load.toFixed(1)).join(', ')}.`,
);
if (overHalf.length > 0) {
  console.error(`Over half of a limit: ${overHalf.join('; ')}.`);
  process.exitCode = 1;
}
