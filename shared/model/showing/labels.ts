import { displayText } from '../../values/value-type';
import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { perSchema } from '../per-schema';
import { LABEL_PROPERTY } from '../settings/column-display';

const NAMING = /name|title|company|label|subject|nom$|nombre|naam|bezeichnung|titel|titre/i;
const FIRST_NAME = /^(first|given|fore|vor)[ _]?(name)?$/i;
const LAST_NAME = /^(last|family|sur|nach)[ _]?(name)?$/i;
/** The name of something else than the row. */
const OTHERS = /^(ship|bill|contact|user|file)/i;
/** Without a telling name, a text names a row only if it comes this early. */
const LAST_EARLY_ORDINAL = 2;

/** The columns whose values, joined by spaces, name a table's rows. */
export const labelColumns = perSchema((table: DataTable): readonly DataColumn[] => {
  const columns = table.columns.items;
  const marks = columns.map(({ extendedProperties }) => extendedProperties.get(LABEL_PROPERTY));
  return marks.some(Boolean) ? columns.filter((_, at) => marks[at] === 'true') : guessedLabels(table);
});

function guessedLabels(table: DataTable): DataColumn[] {
  const key =
    (table.constraints.primary ?? table.constraints.uniques.at(0))?.columns ?? table.columns.items.slice(0, 1);
  const isReference = (column: DataColumn): boolean =>
    table.parentRelations.some(({ childColumns }) => childColumns.includes(column));
  const texts = table.columns.items.filter(
    (one) => one.dataType === 'String' && one.columnMapping !== 'Hidden' && !key.includes(one) && !isReference(one),
  );
  const person = [FIRST_NAME, LAST_NAME].flatMap((pattern) => texts.find(({ name }) => pattern.test(name)) ?? []);
  const named = texts.find(({ name }) => NAMING.test(name) && !OTHERS.test(name));
  // Before a person's name, a title is Dr or Ms.
  const isOutranked = !!named && !/^title$/i.test(named.name) && person.every(({ ordinal }) => named.ordinal < ordinal);
  if (person.length === 2 && !isOutranked) return person;
  if (named) return [named];
  // A key such as Country is a name already.
  if (key.some(({ name, dataType }) => dataType === 'String' && NAMING.test(name))) return [];
  return texts.slice(0, 1).filter(({ ordinal }) => ordinal <= LAST_EARLY_ORDINAL);
}

/** Null if the row has no name. */
export function labelText(columns: readonly DataColumn[], row: number): string | null {
  const parts = columns.map(({ store, valueType }) => {
    const value = store.vector.get(row);
    return value === null ? '' : displayText(valueType, value);
  });
  return parts.filter(Boolean).join(' ') || null;
}
