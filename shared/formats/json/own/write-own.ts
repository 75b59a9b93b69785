import type { DataColumn } from '../../../model/data-column';
import { STATE_NAMES } from '../../../model/data-row';
import type { DataSet } from '../../../model/data-set';
import type { DataTable } from '../../../model/data-table';
import { errorsAt } from '../../../model/rows/row-errors';
import { originalCells } from '../../../model/rows/versions';
import { describeSet } from '../../../model/transfer/description';
import { DELETED, IN_TABLE, UNCHANGED } from '../../../storage/row-state';
import type { WriteProgress } from '../../write-progress';
import { cellJson } from './own-cells';
import { OWN_FORMAT, OWN_VERSION, ownSchemaText } from './own-schema';

/** Rowhouse's own JSON, with one row to a line so that it diffs well. */
export function* ownJson(set: DataSet, progress: WriteProgress): Generator<string> {
  yield `{\n  "format": "${OWN_FORMAT}",\n  "version": ${OWN_VERSION},\n  "schema": ${ownSchemaText(describeSet(set))},\n  "rows": {`;
  for (const [at, table] of set.tables.items.entries()) {
    yield `${at > 0 ? ',' : ''}\n    ${JSON.stringify(table.name)}: [`;
    let separator = '';
    for (const row of table.store.rowsIn(IN_TABLE)) {
      yield `${separator}\n      ${rowText(table, row)}`;
      separator = ',';
      progress.rows++;
    }
    yield separator ? '\n    ]' : ']';
  }
  yield '\n  }\n}\n';
}

function rowText(table: DataTable, row: number): string {
  const state = table.store.stateOf(row);
  const cell = ({ isComputed, store, valueType }: DataColumn): string =>
    isComputed && state === DELETED
      ? 'null'
      : cellJson(store.valueAt(row, state === DELETED ? 'Original' : 'Current'), valueType);
  const values = `[${table.columns.items.map(cell).join(',')}]`;
  const errors = errorsAt(table, row);
  if (state === UNCHANGED && errors.size === 0) return values;

  const byColumn = (name: string, members: [DataColumn, string][]): string =>
    members.length === 0
      ? ''
      : `,"${name}":{${members.map(([column, text]) => `${JSON.stringify(column.name)}:${text}`).join(',')}}`;
  const originals = state === DELETED ? [] : [...originalCells(table, row)];
  return (
    `{"state":"${STATE_NAMES[state]}","values":${values}` +
    byColumn(
      'original',
      originals.map(([column, value]) => [column, cellJson(value, column.valueType)]),
    ) +
    (errors.has(null) ? `,"error":${JSON.stringify(errors.get(null))}` : '') +
    byColumn(
      'columnErrors',
      [...errors].flatMap(([column, text]) => (column ? [[column, JSON.stringify(text)]] : [])),
    ) +
    '}'
  );
}
