import type { DataColumn } from '../../model/data-column';
import { HAS_CURRENT } from '../../storage/row-state';
import { numeralOf } from '../../values/reading/numerals';
import { isNumeric } from '../../values/value-type';
import { quoted } from '../../values/wording';
import type { CsvForm } from './csv-form';

/** A footer line that adds up some columns. */
export interface Total {
  readonly line: number;
  /** For each field that was the sum of its column, that sum as invariant text. */
  readonly sums: readonly (readonly [field: number, sum: string])[];
}

const LABEL =
  /^(?:(?:grand|overall) )?(?:totals?|sum|summe|gesamt(?:summe|ergebnis)?|insgesamt|totaal|totale|totalt|totaux|somme|suma|summa|razem|celkem|összesen|yhteensä|i alt|итого|всего|合計|合计|总计|합계)(?!\p{L})/iu;

/** Whether a line calls itself a total. A firm may be called so too. */
export function isTotal(values: readonly string[]): boolean {
  return LABEL.test(values.find((value) => value.trim() !== '')?.trim() ?? '');
}

/** The fields of a line that hold a number below a column of numbers, and whether that is the column's sum. */
export function sumsIn(
  values: readonly string[],
  { plan, columns }: Pick<CsvForm, 'plan' | 'columns'>,
): { field: number; sum: string; isRight: boolean }[] {
  return plan.columns.flatMap(({ field, spelling }) => {
    const [column, text] = [columns[field], values[field]?.trim()];
    if (!column || !text || !isNumeric(column.valueType)) return [];
    const value = spelling.read(text);
    const sum =
      value === undefined ? (numeralOf(text, '.') ?? numeralOf(text, ','))?.invariant : spelling.type.format(value);
    return sum === undefined ? [] : { field, sum, isRight: isSumOf(column, sum) };
  });
}

/** A total that no longer adds up has its name where a number or a date belongs, or lacks a value that every row has. */
export function isUnlikeRows(values: readonly string[], { columns }: Pick<CsvForm, 'columns'>): boolean {
  const named = values.findIndex((value) => value.trim() !== '');
  const others = columns.flatMap((column, at) =>
    column && at !== named ? { column, isBlank: !values[at]?.trim() } : [],
  );
  if (columns[named] && columns[named].dataType !== 'String') return true;
  return (
    others.every(({ column, isBlank }) => isBlank || isNumeric(column.valueType)) &&
    others.some(({ column, isBlank }) => isBlank && !column.table.store.hasNull(column.store))
  );
}

/** A sentence for each column that the total no longer adds up. */
export function staleTotals({ total, columns }: CsvForm): string[] {
  return (total?.sums ?? []).flatMap(([field, sum]) => {
    const column = columns[field];
    const isStale =
      column?.table.columns.items.includes(column) && isNumeric(column.valueType) && !isSumOf(column, sum);
    return column && isStale ? wrongTotalText(column, sum) : [];
  });
}

export function wrongTotalText(column: DataColumn, sum: string): string {
  return `The total row says ${sum} for ${quoted(column.name)}, but the column adds up to ${Number(sumOf(column).sum.toPrecision(15))}.`;
}

/** A total may be rounded to its own places. */
function isSumOf(column: DataColumn, text: string): boolean {
  const { sum, size } = sumOf(column);
  const places = /\.(\d+)/.exec(text)?.[1].length;
  return Math.abs(sum - Number(text)) <= (places ? 0.5 * 10 ** -places : 0) + size * 1e-14;
}

function sumOf({ table, store }: DataColumn): { sum: number; size: number } {
  let [sum, lost, size] = [0, 0, 0];
  for (const row of table.store.rowsIn(HAS_CURRENT)) {
    // Kahan's sum, so that a million cents do not drift.
    const next = Number(String(store.vector.get(row) ?? 0)) - lost;
    lost = sum + next - sum - next;
    sum += next;
    size += Math.abs(next);
  }
  return { sum, size };
}
