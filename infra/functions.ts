import { SUBSCRIPTIONS_FOLDER } from '../functions/aws/subscriptions.ts';
import type { LayerName } from '../layers/layers.ts';

/** What one function is given. Each size is at least twice what the benchmark measures. */
export interface FunctionSpec {
  description: string;
  memoryMB: number;
  timeoutS: number;
  /** Whether it holds all of a mission's windows, and so takes its size from the option `memory`. */
  growsWithMission?: boolean;
  /** Whether it holds a mission or a schedule, and so needs more in a stack for the largest missions. */
  holdsMission?: boolean;
  /** Patterns of the keys that it may use in each way. */
  reads?: string[];
  writes?: string[];
  deletes?: string[];
  tags?: string[];
  /** Listing is also what makes S3 say "not found" rather than "forbidden" of a missing key. */
  lists?: boolean;
  startsRuns?: boolean;
  /** The library that it gets as a layer. */
  layer?: LayerName;
}

const ALL_OF_MISSION = 'missions/*';
const MISSION = 'missions/*/mission.json';
const STATUS = 'missions/*/status.json';
const UPLOADS = 'missions/*/frames/*';
const WEATHER_UPLOADS = 'missions/*/weather/*';
const REJECTED = 'missions/*/rejected/*';
const SCHEDULES = 'missions/*/schedules/*';
const VERSIONS = 'missions/*/versions/*';
const PERIODS = 'missions/*/periods/*';
const HISTORY = 'missions/*/_records/history/*';
const PROPOSALS = 'missions/*/_records/proposals/*';
const REPORTS = ['missions/*/_records/last-approval.json', 'missions/*/_records/uplinks.json'];
const [CLOUDS, CACHE, SCRATCH] = ['clouds/*', 'cache/*', 'scratch/*'];
const OUTCOMES = 'clouds/*/outcomes.json';
const [ORDERS, RECEIPTS, LEDGER] = ['orders/*', 'orders/*/receipts/*', 'orders/*/ledger.json'];
const SEARCHES = 'scratch/*/searches/*';
const SUBSCRIPTIONS = `${SUBSCRIPTIONS_FOLDER}*`;

/** A function has one whole core at this size. */
const ONE_CORE_MB = 1769;
/** The most that a new AWS account may give a function. */
export const LARGE_MB = 3008;

/** What the option `memory` has above this goes to each function that holds a mission. */
const PLANNERS_ALONE_MB = 6144;

/** A function's size, given the option `memory`. */
export function memoryOf({ memoryMB, growsWithMission, holdsMission }: FunctionSpec, plannerMB: number): number {
  if (growsWithMission) return plannerMB;
  return holdsMission ? Math.max(memoryMB, plannerMB - PLANNERS_ALONE_MB) : memoryMB;
}

