import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { NO_FORM } from '../../../shared/formats/file-form';
import { hasTool } from '../../../e2e/testing/tools';
import { DataSet } from '../../../shared';
import { Job } from '../job';
import { saveAtomically, writeStaged } from './atomic-save';
import { lockForCommit } from './commit-lock';
import { destinationsOf } from './destinations';
import { planSave } from './save-file';

let folder;
let file;

beforeEach(() => {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rowhouse-'));
  file = path.join(folder, 'data.csv');
  fs.writeFileSync(file, 'old', { mode: 0o640 });
});
afterEach(() => {
  vi.restoreAllMocks();
  fs.rmSync(folder, { recursive: true });
});

function save(target, afterChunk = () => undefined, sources = []) {
  return saveAtomically(destinationsOf([target], [], []), sources, ([staging]) =>
    writeStaged(staging, [Buffer.from('ne'), Buffer.from('w')], afterChunk),
  );
}

function expectUntouched() {
  expect(fs.readdirSync(folder)).toEqual(['data.csv']);
  expect(fs.readFileSync(file, 'utf8')).toBe('old');
}

test.skipIf(process.platform === 'win32')('follows a symbolic link, and keeps permissions', async () => {
  const link = path.join(folder, 'link.csv');
  fs.symlinkSync('data.csv', link);
  await save(link);
  expect(fs.lstatSync(link).isSymbolicLink()).toBe(true);
  expect(fs.readFileSync(file, 'utf8')).toBe('new');
  expect(fs.statSync(file).mode & 0o777).toEqual(0o640);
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

test('does not replace a file that changes while the new one is written', async () => {
  await expect(save(file, () => fs.appendFileSync(file, '!'))).rejects.toThrow(/Another program changed data.csv/);
  expect(fs.readFileSync(file, 'utf8')).toBe('old!!');
  expect(fs.readdirSync(folder)).toEqual(['data.csv']);
});

test('does not replace a file that appears while the new one is written', async () => {
  const other = path.join(folder, 'other.csv');
  await expect(save(other, () => fs.writeFileSync(other, 'theirs'))).rejects.toThrow(/Another program/);
  expect(fs.readFileSync(other, 'utf8')).toBe('theirs');
});

test('checks only once another writer has let go of the file', async () => {
  const release = await lockForCommit(file);
  const tries = vi.spyOn(fs, 'writeFileSync');
  const saving = expect(save(file)).rejects.toThrow(/Another program/);
  await vi.waitUntil(() => tries.mock.calls.length > 1, { timeout: 60_000 });
  fs.writeFileSync(file, 'theirs');
  release();
  await saving;
  expect(fs.readFileSync(file, 'utf8')).toBe('theirs');
});

test('takes over a lock that a killed writer has left', async () => {
  await lockForCommit(file);
  await save(file);
  expect(fs.readdirSync(folder)).toEqual(['data.csv']);
});

test.runIf(process.platform === 'linux')('does not replace a file that a program is still appending to', async () => {
  const appending = fs.openSync(file, 'a');
  await expect(save(file)).rejects.toThrow(/in use/);
  fs.closeSync(appending);
  expectUntouched();
});

const refusing = (code) => () => {
  throw Object.assign(new Error(code), { code, errno: -1, syscall: 'rename' });
};

test('tries again when the rename is refused for a moment', async () => {
  vi.spyOn(fs, 'renameSync').mockImplementationOnce(refusing('EPERM')).mockImplementationOnce(refusing('EBUSY'));
  await save(file);
  expect(fs.readFileSync(file, 'utf8')).toBe('new');
});

test('says that the file is in use when the rename stays refused', async () => {
  vi.spyOn(fs, 'renameSync').mockImplementation(refusing('EPERM'));
  await expect(save(file)).rejects.toThrow(/^Cannot save data.csv. It is in use by another program/);
  expectUntouched();
});

test.runIf(process.platform === 'win32')(
  'waits for a program that has the file open, as a virus scanner does',
  async () => {
    const kernel = createRequire(import.meta.url)('koffi').load('kernel32.dll');
    const open = kernel.func('void *CreateFileW(str16, uint32_t, uint32_t, void *, uint32_t, uint32_t, void *)');
    const close = kernel.func('int CloseHandle(void *)');
    const READ = 0x80000000;
    const SHARE_READ = 1;
    const EXISTING = 3;
    const handle = open(file, READ, SHARE_READ, null, EXISTING, 0, null);
    await expect(save(file)).rejects.toThrow(/in use/);
    setTimeout(() => close(handle), 300);
    await save(file);
    expect(fs.readFileSync(file, 'utf8')).toBe('new');
  },
);

test('saves on a drive that cannot resolve paths', async () => {
  const fail = refusing('EISDIR');
  vi.spyOn(fs.promises, 'realpath').mockImplementation(fail);
  vi.spyOn(fs, 'realpathSync').mockImplementation(fail).native = fail;
  await save(file);
  expect(fs.readFileSync(file, 'utf8')).toBe('new');
});

test('says beforehand that hard links keep the old content', () => {
  const set = new DataSet();
  set.tables.add('T').columns.add('A');
  const plan = () => planSave({ set, path: file, previous: NO_FORM, options: {} });
  expect(plan()).toMatchObject({ cautions: [] });
  fs.linkSync(file, path.join(folder, 'twin.csv'));
  expect(plan()).toMatchObject({ cautions: [expect.stringMatching(/hard link with 1 other name/)] });
});

describe.runIf(process.platform === 'linux' && hasTool('setfacl'))('an access control list', () => {
  const list = (of = file) => execFileSync('getfacl', ['-cpn', of], { encoding: 'utf8' });

  test('is kept, so that a group that was denied stays so', async () => {
    execFileSync('setfacl', ['-m', 'g::---,u:4321:rw-', file]);
    const before = list();
    await save(file);
    expect(list()).toEqual(before);
    expect(before).toEqual(expect.stringMatching(/user:4321:rw-\ngroup::---/));
  });

  test('goes to a copy, whose group would otherwise gain what it was denied', async () => {
    execFileSync('setfacl', ['-m', 'g::---,u:4321:r--', file]);
    const copy = path.join(folder, 'copy.csv');
    await save(copy, undefined, [file]);
    expect(list(copy)).toBe(list());
  });

  test('of the folder is not given to a file that lacked it', async () => {
    execFileSync('setfacl', ['-d', '-m', 'u:4321:rw-', folder]);
    const before = list();
    await save(file);
    expect(list()).toBe(before);
  });
});

test.runIf(process.platform === 'win32')("keeps a file's own access control list on Windows", async () => {
  const security = createRequire(import.meta.url)('koffi').load('advapi32.dll');
  const parse = security.func(
    'int ConvertStringSecurityDescriptorToSecurityDescriptorW(str16, uint32_t, _Out_ void **, void *)',
  );
  const format = security.func(
    'int ConvertSecurityDescriptorToStringSecurityDescriptorW(void *, uint32_t, uint32_t, _Out_ str16 *, void *)',
  );
  const get = security.func('int GetFileSecurityW(str16, uint32_t, void *, uint32_t, _Out_ uint32_t *)');
  const set = security.func('int SetFileSecurityW(str16, uint32_t, void *)');
  const DACL = 4;
  const list = () => {
    const descriptor = Buffer.alloc(4096);
    const text = [null];
    get(file, DACL, descriptor, descriptor.length, [0]);
    format(descriptor, 1, DACL, text, null);
    return text[0].replace(/^D:\w*/, '');
  };
  const usual = list();
  const everyone = [null];
  parse('D:P(A;;FA;;;WD)', 1, everyone, null);
  set(file, DACL, everyone[0]);
  const own = list();
  await save(file);
  expect(list()).toEqual(own);
  expect(own === usual).toBe(false);
});
