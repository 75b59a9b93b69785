import { ADDED, CHANGED, DELETED, DETACHED, HAS_CURRENT, IN_TABLE, MODIFIED, UNCHANGED } from '../../storage/row-state';
import type { Value } from '../../values/value-type';
import type { DataColumn } from '../data-column';
import type { DataRow } from '../data-row';
import type { DataSet } from '../data-set';
import type { DataTable } from '../data-table';
import { listOf, oneOf } from '../arguments/options';
import { appendRows } from '../rows/bulk-load';
import { checkRow } from '../rows/checks';
import { errorsAt, storeErrors } from '../rows/row-errors';
import { allocateRow, fillCell, setRowState, writeOriginal } from '../rows/versions';
import { addExpressions, addForeignKey, buildSet, buildTable, canBind } from './build';
import { describeSet, describeTable } from './description';
import { pulse } from '../../storage/pace';

const STATES = { Added: ADDED, Modified: MODIFIED, Deleted: DELETED, Unchanged: UNCHANGED };

/** A row state to look for: Added, Modified, Deleted or Unchanged. */
export type ChangeState = keyof typeof STATES;
/** One row state or several, for `hasChanges` and `getChanges`. */
export type ChangeStates = ChangeState | readonly ChangeState[];

/** @internal The columns of one table paired with those of another that take their values. */
export type ColumnPairs = readonly (readonly [from: DataColumn, to: DataColumn])[];

/** @internal */
export function stateMask(states: ChangeStates | undefined): number {
  const choices = Object.keys(STATES) as ChangeState[];
  return states === undefined
    ? CHANGED
    : listOf(states).reduce((mask, state) => mask | STATES[oneOf(choices, state, 'A row state')], 0);
}

/** @internal A column computed from a related table becomes a stored one, since the copy is in no set. */
export function cloneTable(source: DataTable): DataTable {
  const description = describeTable(source);
  const table = buildTable({ ...description, caseSensitive: source.caseSensitive || description.caseSensitive });
  for (const key of description.foreignKeys) if (key.parentTable === source.name) addForeignKey(table, key);
  addExpressions(
    table,
    description.columns.filter(({ expression }) => canBind(table, expression ?? '')),
  );
  keepPropertyTypes(ownersIn(source), ownersIn(table));
  return table;
}

/** @internal */
export function copyTable(source: DataTable, states: number): DataTable {
  const table = cloneTable(source);
  const rows = states === IN_TABLE ? source.store.rowsIn(states) : withParents([source], states).get(source);
  table.workspace.atomically(() => copyRows(source, rows ?? [], table));
  return table;
}

/** @internal */
export function cloneSet(source: DataSet): DataSet {
  const set = buildSet(describeSet(source));
  const ownersInSet = (owner: DataSet): Owner[] => [owner, ...owner.relations, ...owner.tables.items.flatMap(ownersIn)];
  keepPropertyTypes(ownersInSet(source), ownersInSet(set));
  return set;
}

type Owner = Pick<DataTable, 'extendedProperties'>;

function ownersIn(table: DataTable): Owner[] {
  return [table, ...table.columns];
}

function keepPropertyTypes(from: readonly Owner[], to: readonly Owner[]): void {
  from.forEach(({ extendedProperties }, at) => {
    to[at].extendedProperties.typed = extendedProperties.typed && new Map(extendedProperties.typed);
  });
}

/** @internal */
export function copySet(
  source: DataSet,
  rowsOf = (table: DataTable): ArrayLike<number> => table.store.rowsIn(IN_TABLE),
): DataSet {
  const set = cloneSet(source);
  set.transaction(() => source.tables.items.forEach((table, at) => copyRows(table, rowsOf(table), set.tables.get(at))));
  return set;
}

/** @internal */
export function changesOfSet(source: DataSet, states: ChangeStates | undefined): DataSet {
  const rows = withParents(source.tables.items, stateMask(states));
  return copySet(source, (table) => rows.get(table) ?? []);
}

/** @internal */
export function importRow(table: DataTable, row: DataRow): void {
  if (row.storedState === DETACHED) return;
  table.workspace.atomically(() => {
    addCopy(row.table, row.id, table, pairColumns(row.table, table), (id) => {
      if (row.storedState & HAS_CURRENT) checkRow(table, id, (column) => column.store.vector.get(id));
      table.workspace.derivations.runChecks();
    });
  });
}

/** @internal Like `copyRow`, and raises the row's events. If a listener throws, the row is taken out again. */
export function addCopy(
  source: DataTable,
  row: number,
  target: DataTable,
  pairs: ColumnPairs,
  check?: (id: number) => void,
): void {
  const id = copyRow(source, row, target, pairs);
  check?.(id);
  if (!target.listeners.has('rowChanging', 'rowChanged')) return;
  const event = { row: target.rowWithId(id), action: 'Add' } as const;
  if (source.store.stateOf(row) & HAS_CURRENT) target.listeners.emit('rowChanging', event);
  target.listeners.emit('rowChanged', event);
}

