import type { DataColumn } from '../../shared/model/data-column';
import { DataTable } from '../../shared/model/data-table';
import { appendRows } from '../../shared/model/rows/bulk-load';
import { setErrorAt } from '../../shared/model/rows/row-errors';
import { UNCHANGED } from '../../shared/storage/row-state';
import type { TypeName } from '../../shared/values/value-type';
import { counted } from '../../shared/values/wording';
import { FILLED_TYPE, SOURCE_NAME } from './mapping';
import type { Provider, SourceColumn, Stored } from './provider';

const MOST_MARKED = 1000;

/** Tried in turn when the declared type cannot hold a column's values. */
const FALLBACKS: readonly TypeName[] = ['Int64', 'Double', 'Byte[]'];

export interface TableToFill {
  readonly name: string;
  readonly columns: readonly SourceColumn[];
  /** The names of the columns that rows are found by. */
  readonly key: readonly string[];
  /** By the database's name. */
  readonly renamed?: Readonly<Record<string, string>>;
  /** It is gone through twice: for the types, and for the values. */
  rows(): AsyncIterable<Stored[][]> | Iterable<Stored[][]>;
}

/** Each column gets its declared type if every value fits that, and otherwise one that keeps them all. */
async function typesFor(provider: Provider, { columns, key, rows }: TableToFill): Promise<TypeName[]> {
  const candidates = columns.map(({ type }) => new Set<TypeName>([...(type ? [type] : []), ...FALLBACKS]));
  const hasValues = columns.map(() => false);
  for await (const batch of rows()) {
    columns.forEach((column, at) => {
      // A row is found again by its key, which must be written just as it was read.
      const mustReturn = key.includes(column.name);
      for (const type of candidates[at]) {
        const fits = ({ [at]: stored }: Stored[]): boolean => {
          const value = provider.decode(stored, type, column);
          return (
            value !== undefined &&
            !(mustReturn && typeof stored === 'string' && provider.encode(value, type, column) !== stored)
          );
        };
        if (!batch.every(fits)) candidates[at].delete(type);
      }
      hasValues[at] ||= batch.some((row) => row[at] !== null);
    });
  }
  return columns.map(({ type }, at) => (hasValues[at] ? [...candidates[at]].at(0) : type) ?? 'String');
}

/** A new table of the database's rows, with its columns' settings but no keys. */
export async function readTable(provider: Provider, wanted: TableToFill, notes: string[]): Promise<DataTable> {
  const table = new DataTable(wanted.name);
  const types = await typesFor(provider, wanted);
  const renamed = new Map(Object.entries(wanted.renamed ?? {}));
  const columns = wanted.columns.map((source, at) =>
    addColumn(provider, table, renamed.get(source.name) ?? source.name, source, types[at]),
  );
  const misfits = columns.map((): number[] => []);
  for await (const batch of wanted.rows()) {
    const addBatch = (): void => {
      for (const stored of batch) {
        const row = table.store.allocate();
        wanted.columns.forEach((source, at) => {
          columns[at].store.vector.set(row, provider.decode(stored[at], types[at], source) ?? null);
          if (
            source.type &&
            source.type !== types[at] &&
            provider.decode(stored[at], source.type, source) === undefined
          )
            misfits[at].push(row);
        });
      }
    };
    table.workspace.atomically(() => appendRows(table, UNCHANGED, addBatch));
  }
  table.workspace.atomically(() =>
    columns.forEach((column, at) => {
      const { declared } = wanted.columns[at];
      for (const row of misfits[at].slice(0, MOST_MARKED))
        setErrorAt(table, row, column, `This does not fit the declared type ${declared}.`);
      const marked = misfits[at].length > MOST_MARKED ? `The first ${MOST_MARKED} are marked` : 'They are marked';
      if (misfits[at].length > 0)
        notes.push(
          `${column.path} is declared ${declared} but has ${counted(misfits[at].length, 'other value')}, so it is ${column.dataType} here. ${marked}.`,
        );
    }),
  );
  return table;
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
  return column;
}
