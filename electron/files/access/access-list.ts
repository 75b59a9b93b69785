import { DataError } from '../../../shared/values/errors';
import { linuxCopier } from './linux';
import { macCopier } from './mac';
import { type AccessCopier, type Koffi, loadKoffi } from './system-calls';
import { windowsCopier } from './windows';

// A file's mode does not say all about who may read it, and Node has no way to the rest. So the system is called directly.

const COPIERS: Partial<Record<NodeJS.Platform, (koffi: Koffi) => AccessCopier>> = {
  linux: linuxCopier,
  darwin: macCopier,
  win32: windowsCopier,
};

let copier: AccessCopier | null | undefined;

export function canCopyAccessLists(): boolean {
  const koffi = loadKoffi();
  try {
    if (copier === undefined) copier = koffi && (COPIERS[process.platform]?.(koffi) ?? null);
  } catch {
    copier = null;
  }
  return copier !== null;
}

/** Gives a new file the access control list of the one that it will replace, and no other. */
export function copyAccessList(from: string, to: string): void {
  if (canCopyAccessLists() && !copier?.(from, to))
    throw new DataError('It has its own list of who may use it, which cannot be kept. Save it under another name.');
}