/** @internal Matches by name, leaving out the columns that the target computes. */
export function pairColumns(source: DataTable, target: DataTable): ColumnPairs {
  source.workspace.derivations.refreshValues();
  const exact = new Set(source.columns.items.map(({ name }) => name));
  return source.columns.items.flatMap((from) => {
    const to = target.columns.tryGet(from.name);
    const isAnothers = to && to.name !== from.name && exact.has(to.name);
    return to && !to.isComputed && !isAnothers ? [[from, to] as const] : [];
  });
}

/** @internal Adds a copy of one row, with its state, original values and errors. Nothing is checked. */
function copyRow(source: DataTable, row: number, target: DataTable, pairs: ColumnPairs): number {
  const id = allocateRow(target);
  for (const [from, to] of pairs) fillCell(to, id, valueFor(to, from, from.store.vector.get(row)));
  for (const column of unpairedColumns(target, pairs)) fillCell(column, id, column.takeInitialValue());
  copyHistory(source, row, target, id, pairs);
  return id;
}

/** @internal The stored columns that take no value from the source. */
export function unpairedColumns({ columns }: DataTable, pairs: ColumnPairs): readonly DataColumn[] {
  if (pairs.length === columns.count) return [];
  const paired = new Set(pairs.map(([, to]) => to));
  return columns.items.filter((column) => !paired.has(column) && !column.isComputed);
}

/** @internal */
export function valueFor(to: DataColumn, from: DataColumn, value: Value): Value {
  if (to.dataType === from.dataType) return value;
  // Only its column tells a Char from a String, and as a number a Char is its code.
  return to.convert(
    from.dataType === 'Char' && value !== null && to.valueType.family === 'integer'
      ? (value as string).charCodeAt(0)
      : value,
  );
}

/** @internal Inside `appendRows`: a new row for each of the source's, with its current values. */
export function allocateCopies(rows: ArrayLike<number>, target: DataTable, pairs: ColumnPairs): void {
  const first = target.store.allocateMany(rows.length);
  for (const [from, to] of pairs) {
    pulse(rows.length);
    for (let at = 0; at < rows.length; at++) to.store.vector.set(first + at, from.store.vector.get(rows[at]));
  }
}

function copyRows(source: DataTable, rows: ArrayLike<number>, target: DataTable): void {
  const pairs = pairColumns(source, target);
  const first = target.store.idCount;
  appendRows(target, UNCHANGED, () => allocateCopies(rows, target, pairs));
  for (let at = 0; at < rows.length; at++) {
    if (source.store.stateOf(rows[at]) !== UNCHANGED || source.errors.has(rows[at]))
      copyHistory(source, rows[at], target, first + at, pairs);
  }
}

function copyHistory(source: DataTable, row: number, target: DataTable, id: number, pairs: ColumnPairs): void {
  for (const [from, to] of pairs) {
    if (from.store.originals.has(row)) writeOriginal(to, id, valueFor(to, from, from.store.valueAt(row, 'Original')));
  }
  setRowState(target, id, source.store.stateOf(row));
  if (source.errors.has(row)) storeErrors(target, id, translatedErrors(source, row, target));
}

/** @internal */
export function translatedErrors(source: DataTable, row: number, target: DataTable): Map<DataColumn | null, string> {
  const errors = new Map<DataColumn | null, string>();
  for (const [from, text] of errorsAt(source, row)) {
    const to = from && target.columns.tryGet(from.name);
    if (to || !from) errors.set(to, text);
  }
  return errors;
}

/** The rows in some states, and the parents that either of their versions refers to, so that the copy keeps its keys. */
function withParents(tables: readonly DataTable[], states: number): Map<DataTable, number[]> {
  const chosen = new Map(tables.map((table) => [table, new Set(table.store.rowsIn(states))]));
  const pending = [...chosen].flatMap(([table, rows]) => [...rows].map((row) => [table, row] as const));
  for (const [table, row] of pending) {
    const state = table.store.stateOf(row);
    for (const { link } of [...table.constraints.foreignKeys, ...table.parentRelations]) {
      const parents = chosen.get(link.parent.table);
      const current = state === DELETED ? [] : link.parentsOf(row);
      const original = state === ADDED ? [] : link.parentsOf(row, 'Original');
      for (const parent of [...current, ...original]) {
        if (!parents || parents.has(parent)) continue;
        parents.add(parent);
        pending.push([link.parent.table, parent]);
      }
    }
  }
  return new Map([...chosen].map(([table, rows]) => [table, table.store.inTableOrder([...rows])]));
}
