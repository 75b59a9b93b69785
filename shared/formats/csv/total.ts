import type { DataColumn } from '../../model/data-column';
import { HAS_CURRENT } from '../../storage/row-state';
import { numeralOf } from '../../values/reading/numerals';
import type { Spelling } from '../../values/reading/spelling';
import { isNumeric } from '../../values/value-type';
import { quoted } from '../../values/wording';
import type { CsvForm } from './csv-form';

/** A footer line that adds up some columns. */
export interface Total {
  readonly line: number;
  /** Without its line end. */
  readonly text: string;
  /** Those that were the sums of their columns. */
  readonly sums: readonly Sum[];
}

/** A number below a column of numbers. */
export interface Sum {
  readonly field: number;
  /** As invariant text. */
  readonly sum: string;
  /** It also reads a column that was loaded as text. */
  readonly spelling: Spelling;
  readonly isRight: boolean;
}

const LABEL =
  /^(?:(?:grand|overall) )?(?:totals?|sum|summe|gesamt(?:summe|ergebnis)?|insgesamt|totaal|totale|totalt|totaux|somme|suma|summa|razem|celkem|összesen|yhteensä|i alt|итого|всего|合計|合计|总计|합계)(?!\p{L})/iu;

/** Whether a line calls itself a total. A firm may be called so too. */
export function isTotal(values: readonly string[]): boolean {
  return LABEL.test(values.find((value) => value.trim() !== '')?.trim() ?? '');
}

/** The fields of a line that hold a number below a column of numbers, and whether that is the column's sum. */
export function sumsIn(values: readonly string[], { plan, columns }: Pick<CsvForm, 'plan' | 'columns'>): Sum[] {
  return plan.columns.flatMap(({ field, spelling }) => {
    const [column, text] = [columns[field], values[field]?.trim()];
    if (!column || !text || !isNumeric(column.valueType)) return [];
    const value = spelling.read(text);
    const sum =
      value === undefined ? (numeralOf(text, '.') ?? numeralOf(text, ','))?.invariant : spelling.type.format(value);
    return sum === undefined ? [] : { field, sum, spelling, isRight: isSumOf(column, { sum, spelling }) };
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
export function staleTotals(form: CsvForm): string[] {
  return staleSums(form).map(([sum, column]) => wrongTotalText(column, sum));
}

export function staleSums({ total, columns }: CsvForm): [Sum, DataColumn][] {
  return (total?.sums ?? []).flatMap((sum): [Sum, DataColumn][] => {
    const column = columns[sum.field];
    const canAdd = column && column.ordinal >= 0 && (isNumeric(column.valueType) || column.dataType === 'String');
    return canAdd && !isSumOf(column, sum) ? [[sum, column]] : [];
  });
}

export function wrongTotalText(column: DataColumn, { sum, spelling }: Sum): string {
  return `The total row says ${sum} for ${quoted(column.name)}, but the column adds up to ${Number(sumOf(column, spelling).sum.toPrecision(15))}.`;
}

/** A total may be rounded to its own places. */
function isSumOf(column: DataColumn, { sum: text, spelling }: Pick<Sum, 'sum' | 'spelling'>): boolean {
  const { sum, size } = sumOf(column, spelling);
  const places = /\.(\d+)/.exec(text)?.[1].length;
  return Math.abs(sum - Number(text)) <= (places ? 0.5 * 10 ** -places : 0) + size * 1e-14;
}

function sumOf(column: DataColumn, spelling: Spelling): { sum: number; size: number } {
  let [sum, lost, size] = [0, 0, 0];
  forEachTerm(column, spelling, (term) => {
    // Kahan's sum, so that a million cents do not drift.
    const next = Number(term) - lost;
    lost = sum + next - sum - next;
    sum += next;
    size += Math.abs(next);
  });
  return { sum, size };
}

/** Gives each current row's number as invariant text, and 0 where it has none. */
export function forEachTerm({ table, store }: DataColumn, spelling: Spelling, take: (term: string) => void): void {
  for (const row of table.store.rowsIn(HAS_CURRENT)) {
    const value = store.vector.get(row);
    take(String((typeof value === 'string' ? spelling.read(value.trim()) : value) ?? 0));
  }
}
