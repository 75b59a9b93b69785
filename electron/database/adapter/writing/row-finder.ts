import { attempt } from '../../../../shared/values/reading/spelling';
import { DataError } from '../../../../shared/values/errors';
import { keyOfStored, keyOfValue } from '../cell-keys';
import { type ColumnMapping, holds, type TableMapping } from '../mapping';
import { conditionFor, keyTests } from '../reading/conditions';
import type { Provider, SourceTable, Statement, Stored, StoredCells } from '../provider';
import type { RowWrite } from './row-write';

export interface Finding {
  readonly stored: Stored[] | undefined;
  /** Someone else has changed the row, or it cannot be said for sure what has become of it. */
  readonly isConflict: boolean;
}

/**
 * Finds the row of the database that a row was read from. A key may be stored in another way than it would be
 * written, as the number 1 among texts is. So only a whole number is ever taken to be gone without reading the table.
 */
export class RowFinder {
  private readonly ahead = new Map<SourceTable, Map<string, Stored[][]>>();
  private readonly indexes = new Map<string, Map<string, Stored[][]>>();

  constructor(
    private readonly provider: Provider,
    private readonly onBatch: () => void,
  ) {}

  /** Asks a server for many rows at once. A row that this does not bring is asked for again by itself. */
  async fetchAhead(writes: readonly RowWrite[]): Promise<void> {
    const { provider, ahead } = this;
    ahead.clear();
    const { server } = provider;
    if (!server) return;
    for (const mapping of new Set(writes.map((write) => write.mapping))) {
      const { source, key } = mapping;
      const own = key.length > 0 ? writes.filter((write) => write.mapping === mapping) : [];
      const keys = own
        .map((write) => attempt(() => write.key)?.map(([, value]) => value) ?? [])
        .filter(({ length }) => length > 0);
      const found = new Map<string, Stored[][]>();
      for (const test of keyTests(source.primaryKey, keys)) {
        this.onBatch();
        const statement = server.selectWhere(source, conditionFor(provider, source, '', test) as Statement);
        for (const stored of (await server.attemptAll([statement]))?.[0] ?? []) {
          addTo(found, key.map(({ at }) => stored[at]).join('\0'), stored);
        }
      }
      ahead.set(source, found);
    }
  }

  async find(write: RowWrite): Promise<Finding> {
    const { mapping, isDeleted } = write;
    const stored = await this.byKey(write);
    if (stored && this.isAsRead(write, stored)) return { stored, isConflict: false };
    if (!stored && mapping.source.hasRowPolicies) await this.refuseIfReadable(write);
    if (!mapping.source.hasStandInKey) return { stored, isConflict: !!stored || !isDeleted };
    // The database may have numbered its rows anew. Then the row that now has this number is another row.
    const others = mapping.columns.filter((one) => !mapping.key.includes(one) && !one.source.isComputed);
    return { stored: (await this.scanned(write, others)).at(0) ?? stored, isConflict: true };
  }

  async fetch({ source }: TableMapping, key: StoredCells): Promise<Stored[] | undefined> {
    const known = this.ahead.get(source)?.get(key.map(([, value]) => value).join('\0'));
    const found = known ?? (await this.provider.run(this.provider.select(source, key)));
    if (found.length > 1) throw new DataError('Several rows have its key.');
    return found[0];
  }

  /** A row that may not be changed is hidden from a locking read, as if it had been deleted. */
  private async refuseIfReadable({ mapping: { source }, key }: RowWrite): Promise<void> {
    const test = { columns: source.primaryKey, keys: [key.map(([, value]) => value)] };
    for await (const batch of this.provider.read(source, undefined, conditionFor(this.provider, source, '', test)))
      if (batch.length > 0) throw new DataError("The table's row security lets you read this row, but not change it.");
  }

  private async byKey(write: RowWrite): Promise<Stored[] | undefined> {
    const { mapping } = write;
    if (this.provider.hasStrictTypes) return this.fetch(mapping, write.key);
    const key = attempt(() => write.key);
    const direct = key && (await this.fetch(mapping, key));
    const isWhole = mapping.key.every(({ source }, at) => source.type === 'Int64' && typeof key?.[at][1] === 'bigint');
    const isAsDeclared = mapping.key.every(({ source, column }) => source.type === column.dataType);
    if (isWhole || (direct && isAsDeclared)) return direct;

    const found = await this.scanned(write, mapping.key);
    const [stored = direct, second] = found.length > 1 ? found.filter((one) => this.isAsRead(write, one)) : found;
    if (second || (found.length > 1 && !stored)) throw new DataError('Several rows have its key.');
    const ownKey = stored && mapping.key.map(({ source, at }) => [source.name, stored[at]] as const);
    if (ownKey && !(await this.fetch(mapping, ownKey)))
      throw new DataError('Its key is not valid text, so no statement can name the row.');
    return stored;
  }

  private isAsRead(write: RowWrite, stored: readonly Stored[], columns = write.mapping.columns): boolean {
    return columns.every(
      (one) => one.source.isComputed || holds(this.provider, one, stored[one.at], write.original(one)),
    );
  }

  /** The rows that have the original values of some columns. */
  private async scanned(write: RowWrite, columns: readonly ColumnMapping[]): Promise<Stored[][]> {
    const { source } = write.mapping;
    const name = JSON.stringify([source.name, columns.map(({ at }) => at)]);
    const index = this.indexes.get(name) ?? new Map<string, Stored[][]>();
    if (!this.indexes.has(name)) {
      for await (const batch of this.provider.read(source)) {
        this.onBatch();
        for (const stored of batch) {
          const text = columns.map((one) => keyOfStored(this.provider, one, stored[one.at]));
          addTo(index, String(text), stored);
        }
      }
      this.indexes.set(name, index);
    }
    const candidates = index.get(String(columns.map((one) => keyOfValue(one, write.original(one))))) ?? [];
    return candidates.filter((stored) => this.isAsRead(write, stored, columns));
  }
}

function addTo(index: Map<string, Stored[][]>, key: string, row: Stored[]): void {
  const rows = index.get(key);
  if (rows) rows.push(row);
  else index.set(key, [row]);
}
