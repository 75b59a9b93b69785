import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { scratch, Session } from '../../electron/document/testing/session';
import { readLog } from '../../electron/ipc/log-format';
import { FIXTURES } from '../testing/reference';

// Each folder has a log, and what the code that wrote it recovered from it.

const VERSIONS = path.join(FIXTURES, 'versions');
const LOGS = [
  'recovery-1-every-step',
  'recovery-1-every-format',
  'recovery-2-every-step',
  'recovery-2-copied-file',
  'recovery-2-cleaning-tools',
  'recovery-3-every-effect',
  'recovery-3-csv-form',
  'recovery-3-json-form',
  'recovery-3-xml-form',
];

test.each(LOGS)('%s replays as it did, with every step of undo', async (name) => {
  const kept = (file) => path.join(VERSIONS, name, file);
  const { recovery } = scratch();
  fs.cpSync(kept('log'), recovery, { recursive: true });
  const session = await Session.recovered(recovery);
  expect(session.status.recoveryShortfall).toBeUndefined();
  expect(session.json).toBe(fs.readFileSync(kept('recovered.json'), 'utf8'));
  const saved = fs.readdirSync(kept('')).find((file) => file.startsWith('saved.'));
  if (saved) expect(String(session.saved)).toBe(fs.readFileSync(kept(saved), 'utf8'));
  let undone = '';
  for (let label; (label = session.status.undoLabel) !== null;) {
    await session.ask.undo({});
    undone += `${createHash('sha256').update(session.json).digest('hex').slice(0, 16)} ${label}\n`;
  }
  expect(undone).toBe(fs.readFileSync(kept('undone.txt'), 'utf8'));
});

test('a log of version 1 goes on in the present version', async () => {
  const { recovery } = scratch();
  fs.cpSync(path.join(VERSIONS, LOGS[0], 'log'), recovery, { recursive: true });
  const session = await Session.recovered(recovery);
  await session.type(1, 'Sold', '14.03.2024');
  expect((await Session.recovered(recovery)).json).toEqual(session.json);
  expect(readLog(recovery).header.version).toBe(3);
});

test('an old log that can be replayed only in part gives that part, and is kept whole', async () => {
  const { at, recovery, editLog } = scratch();
  fs.cpSync(path.join(VERSIONS, 'recovery-2-every-step/log'), recovery, { recursive: true });
  editLog((log) => log.split('\n').with(3, '{').join('\n'));
  const before = fs.readdirSync(recovery);
  const damaged = fs.readFileSync(at('recovery/log.jsonl'));
  const session = await Session.recovered(recovery);
  expect(session.status.recoveryShortfall).toMatch(/^Only 1 of \d+ steps could be recovered/);
  const after = fs.readdirSync(recovery);
  expect(after).toEqual(expect.arrayContaining(before));
  expect(fs.readFileSync(at(`recovery/${after.find((name) => name.startsWith('unreplayed-'))}`))).toEqual(damaged);
});

test('an old log whose start is gone is refused, and left as it is', async () => {
  const { at, recovery } = scratch();
  fs.cpSync(path.join(VERSIONS, 'recovery-2-copied-file/log/log.jsonl'), at('recovery/log.jsonl'));
  await expect(Session.recovered(recovery)).rejects.toThrow(/has changed since.* kept in/);
  expect(fs.readdirSync(recovery)).toEqual(['log.jsonl']);
  expect(readLog(recovery).header.version).toBe(2);
});
