import type { DataColumn } from '../../../../shared/model/data-column';
import { DataTable } from '../../../../shared/model/data-table';
import { admitRows } from '../../../../shared/model/rows/bulk-load';
import { setErrorAt } from '../../../../shared/model/rows/row-errors';
import { IGNORES_CASE_PROPERTY, TIME_ZONE_PROPERTY } from '../../../../shared/model/schema/database-traits';
import { pulse } from '../../../../shared/storage/pace';
import { UNCHANGED } from '../../../../shared/storage/row-state';
import type { TypeName } from '../../../../shared/values/value-type';
import { counted, quoted } from '../../../../shared/values/wording';
import { TypeChoice } from '../column-types';
import { epochLabel } from '../../../../shared/values/reading/dates/epochs';
import { EPOCH, FILLED_TYPE, SOURCE_NAME } from '../mapping';
import type { Provider, SourceColumn, Stored } from '../provider';

const MOST_MARKED = 1000;

export interface TableToFill {
  readonly name: string;
  readonly columns: readonly SourceColumn[];
  /** The names of the columns that rows are found by. */
  readonly key: readonly string[];
  /** New names for columns, by their names in the database. */
  readonly renamed?: Readonly<Record<string, string>>;
  readonly types?: Readonly<Record<string, TypeName>>;
  /** The rows may be read twice: for the types, and for the values. */
  rows(): AsyncIterable<Stored[][]> | Iterable<Stored[][]>;
}

/** A new table of the database's rows, with its columns' settings but no keys. */
export async function readTable(provider: Provider, request: TableToFill, notes: string[]): Promise<DataTable> {
  const asked = new Map(Object.entries(request.types ?? {}));
  if (provider.hasStrictTypes) return readStrictly(provider, request, asked, notes);
  const choices = request.columns.map(
    (column) => new TypeChoice(provider, column, request.key.includes(column.name), asked.get(column.name)),
  );
  const { table, fills } =
    (await readAsDeclared(provider, request, choices, asked)) ?? (await readAsFound(provider, request, choices, asked));
  table.workspace.atomically(() => notes.push(...fills.flatMap(report)));
  return table;
}

/** Reads the table in one pass, in its declared types. Undefined as soon as a value shows that a column needs another type. */
async function readAsDeclared(
  provider: Provider,
  request: TableToFill,
  choices: readonly TypeChoice[],
  asked: Asked,
): Promise<Filled | undefined> {
  if (request.columns.some(({ type }) => type === null)) return undefined;
  let isRight = true;
  const made = await fillTable(provider, request, choices, asked, (batch, fills) => {
    isRight = fills.every(({ unread }, at) => unread === undefined && !choices[at].doubts(batch, at));
    return isRight;
  });
  return isRight ? made : undefined;
}

async function readAsFound(
  provider: Provider,
  request: TableToFill,
  choices: readonly TypeChoice[],
  asked: Asked,
): Promise<Filled> {
  for await (const batch of request.rows()) choices.forEach((choice, at) => choice.see(batch.map((row) => row[at])));
  return fillTable(provider, request, choices, asked);
}

/** Reads the table once, unless a column has values that its type here cannot hold. Then that column is read again as text. */
async function readStrictly(
  provider: Provider,
  request: TableToFill,
  asked: Asked,
  notes: string[],
): Promise<DataTable> {
  const choices = request.columns.map((source) => ({
    source,
    type: asked.get(source.name) ?? source.type ?? 'String',
  }));
  const { table, fills } = await fillTable(provider, request, choices, asked);
  if (fills.every(({ unread }) => unread === undefined)) return table;
  fills.forEach(({ unread, column }, at) => {
    if (unread === undefined) return;
    notes.push(
      `${column.path} is text here, since ${column.dataType} cannot hold its value ${quoted(String(unread))}.`,
    );
    choices[at].type = 'String';
  });
  return (await fillTable(provider, request, choices, asked)).table;
}

type Asked = ReadonlyMap<string, TypeName>;

interface Filled {
  readonly table: DataTable;
  readonly fills: ColumnFill[];
}

async function fillTable(
  provider: Provider,
  request: TableToFill,
  choices: readonly { source: SourceColumn; type: TypeName }[],
  asked: Asked,
  shouldContinue?: (batch: readonly Stored[][], fills: readonly ColumnFill[]) => boolean,
): Promise<Filled> {
  const table = new DataTable(request.name);
  const renamed = new Map(Object.entries(request.renamed ?? {}));
  const fills = choices.map(({ source, type }): ColumnFill => {
    const column = addColumn(provider, table, renamed.get(source.name) ?? source.name, source, type);
    return { source, column, asked: asked.get(source.name), values: 0, binaries: 0, misfits: [], unread: undefined };
  });
  for await (const batch of request.rows()) {
    const first = table.store.allocateMany(batch.length);
    fills.forEach((fill, at) => fillCells(provider, fill, first, batch, at));
    if (shouldContinue?.(batch, fills) === false) break;
  }
  table.workspace.atomically(() => admitRows(table, 0, UNCHANGED));
  return { table, fills };
}

interface ColumnFill {
  readonly source: SourceColumn;
  readonly column: DataColumn;
  readonly asked: TypeName | undefined;
  values: number;
  /** How many values had to become Base64. */
  binaries: number;
  /** The rows whose value does not fit the declared type. */
  readonly misfits: number[];
  /** The first value that the column's own type could not hold. */
  unread: Stored | undefined;
}

function fillCells(provider: Provider, fill: ColumnFill, first: number, batch: readonly Stored[][], at: number): void {
  const { source, column } = fill;
  const { dataType } = column;
  const { vector } = column.store;
  const declared = source.type !== dataType && !provider.hasStrictTypes ? source.type : null;
  pulse(batch.length);
  for (let row = 0; row < batch.length; row++) {
    const stored = batch[row][at];
    if (stored === null) continue;
    const value = provider.decode(stored, dataType, source);
    if (value === undefined) fill.unread ??= stored;
    else vector.set(first + row, value);
    fill.values++;
    if (dataType === 'String' && stored instanceof Uint8Array) fill.binaries++;
    if (declared && provider.decode(stored, declared, source) === undefined) fill.misfits.push(first + row);
  }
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
    source.isAutoIncrement && /^Int\d+$/.test(type)
      ? { autoIncrementSeed: -1, autoIncrementStep: -1, autoIncrement: true }
      : {};
  const defaultValue = provider.decode(source.defaultValue, type, source) ?? undefined;
  const column = table.columns.add(name, type, {
    ...counting,
    defaultValue,
    readOnly: source.isComputed,
    allowNull: source.allowNull || source.isComputed || (source.isFilledIn && !source.isAutoIncrement),
  });
  if (source.allowedValues?.length && type === 'String') column.rules = { allowedValues: source.allowedValues };
  column.extendedProperties.set(SOURCE_NAME, source.name);
  column.extendedProperties.set(FILLED_TYPE, type);
  if (source.epoch) column.extendedProperties.set(EPOCH, source.epoch);
  if (source.timeZone) column.extendedProperties.set(TIME_ZONE_PROPERTY, source.timeZone);
  if (source.textRule === 'ignoresCase') column.extendedProperties.set(IGNORES_CASE_PROPERTY, 'true');
  return column;
}
