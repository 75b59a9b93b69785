import type { DataColumn } from '../../model/data-column';
import { HAS_CURRENT } from '../../storage/row-state';
import { numberSpelling } from '../../values/reading/numbers/number-spelling';
import { numeralOf } from '../../values/reading/numbers/numerals';
import type { Spelling } from '../../values/reading/spelling';
import { DECIMAL } from '../../values/types/decimal';
import { isNumeric } from '../../values/value-type';
import { quoted } from '../../values/wording';
import type { TablePlan } from './plan';

/** A footer line that adds up some columns. */
export interface Total {
  readonly line: number;
  /** Without its line end. */
  readonly text: string;
  readonly sums: readonly Sum[];
}

/** A number below a column of numbers. */
export interface Sum {
  readonly field: number;
  /** As invariant text. */
  readonly sum: string;
  /** How the column's numbers are written. It also reads a column that was loaded as text. */
  readonly spelling: Spelling;
  /** Whether the number was the sum of its column in the file. */
  readonly isRight: boolean;
  /** What the column added up to in the file. */
  readonly found: number;
}

/** By field, the column that it was loaded into. A field that was left out has none. */
export type LoadedColumns = readonly (DataColumn | undefined)[];

/** A number of a total row that no longer adds up its column. */
export interface StaleSum {
  readonly sum: Sum;
  readonly column: DataColumn;
  /** What the column adds up to now. */
  readonly actual: number;
}

const LABEL =
  /^(?:(?:grand|overall) )?(?:totals?|sum|summe|gesamt(?:summe|ergebnis)?|insgesamt|totaal|totale|totalt|totaux|somme|suma|summa|razem|celkem|összesen|yhteensä|i alt|итого|всего|合計|合计|总计|합계)(?!\p{L})/iu;

/** Whether a line calls itself a total. A firm may be called so too. */
export function isTotal(values: readonly string[]): boolean {
  return LABEL.test(values.find((value) => value.trim() !== '')?.trim() ?? '');
}

/** The fields of a line that hold a number below a column of numbers, and whether that is the column's sum. */
export function sumsIn(values: readonly string[], plan: TablePlan, columns: LoadedColumns): Sum[] {
  return plan.columns.flatMap(({ field, spelling }) => {
    const column = columns[field];
    const text = values[field]?.trim();
    if (!column || !text) return [];
    if (!isNumeric(column.valueType)) return zeroUnderNothing(column, field, text) ?? [];
    const value = spelling.read(text);
    const sum =
      value === undefined ? (numeralOf(text, '.') ?? numeralOf(text, ','))?.invariant : spelling.type.format(value);
    if (sum === undefined) return [];
    const added = sumOf(column, spelling);
    return { field, sum, spelling, isRight: agrees(sum, added), found: added.sum };
  });
}

/** A column with no values is text, but a zero below it says what it is for. */
function zeroUnderNothing({ table, store }: DataColumn, field: number, text: string): Sum | undefined {
  const mark = /^0(?:([.,])0+)?$/.exec(text);
  if (!mark || table.store.rowsIn(HAS_CURRENT).some((row) => !store.vector.isNull(row))) return undefined;
  const spelling = numberSpelling(DECIMAL, { mark: mark[1] === ',' ? ',' : '.' });
  return { field, sum: text.replace(',', '.'), spelling, isRight: true, found: 0 };
}

/** Whether a line that calls itself a total is one: it adds up, or is unlike the rows. */
export function isFooter(values: readonly string[], sums: readonly Sum[], columns: LoadedColumns): boolean {
  return (
    sums.some(({ isRight, sum }) => isRight && Number(sum) !== 0) || (sums.length > 0 && isUnlikeRows(values, columns))
  );
}

/** A total that no longer adds up has its name where a number or a date belongs, or lacks a value that every row has. */
function isUnlikeRows(values: readonly string[], columns: LoadedColumns): boolean {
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

/** A number that never was the sum counts as stale only once its column has changed. */
export function staleSums(total: Total, columns: LoadedColumns): StaleSum[] {
  return total.sums.flatMap((sum) => {
    const column = columns[sum.field];
    if (!column || column.ordinal < 0 || !(isNumeric(column.valueType) || column.dataType === 'String')) return [];
    const added = sumOf(column, sum.spelling);
    const isStale = !agrees(sum.sum, added) && (sum.isRight || added.sum !== sum.found);
    return isStale ? { sum, column, actual: added.sum } : [];
  });
}

export function wrongTotalText({ sum, column, actual }: StaleSum): string {
  return `The total row says ${sum.sum} for ${quoted(column.name)}, but the column adds up to ${Number(actual.toPrecision(15))}.`;
}

/** A total may be rounded to its own places. */
function agrees(text: string, { sum, size }: ReturnType<typeof sumOf>): boolean {
  const places = /\.(\d+)/.exec(text)?.[1].length;
  return Math.abs(sum - Number(text)) <= (places ? 0.5 * 10 ** -places : 0) + size * 1e-14;
}

function sumOf(column: DataColumn, spelling: Spelling): { sum: number; size: number } {
  let sum = 0;
  let lost = 0;
  let size = 0;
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
