import type { DataColumn } from '../../model/data-column';
import type { DataSet } from '../../model/data-set';
import { namesOf } from '../../model/transfer/description';
import { HAS_CURRENT, IN_TABLE } from '../../storage/row-state';
import { identical } from '../../values/type-list';
import { counted } from '../../values/wording';
import { listed, type Loss, paths, rowHistoryLosses, schemaLosses } from '../losses';
import { nestedChildren, nestedParents } from './write/layout';
import type { XmlForm } from './xml-form';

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

/** Plain XML has no Hidden values. Keys of nesting are made again when it is read, and defaults come back by themselves. */
function losesValues(column: DataColumn): boolean {
  const { table, store, defaultValue } = column;
  if (column.columnMapping !== 'Hidden' || column.isComputed) return false;
  if (nestedParents(table).some(({ childColumns }) => childColumns.includes(column))) return false;
  if (column.autoIncrement && nestedChildren(table).some(({ parentColumns }) => parentColumns.includes(column)))
    return false;
  return table.store.rowsIn(HAS_CURRENT).some((row) => !identical(store.vector.get(row), defaultValue));
}
