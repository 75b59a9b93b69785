import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { errorCode } from '../file-errors';
import { fingerprintOf } from '../fingerprint';

const POLL_MS = 20;
/** A holder keeps the lock for a check and a rename. One that stands for this many polls was left by a killed process. */
const ABANDONED_POLLS = 500;

/**
 * Keeps every other Rowhouse process from replacing a file, until the returned function is called.
 * The lock is a file beside it, so it also holds between computers that share a folder.
 */
export async function lockForCommit(target: string): Promise<() => void> {
  // Some drives take names that differ in case for one file.
  const name = createHash('sha256').update(path.basename(target).toLowerCase()).digest('hex').slice(0, 16);
  const lock = path.join(path.dirname(target), `.rowhouse-${name}.lock`);
  const release = (): void => fs.rmSync(lock, { force: true });
  let holder: string | null = null;
  let polls = 0;
  while (!tryToCreate(lock)) {
    const found = fingerprintOf(lock);
    polls = found === holder ? polls + 1 : 0;
    holder = found;
    if (polls >= ABANDONED_POLLS) release();
    else await pause(POLL_MS);
  }
  return release;
}

function tryToCreate(file: string): boolean {
  try {
    fs.writeFileSync(file, '', { flag: 'wx' });
    return true;
  } catch (error) {
    if (errorCode(error) === 'EEXIST') return false;
    throw error;
  }
}
