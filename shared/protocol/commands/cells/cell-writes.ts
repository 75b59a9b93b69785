import type * as z from 'zod';
import type { DataColumn } from '../../../model/data-column';
import type { DataRow } from '../../../model/data-row';
import type { DataTable } from '../../../model/data-table';
import { assign } from '../../../model/rows/edit';
import { errorsAt, setErrorAt } from '../../../model/rows/row-errors';
import { runSteps } from '../../../model/rows/steps';
import { DataError, ReadOnlyError } from '../../../values/errors';
import { identical } from '../../../values/type-list';
import type { Value } from '../../../values/value-type';
import { type PARENT_ROW, requireRow } from '../command';

export type Cell = readonly [DataColumn, Value];

/** A refusal that belongs to one cell of the block that was being written. */
export class CellError extends DataError {
  override readonly name: string = 'CellError';

  /** @param row The position in that block. */
  constructor(
    message: string,
    readonly row: number,
    readonly column: string | undefined,
    readonly reason: DataError,
  ) {
    super(message);
  }
}

/** Runs the work for one row of a block, and names the place if it is refused. */
export function atCell<T>(
  row: number,
  column: DataColumn | undefined,
  place: (() => string) | undefined,
  work: () => T,
): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof DataError) || error instanceof CellError) throw error;
    const where = place ? `${place()}${column ? `, column ${column.name}` : ''}: ` : '';
    throw new CellError(`${where}${error.message}${place ? ' Nothing was changed.' : ''}`, row, column?.name, error);
  }
}

/** Changes a row as one edit. Values that are the same leave it as it is, and a corrected cell loses its error. */
export function editRow(table: DataTable, id: number, cells: readonly Cell[]): void {
  const changed = cells.map(asAllowed).filter(([column, value]) => !identical(column.store.vector.get(id), value));
  if (changed.length === 0) return;
  if (table.errors.has(id)) {
    for (const [column] of changed) if (errorsAt(table, id).has(column)) setErrorAt(table, id, column, '');
  }
  runSteps(table, assign(table.rowWithId(id), changed, true));
}

/** Adds a row. With a parent it gets that parent's key. Cells left null get their column's default or next number. */
export function addRowWith(
  table: DataTable,
  cells: readonly Cell[],
  parent?: z.output<typeof PARENT_ROW>,
  before?: number,
): DataRow {
  const given = cells
    .map(asAllowed)
    .filter(([column, value]) => value !== null || (column.allowNull && !column.autoIncrement));
  const computed = given.find(([column, value]) => column.isComputed && value !== null)?.[0];
  if (computed) throw new ReadOnlyError(`${computed.path} is computed from ${computed.expression}.`);
  const values = new Map(given.map(([column, value]) => [column.name, value]));
  if (parent && table.dataSet) {
    const { parentTable, parentColumns, childColumns } = table.dataSet.relations.get(parent.relation);
    const owner = parentTable.rowWithId(requireRow(parentTable, parent.row));
    childColumns.forEach(({ name }, at) => values.set(name, owner.get(parentColumns[at])));
  }
  const position = before === undefined ? table.rows.count : table.store.positionOf(requireRow(table, before));
  return table.rows.insertAt(Object.fromEntries(values), position);
}

/** A text that is allowed in other capitals gets those, so that `done` is stored as `Done`. */
function asAllowed(cell: Cell): Cell {
  const [column, value] = cell;
  if (typeof value !== 'string') return cell;
  const { rules, valueType, table } = column;
  if (!rules.allowedValues || rules.allowedValues.includes(value)) return cell;
  const key = valueType.key(value, table.store.collation);
  const allowed = rules.allowedValues.find((one) => valueType.key(one, table.store.collation) === key);
  return [column, allowed ?? value];
}
