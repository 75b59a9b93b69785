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
];

test.each(LOGS)('%s replays as it did, with every step of undo', async (name) => {
  const kept = (file) => path.join(VERSIONS, name, file);
  const { recovery } = scratch();
  fs.cpSync(kept('log'), recovery, { recursive: true });
  const session = await Session.recovered(recovery);
  expect(session.status.recoveryShortfall).toBeUndefined();
  expect(session.json).toBe(fs.readFileSync(kept('recovered.json'), 'utf8'));
  if (fs.existsSync(kept('saved.csv'))) expect(String(session.saved)).toBe(fs.readFileSync(kept('saved.csv'), 'utf8'));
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
