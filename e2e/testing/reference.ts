import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const ROOT = path.resolve(import.meta.dirname, '../..');
export const FIXTURES = path.join(ROOT, 'e2e/fixtures');

/** Material that is not part of the project: public data, and a program on the real System.Data. Tests of it skip without it. */
const REFERENCE = process.env.ROWHOUSE_REFERENCE ?? path.join(ROOT, '../shared');
const SYSTEM_DATA = path.join(REFERENCE, 'dotnet/system-data');

export const PUBLIC = path.join(REFERENCE, 'public');
export const HAS_PUBLIC = fs.existsSync(PUBLIC);
export const HAS_DOTNET = fs.existsSync(SYSTEM_DATA) && spawnSync('mono', ['--version']).status === 0;

/** What .NET makes of each file. */
export function dotnetDumps(files) {
  const { stdout } = spawnSync(SYSTEM_DATA, ['dump', ...files], { encoding: 'utf8', maxBuffer: 1 << 28 });
  return stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
}

export function dotnetDump(file) {
  return dotnetDumps([file])[0];
}

export function scratchFolder() {
  return fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'rowhouse-')));
}

/** Each place where two JSON values differ, as `[path, before, after]`. */
export function differences(before, after, at = '') {
  if (typeof before !== 'object' || typeof after !== 'object' || !before || !after)
    return before === after ? [] : [[at, before, after]];
  return [...new Set([...Object.keys(before), ...Object.keys(after)])].flatMap((key) =>
    differences(before[key], after[key], `${at}/${key}`),
  );
}
