import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import { slowAmong, testFiles } from './test/support/test-files.js';

/** Slow files go first, so that no worker is left alone with one at the end. */
class SlowFirst extends BaseSequencer {
  async sort(files) {
    const slow = await slowAmong(files.map(({ moduleId }) => moduleId));
    return (await super.sort(files)).toSorted((a, b) => slow.has(b.moduleId) - slow.has(a.moduleId));
  }
}

const COMMON = {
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
      maxWorkers: '100%',
      projects: [
        // A worker keeps its modules, Sass, esbuild and browsers from one file to the next.
        { test: { ...COMMON, name: 'shared', include: others, isolate: false } },
        // A mock cannot reach a module that an earlier file has loaded.
        { test: { ...COMMON, name: 'isolated', include: mocking } },
      ],
    },
  };
});
