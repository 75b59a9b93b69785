import type { Stats } from 'node:fs';
import fs from 'node:fs/promises';
import { errorCode } from '../file-errors';

/** For a step that a drive may not support, and that a save can do without. */
export function ignoreSystemError(error: unknown): undefined {
  if (errorCode(error)) return undefined;
  throw error;
}

export function statIfThere(file: string): Promise<Stats | undefined> {
  return fs.stat(file).catch(ignoreSystemError);
}
