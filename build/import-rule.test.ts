import path from 'node:path';
import { expect, test } from 'vitest';
import { faultOfImport } from './import-rule.js';

test.each([
  ['shared/model/a.ts', '../values/b', true],
  ['shared/values/a.ts', '../model/b', false],
  ['shared/formats/a.ts', 'node:fs', false],
  ['shared/model/a.ts', '../../electron/files/b', false],
  ['renderer/grid/a.ts', '../../shared/protocol', true],
  ['renderer/grid/a.ts', '../../electron/main/b', false],
  ['electron/cli/a.ts', 'electron', false],
  ['electron/main/a.ts', '../document/b', false],
])('%s importing %s is allowed: %s', (file, source, isAllowed) => {
  expect(faultOfImport(path.resolve(file), source) === undefined).toBe(isAllowed);
});
