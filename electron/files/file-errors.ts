import path from 'node:path';
import { DataError } from '../../shared/values/errors';
import { asOutOfMemory } from './memory';

/** A file could not be opened or saved. The message names the file and the cause. */
export class FileError extends DataError {
  override readonly name: string = 'FileError';
}

/** A save has found its file to be other than it was, and has replaced nothing. */
export class FileChangedError extends FileError {
  constructor(file: string) {
    super(`Another program changed ${path.basename(file)} in the meantime, so it was not replaced. Try again.`);
  }
}

const CAUSES: Record<string, string | undefined> = {
  ENOENT: 'The file or its folder does not exist.',
  ENOTDIR: 'Part of its path is not a folder.',
  EISDIR: 'It is a folder.',
  EACCES: 'You do not have permission for the file or its folder.',
  EPERM: 'You do not have permission for the file or its folder.',
  EROFS: 'The drive is read-only.',
  ENOSPC: 'The disk is full.',
  EDQUOT: 'Your disk quota is used up.',
  EFBIG: 'The file would be larger than is allowed there.',
  EBUSY: 'It is in use by another program.',
  ELOOP: 'Its symbolic links go round in a circle.',
  ENAMETOOLONG: 'Its name is too long.',
  EIO: 'The drive reported a fault.',
};

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && 'syscall' in error ? String(error.code) : undefined;
}

/** Words a failure for the user. An error that is neither the system's nor the engine's is a bug, and passes through. */
export function fileError(error: unknown, verb: 'open' | 'save', file: string): unknown {
  if (error instanceof FileError) return error;
  const shortage = asOutOfMemory(error);
  if (shortage) return new FileError(`Cannot ${verb} ${path.basename(file)}. ${shortage.message}`);
  if (!errorCode(error) && !(error instanceof DataError)) return error;
  return new FileError(`Cannot ${verb} ${path.basename(file)}. ${causeOf(error)}`);
}

/** A sentence for the user. */
export function causeOf(error: unknown): string {
  const code = errorCode(error);
  if (code) return CAUSES[code] ?? `The system reported ${code}.`;
  return error instanceof Error ? error.message : String(error);
}

export async function aboutFile<T>(verb: 'open' | 'save', file: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw fileError(error, verb, file);
  }
}

/** For work that may as well not be done if the disk refuses. Any other error is thrown. */
export function ignoringDisk(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!errorCode(error)) throw error;
  }
}
