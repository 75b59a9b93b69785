import { distinctNames } from '../../shared/values/names';
import { finishReading } from '../../shared/formats/reading';
import type { DataSet } from '../../shared/model/data-set';
import type { DataTable } from '../../shared/model/data-table';
import { namesOf } from '../../shared/model/transfer/description';
import { currentRows } from '../../shared/operations/parts/rows';
import { rebaseRow } from '../../shared/operations/rebase-row';
import { Interruption } from '../../shared/storage/pace';
import { DataError } from '../../shared/values/errors';
import { ChangeBatch, REFUSAL_PREFIX } from './change-batch';
import { type Conflict, ConnectionLostError, describeRow, UpdateError } from './errors';
import { addKeysAndRules } from './fill-schema';
import { readTable } from './fill-table';
import { localEdits, unseenDeletions } from './local-edits';
import { mapTables, SOURCE_NAME } from './mapping';
import type { Provider, QueryParameters, Statement, Stored } from './provider';
import { noteWanted, readTables, type TableChoice } from './read-tables';
import { changesDigest, hasCommitted, noteReceipt, type Receipt, receiptOf, receiptText } from './receipts';
import { parentsOfChanged, refreshRows } from './refresh';
import { isPartial } from './related-rows';

const WATCH_MS = 100;

/**
 * Fills a data set from a database, and writes its changes back. Leave the set alone while a call is under way.
 * @example
 * const adapter = new DataAdapter(openSqlite('shop.db'));
 * await adapter.fill(set, ['Customers', { source: 'tbl_ord', name: 'Orders' }]);
 * await adapter.update(set);
 */
export class DataAdapter {
  /** Lets `update` write values that the database will round. `preview` lists them. */
  allowsRounding = false;
  /** @internal For keeping a commit's receipt where it outlives the process. */
  onReceipt: ((text: string | undefined) => void) | undefined;

  /** @param onProgress May throw, to cancel. */
  constructor(
    readonly provider: Provider,
    private readonly onProgress: (fraction: number) => void = () => undefined,
  ) {}

  /** Adds tables, all unless given, with their keys, relations and rows. One that the set has is refreshed. Returns notes for the user. */
  fill(set: DataSet, tables?: readonly (string | TableChoice)[]): Promise<string[]> {
    return this.load(set, tables, {});
  }

  /** The same, without rows. */
  fillSchema(set: DataSet, tables?: readonly (string | TableChoice)[]): Promise<string[]> {
    return this.load(set, tables, { withRows: false });
  }

  /** Takes in what others have added, changed and deleted. Rows with pending changes stay as they are. */
  async refresh(set: DataSet): Promise<string[]> {
    if (await this.settle(set)) return ['The write that was cut off did reach the database.'];
    return this.fill(
      set,
      (await mapTables(set, this.provider)).map(({ source }) => source.name),
    );
  }

  /** Adds the result of a SELECT as a read-only table, which is neither refreshed nor written back. */
  async fillQuery(set: DataSet, name: string, sql: string, parameters: QueryParameters = []): Promise<DataTable> {
    const report = (): void => this.onProgress(0);
    const { columns, batches } = await this.watching(() => this.provider.query(sql, parameters, report));
    function* rows(): Generator<Stored[][]> {
      for (const batch of batches) yield (report(), batch);
    }
    const names = distinctNames(namesOf(columns));
    const wanted = columns.map((column, at) => ({ ...column, name: names[at], isComputed: true }));
    const table = await readTable(this.provider, { name, columns: wanted, key: [], rows }, []);
    table.extendedProperties.set(SOURCE_NAME, '');
    markReplacedCharacters(table);
    return set.tables.add(table);
  }

  /** The statements that `update` would run, and the edits of the schema that it cannot write. */
  async preview(
    set: DataSet,
    most = Infinity,
  ): Promise<{ statements: Statement[]; rowCount: number; localEdits: string[]; roundings?: string[] }> {
    const mappings = await mapTables(set, this.provider);
    const batch = new ChangeBatch(this.provider, mappings);
    const roundings = batch.roundings().map(({ row, reason }) => `${describeRow(row)}: ${reason}`);
    const edits = [...unseenDeletions(mappings), ...localEdits(set, mappings)];
    return {
      statements: batch.statements(most),
      rowCount: batch.count,
      localEdits: edits,
      ...(roundings.length > 0 && { roundings }),
    };
  }

  /**
   * Writes the pending changes in one transaction, accepts them, and returns how many there were.
   * @throws ConcurrencyError if someone else got to a row first; `resolve` each conflict and call again.
   * @throws UpdateError if the database refuses a row, which then has the message as its rowError.
   */
  async update(
    set: DataSet,
    markRefused = ({ row, reason }: UpdateError): void => void (row.rowError = REFUSAL_PREFIX + reason),
  ): Promise<number> {
    const mappings = await mapTables(set, this.provider);
    const batch = new ChangeBatch(this.provider, mappings);
    if (await this.settle(set)) return batch.count;
    try {
      const [rounded] = this.allowsRounding ? [] : batch.roundings();
      if (rounded) throw new UpdateError(rounded.row, rounded.reason);
      if (batch.count > 0) await this.send(set, batch);
    } catch (error) {
      if (error instanceof UpdateError) markRefused(error);
      throw error;
    }
    unchecked(set, [], () => batch.accept());
    // Whoever keeps the changes elsewhere keeps the receipt for as long.
    noteReceipt(set, undefined);
    // The write has succeeded, whatever becomes of this look at what its triggers did to other rows.
    const names = mappings.map(({ source }) => source.name);
    if (batch.setsOffTriggers)
      await this.load(set, names, { keepsOthers: true }).catch(
        (error: unknown) => error instanceof DataError || error instanceof Interruption || rethrow(error),
      );
    return batch.count;
  }

