import { readdirSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

const files = readdirSync('test', { recursive: true, encoding: 'utf8' })
  .filter((name) => name.endsWith('.test.ts'))
  .map((name) => `test/${name.replaceAll('\\', '/')}`);

/** These synthesise the stack, follow a whole guide or shift, or kill runs. `npm run test:system` runs them. */
const SYSTEM = /^test\/(system\/|infra\/|docs\/examples|console\/(shift|live\.)|service\/faults)/;

/** Loading and warming up the planners costs more than most files' tests, so files share a process unless they alter it. */
function projectOf(file: string): string {
  if (SYSTEM.test(file)) return 'system';
  return /\bvi\.(mock|stub|spyOn)/.test(readFileSync(file, 'utf8')) ? 'alone' : 'together';
}

/** Vitest starts with the largest files, and this small one runs longest. Left to the end, it would keep one core idle. */
const LONGEST = 'test/docs/examples.test.ts';

class LongestFirst extends BaseSequencer {
  override async sort(specifications: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (moduleId.endsWith(LONGEST) ? 0 : 1);
    return (await super.sort(specifications)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  test: {
    projects: ['together', 'alone', 'system'].map((name) => ({
      extends: true,
      test: { name, isolate: name !== 'together', include: files.filter((file) => projectOf(file) === name) },
    })),
    sequence: { sequencer: LongestFirst },
    globalSetup: ['test/support/browser.ts'],
    // By default one core is left idle, and on two that is half of them.
    maxWorkers: Math.min(8, availableParallelism()),
    // A guard against hangs, not a measure of speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    env: {
      ORT_DISABLE_TELEMETRY: '1',
      AWS_EC2_METADATA_DISABLED: 'true',
      // Many tests start the command, and each start would strip the same types again.
      NODE_COMPILE_CACHE: fileURLToPath(new URL('node_modules/.cache/node', import.meta.url)),
    },
  },
});
