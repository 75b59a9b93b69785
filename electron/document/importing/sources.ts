import fs from 'node:fs';
import path from 'node:path';
import { openCsvFile } from '../../../shared/formats/csv/read/csv-file';
import type { CsvReadOptions } from '../../../shared/formats/csv/options';
import { readCsvFile } from '../../../shared/formats/csv/read/read-csv';
import type { TableReading, TableSettings } from '../../../shared/formats/tabular/read-table';
import { readSheet } from '../../../shared/formats/sheets/read-workbook';
import { openHtml } from '../../../shared/formats/sheets/html';
import { openWorkbook } from '../../../shared/formats/sheets/open-workbook';
import type { WorkbookFeature } from '../../../shared/formats/sheets/unread';
import { sheetNamed } from '../../../shared/formats/sheets/workbook';
import type { SourceChoice } from '../../../shared/protocol/messages/importing';
import { DataSet } from '../../../shared/model/data-set';
import { aboutFile } from '../../files/file-errors';
import type { OpenedFile } from '../../files/file-format';
import { fileSource } from '../../files/reading/file-source';
import { fingerprintOf } from '../../files/fingerprint';
import { formatToRead } from '../../files/format-list';
import { CsvFileForm } from '../../../shared/formats/csv/csv-file-form';
import { XLSX_FORMAT } from '../../files/formats/xlsx';
import type { Job } from '../../files/job';
import { dataFilesIn, openFile } from '../../files/reading/open-files';
import type { ImportSource } from '../../ipc/import-spec';
import { openParquet, PARQUET_FORMAT } from '../../files/formats/parquet';
import type { ParquetReading } from '../../sql/parquet';

const COMPRESSION = 8;

export interface SourceReading extends OpenedFile {
  /** How the table was found in a text file or a sheet. */
  readonly details?: TableReading;
  readonly parquet?: ParquetReading;
  /** What a sheet's workbook has besides its values. */
  readonly features?: readonly WorkbookFeature[];
}

/** A workbook gives a source for each sheet, and a folder one for each data file. */
export async function sourcesIn(locations: readonly string[], job: Job, schema?: string): Promise<ImportSource[]> {
  const sources: ImportSource[] = [];
  const files = await dataFilesIn(locations);
  for (const file of files) {
    await aboutFile('open', file, async () => {
      const own = { path: file, fingerprint: fingerprintOf(file), label: path.basename(file) };
      const format = await formatToRead(file, fileSource(file, job));
      if (format === PARQUET_FORMAT) return sources.push({ ...own, kind: 'columns' });
      if (format !== XLSX_FORMAT) return sources.push({ ...own, kind: format.isImported ? 'text' : 'typed', schema });
      const { sheets } = await openWorkbook(fileSource(file, job));
      const labelOf = (sheet: string): string => (files.length > 1 ? `${own.label}: ${sheet}` : sheet);
      return sources.push(
        ...sheets.map(({ name, isHidden }) => ({
          ...own,
          kind: 'sheet' as const,
          sheet: name,
          isHidden,
          label: labelOf(name),
        })),
      );
    });
  }
  return sources;
}

/** About how many bytes it would have as text. */
export function weightOf({ kind, pasted, path: file = '' }: ImportSource): number {
  const size = pasted?.length ?? fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0;
  return (kind === 'sheet' || kind === 'columns') && !pasted ? size * COMPRESSION : size;
}

export function readOptionsOf({ include: _include, into: _into, columns, ...options }: SourceChoice): CsvReadOptions {
  return { ...options, name: options.name?.trim() || undefined, columns: Object.fromEntries(columns ?? []) };
}

export async function readSource(
  source: ImportSource,
  options: CsvReadOptions,
  job: Job,
  settings: TableSettings = {},
): Promise<SourceReading> {
  const { mostRows } = settings;
  const { kind, path: file = '', pasted, sheet = '' } = source;
  if (kind === 'typed') return openFile(file, { schema: source.schema }, job);
  if (kind === 'columns') return aboutFile('open', file, () => openParquet(file, { ...options, mostRows }, job));
  if (pasted !== undefined) {
    const named = { ...options, name: options.name ?? 'Pasted' };
    const details =
      kind === 'sheet'
        ? ((await readSheet((await openHtml(pasted)).sheets[0], named, settings)) as TableReading)
        : await readCsvFile(await openCsvFile(pasted, named), settings);
    return readingOf(details);
  }
  return aboutFile('open', file, async () => {
    const bytes = fileSource(file, job);
    if (kind === 'text') {
      const details = await readCsvFile(
        await openCsvFile(bytes, { ...options, name: options.name ?? path.parse(file).name }),
        settings,
      );
      return { ...readingOf(details), form: new CsvFileForm(details.form) };
    }
    const workbook = await openWorkbook(bytes);
    const details = await readSheet(sheetNamed(workbook, sheet), options, settings);
    return details ? { ...readingOf(details), features: details.features } : { dataSet: new DataSet(), warnings: [] };
  });
}

function readingOf(details: TableReading): SourceReading {
  return { dataSet: details.dataSet, warnings: details.warnings, details };
}
