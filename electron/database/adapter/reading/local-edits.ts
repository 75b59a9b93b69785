import type { DataSet } from '../../../../shared/model/data-set';
import { namesOf } from '../../../../shared/model/transfer/description';
import { sameItems } from '../../../../shared/storage/lists';
import { editedSettings, filledTables } from './filled-design';
import { columnsFor, FILLED_TYPE, sameName, SOURCE_NAME, type TableMapping } from '../mapping';

/** How the set's schema differs from the database's, as sentences. None of that is ever written back. */
export function localEdits(set: DataSet, mappings: readonly TableMapping[]): string[] {
  const present = set.tables.items.map(({ extendedProperties }) => extendedProperties.get(SOURCE_NAME));
  const removed = filledTables(set).filter((name) => !present.includes(name));
  const edits = set.tables.items.flatMap((table) => {
    const mapping = mappings.find((one) => one.table === table);
    if (!mapping) return `${table.name} is not a table of the database, so its rows are not written.`;
    const { source, columns } = mapping;
    const isAmong = (own: typeof table.primaryKey, keys: readonly (readonly string[])[]): boolean =>
      keys.some((names) => sameItems(columnsFor(mapping, names), own));
    const retyped = table.columns.items.filter(
      ({ dataType, extendedProperties }) => (extendedProperties.get(FILLED_TYPE) ?? dataType) !== dataType,
    );
    const isForeignKey = (own: typeof table.primaryKey): boolean =>
      isAmong(
        own,
        source.foreignKeys.map((key) => key.columns),
      );
    const isReordered = columns.some((one, at) => at > 0 && one.column.ordinal < columns[at - 1].column.ordinal);
    const isFilled = table.extendedProperties.has(SOURCE_NAME);
    return [
      ...(sameName(table.name, source.name) ? [] : [`${table.name} keeps the name ${source.name} in the database.`]),
      ...table.columns.items.flatMap((column) => {
        const name = columns.find((one) => one.column === column)?.source.name;
        if (name === undefined) return `${column.path} is not a column of the database, so its values are not written.`;
        return sameName(name, column.name) ? [] : `${column.path} keeps the name ${name} in the database.`;
      }),
      ...source.columns
        .filter((one) => !columns.some((mapped) => mapped.source.name === one.name))
        .map(({ name }) => `The database keeps its column ${source.name}.${name}.`),
      ...retyped.map(({ path }) => `${path} keeps its type in the database.`),
      ...table.constraints.uniques
        .filter((key) => !isAmong(key.columns, [source.primaryKey, ...source.uniques]))
        .map((key) => `The key ${namesOf(key.columns).join(', ')} of ${table.name} is not added to the database.`),
      ...table.parentRelations
        .filter(({ childColumns }) => !isForeignKey(childColumns))
        .map(({ name }) => `The relation ${name} is not added to the database.`),
      ...table.constraints.foreignKeys
        .filter(
          (key) => !isForeignKey(key.columns) && !table.parentRelations.some((one) => one.childKeyConstraint === key),
        )
        .map(({ name }) => `The foreign key ${name} is not added to the database.`),
      ...(isFilled && isReordered ? [`${table.name} keeps the order of its columns in the database.`] : []),
      ...editedSettings(mapping),
    ];
  });
  return [...edits, ...removed.map((name) => `The database keeps its table ${name}.`)];
}
