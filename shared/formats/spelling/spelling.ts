import { ConversionError } from '../../values/errors';
import type { Present, ValueType } from '../../values/value-type';
import type { Vector } from '../../storage/vectors/vector';
import { DateTime } from '../../values/date-time';
import { PlainCells } from '../text/plain-cells';

/** One way in which people write the values of a type. */
export interface Spelling {
  readonly type: ValueType;
  /** Two spellings of a type read and write alike if this is the same. Recovery logs hold it. */
  readonly manner: string;
  /** Undefined if the text is not spelled this way, or would lose something. */
  read(text: string): Present | undefined;
  /** Loses nothing: `read` gives the same value back. */
  write(value: Present): string;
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
  return { type, manner: '', read: (text) => attempt(() => type.parse(text)), write };
}

const [MIDNIGHT, MORNING] = ['2001-02-03', '2001-02-03T04:05:00'].map((text) => DateTime.parse(text));

/** The quick reader for a vector, if this spelling agrees with it. */
export function plainCellsFor({ type, manner, write }: Spelling, vector: Vector): PlainCells | undefined {
  if (type.name !== 'DateTime') return manner === '' ? new PlainCells(vector) : undefined;
  const gap = /^2001-02-03(.)04:05:00$/.exec(write(MORNING))?.[1] ?? '';
  return new PlainCells(vector, { omitsMidnight: write(MIDNIGHT) === '2001-02-03', gap: gap.charCodeAt(0) });
}
