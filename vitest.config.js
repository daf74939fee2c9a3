import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';
import { quickFiles, slowAmong } from './test/support/quick-files.js';

/** Slow files go first, so that no worker is left alone with one at the end. */
class SlowFirst extends BaseSequencer {
  async sort(files) {
    const slow = await slowAmong(files.map(({ moduleId }) => moduleId));
    return (await super.sort(files)).toSorted((a, b) => slow.has(b.moduleId) - slow.has(a.moduleId));
  }
}

export default defineConfig(async ({ mode }) => ({
  test: {
    include: mode === 'quick' ? await quickFiles() : ['test/**/*.test.ts'],
    sequence: { sequencer: SlowFirst },
    globalSetup: 'test/support/run-folder.js',
    maxWorkers: '100%',
    // A worker keeps its modules, Sass, esbuild and browsers from one file to the next, so a test undoes what it changes.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    // Vitest keeps what it has transformed on disk, which spares a short run most of its start.
    experimental: { fsModuleCache: true },
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
}));
