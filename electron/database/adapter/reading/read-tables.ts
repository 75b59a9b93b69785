import type { DataSet } from '../../../../shared/model/data-set';
import type { DataTable } from '../../../../shared/model/data-table';
import { ArgumentError, DataError, ExpressionError } from '../../../../shared/values/errors';
import { CHANGED } from '../../../../shared/storage/row-state';
import type { TypeName } from '../../../../shared/values/value-type';
import { quoted, suggestion } from '../../../../shared/values/wording';
import { conditionFor } from './conditions';
import { readTable } from './fill-table';
import { mapTable, mapTables, nameAmong, RELATED, SOURCE_NAME, type TableMapping, WHERE } from '../mapping';
import type { Provider, SourceTable, Stored, TableInfo } from '../provider';
import { relatedRows, type RowSelection } from './related-rows';

/** A table of the database, with the names that it and its columns are to have here. */
export interface TableChoice {
  readonly source: string;
  readonly name?: string;
  /** New names for columns, by their names in the database. */
  readonly columns?: Readonly<Record<string, string>>;
  /** Types in place of the declared types, by the columns' names in the database. As DateTime, numbers are Unix time or Julian days. */
  readonly types?: Readonly<Record<string, TypeName>>;
  /** A filter such as `Country = 'Norway'`, in the database's names. The database applies it, also at a refresh. */
  readonly where?: string;
  /** Only the rows that belong to those of the filtered tables: their descendants, and the parents that any row needs. */
  readonly related?: boolean;
  /** For a table or view that has no key: the columns that tell its rows apart. */
  readonly key?: readonly string[];
}

/** What has been read, none of which is in the set yet. */
export interface Reading {
  readonly known: readonly TableMapping[];
  readonly fresh: TableMapping[];
  readonly refreshed: { mapping: TableMapping; rows: Stored[][]; selection: RowSelection }[];
  readonly notes: string[];
}

export async function readTables(
  provider: Provider,
  set: DataSet,
  given: readonly (string | TableChoice)[] | undefined,
  withRows: boolean,
  onProgress: (fraction: number) => void,
): Promise<Reading> {
  const tables = await provider.listTables();
  const known = await mapTables(set, provider);
  const reading: Reading = { known, fresh: [], refreshed: [], notes: [] };
  const { notes } = reading;
  // Rows may be read more than once.
  const warn = (note: string): void => {
    if (!notes.includes(note)) notes.push(note);
  };
  if (set.tables.count === 0) notes.push(...(await provider.leftOut()));
  if (!given) notes.push(...tables.flatMap(({ name, fault }) => (fault ? `${name} is left out. ${fault}` : [])));

  const parts: (RowSelection & { choice: TableChoice; existing?: TableMapping; size: number })[] = [];
  for (const one of given ?? tables.flatMap(({ name, fault }) => (fault ? [] : name))) {
    const choice = typeof one === 'string' ? { source: one } : one;
    const { name, rows = 0 } = findTable(tables, choice.source);
    const existing = known.find(({ source }) => source.name === name);
    const source = existing?.source ?? keyedBy(await provider.describe(name), choice.key);
    const { where, related } = { ...(existing && selectionOf(existing)), ...choice };
    checkFilter(provider, source, where);
    parts.push({ source, where, related, choice, existing, size: where || related ? 1 : rows + 1 });
  }
  const others = known.filter((one) => !parts.some(({ existing }) => existing === one)).map(selectionOf);
  const gathered =
    withRows && parts.some(({ related }) => related)
      ? await relatedRows(provider, [...parts, ...others], () => onProgress(0))
      : undefined;

  const empty = gathered ? parts.filter((part) => part.related && !part.existing && !gathered.get(part)?.length) : [];
  if (empty.length > 0)
    notes.push(`No rows of ${empty.map(({ source }) => source.name).join(', ')} belong to the filtered ones.`);
  const total = parts.reduce((sum, { size }) => sum + size, 0);
  let done = 0;
  for (const part of parts) {
    const { source, choice, existing, size } = part;
    async function* rows(): AsyncGenerator<Stored[][]> {
      if (gathered) return yield gathered.get(part) ?? [];
      let count = 0;
      if (!withRows) return;
      for await (const batch of provider.read(source, warn, conditionFor(provider, source, part.where))) {
        count += batch.length;
        onProgress((done + Math.min(size, count)) / total);
        yield batch;
      }
    }
    if (!existing) {
      notes.push(...(source.notes ?? []));
      const { name = source.name, columns: renamed, types } = choice;
      const table = await readTable(
        provider,
        { name, columns: source.columns, key: source.primaryKey, renamed, types, rows },
        notes,
      );
      table.extendedProperties.set(SOURCE_NAME, source.name);
      storeSelection(table, part);
      reading.fresh.push(mapTable(table, source));
    } else if (existing.key.length === 0 && (source.primaryKey.length > 0 || existing.table.store.count(CHANGED) > 0)) {
      notes.push(`${existing.table.name} lacks the database's key, so it was not refreshed.`);
    } else if (existing.key.length === 0 && hasOwnValues(existing)) {
      notes.push(
        `${existing.table.name} was not refreshed, since without a key its rows would lose the columns that were added here.`,
      );
    } else if (withRows) {
      const batches: Stored[][][] = [];
      for await (const batch of rows()) batches.push(batch);
      reading.refreshed.push({ mapping: existing, rows: batches.flat(), selection: part });
    }
    done += size;
  }
  return reading;
}

function hasOwnValues({ table, columns }: TableMapping): boolean {
  return table.columns.items.some((column) => !column.isComputed && !columns.some((one) => one.column === column));
}

export function storeSelection({ extendedProperties }: DataTable, { where, related }: RowSelection): void {
  if (where?.trim()) extendedProperties.set(WHERE, where.trim());
  else extendedProperties.delete(WHERE);
  if (related) extendedProperties.set(RELATED, 'true');
  else extendedProperties.delete(RELATED);
}

export function selectionOf({ source, table: { extendedProperties } }: TableMapping): RowSelection {
  return { source, where: extendedProperties.get(WHERE), related: extendedProperties.has(RELATED) };
}

export function findTable(tables: readonly TableInfo[], given: string): TableInfo {
  const names = tables.map(({ name }) => name);
  const found = tables[names.indexOf(nameAmong(names, given) ?? '')] as TableInfo | undefined;
  if (!found) throw new ArgumentError(`The database has no table ${quoted(given)}.${suggestion(given, names)}`);
  if (found.fault) throw new DataError(`${found.name} cannot be read. ${found.fault}`);
  return found;
}

function keyedBy(source: SourceTable, key: readonly string[] = []): SourceTable {
  const names = source.columns.map(({ name }) => name);
  const primaryKey = key.map((given) => {
    const name = nameAmong(names, given);
    if (name === undefined)
      throw new ArgumentError(`${quoted(source.name)} has no column ${quoted(given)}.${suggestion(given, names)}`);
    return name;
  });
  return source.primaryKey.length === 0 && key.length > 0 ? { ...source, primaryKey } : source;
}

function checkFilter(provider: Provider, source: SourceTable, where: string | undefined): void {
  try {
    conditionFor(provider, source, where);
  } catch (error) {
    throw error instanceof ExpressionError
      ? new ArgumentError(`The filter of ${source.name}: ${error.message}`)
      : error;
  }
}