  /** With `mine`, the cells that were changed here win, and the rest become theirs. */
  resolve({ row, theirs }: Conflict, side: 'mine' | 'theirs'): void {
    rebaseRow(row, theirs, side === 'mine');
  }

  /** Returns true if the set's changes are in the database after all, and so no longer pending. */
  private async settle(set: DataSet): Promise<boolean> {
    const receipt = receiptOf(set);
    if (!receipt || !this.provider.remote) return false;
    const isWritten = set.hasChanges() && (await hasCommitted(this.provider, receipt));
    if (isWritten && receipt.changes !== changesDigest(set))
      throw new DataError(
        'The write that was cut off did reach the database, and there have been edits since. Undo those, or reject all changes, and then refresh.',
      );
    if (isWritten) {
      // The rows come back with the keys that the database gave them.
      const mappings = await mapTables(set, this.provider);
      await this.load(
        set,
        mappings.map(({ source }) => source.name),
        { first: () => mappings.forEach(({ table }) => table.rejectChanges()) },
      );
    }
    this.keepReceipt(set, undefined);
    return isWritten;
  }

  private keepReceipt(set: DataSet, receipt: Receipt | undefined): void {
    noteReceipt(set, receipt && JSON.stringify(receipt));
    this.onReceipt?.(receiptText(set));
  }

  private async send(set: DataSet, batch: ChangeBatch): Promise<void> {
    const { provider } = this;
    const noteCommit = async (): Promise<void> => {
      const transaction = await provider.remote?.transactionId();
      if (transaction)
        this.keepReceipt(set, { version: 1, transaction, changes: changesDigest(set), witnesses: batch.witnesses() });
    };
    try {
      await this.watching((report) => batch.send(report, noteCommit));
    } catch (error) {
      const receipt = error instanceof ConnectionLostError ? receiptOf(set) : undefined;
      const isWritten =
        receipt && (await hasCommitted(provider, receipt).catch(() => Promise.reject(unknownOutcome(receipt))));
      if (isWritten) return;
      this.keepReceipt(set, undefined);
      throw error instanceof ConnectionLostError
        ? new ConnectionLostError(`${error.message} Nothing was written, and the changes are still pending.`)
        : error;
    }
  }

  /** While a server works, nothing here runs that could notice a cancellation. So progress is also told by the clock. */
  private async watching<T>(work: (report: (fraction: number) => void) => Promise<T>): Promise<T> {
    let last = 0;
    let stop: unknown;
    const tick = (): void => {
      try {
        if (!stop) this.onProgress(last);
      } catch (error) {
        stop = error;
        void this.provider.cancel?.();
      }
    };
    const timer = this.provider.cancel && setInterval(tick, WATCH_MS);
    try {
      return await work((fraction) => (stop ? rethrow(stop) : this.onProgress((last = fraction))));
    } catch (error) {
      throw error instanceof ConnectionLostError ? error : (stop ?? error);
    } finally {
      clearInterval(timer);
    }
  }

  private async load(
    set: DataSet,
    given: Choices | undefined,
    { withRows = true, keepsOthers = false, first }: Loading,
  ): Promise<string[]> {
    const { provider } = this;
    // One transaction, so that the tables agree with each other.
    const { known, fresh, refreshed, notes } = await this.watching((report) =>
      provider.transaction('read', () => readTables(provider, set, given, withRows, report)),
    );
    unchecked(set, notes, () => {
      first?.();
      // A database tells 'a' from 'A' in its keys.
      if (set.tables.count === 0) set.caseSensitive = true;
      for (const { table } of fresh) set.tables.add(table);
      const needed = refreshed.some(({ wanted }) => isPartial(wanted)) ? parentsOfChanged(set) : new Set();
      for (const { mapping, rows, wanted } of refreshed) {
        noteWanted(mapping.table, wanted);
        refreshRows(
          provider,
          mapping,
          rows,
          (row) => keepsOthers || (isPartial(wanted) && needed.has(mapping.table.rowWithId(row))),
        );
      }
      addKeysAndRules(set, provider, [...known, ...fresh], fresh, notes);
    });
    return notes;
  }
}

type Choices = readonly (string | TableChoice)[];

interface Loading {
  readonly withRows?: boolean;
  /** Rows that were not read again stay. */
  readonly keepsOthers?: boolean;
  readonly first?: () => void;
}

function rethrow(error: unknown): never {
  throw error;
}

function unknownOutcome({ transaction }: Receipt): ConnectionLostError {
  return new ConnectionLostError(
    `The connection dropped at the commit, and the server cannot be reached to ask whether that went through. The changes stay pending, and the next write from them asks first. To ask by hand: SELECT txid_status(${transaction}).`,
  );
}

/** What the database holds is a fact: if it breaks a constraint, constraints are turned off and the rows marked. */
function unchecked(set: DataSet, notes: string[], work: () => void): void {
  set.transaction(() => {
    const { enforceConstraints } = set;
    set.enforceConstraints = false;
    work();
    finishReading(set, enforceConstraints, notes);
  });
}

/** A query's text cannot be read again as bytes, as a table's is. */
function markReplacedCharacters(table: DataTable): void {
  for (const column of table.columns.items.filter(({ dataType }) => dataType === 'String')) {
    for (const row of currentRows(table).filter((one) => String(column.store.vector.get(one)).includes('\ufffd')))
      table
        .rowWithId(row)
        .setColumnError(column, 'The database may have text here that is not UTF-8. Read its table to see.');
  }
}
