import type { DataTable } from '../../shared/model/data-table';
import type { LoadOption } from '../../shared/model/options';
import { HAS_CURRENT } from '../../shared/storage/row-state';
import { decodedRow, type TableMapping } from './mapping';
import type { Provider, Stored } from './provider';

/** Takes in the rows of a query's result, as `loadDataRow` does. Columns that the table lacks are added. */
export function loadFilled(table: DataTable, result: DataTable, option: LoadOption | boolean): void {
  table.workspace.atomically(() => {
    for (const { name, dataType } of result.columns) if (!table.columns.tryGet(name)) table.columns.add(name, dataType);
    const rows = Array.from(result.store.rowsIn(HAS_CURRENT), (id) => result.rowWithId(id).toObject());
    if (table.primaryKey.length === 0) table.load(rows, option !== false && option !== 'Upsert');
    else for (const row of rows) table.loadDataRow(row, option);
  });
}

/** The same for the rows of a table in the database. */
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
