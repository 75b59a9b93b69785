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
import { FieldSplitter, isQuoted } from '../read/fields';
import { forEachTerm, isFooter, isTotal, staleSums, type Sum, type Total } from '../total';

/**
 * The same form, with each sum of its total row that edits have made wrong added up again. One that no Decimal holds stays.
 * @param takesAll Also the numbers that were no sums in the file, and may be averages or the like.
 */
export function withTotalUpdated(form: CsvForm, takesAll = false): CsvForm {
  const { total, footer, separator } = form;
  const stale = new Map(staleSums(form));
  if (!total || stale.size === 0) return form;
  const fields = new FieldSplitter(form).split(total.text);
  const cells = [...(fields.written ?? fields.values)];
  const trailer = total.text.slice(cells.join(separator).length);
  const sums = total.sums.map((old) => {
    const column = old.isRight || takesAll ? stale.get(old) : undefined;
    const sum = column && unlessRefused(() => exactSum(column, old));
    if (!sum) return old;
    const text = spellingOf(old, fields.values[old.field].trim()).write(sum);
    cells[old.field] = isQuoted(fields, old.field) || text.includes(separator) ? inQuotes(text, form) : text;
    return { ...old, sum: sum.toString(), isRight: true };
  });
  const text = cells.join(separator) + trailer;
  return { ...form, footer: footer.replace(total.text, () => text), total: { ...total, text, sums } };
}

/** The lines below the table. Once columns have been added, removed or moved, each number of the total goes with its own. */
export function footerFor(form: CsvForm, table: DataTable): string {
  const { total, footer, separator } = form;
  if (!total || sameItems(table.columns.items, form.columns)) return footer;
  return footer.replace(total.text, () => totalCells(form, total, table).join(separator));
}

/** Whether the next reading would take the total for data, though it was known by its name. */
export function mayBecomeRow(form: CsvForm, table: DataTable): boolean {
  const { total, separator } = form;
  const splitter = new FieldSplitter(form);
  if (!total || !isTotal(splitter.split(total.text).values)) return false;
  const { values } = splitter.split(totalCells(form, total, table).join(separator));
  const stale = new Set(staleSums(form).map(([sum]) => sum));
  const sums = total.sums
    .filter(({ field }) => (form.columns[field]?.ordinal ?? -1) >= 0)
    .map((sum) => (stale.has(sum) ? { ...sum, isRight: false } : sum));
  return !isTotal(values) || !isFooter(values, sums, { columns: table.columns.items });
}

/** As written, for each of the table's columns. A name whose column is gone moves to the first, if that is free. */
function totalCells(form: CsvForm, total: Total, table: DataTable): string[] {
  const fields = new FieldSplitter(form).split(total.text);
  const written = fields.written ?? fields.values;
  const cells = table.columns.items.map((column) => written[form.columns.indexOf(column)] ?? '');
  const named = fields.values.findIndex((value) => value.trim() !== '');
  if ((form.columns[named]?.ordinal ?? -1) < 0 && cells[0] === '') cells[0] = written[named];
  return cells;
}

/** With at least the places that it had. */
function exactSum(column: DataColumn, { sum: old, spelling }: Sum): Decimal {
  let sum = Decimal.ofParts(0, Decimal.parse(old).scale);
  forEachTerm(column, spelling, (term) => (sum = sum.add(Decimal.parse(term))));
  return sum;
}

/** The column's, unless the total has one of its own. */
function spellingOf({ sum, spelling }: Sum, text: string): Spelling {
  const forDecimals = ({ manner }: Spelling): Spelling => numberSpelling(DECIMAL, numberStyleOf(manner));
  const usual = forDecimals(spelling);
  if (usual.write(Decimal.parse(sum)) === text) return usual;
  const evidence = new ColumnEvidence();
  evidence.see(text);
  const { spelling: own } = evidence.verdict({}, markOf(spelling));
  return markOf(own) && forDecimals(own).write(Decimal.parse(sum)) === text ? forDecimals(own) : usual;
}
