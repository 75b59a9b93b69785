import fs from 'node:fs';
import path from 'node:path';

/** The path past any links. Some network and virtual drives cannot say, and then it is taken as it is. */
export function realPath(file: string): string {
  for (const resolve of [fs.realpathSync.native, fs.realpathSync]) {
    try {
      return resolve(file);
    } catch {
      // The system's own way knows the case of each name, and Node's works on more drives.
    }
  }
  return path.resolve(file);
}

export function isSamePath(one: string, other: string): boolean {
  return realPath(one) === realPath(other);
}
