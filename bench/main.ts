// npm run bench -- [DATA_DIR] [NAME…]: prints Markdown tables of measured figures.
import { existsSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';

type Benchmark = () => Promise<{ run(dataDir: string): Promise<string> }>;

const daysAhead = () => import('./backtests/days-ahead.ts');
const sizes = () => import('./scale/run.ts');

const BENCHMARKS: Record<string, Benchmark> = {
  windows: () => import('./windows.ts'),
  rhra: () => import('./rhra.ts'),
  'clear-sky': () => import('./clear-sky.ts'),
  'cp-sat': () => import('./cp-sat.ts'),
  astroreason: () => import('./astroreason/suite.ts'),
  scale: async () => ({ run: (await sizes()).scale }),
  shortlist: async () => ({ run: (await sizes()).shortlist }),
  growth: async () => ({ run: (await sizes()).growth }),
  lists: () => import('./lists/run.ts'),
  forecast: () => import('./forecast/run.ts'),
  'forecast-time': async () => ({ run: (await import('./forecast/run.ts')).timeMethods }),
  guarantee: () => import('./guarantee.ts'),
  outlook: async () => ({ run: (await import('./outlook/run.ts')).outlook }),
  feasibility: async () => ({ run: (await import('./outlook/run.ts')).feasibility }),
  'true-profit': () => import('./backtests/true-profit.ts'),
  forecasters: () => import('./backtests/forecasters.ts'),
  spacecraft: () => import('./backtests/spacecraft.ts'),
  areas: async () => ({ run: (await import('./orders/run.ts')).islands }),
  'order-book': async () => ({ run: (await import('./orders/run.ts')).orderBook }),
  steadiness: () => import('./backtests/steadiness.ts'),
  edits: () => import('./service/edits.ts'),
  operations: () => import('./backtests/operations.ts'),
  'low-cloud': () => import('./backtests/low-cloud.ts'),
  'days-ahead': async () => ({ run: (await daysAhead()).europe }),
  'order-book-days': async () => ({ run: (await daysAhead()).orderBook }),
  retries: async () => ({ run: (await daysAhead()).retries }),
  console: () => import('./console/run.ts'),
};

const args = process.argv.slice(2);
const dataDir = args.length > 0 && !Object.hasOwn(BENCHMARKS, args[0]) ? (args.shift() as string) : '../shared';
if (!existsSync(join(dataDir, 'missions')) || !args.every((name) => Object.hasOwn(BENCHMARKS, name))) {
  console.error(
    `Usage: npm run bench -- DATA_DIR [NAME…]\nDATA_DIR holds missions/ and frames/. The names are ${Object.keys(BENCHMARKS).join(', ')}.`,
  );
  process.exit(2);
}

console.log(`${cpus().length} cores of ${cpus()[0].model}, Node ${process.versions.node}\n`);
for (const name of args.length > 0 ? args : Object.keys(BENCHMARKS)) {
  console.error(`Running ${name}…`);
  try {
    console.log(`${await (await BENCHMARKS[name]()).run(dataDir)}\n`);
  } catch (error) {
    console.error(`${name} could not run: ${(error as Error).message}\nThe peers need Python: see docs/benchmarks.md.`);
    process.exitCode = 1;
  }
}
