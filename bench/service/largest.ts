// Takes a synthetic fleet through the synthesised workflow: one plan and one frame. It needs about 16 GB of memory.
// Usage: node bench/service/largest.ts SHARED_FOLDER [SATELLITES ORDERS]
import { join } from 'node:path';
import { FUNCTION_NAMES, FUNCTIONS } from '../../infra/functions.ts';
import { LIMITS } from '../../shared/service/missions/limits.ts';
import { readHead } from '../../shared/service/schedules/revisions.ts';
import { keysOf } from '../../shared/service/storage/keys.ts';
import { realFleet, resized } from '../scale/fleets.ts';
import { printTable } from '../support.ts';
import { lambdaMs, runCost, S3_BYTES_PER_MS } from './cost.ts';
import { cpuToSchedule, measure } from './measure.ts';
import { measureDay, withStack } from './stack.ts';

const [shared, satellites = LIMITS.satellites, orders = LIMITS.targets] = process.argv.slice(2);
const mission = await resized(await realFleet(shared), Number(satellites), Number(orders));
const seconds = (timeMs: number): string => `${(timeMs / 1000).toFixed(0)} s`;

await withStack({ memory: 10_240 }, async (aws) => {
  const { plan, frames } = await measureDay(aws, mission, join(shared, 'frames', 'world'), 1);
  const head = await readHead(aws.store, keysOf(mission.name));
  if (head?.schedule.revision !== 1) throw new Error('The frame made no revision.');
  printTable(
    `${satellites} synthetic satellites × ${orders} orders, with ${head.schedule.observations.length} observations`,
    ['From', 'CPU time', 'Along the longest path', 'Moved', 'Its assumed time, one after another', 'Cost'],
    Object.entries({ mission: plan, frame: frames[0] }).map(([from, run]) => {
      const { serialMs, parallelMs } = cpuToSchedule(run);
      const moved = [`${(run.movedBytes / 1e9).toFixed(1)} GB`, seconds(run.movedBytes / S3_BYTES_PER_MS)];
      return [from, seconds(serialMs), seconds(parallelMs), ...moved, `$${runCost(run).toFixed(3)}`];
    }),
  );

  const others = await measure(aws, async () => {
    await aws.lambdas.daily.invoke({});
    await aws.lambdas.orders.invoke({});
    const response = await fetch(`${aws.apiUrl}/missions/${mission.name}/schedule?limit=100`);
    if (!response.ok) throw new Error(`The API answered ${response.status}.`);
  });
  const invocations = [plan, ...frames, others].flatMap((run) => run.invocations);
  printTable(
    'Each function',
    ['Function', 'Limits', 'Most memory', 'Most CPU time'],
    FUNCTION_NAMES.flatMap((name) => {
      const own = invocations.filter((each) => each.name === name);
      if (own.length === 0) return [];
      const [peakMB, longestMs] = [Math.max(...own.map((each) => each.peakMB)), Math.max(...own.map(lambdaMs))];
      return [
        [name, `${own[0].memoryMB} MB, ${FUNCTIONS[name].timeoutS} s`, `${Math.round(peakMB)} MB`, seconds(longestMs)],
      ];
    }),
  );
});
