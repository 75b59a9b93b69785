import type { DuckDBResult, DuckDBType, DuckDBValue } from '@duckdb/node-api';
import { admitLoadedRows } from '../../shared/formats/loaded-rows';
import { DataTable } from '../../shared/model/data-table';
import { pulse } from '../../shared/storage/pace';
import { createVector } from '../../shared/storage/vectors/create-vector';
import type { Vector } from '../../shared/storage/vectors/vector';
import { ConversionError, LimitError } from '../../shared/values/errors';
import { LIMITS } from '../../shared/values/limits';
import { distinctNames } from '../../shared/values/names';
import { typeNamed } from '../../shared/values/type-list';
import type { Present, TypeName, ValueType } from '../../shared/values/value-type';
import { counted, quoted } from '../../shared/values/wording';
import { AS_TEXT, type Conversion, conversionsFor } from './result-values';

export interface TableWithNotes {
  readonly table: DataTable;
  readonly notes: string[];
}

/**
 * Reads a result as a table without a name, and in no set. The result is closed, since its connection takes no query while it is open.
 * @param types Column types by position, in place of the types that follow from DuckDB's.
 */
export async function readResult(
  result: DuckDBResult,
  onRows: (count: number) => void,
  types: readonly (TypeName | undefined)[] = [],
): Promise<TableWithNotes> {
  try {
    return await readRows(result, onRows, types);
  } finally {
    result.closeSync();
  }
}

async function readRows(
  result: DuckDBResult,
  onRows: (count: number) => void,
  types: readonly (TypeName | undefined)[],
): Promise<TableWithNotes> {
  const columns = distinctNames(result.columnNames()).map((name, at) => new GrowingColumn(name, result.columnType(at)));
  let count = 0;
  for await (const chunk of result) {
    count += chunk.rowCount;
    if (count > LIMITS.rowsPerTable)
      throw new LimitError(
        `A result may have at most ${counted(LIMITS.rowsPerTable, 'row')}, and this one has more. Narrow it with WHERE or LIMIT.`,
      );
    pulse(chunk.rowCount);
    columns.forEach((column, at) => column.append(chunk.getColumnValues(at)));
    onRows(count);
  }
  columns.forEach((column, at) => types[at] && column.convertTo(types[at]));
  const table = new DataTable();
  const added = columns.map(({ name, vector }) => table.columns.add(name, vector.type.name));
  table.workspace.atomically(() => {
    for (let row = 0; row < count; row++) table.store.allocate();
    columns.forEach(({ vector }, at) => {
      vector.reserve(table.store.capacity);
      table.store.replaceValues(added[at].store, vector, new Map());
    });
    admitLoadedRows(table);
  });
  const renamed = result
    .columnNames()
    .flatMap((name, at) =>
      name === columns[at].name ? [] : `A second column ${quoted(name)} is named ${quoted(columns[at].name)}.`,
    );
  return { table, notes: [...renamed, ...columns.flatMap(({ note }) => note ?? [])] };
}

/** A column of a result, which moves on to a wider type when a value does not fit. */
class GrowingColumn {
  vector: Vector;
  note: string | undefined;
  private readonly conversions: Conversion[];
  private count = 0;
  private capacity = 0;

  constructor(
    readonly name: string,
    type: DuckDBType,
  ) {
    this.conversions = [...conversionsFor(type), AS_TEXT];
    this.vector = createVector(typeNamed(this.conversions[0].type), 0);
    if (this.conversions.length === 1) this.note = `${name} is text, since no column type is like ${String(type)}.`;
  }

  append(values: readonly DuckDBValue[]): void {
    if (this.count + values.length > this.capacity) {
      this.capacity = this.count * 2 + values.length;
      this.vector.reserve(this.capacity);
    }
    for (const given of values) {
      let value = given === null ? null : this.conversions[0].read(given as never);
      while (value === undefined) value = this.widen(given)(given as never);
      if (value !== null) this.vector.set(this.count, value);
      this.count++;
    }
  }

  convertTo(name: TypeName): void {
    const old = this.vector;
    const type = typeNamed(name);
    if (old.type === type) return;
    this.vector = createVector(type, this.capacity);
    for (let row = 0; row < this.count; row++) {
      const value = old.get(row);
      try {
        if (value !== null) this.vector.set(row, converted(value, old.type, type));
      } catch (error) {
        throw error instanceof ConversionError
          ? new ConversionError(`${this.name}, row ${row + 1}: ${error.message}`)
          : error;
      }
    }
  }

  private widen(misfit: DuckDBValue): Conversion['read'] {
    const { type: narrow } = this.conversions.shift() as Conversion;
    const { type, read } = this.conversions[0];
    if (type === 'String')
      this.note = `${this.name} is text, since ${narrow} cannot hold its value ${quoted(AS_TEXT.read(misfit as never) as string)}.`;
    this.convertTo(type);
    return read;
  }
}

/** .NET has no way from an instant to a DateTime. Here the value keeps its clock time and its offset. */
function converted(value: Present, from: ValueType, to: ValueType): Present {
  if (to.name === 'String') return from.format(value);
  return from.name === 'DateTimeOffset' && to.name === 'DateTime'
    ? to.parse(from.format(value))
    : to.convert(value, from);
}
