import { AS_TEXT, ColumnEvidence, conventionsOf } from '../values/reading/column-evidence';
import type { DataColumn } from '../model/data-column';
import type { DataSet } from '../model/data-set';
import { changeColumnType } from '../model/schema/column-type-change';
import { keepSpelling } from '../model/schema/column-spelling';
import { conversionBy } from '../values/reading/conversion';
import { applyNameHints } from '../values/reading/name-hints';
import { NULL_MARKERS, type Spelling } from '../values/reading/spelling';
import { HAS_CURRENT } from '../storage/row-state';
import type { Value, ValueType } from '../values/value-type';

interface FoundType {
  readonly column: DataColumn;
  readonly type: ValueType;
  readonly spelling: Spelling;
  readonly read: (text: string | null) => Value;
}

/** Gives each String column the type that all its current values fit without loss, and returns the changed columns. */
export function detectTypes(set: DataSet): DataColumn[] {
  const found = findTypes(set);
  set.transaction(() => {
    for (const { column, type, spelling, read } of found) {
      changeColumnType(column, type, (value) => read(value as string | null));
      keepSpelling(column, spelling);
    }
  });
  return found.map(({ column }) => column);
}

function findTypes(set: DataSet): FoundType[] {
  const isFree = (column: DataColumn): boolean =>
    column.dataType === 'String' && !column.isComputed && column.table.columns.dependentsOf(column).length === 0;
  const columns = set.tables.items.flatMap((table) => table.columns.items).filter(isFree);
  const evidence = columns.map(evidenceOf);
  const conventions = conventionsOf(evidence, {});
  return columns.flatMap((column, at) => {
    const { spelling } = applyNameHints(column.name, evidence[at].verdict(conventions, '.'));
    return spelling.type === AS_TEXT.type ? [] : { column, type: spelling.type, ...conversionBy(spelling) };
  });
}

function evidenceOf({ table, store, defaultValue, allowNull }: DataColumn): ColumnEvidence {
  const evidence = new ColumnEvidence();
  const see = (value: Value): void => {
    const text = (value as string | null)?.trim();
    if (text) evidence.see(text);
    // A required column cannot turn its blanks into nulls.
    if (!allowNull && text !== undefined && (text === '' || NULL_MARKERS.has(text))) evidence.seeText('blank');
  };
  for (const row of table.store.rowsIn(HAS_CURRENT)) see(store.vector.get(row));
  see(defaultValue);
  return evidence;
}
