import path from 'node:path';
import type { ReadableColumn } from '../../shared/model/showing/readable-column';
import { ArgumentError, FileFormatError, LimitError } from '../../shared/values/errors';
import type { TypeName } from '../../shared/values/value-type';
import { counted, quoted, suggestion } from '../../shared/values/wording';
import { conditionFor, type Filtering } from '../database/adapter/reading/conditions';
import { columnOfType } from '../database/adapter/column-types';
import { quoteIdentifier } from '../database/adapter/sql';
import { LIMITS } from '../../shared/values/limits';
import { typeNamed } from '../../shared/values/type-list';
import { planFor } from './column-plan';
import { copyRows } from './copy-rows';
import type { ColumnToCopy } from './fill-chunk';
import { Duck, DuckError, literal, type Progress } from './duck';
import { readResult, type TableWithNotes } from './read-result';
import { AS_TEXT, conversionsFor } from './result-values';

export interface ParquetChoice {
  /** What to do with each column, by its name in the file. */
  readonly columns?: Readonly<Record<string, { name?: string; type?: TypeName; include?: boolean }>>;
  /** A filter such as `Country = 'Norway'`, in the file's names. */
  readonly where?: string;
  readonly mostRows?: number;
}

export interface ParquetReading extends TableWithNotes {
  /** All the columns that the file has. */
  readonly columns: readonly { name: string; type: TypeName }[];
  readonly rowsInFile: number;
}

const FILTERING: Filtering = {
  encode: (value, type) => (value === null ? null : typeNamed(type).format(value)),
  dialect: {
    parameter: (number) => `$${number}`,
    comparable(sql, { type, declared }) {
      // Case and spaces at the end do not count, as in the table that the rows are read into.
      if (type === 'String') return `rtrim(lower(${sql}::VARCHAR), ' ')`;
      return sql.startsWith('$') ? `${sql}::${declared === 'DATE' ? 'TIMESTAMP' : declared}` : sql;
    },
    like: (sql, parameter, [before, text, after]) =>
      `rtrim(${sql}::VARCHAR, ' ') ILIKE ${parameter(`${before ? '%' : ''}${text.replace(/[%_\\]/g, '\\$&')}${after ? '%' : ''}`)} ESCAPE '\\'`,
    datePart: (sql, part) => `${part}(${sql})`,
  },
};

/** DuckDB reads only the columns and the rows that are asked for, and can reach no other file. */
export async function readParquet(file: string, choice: ParquetChoice, onProgress: Progress): Promise<ParquetReading> {
  const whole = path.resolve(file);
  const duck = await Duck.open([whole, asPattern(whole)]);
  try {
    return await duck.watching(onProgress, () => read(duck, whole, choice, onProgress));
  } catch (error) {
    throw error instanceof DuckError ? new FileFormatError(`It cannot be read as Parquet. ${error.message}`) : error;
  } finally {
    duck.close();
  }
}

/** DuckDB takes every path for a pattern. This pattern matches the one file alone. */
function asPattern(file: string): string {
  return file.replace(/[*?[]/g, '[$&]');
}

async function read(
  { connection }: Duck,
  file: string,
  choice: ParquetChoice,
  onProgress: Progress,
): Promise<ParquetReading> {
  const from = `FROM read_parquet(${literal(asPattern(file))}, hive_partitioning = false)`;
  const shape = await connection.run(`${from} LIMIT 0`);
  const columns = shape
    .columnNames()
    .map((name, at) => ({ name, type: (conversionsFor(shape.columnType(at)).at(0) ?? AS_TEXT).type }));
  const chosen = new Map(Object.entries(choice.columns ?? {}));
  const names = shape.columnNames();
  const stray = [...chosen.keys()].find((name) => !names.includes(name));
  if (stray !== undefined) throw new ArgumentError(`It has no column ${quoted(stray)}.${suggestion(stray, names)}`);
  const wanted = names.filter((name) => chosen.get(name)?.include !== false);
  if (wanted.length === 0) throw new ArgumentError('Choose at least one column.');
  const sources = columns.map(({ name, type }, at) => ({
    ...columnOfType(name, type),
    declared: String(shape.columnType(at)),
  }));
  const condition = conditionFor(FILTERING, { name: path.basename(file), columns: sources }, choice.where);
  const where = condition ? ` WHERE ${condition.sql}` : '';
  const parameters = (condition?.parameters ?? []) as string[];
  const count = async (tail: string, values: string[]): Promise<number> =>
    Number((await connection.runAndReadAll(`SELECT count(*) ${from}${tail}`, values)).value(0, 0));
  const rowsInFile = await count('', []);
  const expected = choice.mostRows ?? (rowsInFile > LIMITS.rowsPerTable ? await count(where, parameters) : rowsInFile);
  if (expected > LIMITS.rowsPerTable)
    throw new LimitError(
      `That is ${counted(expected, 'row')}, and ${counted(LIMITS.rowsPerTable, 'row')} can be held. Read a part, with a filter.`,
    );
  const list = wanted.map(
    (name) => `${quoteIdentifier(name)} AS ${quoteIdentifier(chosen.get(name)?.name?.trim() || name)}`,
  );
  const result = await connection.stream(
    `SELECT ${list.join(', ')} ${from}${where}${choice.mostRows ? ` LIMIT ${choice.mostRows}` : ''}`,
    parameters,
  );
  const types = wanted.map((name) => chosen.get(name)?.type);
  const { table, notes } = await readResult(result, (done) => onProgress(done / expected), types);
  return { table, notes: [...notes, ...(await roundingNotes(connection, file, wanted))], columns, rowsInFile };
}

/** DuckDB gives a decimal of more than 38 digits as a Double, without a word. */
async function roundingNotes(
  connection: Duck['connection'],
  file: string,
  wanted: readonly string[],
): Promise<string[]> {
  const wide = await connection.runAndReadAll(
    `SELECT name, precision FROM parquet_schema(${literal(asPattern(file))}) WHERE precision > 38`,
  );
  return wide
    .getRows()
    .filter(([name]) => wanted.includes(String(name)))
    .map(
      ([name, digits]) =>
        `${String(name)} has up to ${String(digits)} digits in the file, and only about 16 here, as a Double.`,
    );
}

/** How columns would be written. Their plans have the notes. */
export function parquetColumns(columns: readonly ReadableColumn[], rows: Int32Array): ColumnToCopy[] {
  return columns.map((column) => ({
    name: column.name,
    plan: planFor(column, rows, 'Parquet'),
    vector: column.store.vector,
  }));
}

export async function writeParquet(
  file: string,
  columns: readonly ColumnToCopy[],
  rows: Int32Array,
  onProgress: Progress,
): Promise<void> {
  const duck = await Duck.open([file]);
  try {
    await duck.watching(onProgress, async () => {
      await copyRows(duck, 'rows', columns, rows, onProgress);
      await duck.connection.run(`COPY "rows" TO ${literal(file)} (FORMAT parquet, USE_TMP_FILE false)`);
    });
  } finally {
    duck.close();
  }
}