export const FUNCTIONS = {
  dispatch: {
    description: 'Starts a run for each upload, and announces each revision',
    memoryMB: 512,
    timeoutS: 30,
    startsRuns: true,
  },
  source: {
    description: "Starts a run for each wanted file that NOAA's topics announce",
    memoryMB: 512,
    timeoutS: 60,
    reads: [MISSION, STATUS],
    lists: true,
    startsRuns: true,
  },
  daily: {
    description: 'Has each next period planned, follows sources, and notices missing frames',
    memoryMB: 512,
    timeoutS: 120,
    reads: [MISSION, STATUS, SCHEDULES, VERSIONS, SUBSCRIPTIONS],
    writes: [SUBSCRIPTIONS],
    deletes: [SUBSCRIPTIONS],
    lists: true,
    startsRuns: true,
  },
  ingest: {
    description: 'Turns a satellite file into a frame, and reads and fetches weather models',
    memoryMB: 2048,
    holdsMission: true,
    timeoutS: 300,
    reads: [ALL_OF_MISSION, CLOUDS],
    writes: [CLOUDS, REJECTED, HISTORY],
    deletes: [UPLOADS, WEATHER_UPLOADS],
    tags: [UPLOADS, WEATHER_UPLOADS, REJECTED],
    lists: true,
    layer: 'sharp',
  },
  decide: {
    description: 'Chooses the revision to make next',
    memoryMB: ONE_CORE_MB,
    holdsMission: true,
    timeoutS: 120,
    reads: [ALL_OF_MISSION, OUTCOMES, SCRATCH],
    writes: [VERSIONS, PERIODS, SCRATCH],
    lists: true,
  },
  windows: {
    description: "Shortlists a large fleet's passes, and finds and caches the windows of some satellites",
    memoryMB: ONE_CORE_MB,
    holdsMission: true,
    timeoutS: 300,
    reads: [VERSIONS, CACHE],
    writes: [CACHE],
    lists: true,
  },
  prepare: {
    description: "Builds the planners' context, and picks the tiles to forecast",
    memoryMB: LARGE_MB,
    growsWithMission: true,
    timeoutS: 600,
    reads: [SCHEDULES, VERSIONS, CLOUDS, CACHE, SCRATCH],
    writes: [OUTCOMES, CACHE, SCRATCH],
    lists: true,
    layer: 'sharp',
  },
  forecast: {
    description: 'Runs PredRNN on one tile',
    memoryMB: ONE_CORE_MB,
    timeoutS: 120,
    reads: [SCRATCH],
    writes: [SCRATCH],
  },
  profits: {
    description: 'Turns the forecast into what each target is worth, by optical flow if inference failed',
    memoryMB: ONE_CORE_MB,
    holdsMission: true,
    timeoutS: 300,
    reads: [VERSIONS, SCRATCH],
    writes: [SCRATCH],
  },
  plan: {
    description: "Makes a period's chance-constrained plan",
    memoryMB: LARGE_MB,
    growsWithMission: true,
    timeoutS: 900,
    reads: [VERSIONS, PERIODS, CACHE, SCRATCH],
    writes: [SCRATCH],
    lists: true,
    layer: 'highs',
  },
  replan: {
    description: 'Revises the schedule for the next horizon',
    memoryMB: LARGE_MB,
    growsWithMission: true,
    timeoutS: 900,
    reads: [SCHEDULES, VERSIONS, CACHE, SCRATCH],
    writes: [SCRATCH],
    lists: true,
  },
  search: {
    description: 'Solves one part of a large search',
    memoryMB: ONE_CORE_MB,
    timeoutS: 300,
    reads: [SCRATCH],
    writes: [SCRATCH],
  },
  publish: {
    description: 'Verifies a revision and puts it in force',
    memoryMB: ONE_CORE_MB,
    holdsMission: true,
    timeoutS: 300,
    reads: [MISSION, SCHEDULES, VERSIONS, PERIODS, PROPOSALS, ...REPORTS, HISTORY, SCRATCH],
    writes: [SCHEDULES, PROPOSALS, HISTORY, SCRATCH],
    lists: true,
  },
  report: {
    description: "Records a run's end in the mission's status",
    memoryMB: 512,
    timeoutS: 60,
    reads: [STATUS],
    writes: [STATUS],
    lists: true,
  },
  orders: {
    description: "Follows and announces the orders' statuses, and answers asynchronous searches",
    memoryMB: ONE_CORE_MB,
    holdsMission: true,
    timeoutS: 300,
    layer: 'sharp',
    reads: [ALL_OF_MISSION, ORDERS, CLOUDS, CACHE, SCRATCH],
    writes: [LEDGER, SEARCHES],
    lists: true,
  },
  api: {
    description: 'Answers the API',
    memoryMB: ONE_CORE_MB,
    holdsMission: true,
    timeoutS: 29,
    layer: 'sharp',
    reads: [ALL_OF_MISSION, ORDERS, CLOUDS, CACHE, SCRATCH],
    // A presigned upload is made with this function's rights.
    writes: [MISSION, RECEIPTS, SEARCHES, UPLOADS, WEATHER_UPLOADS, SCHEDULES, STATUS, ...REPORTS, HISTORY],
    lists: true,
  },
} satisfies Record<string, FunctionSpec>;

export type FunctionName = keyof typeof FUNCTIONS;
export const FUNCTION_NAMES = Object.keys(FUNCTIONS) as FunctionName[];
