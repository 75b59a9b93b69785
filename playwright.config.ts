import { defineConfig } from 'playwright/test';

export default defineConfig({
  testDir: 'e2e/window',
  outputDir: 'test-results',
  // The clipboard and the keyboard focus belong to the display, so windows must take turns.
  workers: 1,
  // These only end a test that is stuck. None measures speed, so a busy machine must fit in.
  timeout: 180_000,
  expect: { timeout: 30_000 },
  forbidOnly: true,
  reporter: 'list',
});
