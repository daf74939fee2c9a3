import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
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
});
