import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

// A temporary file or folder is named after its process, so a later process can tell what a killed process has left behind.

const TEMPORARY_NAME = /^\.rowhouse-(\d+)-[\da-f]{8}\.tmp$/;

export function temporaryPathIn(folder: string): string {
  return path.join(folder, `.rowhouse-${process.pid}-${randomBytes(4).toString('hex')}.tmp`);
}

/** Makes a folder among the system's temporary files that only the user can open. */
export function makeScratchFolder(): string {
  const folder = temporaryPathIn(os.tmpdir());
  fs.mkdirSync(folder, { mode: 0o700 });
  return folder;
}

/** Removes the temporary files of processes that have ended. What cannot be listed or removed is another user's, and is passed over. */
export async function sweepLeftovers(folder = os.tmpdir()): Promise<void> {
  const names = await fs.promises.readdir(folder).catch(() => []);
  for (const name of names) {
    const owner = TEMPORARY_NAME.exec(name)?.[1];
    if (owner && !isRunning(Number(owner)))
      await fs.promises.rm(path.join(folder, name), { recursive: true, force: true }).catch(() => undefined);
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}
