import fs from 'node:fs';
import { errorCode } from './file-errors';

/** A file as it was at some time. */
export interface KnownFile {
  readonly path: string;
  readonly fingerprint: string | null;
}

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
