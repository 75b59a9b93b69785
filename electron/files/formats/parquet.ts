import fs from 'node:fs';
import path from 'node:path';
import { rowHistoryLosses, schemaLosses, tableLosses } from '../../../shared/formats/losses';
import { mainTable } from '../../../shared/formats/main-table';
import { DataSet } from '../../../shared/model/data-set';
import { HAS_CURRENT } from '../../../shared/storage/row-state';
import { DataError } from '../../../shared/values/errors';
import { type ParquetChoice, parquetColumns, type ParquetReading, readParquet, writeParquet } from '../../sql/parquet';
import type { FileFormat, OpenedFile, Output } from '../file-format';
import type { Job } from '../job';
import { throughScratchFile } from '../saving/scratch-file';

/** A Parquet file is imported and exported, never saved over: its nesting, its metadata and the rows that were not read would be lost. */
export const PARQUET_FORMAT: FileFormat = {
  label: 'Parquet',
  extensions: ['parquet'],
  choosesColumns: true,
  variants: () => [{ id: 'parquet', label: 'Parquet', description: 'One table, with its types.', isOneTable: true }],
  read: ({ path: file, options, job }) => openParquet(file, options, job),
  plan({ set, path: file, options }) {
    const table = options.table === undefined ? mainTable(set) : set.tables.get(options.table);
    if (!table?.columns.count) throw new DataError('Parquet needs a table with at least one column.');
    const rows = options.rows ?? table.store.rowsIn(HAS_CURRENT);
    const columns = parquetColumns(options.columnsOf?.(table) ?? table.columns.items, rows);
    const losses = [
      ...tableLosses(set.tables.items.filter((other) => other !== table)),
      ...rowHistoryLosses([table]),
      ...schemaLosses([table], ({ dataType }) => dataType !== 'Char'),
    ];
    const chunks: Output['chunks'] = (_progress, step) =>
      throughScratchFile((scratch) => writeParquet(scratch, columns, rows, step));
    return { outputs: [{ path: file, chunks }], losses, notes: columns.flatMap(({ plan }) => plan.notes) };
  },
};

export async function openParquet(
  file: string,
  choice: ParquetChoice & { name?: string },
  job: Job,
): Promise<OpenedFile & { parquet: ParquetReading }> {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile())
    throw new DataError('Parquet can be read only from a file, and not from a pipe.');
  const parquet = await readParquet(file, choice, (fraction) => job.step(fraction));
  const dataSet = new DataSet();
  parquet.table.name = choice.name ?? path.parse(file).name;
  dataSet.tables.add(parquet.table);
  return { dataSet, warnings: parquet.notes, parquet };
}
