import type { DataColumn } from '../../../model/data-column';
import type { DataSet } from '../../../model/data-set';
import type { DataTable } from '../../../model/data-table';
import { oneOf } from '../../../model/arguments/options';
import { buildTable } from '../../../model/transfer/build';
import { describeTable } from '../../../model/transfer/description';
import { requireValid } from '../../../model/violations';
import { ArgumentError } from '../../../values/errors';
import { quoted } from '../../../values/wording';
import { compare } from '../../compare/compare';
import { parentsFirst } from '../../../operations/parts/table-order';
import { keyFor } from '../../../operations/parts/table-pairs';
import { type MergeConflict, type Side, SIDES } from '../../../protocol/messages/conflicts';
import { Referee } from './conflicts';
import { keyChanges, mergeOwnSettings, mergeProperties, mergeSettings } from './schema-merge';
import { Repair } from './repair';
import { TableMerge } from './table-merge';
import type { TableVersions, Three } from './versions';
import { checkArguments } from '../../../model/arguments/check-arguments';

export interface ThreeWayOptions {
  /** The side that wins every conflict. Without one, a conflict leaves everything as it was. */
  prefer?: Side;
  /** The columns to match rows by, in the tables that have them. The default is each table's primary key. */
  key?: readonly string[];
}

export interface ThreeWayReport {
  /** False if there are conflicts and no side was preferred. */
  readonly isMerged: boolean;
  readonly conflicts: readonly MergeConflict[];
  /** Changes of the schema, and how rows without a key were matched, as sentences. */
  readonly notes: readonly string[];
}

/**
 * Makes in `mine` the changes by which `theirs` differs from `base`, cell by cell and over all tables, as pending
 * changes. What both changed in different ways is a conflict, and so are changes that break a constraint together.
 * @example mergeThreeWays(mine, theirs, base, { prefer: 'theirs' }).conflicts
 */
export function mergeThreeWays(
  mine: DataSet,
  theirs: DataSet,
  base: DataSet,
  options: ThreeWayOptions = {},
): ThreeWayReport {
  checkArguments({ mine, theirs, base, options }, 'set', 'set', 'set', 'object');
  const { prefer, key } = options;
  const winner = prefer && oneOf(SIDES, prefer, 'The side to prefer');
  const referee = new Referee(() => winner);
  const unsettled = new Error();
  try {
    mine.transaction(() => {
      mergeSets({ base, mine, theirs }, referee, { key });
      if (referee.conflicts.length > 0 && !winner) throw unsettled;
    });
  } catch (error) {
    if (error !== unsettled) throw error;
  }
  const conflicts = referee.conflicts.map(({ id: _id, winner: _winner, ...conflict }) => conflict);
  return { isMerged: !!winner || conflicts.length === 0, conflicts, notes: referee.notes };
}

/** @internal The caller supplies the transaction. With `only`, just that pair of tables is merged. */
export function mergeSets(
  sets: Three<DataSet>,
  referee: Referee,
  { key, only }: { key?: readonly string[]; only?: readonly [mine: DataTable, theirs: DataTable] },
): TableMerge[] {
  const { mine: set } = sets;
  const merges = new Map<DataTable | null, TableMerge>();
  const mergeOf = (table: DataTable): TableMerge | undefined => merges.get(table);
  const toRemove: (DataTable | DataColumn)[] = [];
  set.workspace.withoutRowChecks(() => {
    const oldColumns = new Set(set.tables.items.flatMap(({ columns }) => columns.items));
    const lone = only ?? lonePair(sets);
    if (!lone) requireNamesInCommon(sets);
    if (!only) mergeOwnSettings(sets, ['caseSensitive', 'namespace'], set.name, referee);
    const versions = lone ? [loneVersions(lone, sets.base)] : mergeTables(sets, referee, toRemove);
    const unknown = key?.find((name) => !versions.some(({ mine }) => mine.columns.contains(name)));
    if (unknown !== undefined) throw new ArgumentError(`No table has a column ${quoted(unknown)}.`);
    for (const tables of versions) {
      const merge = new TableMerge(tables, referee, mergeOf);
      for (const table of Object.values(tables) as (DataTable | null)[]) merges.set(table, merge);
    }
    for (const { base, mine, theirs } of versions)
      if (base && theirs) mergeOwnSettings({ base, mine, theirs }, ['caseSensitive'], mine.name, referee);
    const { removals, additions } = keyChanges(versions, only ? undefined : sets, referee);
    for (const remove of removals) remove();
    const inOrder = [...parentsFirst(sets.theirs.tables.items), ...set.tables].map(mergeOf);
    for (const merge of new Set(inOrder))
      if (merge) toRemove.push(...merge.run(keyFor(merge.table, key, versions.length)));
    for (const add of additions) add();
    for (const tables of versions) mergeSettings(tables, (column) => !oldColumns.has(column), referee);
    if (!only) mergeProperties(sets, [set.name, set.name], referee);
    removeAll(set, toRemove, referee);
    if (set.enforceConstraints) new Repair(mergeOf, referee).run(set.tables.items);
  });
  if (referee.conflicts.every(({ winner }) => winner)) requireValid(set.tables, 'The merged rows break a constraint');
  return set.tables.items.flatMap((table) => mergeOf(table) ?? []);
}

