// Runs one case, and prints its figures with its processor time and its peak memory.
import { timed } from '../support.ts';
import { CASES } from './cases.ts';

const [dataDir, name, size] = process.argv.slice(2);
const { result, cpuSeconds } = await timed(() => CASES[name as keyof typeof CASES](dataDir, Number(size)));
console.log(JSON.stringify({ ...result, cpuSeconds, peakMB: process.resourceUsage().maxRSS / 1024 }));
