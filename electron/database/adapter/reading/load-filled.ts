import { finishReading } from '../../../../shared/formats/reading';
import type { DataSet } from '../../../../shared/model/data-set';
import type { DataTable } from '../../../../shared/model/data-table';
import type { LoadOption } from '../../../../shared/model/arguments/options';
import { noteGivenKeys } from '../../../../shared/model/schema/given-keys';
import { currentRows } from '../../../../shared/operations/parts/rows';
import { ADDED, HAS_CURRENT } from '../../../../shared/storage/row-state';
import { decodedRow, type TableMapping } from '../mapping';
import type { Provider, Stored } from '../provider';

/** Takes in the rows of a query's result, as `loadDataRow` does. Columns that the table lacks are added. */
export function loadFilled(table: DataTable, result: DataTable, option: LoadOption | boolean): void {
  table.workspace.atomically(() => {
    for (const { name, dataType } of result.columns) if (!table.columns.tryGet(name)) table.columns.add(name, dataType);
    const rows = Array.from(result.store.rowsIn(HAS_CURRENT), (id) => result.rowWithId(id).toObject());
    if (table.primaryKey.length === 0) table.load(rows, option !== false && option !== 'Upsert');
    else for (const row of rows) table.loadDataRow(row, option);
  });
}

/** Takes in the rows of a database's table, as `loadDataRow` does. */
export function loadStored(
  provider: Provider,
  mapping: TableMapping,
  rows: readonly Stored[][],
  option: LoadOption | false,
): void {
  for (const stored of rows) {
    const { cells, misfits } = decodedRow(provider, mapping, stored);
    const row = mapping.table.loadDataRow(
      Object.fromEntries(Array.from(cells, ([{ name }, value]) => [name, value])),
      option,
    );
    for (const [column, message] of misfits) row.setColumnError(column, message);
  }
}

export function markAdded(table: DataTable): void {
  table.store.setStates(0, table.store.idCount, ADDED);
  for (const column of table.columns.items.filter(({ autoIncrement }) => autoIncrement))
    noteGivenKeys(
      column,
      Array.from(currentRows(table), (row) => column.store.vector.get(row)),
    );
}

/** What the database holds is a fact: if it breaks a constraint, constraints are turned off and the rows marked. */
export function withConstraintsOff(set: DataSet, notes: string[], work: () => void): void {
  set.transaction(() => {
    const { enforceConstraints } = set;
    set.enforceConstraints = false;
    work();
    finishReading(set, enforceConstraints, notes);
  });
}

/** A query's text cannot be read again as bytes, as a table's is. */
export function markReplacedCharacters(table: DataTable): void {
  for (const column of table.columns.items.filter(({ dataType }) => dataType === 'String')) {
    for (const row of currentRows(table).filter((one) => String(column.store.vector.get(one)).includes('\ufffd')))
      table
        .rowWithId(row)
        .setColumnError(column, 'The database may have text here that is not UTF-8. Read its table to see.');
  }
}
