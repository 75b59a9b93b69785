import { DataSet } from '../../model/data-set';
import { moveTable } from '../../model/transfer/move-table';
import { FileFormatError } from '../../values/errors';
import { quoted } from '../../values/wording';
import type { CsvReadOptions } from '../csv/options';
import { readTable, type TableReading, type TableSettings } from '../tabular/read-table';
import type { TableOptions } from '../tabular/row-source';
import type { ReadResult } from '../reading';
import type { Source } from '../source';
import { markHidden } from './hidden';
import { markAsPivotSheet } from './pivot-sheets';
import { openSheet, sheetTally } from './sheet';
import { unreadOfWorkbook, type WorkbookFeature } from './unread';
import { openWorkbook } from './open-workbook';
import { type SheetEntry, sheetNamed, type Workbook } from './workbook';
import { checkArguments } from '../../model/arguments/check-arguments';

export interface XlsxReadOptions extends Omit<CsvReadOptions, 'name' | 'encoding' | 'separator'> {
  /** The sheets to read, by name. All that have any values unless given. */
  sheets?: readonly string[];
}

/**
 * Reads a workbook, a table for each sheet. A formula gives its value.
 * Besides xlsx it takes .ods, HTML tables and XML Spreadsheet 2003, and tells them apart by their content.
 * @example const { dataSet } = await readXlsx(bytes, { sheets: ['Orders'] });
 */
export async function readXlsx(source: Source, options: XlsxReadOptions = {}): Promise<ReadResult> {
  checkArguments({ options }, 'object');
  const { dataSet, warnings } = await readWorkbook(await openWorkbook(source), options);
  return { dataSet, warnings };
}

/** @internal */
export async function readWorkbook(
  workbook: Workbook,
  options: XlsxReadOptions,
  settings?: TableSettings,
): Promise<ReadResult & { unread: string[] }> {
  const dataSet = new DataSet();
  const features: WorkbookFeature[] = [];
  const skipped = new Set(workbook.sheets.map(({ name }) => name));
  const warnings: string[] = [];
  const tally = sheetTally();
  for (const entry of options.sheets?.map((name) => sheetNamed(workbook, name)) ?? workbook.sheets) {
    const reading = await readSheet(entry, options, settings, tally);
    // An empty sheet is no loss. Its charts, if it has any, are among the workbook's features.
    skipped.delete(entry.name);
    if (!reading) continue;
    features.push(...reading.features);
    moveTable(reading.dataSet.tables.get(0), dataSet);
    warnings.push(...reading.warnings.map((warning) => `Sheet ${quoted(entry.name)}: ${warning}`));
  }
  if (dataSet.tables.count === 0) throw new FileFormatError('The workbook has no values.');
  return { dataSet, warnings, unread: unreadOfWorkbook(features, [...skipped]) };
}

/** @internal Null for an empty sheet. */
export async function readSheet(
  entry: SheetEntry,
  options: TableOptions,
  settings?: TableSettings,
  tally = sheetTally(),
): Promise<(TableReading & { features: WorkbookFeature[] }) | null> {
  const sheet = await openSheet(entry, options, tally);
  if (!sheet) return null;
  const { reading, loader } = await readTable(sheet, settings);
  if (entry.hasPivotTable) markAsPivotSheet(loader.table);
  if (entry.isHidden) markHidden(loader.table, entry.isVeryHidden ? 'veryHidden' : 'hidden');
  for (const [at, column] of reading.columns.entries())
    if (column && sheet.isHiddenColumn[at]) markHidden(column, 'hidden');
  const features = [...sheet.features];
  if (loader.hasTextAround) features.push('titles, notes and totals around the tables');
  return { ...reading, features, warnings: [...sheet.warnings, ...reading.warnings] };
}
