import { createRequire } from 'node:module';
import type * as koffi from 'koffi';

export type Koffi = typeof koffi;

/** False if `from` has an access control list that `to` could not be given. */
export type AccessCopier = (from: string, to: string) => boolean;

export type SystemCall<Result = number> = (...parameters: unknown[]) => Result;

let loaded: Koffi | null | undefined;

/** Null where its binary does not run. */
export function loadKoffi(): Koffi | null {
  try {
    if (loaded === undefined) loaded = createRequire(import.meta.url)('koffi') as Koffi;
  } catch {
    loaded = null;
  }
  return loaded;
}
