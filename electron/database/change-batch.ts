import type { DataColumn } from '../../shared/model/data-column';
import type { DataRow } from '../../shared/model/data-row';
import { setErrorAt } from '../../shared/model/rows/row-errors';
import { forgetOriginals, setRowState, writeBoth } from '../../shared/model/rows/versions';
import { ADDED, DELETED, DETACHED, UNCHANGED } from '../../shared/storage/row-state';
import { DataError } from '../../shared/values/errors';
import { identical } from '../../shared/values/type-list';
import type { Value } from '../../shared/values/value-type';
import { changesInOrder } from './change-order';
import { ConcurrencyError, type Conflict, UpdateError } from './errors';
import { type ColumnMapping, decodedRow, encoded, holds, type TableMapping } from './mapping';
import type { Provider, Statement, Stored, StoredCells } from './provider';

export const REFUSAL_PREFIX = 'The database refused this row: ';

/** A set's pending changes on their way to a database. The set itself is not touched until `accept`. */
export class ChangeBatch {
  readonly rows: readonly DataRow[];
  /** Keys that the database has generated, in the rows that got them and in those that refer to these. */
  private readonly generated = new Map<DataRow, Map<DataColumn, Value>>();
  private readonly written = new Map<DataRow, ReadonlyMap<DataColumn, Value>>();

  constructor(
    private readonly provider: Provider,
    private readonly mappings: readonly TableMapping[],
  ) {
    this.rows = changesInOrder(mappings.map(({ table }) => table));
  }

  /** Null for a row in which nothing that the database has is changed. */
  statementFor(row: DataRow, key: 'Original' | 'Current' = 'Original'): Statement | null {
    const { source, columns } = this.mappingOf(row);
    if (row.storedState === DELETED) return this.provider.delete(source, this.keyOf(row, key));
    const cells = (wanted: (one: ColumnMapping) => boolean): StoredCells =>
      columns
        .filter((one) => !one.source.isComputed && wanted(one))
        .map((one) => [one.source.name, encoded(this.provider, one, this.valueOf(row, one.column))]);
    if (row.storedState === ADDED)
      return this.provider.insert(
        source,
        cells((one) => !this.isLeftToDatabase(row, one)),
      );
    const changed = cells(
      ({ column }) => !identical(column.store.valueAt(row.id, 'Original'), this.valueOf(row, column)),
    );
    return changed.length > 0 ? this.provider.update(source, changed, this.keyOf(row, key)) : null;
  }

  /** Writes all of it or none. */
  send(onProgress: (fraction: number) => void = () => undefined): Promise<void> {
    const forEachRow = async (pass: number, work: (row: DataRow) => Promise<void>): Promise<void> => {
      for (const [at, row] of this.rows.entries()) {
        onProgress((pass + at / this.rows.length) / 3);
        await work(row).catch((error: unknown) =>
          Promise.reject(error instanceof DataError ? new UpdateError(row, error.message) : error),
        );
      }
    };
    return this.provider.transaction('write', async () => {
      const conflicts: Conflict[] = [];
      await forEachRow(0, async (row) => void conflicts.push(...(await this.conflictOf(row))));
      if (conflicts.length > 0) throw new ConcurrencyError(conflicts);
      await forEachRow(1, (row) => this.write(row));
      // Read back last, for what defaults, triggers and cascades have done.
      await forEachRow(2, async (row) => {
        const stored = row.storedState === DELETED ? undefined : await this.fetch(row, 'Current');
        if (stored) this.written.set(row, decodedRow(this.provider, this.mappingOf(row), stored).cells);
      });
    });
  }

  /** Takes the database's values, and makes the rows Unchanged. */
  accept(): void {
    for (const [row, cells] of this.generated) for (const [column, value] of cells) writeBoth(column, row.id, value);
    for (const row of this.rows) {
      const { table, id } = row;
      for (const [column, value] of this.written.get(row) ?? [])
        if (!identical(column.store.vector.get(id), value)) writeBoth(column, id, value);
      if (row.rowError.startsWith(REFUSAL_PREFIX)) setErrorAt(table, id, null, '');
      forgetOriginals(table, id);
      setRowState(table, id, row.storedState === DELETED ? DETACHED : UNCHANGED);
    }
  }

  private async conflictOf(row: DataRow): Promise<Conflict[]> {
    if (row.storedState === ADDED) return [];
    const mapping = this.mappingOf(row);
    const stored = await this.fetch(row, 'Original');
    if (!stored) return row.storedState === DELETED ? [] : [{ row, theirs: null }];
    const isAsRead = mapping.columns.every(
      (one) =>
        one.source.isComputed ||
        holds(this.provider, one, stored[one.at], one.column.store.valueAt(row.id, 'Original')),
    );
    return isAsRead ? [] : [{ row, theirs: decodedRow(this.provider, mapping, stored).cells }];
  }

  private async write(row: DataRow): Promise<void> {
    const statement = this.statementFor(row);
    if (!statement) return;
    let [key] = (await this.provider.run(statement)) as (Stored[] | undefined)[];
    if (row.storedState === DELETED) return;
    // The database's own cascade may have given the row its new key already.
    if (!key && row.storedState !== ADDED)
      [key] = await this.provider.run(this.statementFor(row, 'Current') as Statement);
    if (!key) throw new DataError('The row was passed over, or went with another change.');
    for (const [at, { column, source }] of this.mappingOf(row).key.entries()) {
      if (row.storedState === ADDED)
        this.noteKey(row, column, this.provider.decode(key[at], column.dataType, source) ?? null);
    }
  }

  private noteKey(row: DataRow, column: DataColumn, value: Value): void {
    if (identical(this.valueOf(row, column), value)) return;
    this.generated.set(row, (this.generated.get(row) ?? new Map<DataColumn, Value>()).set(column, value));
    for (const { parentColumns, childColumns, childTable, link } of row.table.childRelations) {
      const at = parentColumns.indexOf(column);
      for (const child of at < 0 ? [] : link.childrenOf(row.id))
        this.noteKey(childTable.rowWithId(child), childColumns[at], value);
    }
  }

  /** An auto-increment number only stands in for the real one, unless it was typed over one that counts down. */
  private isLeftToDatabase(row: DataRow, { column, source }: ColumnMapping): boolean {
    if (this.generated.get(row)?.has(column)) return false;
    const value = column.store.vector.get(row.id);
    if (value === null) return source.isFilledIn;
    return source.isAutoIncrement && column.autoIncrement && (column.autoIncrementStep > 0 || Number(value) < 0);
  }

  private async fetch(row: DataRow, version: 'Original' | 'Current'): Promise<Stored[] | undefined> {
    const found = await this.provider.run(this.provider.select(this.mappingOf(row).source, this.keyOf(row, version)));
    if (found.length > 1) throw new DataError('Several rows have its key.');
    return found[0];
  }

  private keyOf(row: DataRow, version: 'Original' | 'Current'): StoredCells {
    const { key, source } = this.mappingOf(row);
    if (key.length === 0)
      throw new DataError(
        `The table lacks the key ${source.primaryKey.join(', ')} by which the database finds its rows.`,
      );
    return key.map((one) => [
      one.source.name,
      encoded(
        this.provider,
        one,
        version === 'Current' ? this.valueOf(row, one.column) : one.column.store.valueAt(row.id, version),
      ),
    ]);
  }

  private valueOf(row: DataRow, column: DataColumn): Value {
    return this.generated.get(row)?.get(column) ?? column.store.vector.get(row.id);
  }

  private mappingOf({ table }: DataRow): TableMapping {
    return this.mappings.find((mapping) => mapping.table === table) as TableMapping;
  }
}
