import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // These need the registry: `npm run test:package`.
    exclude: ['test/package/**'],
    setupFiles: ['test/support/setup.ts'],
    isolate: false,
    maxWorkers: '100%',
    // Only a guard against hangs: speed is measured by the benchmarks.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
