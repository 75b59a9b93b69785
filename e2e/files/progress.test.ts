import fs from 'node:fs';
import { expect, test } from 'vitest';
import { workspace } from '../testing/cli';
import { Job } from '../../electron/files/job';
import { overallProgress } from '../../electron/files/reading/overall-progress';
import { openFile } from '../../electron/files/reading/open-files';

test('the bar never falls, however many passes there are', () => {
  const shown = [0.5, 1, 0.1, 1, 0, 0.2].map(overallProgress());
  expect(shown).toEqual(shown.toSorted());
  expect(shown[0]).toBe(0.45);
  expect(shown.at(-1)).toBeLessThan(1);
});

test("a file's encoding is looked at once, and again when it has changed", async () => {
  const file = workspace({ 'a.csv': `Name,No\n${'Zoë,1\n'.repeat(600_000)}` }).at('a.csv');
  const opened = async () => {
    const steps = [];
    const { dataSet } = await openFile(file, {}, new Job((fraction) => steps.push(fraction)));
    return [dataSet.tables.get(0).rows.get(0).get(0), steps.includes(0), steps.filter((one) => one === 1).length];
  };
  expect(await opened()).toEqual(['Zoë', true, 1]);
  expect(await opened()).toEqual(['Zoë', false, 1]);
  fs.writeFileSync(file, 'Name,No\nJürgen,1\n', 'latin1');
  expect((await opened())[0]).toBe('Jürgen');
});
