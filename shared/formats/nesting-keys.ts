import type { ColumnDescription, SetDescription, TableDescription } from '../model/transfer/description';

/** Ties a table to the one that it is nested in, with hidden key columns named as .NET names them. */
export function addNestingKeys(set: SetDescription, parent: TableDescription, child: TableDescription): void {
  const key = parentKey(parent);
  const reference = freeName(key.name, child.columns);
  child.columns.push({ name: reference, type: key.type, mapping: 'Hidden' });
  const name = freeName(`${parent.name}_${child.name}`, set.relations);
  const parents = { parentTable: parent.name, parentColumns: [key.name] };
  child.foreignKeys.push({ name, columns: [reference], ...parents });
  set.relations.push({ name, ...parents, childTable: child.name, childColumns: [reference], nested: true });
}

const madeKeys = new WeakMap<TableDescription, ColumnDescription>();

function parentKey(table: TableDescription): ColumnDescription {
  const primary = table.uniques.find((unique) => unique.primary);
  const existing =
    primary?.columns.length === 1 ? table.columns.find(({ name }) => name === primary.columns[0]) : madeKeys.get(table);
  if (existing) return existing;
  const name = freeName(`${table.name}_Id`, table.columns);
  const column: ColumnDescription = { name, type: 'Int32', mapping: 'Hidden', allowNull: false, autoIncrement: true };
  table.columns.push(column);
  table.uniques.push({ name: '', columns: [name], primary: !primary });
  madeKeys.set(table, column);
  return column;
}

/** The name itself, or else the first free one of `name_0`, `name_1` and so on. */
export function freeName(name: string, taken: readonly { name: string }[]): string {
  const isFree = (candidate: string): boolean =>
    taken.every((other) => other.name.toLowerCase() !== candidate.toLowerCase());
  let candidate = name;
  for (let suffix = 0; !isFree(candidate); suffix++) candidate = `${name}_${suffix}`;
  return candidate;
}
