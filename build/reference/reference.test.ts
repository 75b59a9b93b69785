import { beforeAll, describe, expect, test } from 'vitest';
import { extractApi } from './extract-api';

describe('what is generated is up to date; `npm run reference` renews it', () => {
  let api;
  beforeAll(() => {
    api = extractApi();
  }, 300_000);

  test('the API report', async () => {
    await expect(api.report).toMatchFileSnapshot('rowhouse.api.md');
  });
});
