import { ConversionError } from '../errors';
import type { Present, ValueType } from '../value-type';

/** One way in which people write the values of a type. */
export interface Spelling {
  readonly type: ValueType;
  /** Two spellings of a type read and write alike if this is the same. Stored forms and Rowhouse JSON hold it. */
  readonly notation: string;
  /** The number format with which a spreadsheet shows the same, where the bare value would say less. */
  readonly format?: string;
  /** Undefined if the text is not spelled this way, or would lose something. */
  read(text: string): Present | undefined;
  /** Loses nothing: `read` gives an equal value back. */
  write(value: Present): string;
}

/** The result of `convert`, or undefined if it throws a ConversionError. */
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
  return { type, notation: '', read: (text) => attempt(() => type.parse(text)), write };
}

/**
 * Whether the spelling says more than the value does, as `$`, `%`, `PM` and `yes` do. A column keeps such a spelling.
 */
export function isExpressive({ notation }: Spelling): boolean {
  return notation.startsWith('{');
}

/** Words for "no value". They are null only in a column whose other values are not text. */
export const NULL_MARKERS = new Set([
  'NULL',
  'null',
  'Null',
  '(null)',
  'NA',
  'N/A',
  'n/a',
  '#N/A',
  'None',
  '\\N',
  '-',
  '–',
  '—',
  '.',
]);
