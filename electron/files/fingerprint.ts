import fs from 'node:fs';
import { createRequire } from 'node:module';
import { errorCode } from './file-errors';

/** A file as it was at some time. */
export interface KnownFile {
  readonly path: string;
  readonly fingerprint: string | null;
}

/** The start of a path, up to an asar archive that it may lead into. */
const ARCHIVE = /^.*\.asar(?=[\\/])/;

/** Text that changes whenever a file does, or null if there is no such file. */
export function fingerprintOf(file: string): string | null {
  try {
    const own = fs.statSync(file, { bigint: true });
    const { size, mtimeNs, ino } = statOfArchive(file) ?? own;
    return `${size}:${mtimeNs}:${ino}`;
  } catch (error) {
    if (errorCode(error)) return null;
    throw error;
  }
}

/** For a file inside an asar archive, such as the installed sample, Electron makes up a new inode at each look. */
function statOfArchive(file: string): fs.BigIntStats | undefined {
  const archive = process.versions.electron && ARCHIVE.exec(file)?.[0];
  if (!archive) return undefined;
  const realFs = createRequire(import.meta.url)('original-fs') as typeof fs;
  const stats = realFs.statSync(archive, { bigint: true });
  return stats.isFile() ? stats : undefined;
}

export function isUnchanged(file: KnownFile): boolean {
  return fingerprintOf(file.path) === file.fingerprint;
}
