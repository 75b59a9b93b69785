import type { DataColumn } from '../../model/data-column';
import { convertLosslessly } from '../../model/schema/column-type-change';
import { HashIndex } from '../../storage/indexes/hash-index';
import { ConversionError } from '../../values/errors';
import { identical } from '../../values/type-list';
import { isNumeric, type Value } from '../../values/value-type';
import { Collation } from '../../values/collation';
import { pulse } from '../../storage/pace';
import { forEachBlock } from '../../storage/row-list';

/** A value converted to another column's type, or undefined if that type cannot hold it exactly. */
export function tryConvertExactly(
  to: Pick<DataColumn, 'valueType'>,
  from: DataColumn,
  value: Value,
): Value | undefined {
  pulse();
  try {
    return convertLosslessly(value, from.valueType, to.valueType);
  } catch (error) {
    if (error instanceof ConversionError) return undefined;
    throw error;
  }
}

/** A text that is the same for two lists of values exactly when `sameValue` holds for each pair. */
export function exactKey(columns: readonly DataColumn[], values: readonly Value[]): string {
  const keyOf = (value: Value, at: number): string => {
    const { valueType } = columns[at];
    if (value === null) return '';
    return isNumeric(valueType)
      ? String(valueType.key(value, Collation.MATCH_CASE))
      : JSON.stringify(valueType.format(value));
  };
  return values.map(keyOf).join();
}

/** Text must be the same in every letter, and numbers only in value. */
export function sameValue(column: Pick<DataColumn, 'valueType'>, a: Value, b: Value | undefined): boolean {
  if (a === null || b === null || b === undefined) return a === b;
  return isNumeric(column.valueType) ? column.valueType.compare(a, b, Collation.MATCH_CASE) === 0 : identical(a, b);
}

/**
 * Returns a function that takes a row of the `wanted` columns' table, and finds the `rows` with the same values in
 * `columns`. The types may differ.
 */
export function rowFinder(
  columns: readonly DataColumn[],
  rows: Int32Array,
  wanted: readonly DataColumn[],
): (row: number, most?: number) => number[] {
  const { collation } = wanted[0].table.store;
  const index = new HashIndex(
    columns.map(({ store }) => store),
    'Current',
    collation,
    rows.length,
  );
  forEachBlock(rows, (block) => block.forEach((row) => index.add(row)));
  return (row, most) => {
    const values = wanted.map((from, at) => tryConvertExactly(columns[at], from, from.store.vector.get(row)));
    if (values.includes(undefined)) return [];
    return index.findAll(
      values.map((value, at) => columns[at].store.keyOf(value as Value, collation)),
      most,
    );
  };
}
