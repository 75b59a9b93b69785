import fs from 'node:fs';
import { errorCode } from './file-errors';

/** Text that changes whenever a file does, or null if there is no such file. */
export function fingerprintOf(file: string): string | null {
  try {
    const { size, mtimeNs, ino } = fs.statSync(file, { bigint: true });
    return `${size}:${mtimeNs}:${ino}`;
  } catch (error) {
    if (errorCode(error)) return null;
    throw error;
  }
}
