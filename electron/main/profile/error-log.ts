import fs from 'node:fs';
import path from 'node:path';
import { app } from 'electron';

const LARGEST_LOG_BYTES = 1024 * 1024;

export function errorLogPath(): string {
  return path.join(app.getPath('userData'), 'errors.log');
}

/** Stack traces go here, and never to the user. */
export function logError(error: unknown): void {
  const file = errorLogPath();
  try {
    if ((fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0) > LARGEST_LOG_BYTES)
      fs.renameSync(file, `${file}.old`);
    fs.appendFileSync(file, `${new Date().toISOString()} ${error instanceof Error ? error.stack : String(error)}\n`);
  } catch {
    console.error(error);
  }
}
