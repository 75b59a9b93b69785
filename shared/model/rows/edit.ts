import { sameItems } from '../../storage/lists';
import { ADDED, DELETED, DETACHED, HAS_CURRENT, IN_TABLE } from '../../storage/row-state';
import {
  DeletedRowInaccessibleError,
  InRowChangingEventError,
  InvalidConstraintError,
  ReadOnlyError,
  RuleError,
} from '../../values/errors';
import type { Key, Value } from '../../values/value-type';
import { counted } from '../../values/wording';
import type { DataColumn } from '../data-column';
import type { DataRow } from '../data-row';
import type { ColumnChangingEvent } from '../events';
import type { DataRowAction, Rule } from '../arguments/options';
import { clamped } from '../schema/column-rules';
import { type ForeignKeyConstraint, foreignKeysTo } from '../schema/constraints';
import type { CellReader } from '../schema/link';
import { partialDeleteRulesOf } from '../schema/partial-delete-rule';
import { checkRow } from './checks';
import { moveDraftErrors } from './row-errors';
import type { Steps } from './steps';
import { allocateRow, type Cells, modifyRow, setRowState } from './versions';

/** A key that a row has given up, which children may still refer to. */
export interface LostKey {
  readonly foreignKey: ForeignKeyConstraint;
  readonly keys: Key[];
  readonly description: () => string;
}

/** Sets values. They take effect at once, unless the row is a draft or in the middle of an edit. */
export function* assign(
  row: DataRow,
  cells: Iterable<readonly [DataColumn, Value | undefined]>,
  atOnce = false,
): Steps {
  const immediate = atOnce || (row.proposed === null && row.storedState !== DETACHED);
  const before = row.proposed;
  row.proposed = new Map(before);
  row.table.workspace.journal.onFailure(() => {
    row.proposed = before;
  });
  for (const [column, value] of cells) propose(row, column, value);
  if (immediate) yield endEdit(row);
}

function propose(row: DataRow, column: DataColumn, given: Value | undefined): void {
  const { listeners } = row.table;
  const event: ColumnChangingEvent = {
    row,
    column,
    proposedValue: given ?? null,
    veto(reason) {
      throw new RuleError(`${column.path}: ${reason}`);
    },
  };
  listeners.emit('columnChanging', event);
  if (column.readOnly && row.storedState !== DETACHED) {
    throw new ReadOnlyError(
      `${column.path} is ${column.isComputed ? `computed from ${column.expression}` : 'read-only'}.`,
    );
  }
  if (row.storedState === DELETED) throw deletedRowError(row);
  const value = clamped(column, column.convert(event.proposedValue));
  row.proposed?.set(column, value);
  if (column.autoIncrement) column.counter.notice(value);
  listeners.emit('columnChanged', { row, column, proposedValue: value });
}

export function deletedRowError(row: DataRow): DeletedRowInaccessibleError {
  return new DeletedRowInaccessibleError(
    `This row of ${row.table.name} is deleted. Only its Original version can be read.`,
  );
}

export function* endEdit(row: DataRow): Steps {
  const { table, id } = row;
  const cells = liveCells(row);
  const lost = approve(row, cells, 'Change');
  row.proposed = null;
  modifyRow(table, id, cells);
  for (const key of lost) yield* followParent(key, key.foreignKey.updateRule, row);
  table.listeners.emit('rowChanged', { row, action: 'Change' });
}

/** Checks a change to a stored row, tells the listeners, and returns the keys that it gives up. */
export function approve(row: DataRow, cells: Cells, action: DataRowAction): LostKey[] {
  const { table, id } = row;
  const cell: CellReader = (column) => (cells.has(column) ? (cells.get(column) as Value) : column.store.vector.get(id));
  const comesBack = row.storedState === DELETED;
  announce(row, action, () => checkRow(table, id, cell, comesBack ? undefined : cells));
  return comesBack
    ? []
    : heldKeys(row).filter(({ foreignKey, keys }) => !sameItems(keys, foreignKey.link.parent.read(cell)));
}

export function addRow(row: DataRow, position?: number, action: DataRowAction = 'Add', state = ADDED): void {
  const { table } = row;
  const cells = liveCells(row);
  for (const column of table.columns.items) {
    if (!column.isComputed)
      cells.set(column, clamped(column, cells.has(column) ? (cells.get(column) as Value) : column.takeInitialValue()));
  }
  announce(row, action, () => checkRow(table, -1, (column) => cells.get(column) ?? null));
  const successor = position !== undefined && position < table.store.count(IN_TABLE) ? table.store.rowAt(position) : -1;
  const id = allocateRow(table, cells);
  table.adopt(row, id);
  setRowState(table, id, state);
  if (successor >= 0) table.store.moveBefore(id, successor);
  moveDraftErrors(row);
  table.workspace.derivations.runChecks();
  table.listeners.emit('rowChanged', { row, action });
}

