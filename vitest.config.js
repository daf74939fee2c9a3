import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import { slowAmong, testFiles } from './test/support/test-files.js';

/**
 * Slow files go first, so that no worker is left alone with one at the end. Only those that need a worker of their own
 * come before them: later, each would take the place of a worker that has everything loaded.
 */
class SlowFirst extends BaseSequencer {
  async sort(files) {
    const slow = await slowAmong(files.map(({ moduleId }) => moduleId));
    const rank = ({ project, moduleId }) => (project.config.isolate ? 0 : slow.has(moduleId) ? 1 : 2);
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

/**
 * Every core is busy with tests, so what V8 does on other threads is not free. Most code here runs too briefly to repay
 * an optimising compiler's best work, and the same functions are needed again and again.
 */
const V8_FLAGS = ['--single-threaded-gc', '--max-semi-space-size=64', '--no-flush-bytecode', '--no-turbo-inlining'];

const COMMON = {
  execArgv: V8_FLAGS,
  // esbuild and TypeScript are written in Go, and with this they collect their garbage less often.
  env: { GOGC: '400' },
  restoreMocks: true,
  unstubEnvs: true,
  // Vitest keeps what it has transformed on disk, which spares a short run most of its start.
  experimental: { fsModuleCache: true },
  testTimeout: 60_000,
  hookTimeout: 60_000,
};

export default defineConfig(async ({ mode }) => {
  const { mocking, others } = await testFiles({ onlyQuick: mode === 'quick' });
  return {
    test: {
      sequence: { sequencer: SlowFirst },
      globalSetup: 'test/support/run-folder.js',
      // A test often waits for a browser or a timer, and the extra worker uses that time.
      maxWorkers: availableParallelism() + 1,
      projects: [
        // A worker keeps its modules, Sass, esbuild and browsers from one file to the next.
        { test: { ...COMMON, name: 'shared', include: others, isolate: false } },
        // A mock cannot reach a module that an earlier file has loaded.
        { test: { ...COMMON, name: 'isolated', include: mocking } },
      ],
    },
  };
});
