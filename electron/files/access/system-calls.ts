import type * as koffi from 'koffi';

export type Koffi = typeof koffi;

/** False if `from` has an access control list that `to` could not be given. */
export type AccessCopier = (from: string, to: string) => boolean;

export type SystemCall<Result = number> = (...parameters: unknown[]) => Result;
