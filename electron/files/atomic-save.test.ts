import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { writeStaged } from './atomic-save';
import { Job } from './job';
import { saveAtomically } from './save-file';

let folder;
let file;

beforeEach(() => {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rowhouse-'));
  file = path.join(folder, 'data.csv');
  fs.writeFileSync(file, 'old', { mode: 0o640 });
});
afterEach(() => fs.rmSync(folder, { recursive: true }));

function save(target, afterChunk = () => undefined) {
  return saveAtomically([{ path: target }], ([staging]) =>
    writeStaged(staging, [Buffer.from('ne'), Buffer.from('w')], afterChunk),
  );
}

function expectUntouched() {
  expect([fs.readdirSync(folder), fs.readFileSync(file, 'utf8')]).toEqual([['data.csv'], 'old']);
}

test.skipIf(process.platform === 'win32')('follows a symbolic link, and keeps permissions', async () => {
  const link = path.join(folder, 'link.csv');
  fs.symlinkSync('data.csv', link);
  await save(link);
  expect([fs.lstatSync(link).isSymbolicLink(), fs.readFileSync(file, 'utf8'), fs.statSync(file).mode & 0o777]).toEqual([
    true,
    'new',
    0o640,
  ]);
});

test.each([
  ['ENOSPC', /disk is full/],
  ['EROFS', /read-only/],
  ['EACCES', /permission/],
])('leaves the old file whole at %s', async (code, message) => {
  const fail = () => {
    throw Object.assign(new Error(code), { code, errno: -1, syscall: 'write' });
  };
  await expect(save(file, fail)).rejects.toThrow(message);
  expectUntouched();
});

test('leaves the old file whole when cancelled', async () => {
  const job = new Job();
  job.cancel();
  await expect(save(file, () => job.step(0.5))).rejects.toThrow(/cancel/i);
  expectUntouched();
});

test('does not replace a file that is marked read-only', async () => {
  fs.chmodSync(file, 0o444);
  await expect(save(file)).rejects.toThrow(/read-only/);
  expectUntouched();
});
