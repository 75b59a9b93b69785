import { aggregator, valuesOf } from '../../../shared/expression/aggregates';
import type { TotalKind } from '../../../shared/messages/view';
import type { ReadableColumn } from '../../../shared/model/showing/readable-column';
import { HAS_CURRENT } from '../../../shared/storage/row-state';
import { Sums } from '../../../shared/storage/sums';
import { Decimal } from '../../../shared/values/decimal';
import { roundDecimal } from '../../../shared/values/rounding';
import { DECIMAL } from '../../../shared/values/types/decimal';
import { displayText, type Present } from '../../../shared/values/value-type';

const [EXTRA_PLACES, FLOAT_DIGITS] = [2, 15];

/** A column's total over some rows, as a cell would show it. Sums are exact, and an average is rounded. */
export function totalOf(
  { table, store, valueType }: ReadableColumn,
  kind: TotalKind,
  shown: Int32Array,
): string | null {
  const { vector } = store;
  const rows = shown.filter((row) => table.store.stateOf(row) & HAS_CURRENT && !vector.isNull(row));
  if (kind === 'Count') return String(rows.length);
  const isExactMean = kind === 'Avg' && (valueType.family === 'integer' || valueType.family === 'decimal');
  const name = isExactMean ? 'Sum' : kind;
  const found = aggregator(name, valueType, table.store.collation);
  if (!found || rows.length === 0) return null;
  const quick = name === 'Sum' && Sums.canAdd(valueType) ? Sums.ofAll(vector, rows) : undefined;
  const total = (quick ?? found.reduce(valuesOf(rows, (row) => vector.get(row)))) as Present;
  if (!isExactMean)
    return displayText(
      found.type,
      valueType.name === 'Double' ? Number((total as number).toPrecision(FLOAT_DIGITS)) : total,
    );
  const sum = DECIMAL.convert(total, found.type);
  return roundDecimal(sum.divide(Decimal.from(rows.length)), sum.scale + EXTRA_PLACES, 'nearest').toString();
}