/**
 * The pair of tables to merge if their version has only one. Such a table is named after its file, so names are
 * ignored.
 */
function lonePair({ base, mine, theirs }: Three<DataSet>): [DataTable, DataTable] | undefined {
  if (theirs.tables.count !== 1 || base.tables.count > 1 || mine.tables.count === 0) return undefined;
  const other = theirs.tables.get(0);
  const myTable = mine.tables.tryGet(other.name) ?? mine.tables.get(0);
  return other.columns.items.some(({ name }) => myTable.columns.contains(name)) ? [myTable, other] : undefined;
}

/**
 * Refuses versions whose tables are named after different files, as in nested JSON. Taking those for new tables would
 * leave two of everything.
 */
function requireNamesInCommon(sets: Three<DataSet>): void {
  const all = Object.values(sets) as DataSet[];
  const strays = all.flatMap((set) =>
    set.tables.items
      .slice(0, 1)
      .filter(({ name }) => all.every((other) => other === set || !other.tables.contains(name))),
  );
  if (strays.length === all.length)
    throw new ArgumentError(
      `The first table has another name in each version: ${strays.map(({ name }) => quoted(name)).join(', ')}. Where tables are named after their files, give the three files one name, in different folders.`,
    );
}

function loneVersions([mine, theirs]: readonly [DataTable, DataTable], { tables }: DataSet): TableVersions {
  return {
    base: tables.count === 1 ? tables.get(0) : (tables.tryGet(theirs.name) ?? tables.tryGet(mine.name)),
    mine,
    theirs,
  };
}

/** Adds the tables that they added, still empty, and appends the tables that they removed to `toRemove`. */
function mergeTables(
  { base, mine, theirs }: Three<DataSet>,
  referee: Referee,
  toRemove: (DataTable | DataColumn)[],
): TableVersions[] {
  const isEdited = (old: DataTable, now: DataTable): boolean => {
    const ignore = [...old.columns, ...now.columns].filter(
      (column) => column.isComputed || column.columnMapping === 'Hidden',
    );
    const isNew = ({ name }: DataColumn): boolean => !old.columns.contains(name);
    return (
      now.columns.items.some(isNew) ||
      compare(old, now, { ignore: ignore.map(({ name }) => name) }).differences.length > 0
    );
  };
  const settle = ({ name }: DataTable, reason: string): Side => referee.settleSchema(name, 'the table', reason);
  const versions = mine.tables.items.map((myTable): TableVersions => {
    const old = base.tables.tryGet(myTable.name);
    const other = theirs.tables.tryGet(myTable.name);
    if (
      old &&
      !other &&
      (!isEdited(old, myTable) || settle(myTable, 'I changed it, and they removed it.') === 'theirs')
    )
      toRemove.push(myTable);
    return { base: other && old, mine: myTable, theirs: other };
  });
  for (const other of theirs.tables.items.filter(({ name }) => !mine.tables.contains(name))) {
    const old = base.tables.tryGet(other.name);
    if (old && (!isEdited(old, other) || settle(other, 'I removed it, and they changed it.') === 'mine')) continue;
    const table = mine.tables.add(buildTable({ ...describeTable(other), uniques: [] }));
    referee.notes.push(`${table.name} is a new table.`);
    versions.push({ base: null, mine: table, theirs: other });
  }
  return versions;
}

/**
 * Removes tables and columns, except any that something of mine still needs. Formulas and foreign keys go first, since
 * they may be what needs another item.
 */
function removeAll(set: DataSet, toRemove: readonly (DataTable | DataColumn)[], referee: Referee): void {
  for (const item of toRemove) {
    if ('table' in item) item.expression = '';
    else for (const key of item.constraints.foreignKeys) item.constraints.remove(key);
  }
  for (const item of toRemove) {
    const name = 'table' in item ? item.path : item.name;
    const dependents = 'table' in item ? item.table.columns.dependentsOf(item) : set.tables.dependentsOf(item);
    if (dependents.length > 0)
      referee.notes.push(`They removed ${name}, but it stays, because ${dependents.join(' and ')} needs it.`);
    else {
      if ('table' in item) item.table.columns.remove(item);
      else set.tables.remove(item);
      referee.notes.push(`${name} is removed.`);
    }
  }
}