export function* deleteRow(row: DataRow): Steps {
  const { table, id } = row;
  if (!(row.storedState & HAS_CURRENT)) return;
  table.listeners.emit('rowDeleting', { row, action: 'Delete' });
  if (!(row.storedState & HAS_CURRENT)) return;
  const lost = heldKeys(row);
  const resets = partialDeleteRulesOf(table).map((rule) => ({ ...rule, children: rule.relation.link.childrenOf(id) }));
  row.dropEdit();
  setRowState(table, id, row.storedState === ADDED ? DETACHED : DELETED);
  for (const key of lost) yield* followParent(key, key.foreignKey.deleteRule, null);
  for (const { relation, rule, columns, children } of resets) {
    const cells = columns.map((column) => [column, rule === 'SetDefault' ? column.defaultValue : null] as const);
    for (const child of children.map((childId) => relation.childTable.rowWithId(childId)))
      if (child.storedState & HAS_CURRENT) yield assign(child, cells, true);
  }
  table.listeners.emit('rowDeleted', { row, action: 'Delete' });
}

/** The keys by which children may refer to a row, one for each foreign key to its table. */
export function heldKeys({ table, id }: DataRow): LostKey[] {
  return foreignKeysTo(table).map((foreignKey) => {
    const { parent } = foreignKey.link;
    const values = parent.columns.map((column) => column.store.vector.get(id));
    const description = (): string => parent.describe((column) => values[parent.columns.indexOf(column)]);
    return { foreignKey, keys: parent.at(id), description };
  });
}

/** Children are left alone while another row has the same key, which can be so when constraints are off. */
export function orphansOf({ foreignKey, keys }: LostKey): number[] {
  const { parent, child } = foreignKey.link;
  const children = child.rowsWith(keys);
  return children.length > 0 && parent.index().find(keys) < 0 ? children : [];
}

export function refuseOrphans(lost: LostKey): void {
  const { foreignKey } = lost;
  const count = foreignKey.workspace.enforcing ? orphansOf(lost).length : 0;
  if (count === 0) return;
  throw new InvalidConstraintError(
    `${counted(count, 'row')} of ${foreignKey.table.name} would be left without the row of ${foreignKey.relatedTable.name} ` +
      `with ${lost.description()}. Change or delete ${count === 1 ? 'it' : 'them'} first.`,
  );
}

/** @param parent The parent with its new key, or null if it was deleted. */
function* followParent(lost: LostKey, rule: Rule, parent: DataRow | null): Steps {
  const { table, link } = lost.foreignKey;
  if (rule === 'None') return refuseOrphans(lost);
  const valueFor = (column: DataColumn, at: number): Value => {
    if (rule === 'Cascade') return link.parentColumns[at].store.vector.get((parent as DataRow).id);
    return rule === 'SetDefault' ? column.defaultValue : null;
  };
  for (const id of orphansOf(lost)) {
    const child = table.rowWithId(id);
    if (!(child.storedState & HAS_CURRENT)) continue;
    if (rule === 'Cascade' && !parent) {
      yield deleteRow(child);
      continue;
    }
    // .NET uses up an automatic number for each child that it changes, and later rows must get the same numbers.
    for (const column of table.columns.items) if (column.autoIncrement) column.counter.skip();
    yield assign(
      child,
      link.childColumns.map((column, at) => [column, valueFor(column, at)] as const),
      true,
    );
  }
}

const announced = new Set<DataRow>();

/** Ending an edit from its own rowChanging event would raise that event again, without end. */
export function refuseInRowChanging(row: DataRow): void {
  if (announced.has(row))
    throw new InRowChangingEventError('An edit cannot be ended inside its own rowChanging event.');
}

/** Checks before the listeners hear of a change, and again if they may have altered something. */
function announce(row: DataRow, action: DataRowAction, check: () => void): void {
  check();
  if (!row.table.listeners.has('rowChanging')) return;
  const wasAnnounced = announced.has(row);
  announced.add(row);
  try {
    row.table.listeners.emit('rowChanging', { row, action });
  } finally {
    if (!wasAnnounced) announced.delete(row);
  }
  check();
}

/** The proposed values, converted again in case their columns have changed since. */
function liveCells({ table, proposed }: DataRow): Map<DataColumn, Value> {
  const cells = new Map<DataColumn, Value>();
  for (const [column, value] of proposed ?? []) {
    if (!column.isComputed && table.columns.contains(column)) cells.set(column, column.convert(value));
  }
  return cells;
}
