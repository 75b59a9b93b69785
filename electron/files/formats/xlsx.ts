import { listed, paths, rowHistoryLosses, schemaLosses } from '../../../shared/formats/losses';
import { readWorkbook } from '../../../shared/formats/sheets/read-workbook';
import { needsText } from '../../../shared/formats/xlsx/sheet-cells';
import { openWorkbook } from '../../../shared/formats/sheets/open-workbook';
import {
  hiddenColumns,
  sheetNames,
  type SheetSource,
  sheetStates,
  workbookParts,
} from '../../../shared/formats/xlsx/write-xlsx';
import { namesOf } from '../../../shared/model/transfer/description';
import type { ReadableColumn } from '../../../shared/model/showing/readable-column';
import { HAS_CURRENT } from '../../../shared/storage/row-state';
import type { DateTime } from '../../../shared/values/time/date-time';
import type { Present } from '../../../shared/values/value-type';
import type { FileFormat } from '../file-format';
import { zippedWithZlib } from './zlib-zip';

/** A workbook is imported and exported, never saved over: its formulas and formatting would be lost. */
export const XLSX_FORMAT: FileFormat = {
  label: 'Excel workbook',
  extensions: ['xlsx', 'xlsm'],
  isImported: true,
  choosesColumns: true,
  keepsHidden: true,
  variants: () => [
    {
      id: 'xlsx',
      label: 'Excel workbook',
      description: 'A sheet for each table, with typed cells and a frozen header.',
    },
  ],
  read: async ({ source, options, howTo }) => readWorkbook(await openWorkbook(source), options, { howTo }),
  plan({ set, path, options: { table, rows, columnsOf } }) {
    const tables = table === undefined ? set.tables.items : [set.tables.get(table)];
    const sheets = tables.map((one) => ({
      table: one,
      rows: rows ?? one.store.rowsIn(HAS_CURRENT),
      columns: columnsOf?.(one) ?? one.columns.items,
      isView: !!rows,
    }));
    const asText = columnsWith(sheets, (value, column) => needsText(value, column.valueType));
    const zoned = columnsWith(
      sheets,
      (value, column) => column.dataType === 'DateTime' && (value as DateTime).zone !== null,
    );
    const renamed = sheetNames(sheets).filter((name, at) => name !== tables[at].name);
    const states = sheetStates(sheets);
    const hidden = [...namesOf(tables.filter((_, at) => states[at])), ...paths(sheets.flatMap(hiddenColumns))];
    const notes = [
      ...(hidden.length > 0 ? [`What the original workbook hid stays hidden: ${listed(hidden)}.`] : []),
      ...(asText.length > 0
        ? [`Values of ${listed(paths(asText))} that Excel would round or shift are written as text.`]
        : []),
      ...(renamed.length > 0 ? [`Excel limits the names of sheets, so some become ${listed(renamed)}.`] : []),
    ];
    const offsets =
      zoned.length > 0 ? [{ kind: 'schema', what: `the UTC offsets of ${listed(paths(zoned))}` } as const] : [];
    const losses = [...rowHistoryLosses(tables), ...offsets, ...schemaLosses(tables, () => true)];
    return {
      outputs: [{ path, chunks: (progress) => zippedWithZlib(workbookParts(sheets, progress)) }],
      losses,
      notes,
    };
  },
};

function columnsWith(
  sheets: readonly SheetSource[],
  test: (value: Present, column: ReadableColumn) => boolean,
): ReadableColumn[] {
  const mayDiffer = ({ valueType, dataType }: ReadableColumn): boolean =>
    valueType.family !== 'text' && dataType !== 'Int32' && dataType !== 'Byte[]';
  return sheets.flatMap(({ columns, rows }) =>
    columns.filter(mayDiffer).filter((column) =>
      rows.some((row) => {
        const value = column.store.vector.get(row);
        return value !== null && test(value, column);
      }),
    ),
  );
}
