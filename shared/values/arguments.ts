import { ArgumentError } from './errors';

// Guards for the arguments that untyped code passes. `what` is the subject of the message, such as "A filter".

export function wrongArgument(what: string, wanted: string, given: unknown): ArgumentError {
  return new ArgumentError(`${what} must be ${wanted}, not ${describeKind(given)}.`);
}

function describeKind(given: unknown): string {
  if (given === null || given === undefined) return String(given);
  if (Array.isArray(given)) return 'a list';
  return typeof given === 'object' ? 'this object' : `a ${typeof given}`;
}

export function requireText(given: unknown, what: string): string {
  if (typeof given === 'string') return given;
  throw wrongArgument(what, 'a string', given);
}

/** Null and undefined become the empty string, as null does in .NET. */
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

/** @param name The class's name for the message. It is passed in because a minifier may rename the class. */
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
