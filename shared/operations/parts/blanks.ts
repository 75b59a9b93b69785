import type { DataColumn } from '../../model/data-column';
import type { Value } from '../../values/value-type';

/** A blank is a null, or text of nothing but spaces. */
export function isBlank(value: Value): boolean {
  return value === null || (typeof value === 'string' && value.trim() === '');
}

export function isBlankCell({ valueType, store: { vector } }: DataColumn, row: number): boolean {
  // Only text is read, since reading a Decimal or a date would make an object for each row.
  return valueType.family === 'text' ? isBlank(vector.get(row)) : vector.isNull(row);
}
