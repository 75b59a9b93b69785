import type { DataColumn } from '../../shared/model/data-column';
import { DataTable } from '../../shared/model/data-table';
import { appendRows } from '../../shared/model/rows/bulk-load';
import { setErrorAt } from '../../shared/model/rows/row-errors';
import { UNCHANGED } from '../../shared/storage/row-state';
import type { TypeName } from '../../shared/values/value-type';
import { counted } from '../../shared/values/wording';
import { TypeChoice } from './column-types';
import { epochLabel } from '../../shared/values/reading/epochs';
import { EPOCH, FILLED_TYPE, SOURCE_NAME } from './mapping';
import type { Provider, SourceColumn, Stored } from './provider';

const MOST_MARKED = 1000;

export interface TableToFill {
  readonly name: string;
  readonly columns: readonly SourceColumn[];
  /** The names of the columns that rows are found by. */
  readonly key: readonly string[];
  /** By the database's name. */
  readonly renamed?: Readonly<Record<string, string>>;
  readonly types?: Readonly<Record<string, TypeName>>;
  /** It is gone through twice: for the types, and for the values. */
  rows(): AsyncIterable<Stored[][]> | Iterable<Stored[][]>;
}

/** A new table of the database's rows, with its columns' settings but no keys. */
export async function readTable(provider: Provider, wanted: TableToFill, notes: string[]): Promise<DataTable> {
  const table = new DataTable(wanted.name);
  const [renamed, asked] = [new Map(Object.entries(wanted.renamed ?? {})), new Map(Object.entries(wanted.types ?? {}))];
  const choices = wanted.columns.map(
    (column) => new TypeChoice(provider, column, wanted.key.includes(column.name), asked.get(column.name)),
  );
  for await (const batch of wanted.rows()) choices.forEach((choice, at) => choice.see(batch.map((row) => row[at])));
  const fills = choices.map(({ source, type }): ColumnFill => {
    const column = addColumn(provider, table, renamed.get(source.name) ?? source.name, source, type);
    return { source, column, asked: asked.get(source.name), values: 0, binaries: 0, misfits: [] };
  });
  for await (const batch of wanted.rows()) {
    const addBatch = (): void => {
      for (const stored of batch) {
        const row = table.store.allocate();
        fills.forEach((fill, at) => fillCell(provider, fill, row, stored[at]));
      }
    };
    table.workspace.atomically(() => appendRows(table, UNCHANGED, addBatch));
  }
  table.workspace.atomically(() => notes.push(...fills.flatMap(report)));
  return table;
}

interface ColumnFill {
  readonly source: SourceColumn;
  readonly column: DataColumn;
  readonly asked: TypeName | undefined;
  values: number;
  /** Those that had to become Base64. */
  binaries: number;
  /** The rows whose value does not fit the declared type. */
  readonly misfits: number[];
}

function fillCell(provider: Provider, fill: ColumnFill, row: number, stored: Stored): void {
  if (stored === null) return;
  const { source, column } = fill;
  const { dataType } = column;
  column.store.vector.set(row, provider.decode(stored, dataType, source) ?? null);
  fill.values++;
  if (dataType === 'String' && stored instanceof Uint8Array) fill.binaries++;
  if (source.type && source.type !== dataType && provider.decode(stored, source.type, source) === undefined)
    fill.misfits.push(row);
}

/** Marks the values that do not fit, and says how the column was read if that is not as declared. */
function report({ source, column, asked, values, binaries, misfits }: ColumnFill): string[] {
  const { path, dataType } = column;
  const notes =
    binaries > 0
      ? [`${path} has ${counted(binaries, 'value')} of bytes, or with a NUL character, shown as Base64.`]
      : [];
  if (source.epoch) notes.push(`${path} is read as ${epochLabel(source.epoch)}, in UTC.`);
  if (asked && asked !== dataType) notes.push(`${path} has values that are not ${asked}, so it is ${dataType}.`);
  if (dataType === asked || dataType === (source.type ?? dataType)) return notes;
  const declared = `${path} is declared ${source.declared} but`;
  if (misfits.length === 0)
    return dataType === 'Double'
      ? [...notes, `${declared} holds floating-point numbers, so it is Double here.`]
      : notes;
  // Where no value fits, that is this database's way and no fault of the rows: dates are often kept as numbers.
  if (misfits.length === values) return [...notes, `${declared} holds other values, so it is ${dataType} here.`];
  for (const row of misfits.slice(0, MOST_MARKED))
    setErrorAt(column.table, row, column, `This does not fit the declared type ${source.declared}.`);
  const marked = misfits.length > MOST_MARKED ? `The first ${MOST_MARKED} are marked` : 'They are marked';
  return [...notes, `${declared} has ${counted(misfits.length, 'other value')}, so it is ${dataType} here. ${marked}.`];
}

function addColumn(
  provider: Provider,
  table: DataTable,
  name: string,
  source: SourceColumn,
  type: TypeName,
): DataColumn {
  // New rows count down from -1 until the database gives them their keys.
  const counting =
    source.isAutoIncrement && type === 'Int64'
      ? { autoIncrementSeed: -1, autoIncrementStep: -1, autoIncrement: true }
      : {};
  const defaultValue = provider.decode(source.defaultValue, type, source) ?? undefined;
  const column = table.columns.add(name, type, {
    ...counting,
    defaultValue,
    readOnly: source.isComputed,
    allowNull: source.allowNull || source.isComputed || (source.isFilledIn && !source.isAutoIncrement),
  });
  column.extendedProperties.set(SOURCE_NAME, source.name);
  column.extendedProperties.set(FILLED_TYPE, type);
  if (source.epoch) column.extendedProperties.set(EPOCH, source.epoch);
  return column;
}
