import { defineConfig } from 'playwright/test';

export default defineConfig({
  testDir: 'e2e/window',
  outputDir: 'test-results',
  // The clipboard and the keyboard focus belong to the display, so windows must take turns.
  workers: 1,
  timeout: 60_000,
  expect: { timeout: 8_000 },
  forbidOnly: true,
  reporter: 'list',
});
