import type { DataColumn } from '../../model/data-column';
import { DECIMAL } from '../../values/types/decimal';
import { DOUBLE } from '../../values/types/floats';
import { INT64 } from '../../values/types/integers';
import { STRING } from '../../values/types/text';
import { isNumeric, type ValueType } from '../../values/value-type';
import { tryConvertExactly } from './matching';
import { currentRows } from './rows';

/** A type that holds every value of the columns, which may be text. */
export function commonType(columns: readonly DataColumn[]): ValueType {
  const [{ valueType: first }] = columns;
  if (columns.every(({ valueType }) => valueType === first)) return first;
  const candidates: ValueType[] = columns.every(({ valueType }) => isNumeric(valueType))
    ? [INT64, DECIMAL, DOUBLE]
    : [];
  const isExact = columns.every(({ valueType }) => valueType.family === 'integer');
  return candidates.slice(isExact ? 0 : 1).find((type) => columns.every((column) => fitsType(column, type))) ?? STRING;
}

function fitsType(column: DataColumn, valueType: ValueType): boolean {
  return currentRows(column.table).every(
    (row) => tryConvertExactly({ valueType }, column, column.store.vector.get(row)) !== undefined,
  );
}
