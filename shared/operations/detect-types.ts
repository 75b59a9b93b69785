import { AS_TEXT, ColumnProfile, conventionsOf, NULL_MARKERS } from '../formats/spelling/column-profile';
import type { DataColumn } from '../model/data-column';
import type { DataSet } from '../model/data-set';
import { changeColumnType } from '../model/schema/column-type-change';
import { IN_TABLE } from '../storage/row-state';
import type { Value } from '../values/value-type';

/** Gives each String column the type that all its values fit without loss, if there is one. Returns those it changed. */
export function detectTypes(set: DataSet): DataColumn[] {
  const isFree = (column: DataColumn): boolean =>
    column.dataType === 'String' && !column.isComputed && column.table.columns.dependentsOf(column).length === 0;
  const columns = set.tables.items.flatMap((table) => table.columns.items).filter(isFree);
  const profiles = columns.map(profileOf);
  const conventions = conventionsOf(profiles, {});
  return set.transaction(() =>
    columns.filter((column, at) => {
      const { spelling } = profiles[at].verdict(conventions, '.');
      if (spelling === AS_TEXT) return false;
      const convert = (value: Value): Value => {
        const text = (value as string | null)?.trim() ?? '';
        return text === '' || NULL_MARKERS.has(text) ? null : (spelling.read(text) ?? spelling.type.parse(text));
      };
      changeColumnType(column, spelling.type, convert);
      return true;
    }),
  );
}

function profileOf({ table, store, defaultValue, allowNull }: DataColumn): ColumnProfile {
  const profile = new ColumnProfile();
  const see = (value: Value): void => {
    const text = (value as string | null)?.trim();
    if (text) profile.see(text);
    // A required column cannot turn its blanks into nulls.
    if (!allowNull && text !== undefined && (text === '' || NULL_MARKERS.has(text))) profile.seeText('blank');
  };
  for (const row of table.store.rowsIn(IN_TABLE)) see(store.vector.get(row));
  for (const value of [...store.originals.values(), defaultValue]) see(value);
  return profile;
}
