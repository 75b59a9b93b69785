import type { DataColumn } from '../../model/data-column';
import type { DataTable } from '../../model/data-table';
import { HAS_CURRENT } from '../../storage/row-state';
import { counted } from '../../values/wording';
import { listed, type Loss, rowHistoryLosses, schemaLosses } from '../losses';
import type { CsvForm } from './csv-form';

const DETECTED_TYPES = ['String', 'Boolean', 'Int32', 'Int64', 'Decimal', 'Double', 'DateTime', 'Guid'];

/** @param form The file that the table was read from. Its marks on bad lines come back when it is read again. */
export function csvLosses(tables: readonly DataTable[], form: CsvForm | undefined): Loss[] {
  const excluded = form?.plan.columns.filter(({ include }) => !include).map(({ detectedName }) => detectedName) ?? [];
  const blank = tables.reduce((sum, table) => sum + blankRows(table), 0);
  const losses: Loss[] = [];
  if (excluded.length > 0)
    losses.push({ kind: 'unread', what: `what was not imported of the file: ${listed(excluded)}` });
  if (blank > 0)
    losses.push({ kind: 'data', what: `${counted(blank, 'row')} with no values, which will be read as blank lines` });
  const history = rowHistoryLosses(tables).filter(({ kind }) => !form || kind === 'changes');
  const keepsType = (column: DataColumn): boolean => DETECTED_TYPES.includes(column.dataType);
  return [...losses, ...history, ...schemaLosses(tables, keepsType)];
}

function blankRows({ store, columns }: DataTable): number {
  return store.rowsIn(HAS_CURRENT).filter((row) => columns.items.every((column) => column.store.vector.isNull(row)))
    .length;
}
