import type { DataSet } from '../../shared/model/data-set';
import { namesOf } from '../../shared/model/transfer/description';
import { sameItems } from '../../shared/storage/lists';
import { columnsFor, FILLED_TYPE, sameName, type TableMapping } from './mapping';
import { wantedOf } from './read-tables';
import { isPartial } from './related-rows';
import { DELETED } from '../../shared/storage/row-state';

/** How the set's schema differs from the database's, as sentences. None of that is ever written back. */
export function localEdits(set: DataSet, mappings: readonly TableMapping[]): string[] {
  return set.tables.items.flatMap((table) => {
    const mapping = mappings.find((one) => one.table === table);
    if (!mapping) return `${table.name} is not a table of the database, so its rows are not written.`;
    const { source, columns } = mapping;
    const isAmong = (own: typeof table.primaryKey, keys: readonly (readonly string[])[]): boolean =>
      keys.some((names) => sameItems(columnsFor(mapping, names), own));
    const filled = table.columns.items.filter(
      (column) => ![undefined, column.dataType].includes(column.extendedProperties.get(FILLED_TYPE) as never),
    );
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
      ...filled.map(({ path }) => `${path} keeps its type in the database.`),
      ...table.constraints.uniques
        .filter((key) => !isAmong(key.columns, [source.primaryKey, ...source.uniques]))
        .map((key) => `The key ${namesOf(key.columns).join(', ')} of ${table.name} is not added to the database.`),
      ...table.parentRelations
        .filter(
          ({ childColumns }) =>
            !isAmong(
              childColumns,
              source.foreignKeys.map((key) => key.columns),
            ),
        )
        .map(({ name }) => `The relation ${name} is not added to the database.`),
    ];
  });
}

/** Where deleting rows makes the database delete others that were never read, as sentences. */
export function unseenDeletions(mappings: readonly TableMapping[]): string[] {
  const isWhole = (name: string): boolean =>
    mappings.some((one) => one.source.name === name && !isPartial(wantedOf(one)));
  return mappings.flatMap(({ table, source }) => {
    const children = new Set(table.store.count(DELETED) > 0 ? source.cascadesTo : []);
    for (const name of children)
      mappings.find((one) => one.source.name === name)?.source.cascadesTo?.forEach((one) => children.add(one));
    const unseen = [...children].filter((name) => !isWhole(name));
    return unseen.length > 0
      ? `Deleting rows of ${table.name} also deletes their rows in ${unseen.join(', ')}, even those that are not open here.`
      : [];
  });
}
