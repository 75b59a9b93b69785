import type { DataColumn } from '../../model/data-column';
import type { DataSet } from '../../model/data-set';
import { namesOf } from '../../model/transfer/description';
import { HAS_CURRENT, IN_TABLE } from '../../storage/row-state';
import { identical } from '../../values/type-list';
import { counted } from '../../values/wording';
import { listed, type Loss, paths, rowHistoryLosses, schemaLosses } from '../losses';
import { clashes } from './extras';
import { nestedChildren, nestedParents } from './write/layout';
import { schemaLines } from './write/write-schema';
import { COMMENTS, type XmlForm } from './xml-form';

/** Removes from a form what can no longer be kept now that the set has changed, and returns that as losses. */
export function fittedForm(set: DataSet, form: XmlForm): { form: XmlForm; losses: Loss[] } {
  const { extras, writtenSchema } = form;
  const clashing = new Set(extras?.items.filter((extra) => clashes(extra, extras, set)));
  const names = [...new Set(Array.from(clashing, ({ name }) => name ?? ''))];
  const keepsSchema = writtenSchema?.text !== undefined && writtenSchema.generated === schemaLines(set).join('\n');
  const unread = [
    ...(keepsSchema ? [] : unkeptOfSchema(writtenSchema?.unkept)),
    ...(names.length > 0
      ? [
          `the original file's ${listed(names)}, whose name a column or table now has (${counted(clashing.size, 'value')})`,
        ]
      : []),
  ];
  return {
    form: {
      ...form,
      extras: extras && { ...extras, items: extras.items.filter((extra) => !clashing.has(extra)) },
      writtenSchema: keepsSchema ? writtenSchema : undefined,
      // A schema that is written anew has the nested tables last.
      nestedPlaces: form.schema === 'inline' && !keepsSchema ? undefined : form.nestedPlaces,
      unplaced: 0,
      unkept: [],
    },
    losses: unread.map((what) => ({ kind: 'unread', what })),
  };
}

export function unkeptOfSchema(unkept: readonly string[] = []): string[] {
  return unkept.length > 0 ? [`the ${listed(unkept)} of the original schema, which is written anew`] : [];
}

/** The form for another set than the one that was read, such as a part of it. The extras then count as lost. */
export function withoutExtras(form: XmlForm): XmlForm {
  const { extras, unplaced = 0, unkept = [] } = form;
  if (!extras) return form;
  const values = extras.items.filter(({ kind }) => kind !== 'remark').length;
  const remarks = values < extras.items.length ? [COMMENTS] : [];
  return { ...form, extras: undefined, unplaced: unplaced + values, unkept: [...new Set([...unkept, ...remarks])] };
}

/**
 * What an opened file has beside its data, and a save would not.
 * @param next The form of that save, if it is XML too. Another format is not expected to keep XML's own spelling.
 */
export function unkeptXml(previous: XmlForm, next: XmlForm | undefined): string[] {
  const { unplaced = 0, unkept = [] } = next?.extras ? previous : withoutExtras(previous);
  const parts = new Set(next ? unkept : unkept.filter((what) => what === COMMENTS));
  if (previous.margins && !next?.margins) parts.add(COMMENTS);
  const hasEnvelope = (form: XmlForm): boolean => !!(form.wrapper ?? form.embeddedIn);
  if (next && hasEnvelope(previous) && !hasEnvelope(next)) parts.add('envelope');
  return [
    ...(unplaced > 0 ? [`${counted(unplaced, 'value')} of the original file that its schema had no place for`] : []),
    ...Array.from(parts, (what) => `the original file's ${what}`),
  ];
}

export function xmlLosses(set: DataSet, form: XmlForm): Loss[] {
  const tables = set.tables.items;
  const losses: Loss[] = [];
  if (form.rows === 'none') {
    const rows = tables.reduce((sum, { store }) => sum + store.count(IN_TABLE), 0);
    return rows > 0 ? [{ kind: 'data', what: `all ${counted(rows, 'row')}, since an XSD holds only the schema` }] : [];
  }
  if (form.rows === 'plain') {
    const hidden = tables.flatMap((table) => table.columns.items).filter(losesValues);
    if (hidden.length > 0) losses.push({ kind: 'data', what: `the values of the Hidden ${listed(paths(hidden))}` });
    losses.push(...rowHistoryLosses(tables));
  }
  if (form.schema === 'inferred') {
    const empty = tables.filter(({ store }) => store.count(form.rows === 'plain' ? HAS_CURRENT : IN_TABLE) === 0);
    if (empty.length > 0)
      losses.push({
        kind: 'schema',
        what: `the empty ${empty.length > 1 ? 'tables' : 'table'} ${listed(namesOf(empty))}`,
      });
    losses.push(...schemaLosses(tables, (column) => column.dataType === 'String'));
  }
  return losses;
}

/**
 * Whether XML that is no DiffGram would lose a Hidden column's values. Nesting keys and defaults come back on reading.
 */
function losesValues(column: DataColumn): boolean {
  const { table, store, defaultValue } = column;
  if (column.columnMapping !== 'Hidden' || column.isComputed) return false;
  if (nestedParents(table).some(({ childColumns }) => childColumns.includes(column))) return false;
  if (column.autoIncrement && nestedChildren(table).some(({ parentColumns }) => parentColumns.includes(column)))
    return false;
  return table.store.rowsIn(HAS_CURRENT).some((row) => !identical(store.vector.get(row), defaultValue));
}
