import { ArgumentError } from './errors';

// Guards for what untyped code passes. `what` begins the sentence, as in "A filter".

export function wrongArgument(what: string, wanted: string, given: unknown): ArgumentError {
  const kind =
    given === null || given === undefined
      ? String(given)
      : Array.isArray(given)
        ? 'a list'
        : typeof given === 'object'
          ? 'this object'
          : `a ${typeof given}`;
  return new ArgumentError(`${what} must be ${wanted}, not ${kind}.`);
}

export function requireText(given: unknown, what: string): string {
  if (typeof given === 'string') return given;
  throw wrongArgument(what, 'a string', given);
}

/** As in .NET, null is no text. */
export function optionalText(given: unknown, what: string): string {
  return requireText(given ?? '', what);
}

export function requireNumber(given: unknown, what: string): number {
  if (Number.isFinite(given)) return given as number;
  throw wrongArgument(what, 'a finite number', given);
}

export function requireFunction<T>(given: T, what: string): T {
  if (typeof given === 'function') return given;
  throw wrongArgument(what, 'a function', given);
}

/** @param name Of the class, which a minifier may have changed. */
export function requireInstance<T>(given: T, kind: object, name: string, what = 'The argument'): T {
  if (given instanceof (kind as new () => unknown)) return given;
  throw wrongArgument(what, `a ${name}`, given);
}

export function requireIterable<T>(given: Iterable<T>, what: string): Iterable<T> {
  if (typeof given === 'object' && given !== null && Symbol.iterator in given) return given;
  throw wrongArgument(what, 'a list', given);
}

export function optionsOf<T extends object>(given: T | null | undefined): Partial<T> {
  if (given === null || given === undefined || typeof given === 'object') return given ?? {};
  throw wrongArgument('The options', 'an object', given);
}
