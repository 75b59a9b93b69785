import { ConversionError } from '../../values/errors';
import type { Present, ValueType } from '../../values/value-type';

/** One way in which people write the values of a type. */
export interface Spelling {
  readonly type: ValueType;
  /** Undefined if the text is not spelled this way, or would lose something. */
  read(text: string): Present | undefined;
  /** Loses nothing: `read` gives the same value back. */
  write(value: Present): string;
  /** A quick way for the commonest texts. It gives a value only if `write` would give that very text back. */
  readUsual?(text: string): Present | undefined;
}

export function attempt<T>(convert: () => T): T | undefined {
  try {
    return convert();
  } catch (error) {
    if (error instanceof ConversionError) return undefined;
    throw error;
  }
}

/** The invariant spelling, as files of typed data have it. */
export function invariantSpelling(type: ValueType): Spelling {
  const write = (value: Present): string => (type.name === 'TimeSpan' ? String(value) : type.format(value));
  return { type, read: (text) => attempt(() => type.parse(text)), write };
}
