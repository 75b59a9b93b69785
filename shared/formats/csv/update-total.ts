import type { DataColumn } from '../../model/data-column';
import { Decimal } from '../../values/decimal';
import { unlessRefused } from '../../values/errors';
import { numberLookOf, numberSpelling } from '../../values/reading/number-spelling';
import { DECIMAL } from '../../values/types/decimal';
import type { CsvForm } from './csv-form';
import { inQuotes } from './dialect';
import { FieldSplitter, isQuoted } from './fields';
import { forEachTerm, staleSums, type Sum } from './total';

/** The same form, with each sum of its total row that edits have made wrong added up again. One that no Decimal holds stays. */
export function withTotalUpdated(form: CsvForm): CsvForm {
  const { total, footer, separator } = form;
  if (!total) return form;
  const fields = new FieldSplitter(form).split(total.text);
  const cells = [...(fields.written ?? fields.values)];
  const trailer = total.text.slice(cells.join(separator).length);
  const stale = new Map(staleSums(form));
  const sums = total.sums.map((old) => {
    const column = stale.get(old);
    const sum = column && unlessRefused(() => exactSum(column, old));
    if (!sum) return old;
    const text = numberSpelling(DECIMAL, numberLookOf(old.spelling.manner)).write(sum);
    cells[old.field] = isQuoted(fields, old.field) || text.includes(separator) ? inQuotes(text, form) : text;
    return { ...old, sum: sum.toString() };
  });
  const text = cells.join(separator) + trailer;
  return { ...form, footer: footer.replace(total.text, () => text), total: { ...total, text, sums } };
}

function exactSum(column: DataColumn, { spelling }: Sum): Decimal {
  let sum = Decimal.from(0);
  forEachTerm(column, spelling, (term) => (sum = sum.add(Decimal.parse(term))));
  return sum;
}
