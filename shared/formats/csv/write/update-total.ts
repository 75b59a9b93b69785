import type { DataColumn } from '../../../model/data-column';
import type { DataTable } from '../../../model/data-table';
import { markOf } from '../../../model/schema/column-spelling';
import { sameItems } from '../../../storage/lists';
import { Decimal } from '../../../values/decimal';
import { unlessRefused } from '../../../values/errors';
import { ColumnEvidence } from '../../../values/reading/column-evidence';
import { numberStyleOf, numberSpelling } from '../../../values/reading/numbers/number-spelling';
import type { Spelling } from '../../../values/reading/spelling';
import { DECIMAL } from '../../../values/types/decimal';
import type { CsvForm } from '../csv-form';
import { inQuotes } from '../dialect';
import { isQuoted } from '../../tabular/source-row';
import { FieldSplitter } from '../read/fields';
import {
  forEachTerm,
  isFooter,
  isTotal,
  type StaleSum,
  staleSums,
  type Sum,
  type Total,
} from '../../tabular/total-row';

export interface TotalUpdate {
  /** The form with its total row brought up to date. */
  readonly form: CsvForm;
  /** The stale numbers that were no sums in the file, and may be averages or the like. */
  readonly doubtful: readonly StaleSum[];
  /** The numbers that are still wrong. */
  readonly stale: readonly StaleSum[];
}

/**
 * Adds up again each sum of the total row that edits have made wrong. A sum that no Decimal holds stays stale.
 * @param replacesDoubtful Also replaces the numbers that were no sums in the file.
 */
export function updateTotal(form: CsvForm, replacesDoubtful = false): TotalUpdate {
  const { total, footer, separator } = form;
  const found = total ? staleSums(total, form.columns) : [];
  if (!total || found.length === 0) return { form, doubtful: [], stale: [] };
  const stale = new Map(found.map(({ sum, column }) => [sum, column]));
  const fields = new FieldSplitter(form).split(total.text);
  const cells = [...(fields.written ?? fields.values)];
  const trailer = total.text.slice(cells.join(separator).length);
  const sums = total.sums.map((old) => {
    const column = old.isRight || replacesDoubtful ? stale.get(old) : undefined;
    const sum = column && unlessRefused(() => exactSum(column, old));
    if (!sum) return old;
    const text = spellingOf(old, fields.values[old.field].trim()).write(sum);
    cells[old.field] = isQuoted(fields, old.field) || text.includes(separator) ? inQuotes(text, form) : text;
    return { ...old, sum: sum.toString(), isRight: true };
  });
  const text = cells.join(separator) + trailer;
  return {
    form: { ...form, footer: footer.replace(total.text, () => text), total: { ...total, text, sums } },
    doubtful: found.filter(({ sum }) => !sum.isRight),
    stale: found.filter(({ sum }) => sums.includes(sum)),
  };
}

/** The lines below the table. Once columns have been added, removed or moved, each number of the total goes with its own. */
export function footerFor(form: CsvForm, table: DataTable): string {
  const { total, footer, separator } = form;
  if (!total || sameItems(table.columns.items, form.columns)) return footer;
  return footer.replace(total.text, () => totalCells(form, total, table).join(separator));
}

/** Whether the next reading would take the total for data, though it was known by its name. */
export function mayBecomeRow({ form, stale }: TotalUpdate, table: DataTable): boolean {
  const { total, separator } = form;
  const splitter = new FieldSplitter(form);
  if (!total || !isTotal(splitter.split(total.text).values)) return false;
  const { values } = splitter.split(totalCells(form, total, table).join(separator));
  const wrong = new Set(stale.map(({ sum }) => sum));
  const sums = total.sums
    .filter(({ field }) => (form.columns[field]?.ordinal ?? -1) >= 0)
    .map((sum) => (wrong.has(sum) ? { ...sum, isRight: false } : sum));
  return !isTotal(values) || !isFooter(values, sums, table.columns.items);
}

/** The total row's cells as written, for each of the table's columns. A name whose column is gone moves to the first, if that is free. */
function totalCells(form: CsvForm, total: Total, table: DataTable): string[] {
  const fields = new FieldSplitter(form).split(total.text);
  const written = fields.written ?? fields.values;
  const cells = table.columns.items.map((column) => written[form.columns.indexOf(column)] ?? '');
  const named = fields.values.findIndex((value) => value.trim() !== '');
  if ((form.columns[named]?.ordinal ?? -1) < 0 && cells[0] === '') cells[0] = written[named];
  return cells;
}

/** The column's sum, with at least the decimal places that the old sum had. */
function exactSum(column: DataColumn, { sum: old, spelling }: Sum): Decimal {
  let sum = Decimal.ofParts(0, Decimal.parse(old).scale);
  forEachTerm(column, spelling, (term) => {
    sum = sum.add(Decimal.parse(term));
  });
  return sum;
}

/** The column's spelling, unless the total is spelt in a way of its own. */
function spellingOf({ sum, spelling }: Sum, text: string): Spelling {
  const forDecimals = ({ notation }: Spelling): Spelling => numberSpelling(DECIMAL, numberStyleOf(notation));
  const usual = forDecimals(spelling);
  if (usual.write(Decimal.parse(sum)) === text) return usual;
  const evidence = new ColumnEvidence();
  evidence.see(text);
  const { spelling: own } = evidence.verdict({}, markOf(spelling));
  return markOf(own) && forDecimals(own).write(Decimal.parse(sum)) === text ? forDecimals(own) : usual;
}
