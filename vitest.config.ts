import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{shared,electron,renderer,build,e2e}/**/*.test.ts'],
    // A zone far from UTC that has summer time, so that any use of the local clock shows.
    env: { TZ: 'America/St_Johns' },
    globalSetup: 'e2e/testing/build-first.ts',
    isolate: false,
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: '100%',
    testTimeout: 120_000,
  },
});
