import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { hasTool } from './tools';

export const ROOT = path.resolve(import.meta.dirname, '../..');
export const FIXTURES = path.join(ROOT, 'e2e/fixtures');

/** Public data that is not part of the project. Tests of it are skipped without it. */
export const PUBLIC = path.join(process.env.ROWHOUSE_REFERENCE ?? path.join(ROOT, '../shared'), 'public');
export const HAS_PUBLIC = fs.existsSync(PUBLIC);

export const HAS_DOTNET = process.platform === 'linux' && process.arch === 'x64' && hasTool('mono');
export const WITHOUT_DOTNET = 'The reference program on System.Data needs Linux x64 and Mono.';

/** What .NET makes of each file. */
export function dotnetDumps(files) {
  const program = path.join(ROOT, 'e2e/dotnet/system-data');
  return execFileSync('bash', [program, 'dump', ...files], { encoding: 'utf8', maxBuffer: 1 << 28 })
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
