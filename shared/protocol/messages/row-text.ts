import type { DataColumn } from '../../model/data-column';
import type { ReadableColumn } from '../../model/showing/readable-column';
import { STATE_NAMES } from '../../model/data-row';
import type { DataTable } from '../../model/data-table';
import { errorsAt } from '../../model/rows/row-errors';
import { originalCells } from '../../model/rows/versions';
import { labelColumns, labelText } from '../../model/showing/labels';
import { findViolations } from '../../model/violations';
import { DELETED, DETACHED, HAS_CURRENT } from '../../storage/row-state';
import { displayText, type Value } from '../../values/value-type';
import { describeBytes } from './bytes';
import type { Problem } from './failure';
import type { RowData } from './view';

const LONGEST_CELL = 1000;
const LONGEST_SUMMARY = 60;

/** A value as it is shown and edited. */
export function cellText(column: ReadableColumn, value: Value): string | null {
  return value === null ? null : displayText(column.valueType, value);
}

export function shortText(column: ReadableColumn, value: Value): string | null {
  return value instanceof Uint8Array ? describeBytes(value) : (cellText(column, value)?.slice(0, LONGEST_CELL) ?? null);
}

export function rowData(table: DataTable, id: number): RowData {
  const columns = table.columns.items;
  const state = table.store.stateOf(id);
  const values = columns.map(({ store }) => store.valueAt(id, state === DELETED ? 'Original' : 'Current'));
  const cells = values.map((value, at) => shortText(columns[at], value));
  const partial = values.flatMap((value, at) =>
    value instanceof Uint8Array || cells[at]?.length === LONGEST_CELL ? at : [],
  );
  const changed = state === DELETED ? [] : [...originalCells(table, id)];
  const originals = changed
    .map(([column, value]) => [column.ordinal, shortText(column, value)] as const)
    .filter(([at, text]) => text !== cells[at] || partial.includes(at));

  const problems: Record<number, string> = {};
  const note = (at: number, message: string): string =>
    (problems[at] = at in problems ? `${problems[at]}\n${message}` : message);
  for (const [column, message] of errorsAt(table, id)) note(column?.ordinal ?? -1, message);
  if (!table.workspace.enforceConstraints && state & HAS_CURRENT) {
    for (const violation of findViolations(table, [id]))
      for (const column of violation.columns) note(column.ordinal, violation.message);
  }
  return {
    id,
    state: STATE_NAMES[state],
    cells,
    partial: partial.length > 0 ? partial : undefined,
    originals: originals.length > 0 ? Object.fromEntries(originals) : undefined,
    problems: Object.keys(problems).length > 0 ? problems : undefined,
  };
}

/** A few words by which to recognise a row: its key, and its name. */
export function rowSummary(table: DataTable, id: number, beforeNumber = 'row'): string {
  const visible = table.columns.items.filter(
    ({ columnMapping, dataType }) => columnMapping !== 'Hidden' && dataType !== 'Byte[]',
  );
  const key =
    (table.constraints.primary ?? table.constraints.uniques[0])?.columns.filter((column) => visible.includes(column)) ??
    [];
  const shown = key.length > 0 ? key : visible.slice(0, 1);
  const name = labelText(
    labelColumns(table).filter((column) => !shown.includes(column)),
    id,
  );
  const parts = [...shown.map((column) => cellText(column, column.store.vector.get(id))), name]
    .map((text) => text?.replace(/\s+/g, ' '))
    .filter(Boolean);
  const summary = parts.join(' · ') || `${beforeNumber} ${table.store.positionOf(id) + 1}`;
  return summary.length > LONGEST_SUMMARY ? `${summary.slice(0, LONGEST_SUMMARY)}…` : summary;
}

export function problemOf(
  table: DataTable,
  row: number,
  column: DataColumn | null | undefined,
  message: string,
  kind: Problem['kind'],
): Problem {
  // A row that a refused change had added is gone again.
  const isThere = table.store.stateOf(row) !== DETACHED;
  const place = isThere
    ? { position: table.store.positionOf(row) + 1, summary: rowSummary(table, row) }
    : { position: 0, summary: 'a new row' };
  return { table: table.name, row, column: column?.name, message, kind, ...place };
}
