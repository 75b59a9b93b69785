import path from 'node:path';
import { expect, test } from 'vitest';
import { HAS_PUBLIC, PUBLIC } from '../testing/reference';
import { Skip } from './cases';
import { trialsAt } from './suites';

async function outcomes(folder) {
  const tally = { passed: 0, skipped: 0, failed: [] };
  for (const trial of trialsAt(folder)) {
    try {
      await trial.run();
      tally.passed++;
    } catch (error) {
      if (error instanceof Skip) tally.skipped++;
      else tally.failed.push(`${trial.name}: ${error.message}`);
    }
  }
  return tally;
}

test.each([
  ['cases', 988, 1],
  ['recorded', 1550, 0],
  ['matrix', 517, 0],
  ['xml', 37, 0],
])("gives System.Data's answers in %s", async (folder, passed, skipped) => {
  expect(await outcomes(path.join(import.meta.dirname, folder))).toEqual({ passed, skipped, failed: [] });
});

test.skipIf(!HAS_PUBLIC)('reads the public XML files as System.Data does', async () => {
  expect(await outcomes(path.join(PUBLIC, 'xml'))).toEqual({ passed: 8, skipped: 0, failed: [] });
});
