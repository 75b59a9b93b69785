import { randomBytes } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import { errorCode } from '../file-errors';
import { ignoreSystemError } from './system-errors';

// A temporary file or folder is named after its process, so a later one can tell what a killed one has left behind.

const TEMPORARY_NAME = /^\.rowhouse-(\d+)-[\da-f]{8}\.tmp$/;

export function temporaryPathIn(folder: string): string {
  return path.join(folder, `.rowhouse-${process.pid}-${randomBytes(4).toString('hex')}.tmp`);
}

export async function sweepLeftovers(folder: string): Promise<void> {
  const names = (await fs.readdir(folder).catch(ignoreSystemError)) ?? [];
  for (const name of names) {
    const owner = TEMPORARY_NAME.exec(name)?.[1];
    if (owner && !isRunning(Number(owner)))
      await fs.rm(path.join(folder, name), { recursive: true, force: true }).catch(ignoreSystemError);
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}
