import { defineConfig } from 'playwright/test';

export default defineConfig({
  workers: 1,
  timeout: 400_000,
  expect: { timeout: 15_000 },
  reporter: 'list',
  outputDir: '../../test-results',
});
