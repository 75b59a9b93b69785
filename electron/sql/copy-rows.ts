import { BLOCK_ROWS } from '../../shared/storage/row-list';
import { quoteIdentifier } from '../database/adapter/sql';
import { driver, type Duck, type Progress } from './duck';
import { type ColumnToCopy, fillColumn } from './fill-chunk';

/** Makes a table in DuckDB, or nothing if it is stopped. */
export async function copyRows(
  { connection }: Duck,
  table: string,
  columns: readonly ColumnToCopy[],
  rows: Int32Array,
  onProgress: Progress,
): Promise<void> {
  const declarations = columns.map(
    ({ name, plan: { declared }, collation }) =>
      `${quoteIdentifier(name)} ${declared}${collation && declared === 'VARCHAR' ? ` COLLATE ${collation}` : ''}`,
  );
  await connection.run(`CREATE OR REPLACE TABLE ${quoteIdentifier(table)} (${declarations.join(', ')})`);
  const appender = await connection.createAppender(table);
  try {
    const types = columns.map((_, at) => appender.columnType(at));
    for (let start = 0; start < rows.length; start += BLOCK_ROWS) {
      onProgress(start / rows.length);
      const some = rows.subarray(start, start + BLOCK_ROWS);
      const chunk = driver().DuckDBDataChunk.create(types, some.length);
      columns.forEach((column, place) => fillColumn(chunk, place, column, some));
      appender.appendDataChunk(chunk);
    }
  } finally {
    appender.closeSync();
  }
}
