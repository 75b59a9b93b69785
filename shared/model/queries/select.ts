import { compile } from '../../expression/compile';
import { typedReader } from '../../expression/operand';
import { ADDED, DELETED, HAS_CURRENT, MODIFIED, type StoredVersion, UNCHANGED } from '../../storage/row-state';
import { compareValues } from '../../storage/vectors/vector';
import { ExpressionError } from '../../values/errors';
import type { Value } from '../../values/value-type';
import { bindExpression } from '../computed/binding';
import { originalReader, TableScope } from '../computed/table-scope';
import type { DataColumn } from '../data-column';
import type { DataRow } from '../data-row';
import type { DataTable } from '../data-table';
import { type DataViewRowState, listOf, oneOf } from '../arguments/options';
import { type SortColumn, sortColumns, TableQuery } from './table-query';

/** For each choice, the states whose Current version it shows, and those whose Original version it shows. */
const VIEW_STATES = {
  None: [0, 0],
  Unchanged: [UNCHANGED, 0],
  Added: [ADDED, 0],
  Deleted: [0, DELETED],
  ModifiedCurrent: [MODIFIED, 0],
  ModifiedOriginal: [0, MODIFIED],
  CurrentRows: [HAS_CURRENT, 0],
  OriginalRows: [UNCHANGED, MODIFIED | DELETED],
} as const;

/** Which rows a query sees, and in which version. Several can be combined in a list. */
export type ViewRowStates = DataViewRowState | readonly DataViewRowState[];

/** @internal */
export function versionMasks(given: ViewRowStates): { current: number; original: number } {
  const choices = Object.keys(VIEW_STATES) as DataViewRowState[];
  const pairs = listOf(given).map((state) => VIEW_STATES[oneOf(choices, state, 'A row state filter')]);
  return {
    current: pairs.reduce((mask, pair) => mask | pair[0], 0),
    original: pairs.reduce((mask, pair) => mask | pair[1], 0),
  };
}

// An entry is a row's id for its Current version, or the id's complement, which is negative, for its Original one.

/** @internal */
export function entryId(entry: number): number {
  return entry < 0 ? ~entry : entry;
}

/** @internal */
export function entryValue(column: DataColumn, entry: number): Value {
  return entry < 0 ? originalReader(column)(~entry) : column.store.vector.get(entry);
}

/** @internal */
export function queryEntries(
  table: DataTable,
  filter: string,
  sort: readonly SortColumn[],
  states: ViewRowStates,
  among?: (version: StoredVersion) => number[],
): Int32Array {
  const query = (order: readonly SortColumn[], mask: number, version: StoredVersion): Int32Array =>
    new TableQuery(table, filter, order, mask, version, { within: among && (() => among(version)) }).run();
  const { current, original } = versionMasks(states);
  if (original === 0) return query(sort, current, 'Current');
  const { store } = table;
  const originals = query([], original, 'Original').map((id) => ~id);
  const compare = (a: number, b: number): number => {
    for (const { column, descending } of sort) {
      const order = compareValues(column.valueType, entryValue(column, a), entryValue(column, b), store.collation);
      if (order !== 0) return descending ? -order : order;
    }
    return store.rankOf(entryId(a)) - store.rankOf(entryId(b));
  };
  return Int32Array.from([...originals, ...query([], current, 'Current')].sort(compare));
}

/** @internal With neither filter nor sort, .NET gives the rows in the order of the primary key. */
export function select(table: DataTable, filter: string, sort: string, states: ViewRowStates): DataRow[] {
  const byKey = filter === '' && sort === '';
  const order = byKey ? table.primaryKey.map((column) => ({ column, descending: false })) : sortColumns(table, sort);
  const entries = queryEntries(table, filter, order, states);
  // Handles are made quicker in the order of their ids.
  if (sort !== '' && entries.length === table.store.idCount)
    for (let id = 0; id < entries.length; id++) table.rowWithId(id);
  const rows = new Array<DataRow>(entries.length);
  for (let at = 0; at < entries.length; at++) rows[at] = table.rowWithId(entryId(entries[at]));
  return rows;
}

/** @internal */
export function compute(table: DataTable, expression: string, filter: string): Value {
  table.workspace.derivations.refreshValues();
  const rows = filter === '' ? undefined : new TableQuery(table, filter, [], HAS_CURRENT).run();
  const bound = bindExpression(table, expression);
  if (!bound) return null;
  const unaggregated = bound.targets.find(({ reference }) => reference.reach !== 'table');
  if (unaggregated) {
    const advice = `compute gives one value for many rows, so it needs an aggregate of the table's own column, such as Max(${unaggregated.column.name})`;
    throw new ExpressionError(advice, unaggregated.reference.column.start);
  }
  return typedReader(compile(bound.tree, new TableScope(table, 'Current', rows)))(-1)?.value ?? null;
}
