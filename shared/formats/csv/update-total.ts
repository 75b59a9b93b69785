import type { DataColumn } from '../../model/data-column';
import { markOf } from '../../model/schema/column-spelling';
import { Decimal } from '../../values/decimal';
import { unlessRefused } from '../../values/errors';
import { ColumnEvidence } from '../../values/reading/column-evidence';
import { numberLookOf, numberSpelling } from '../../values/reading/number-spelling';
import type { Spelling } from '../../values/reading/spelling';
import { DECIMAL } from '../../values/types/decimal';
import type { CsvForm } from './csv-form';
import { inQuotes } from './dialect';
import { FieldSplitter, isQuoted } from './fields';
import { forEachTerm, isFooter, staleSums, type Sum, sumsIn } from './total';

/**
 * The same form, with each sum of its total row that edits have made wrong added up again. One that no Decimal holds stays.
 * @param takesAll Also the numbers that were no sums in the file, and may be averages or the like.
 */
export function withTotalUpdated(form: CsvForm, takesAll = false): CsvForm {
  const { total, footer, separator } = form;
  if (!total) return form;
  const fields = new FieldSplitter(form).split(total.text);
  const cells = [...(fields.written ?? fields.values)];
  const trailer = total.text.slice(cells.join(separator).length);
  const stale = new Map(staleSums(form));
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

/** Whether the next reading could take the total for data. */
export function mayBecomeRow(form: CsvForm): boolean {
  if (!form.total) return false;
  const { values } = new FieldSplitter(form).split(form.total.text);
  return !isFooter(values, sumsIn(values, form), form);
}

/** With at least the places that it had. */
function exactSum(column: DataColumn, { sum: old, spelling }: Sum): Decimal {
  let sum = Decimal.ofParts(0, Decimal.parse(old).scale);
  forEachTerm(column, spelling, (term) => (sum = sum.add(Decimal.parse(term))));
  return sum;
}

/** The column's, unless the total has one of its own. */
function spellingOf({ sum, spelling }: Sum, text: string): Spelling {
  const forDecimals = ({ manner }: Spelling): Spelling => numberSpelling(DECIMAL, numberLookOf(manner));
  const usual = forDecimals(spelling);
  if (usual.write(Decimal.parse(sum)) === text) return usual;
  const evidence = new ColumnEvidence();
  evidence.see(text);
  const { spelling: own } = evidence.verdict({}, markOf(spelling));
  return markOf(own) && forDecimals(own).write(Decimal.parse(sum)) === text ? forDecimals(own) : usual;
}
