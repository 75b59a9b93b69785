import type { DataColumn } from '../../../model/data-column';
import type { DataTable } from '../../../model/data-table';
import { spellingFor, writtenTexts } from '../../../model/schema/column-spelling';
import { displayText, type Value } from '../../../values/value-type';
import { tryConvertExactly, sameValue } from '../../../operations/parts/matching';
import type { Side } from '../../../protocol/messages/conflicts';

export type Version = Side | 'base';
export type Three<T> = Readonly<Record<Version, T>>;

export function eachVersion<T>(make: (version: Version) => T): Three<T> {
  return { base: make('base'), mine: make('mine'), theirs: make('theirs') };
}

/** A table in its three versions. Mine is the one that is changed. */
export interface TableVersions extends Three<DataTable | null> {
  readonly mine: DataTable;
}

/** A value of another version that my column's type cannot hold. */
export class Misfit {
  constructor(readonly text: string) {}
}

/** Reads a column of another version as `to` would hold its values. */
export function readerAs(to: DataColumn, from: DataColumn): (row: number) => Value {
  const spelling = spellingFor(to);
  const textOfValue = writtenTexts(from);
  const fromText = (text: string): Value | undefined => {
    const value = spelling.read(text);
    // 00501 is not 501, and 01/02/2020 may not be the day that it seems.
    return value !== undefined && [spelling.write(value), displayText(to.valueType, value)].includes(text)
      ? value
      : undefined;
  };
  return (row) => {
    const value = from.store.vector.get(row);
    if (value === null || from.dataType === to.dataType) return value;
    if (to.dataType === 'String') return textOfValue(value);
    const isText = from.dataType === 'String' && to.dataType !== 'Object';
    return (isText ? fromText(value as string) : tryConvertExactly(to, from, value)) ?? new Misfit(textOfValue(value));
  };
}

export function agree(column: DataColumn, a: Value, b: Value): boolean {
  if (a instanceof Misfit || b instanceof Misfit)
    return a instanceof Misfit && b instanceof Misfit && a.text === b.text;
  return sameValue(column, a, b);
}

export function textOf(column: DataColumn, value: Value): string | null {
  if (value === null) return null;
  return value instanceof Misfit ? value.text : displayText(column.valueType, value);
}

/**
 * Whether a reader of nested XML or JSON generated the column as a key. It counts rows, so it means nothing in another
 * file.
 */
export function isGeneratedKey(column: DataColumn): boolean {
  return column.columnMapping === 'Hidden' && column.autoIncrement;
}
