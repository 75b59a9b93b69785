import { distinctNames } from '../../../shared/values/names';
import { DataSet } from '../../../shared/model/data-set';
import { DataTable } from '../../../shared/model/data-table';
import { namesOf } from '../../../shared/model/transfer/description';
import { rebaseRow } from '../../../shared/operations/rebase-row';
import { Interruption } from '../../../shared/storage/pace';
import { ArgumentError, DataError } from '../../../shared/values/errors';
import { cascadesOf } from './writing/cascades';
import { ChangeBatch, type Reviewer } from './writing/change-batch';
import { clearRefusal, refusalText } from './writing/refusals';
import { type Conflict, ConnectionLostError, describeRow, UpdateError } from './errors';
import { addKeysAndRules } from './reading/fill-schema';
import { readTable } from './reading/fill-table';
import { recordDesignAfter } from './reading/filled-design';
import { localEdits } from './reading/local-edits';
import { mapTables, SOURCE_NAME, type TableMapping } from './mapping';
import type { Provider, QueryParameters, Statement, Stored } from './provider';
import { storeSelection, readTables, type TableChoice } from './reading/read-tables';
import { noteReceipt, Receipts } from './writing/receipts';
import { parentsOfChanged, refreshRows } from './reading/refresh';
import { isPartial } from './reading/related-rows';
import type { DataRow } from '../../../shared/model/data-row';
import { LOAD_OPTIONS, type LoadOption, oneOf } from '../../../shared/model/arguments/options';
import { CHANGED } from '../../../shared/storage/row-state';
import { requireInstance, requireText, wrongArgument } from '../../../shared/values/arguments';
import { DataCommand } from './data-command';
import { writeContinuingOnError } from './writing/continue-on-error';
import { loadFilled, loadStored, markAdded, markReplacedCharacters, withConstraintsOff } from './reading/load-filled';
import { sendByCommands } from './own-commands';

const WATCH_MS = 100;
/** The name that .NET gives a table that is filled without one. */
const DEFAULT_NAME = 'Table';

/** What an update would do. The texts are sentences for the user. */
export interface UpdatePreview {
  readonly statements: Statement[];
  /** How many rows have pending changes in tables that the database has. */
  readonly rowCount: number;
  /** The edits of the schema, which are never written. */
  readonly localEdits: string[];
  /** The values that the database would round or cut. */
  readonly roundings: string[];
  /** The rows that the database's own rules would delete or reset, beyond the pending changes. */
  readonly cascades: string[];
}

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
  /** If set, `fill` runs this query in place of reading tables. */
  selectCommand: DataCommand | null = null;
  /** If this, `updateCommand` or `deleteCommand` is set, `update` writes one table, and by those commands alone. */
  insertCommand: DataCommand | null = null;
  updateCommand: DataCommand | null = null;
  deleteCommand: DataCommand | null = null;
  /** `update` writes what it can, in several transactions, and gives each other row a rowError. */
  continueUpdateOnError = false;
  /** If false, filled rows are Added. */
  acceptChangesDuringFill = true;
  /** If false, written rows stay pending. */
  acceptChangesDuringUpdate = true;
  /** What `fill` does to a row that the table has. If null, a `selectCommand` overwrites it, as in .NET, and
   * otherwise a pending change stays as it is. */
  fillLoadOption: LoadOption | null = null;
  /** @internal For keeping a commit's receipt where it outlives the process. */
  onReceipt: ((text: string | undefined) => void) | undefined;
  /** @internal */
  reviewer: Reviewer | undefined;
  /** @internal Marks a refused row, in place of setting its rowError directly. */
  markRefused: ((row: DataRow, message: string) => void) | undefined;
  readonly provider: Provider;
  private readonly onProgress: (fraction: number) => void;

  /** @param onProgress May throw, to cancel. */
  constructor(provider: Provider, onProgress?: (fraction: number) => void);
  constructor(selectCommand: string | DataCommand, provider?: Provider);
  constructor(first: Provider | string | DataCommand, second?: Provider | ((fraction: number) => void)) {
    const isCommand = typeof first === 'string' || first instanceof DataCommand;
    if (isCommand) this.selectCommand = typeof first === 'string' ? new DataCommand(first) : first;
    this.provider = (isCommand ? (second ?? this.selectCommand?.connection) : first) as Provider;
    if (typeof this.provider?.transaction !== 'function')
      throw wrongArgument('The database', 'a provider', this.provider);
    this.onProgress = typeof second === 'function' ? second : (): void => undefined;
  }

  /**
   * Adds tables, all unless given, with their keys, relations and rows. A table that the set has is refreshed.
   * Returns notes for the user.
   */
  fill(set: DataSet, tables?: readonly (string | TableChoice)[]): Promise<string[]>;
  /** Fills one table, with the result of `selectCommand` if that is set, and otherwise from the table of that name. */
  fill(target: DataSet | DataTable, name?: string): Promise<string[]>;
  async fill(target: DataSet | DataTable, given?: string | Choices): Promise<string[]> {
    const { selectCommand } = this;
    const option =
      this.fillLoadOption === null
        ? this.acceptChangesDuringFill
        : oneOf(LOAD_OPTIONS, this.fillLoadOption, 'fillLoadOption');
    const set = setOf(target);
    const name = target instanceof DataTable ? target.name : given;
    if (!selectCommand) {
      if (!set) throw new ArgumentError('A table that is in no data set is filled by a selectCommand.');
      return this.load(set, typeof name === 'string' ? [name] : name, { option: option === true ? undefined : option });
    }
    const named =
      target instanceof DataTable
        ? target.name
        : requireText(name ?? DEFAULT_NAME, "With a selectCommand, the table's name");
    const result = await this.selected(selectCommand);
    target.workspace.atomically(() => {
      const table = target instanceof DataTable ? target : (target.tables.tryGet(named) ?? target.tables.add(named));
      loadFilled(table, result, option);
    });
    return [];
  }

  /** As `fill`, without rows. */
  async fillSchema(set: DataSet, tables?: string | readonly (string | TableChoice)[]): Promise<string[]> {
    if (!this.selectCommand) return this.load(set, typeof tables === 'string' ? [tables] : tables, { withRows: false });
    const name = requireText(tables ?? DEFAULT_NAME, "With a selectCommand, the table's name");
    const design = (await this.selected(this.selectCommand)).clone();
    set.transaction(() => loadFilled(set.tables.tryGet(name) ?? set.tables.add(name), design, true));
    return [];
  }

  /** Takes in what others have added, changed and deleted. Rows with pending changes stay as they are. */
  async refresh(set: DataSet): Promise<string[]> {
    if (await this.settle(set)) return ['The write that was cut off did reach the database.'];
    return this.load(set, sourceNames(await mapTables(set, this.provider)), {});
  }

  /** Adds the result of a SELECT as a read-only table, which is neither refreshed nor written back. */
  async fillQuery(set: DataSet, name: string, sql: string, parameters: QueryParameters = []): Promise<DataTable> {
    const report = (): void => this.onProgress(0);
    const { columns, batches } = await this.watching(() => this.provider.query(sql, parameters, report));
    function* rows(): Generator<Stored[][]> {
      for (const batch of batches) {
        report();
        yield batch;
      }
    }
    const names = distinctNames(namesOf(columns));
    const selection = columns.map((column, at) => ({ ...column, name: names[at], isComputed: true }));
    const table = await readTable(this.provider, { name, columns: selection, key: [], rows }, []);
    table.extendedProperties.set(SOURCE_NAME, '');
    markReplacedCharacters(table);
    return set.tables.add(table);
  }

  /** What `update` would do. At most `most` of its statements are given. */
  async preview(set: DataSet, most = Infinity): Promise<UpdatePreview> {
    const mappings = await mapTables(set, this.provider);
    const batch = new ChangeBatch(this.provider, mappings);
    return {
      statements: batch.statements(most),
      rowCount: batch.count,
      localEdits: localEdits(set, mappings),
      roundings: batch.roundings().map(({ row, reason }) => `${describeRow(row)}: ${reason}`),
      cascades: await cascadesOf(this.provider, batch.order, () => this.onProgress(0)),
    };
  }

  /**
   * Writes the pending changes of a set, or of one table, in one transaction. Accepts them, and returns how many there were.
   * @throws ConcurrencyError if someone else got to a row first; `resolve` each conflict and call again.
   * @throws UpdateError if the database refuses a row, which then has the message as its rowError.
   */
  async update(target: DataSet | DataTable, tableName?: string): Promise<number> {
    const hasCommands = !!(this.insertCommand ?? this.updateCommand ?? this.deleteCommand);
    const name = tableName ?? (hasCommands ? DEFAULT_NAME : undefined);
    const set = setOf(target);
    const table = target instanceof DataTable ? target : name === undefined ? undefined : target.tables.get(name);
    const only = table && Array.from(table.store.rowsIn(CHANGED), (id) => table.rowWithId(id));
    const mappings = await mapTables(set ?? { tables: { items: [table as DataTable] } }, this.provider);
    const mapping = mappings.find((one) => one.table === table);
    try {
      if (!hasCommands) {
        if (!set || (table && !mapping))
          throw new ArgumentError('Only a table of a data set that the database has too is written without commands.');
        return await this.updateTables(set, mappings, only);
      }
      const write = (rows: readonly DataRow[]): Promise<void> => this.writeByCommands(rows, mapping);
      if (this.continueUpdateOnError) return await writeContinuingOnError(only ?? [], write);
      if (only?.length) await write(only);
      return only?.length ?? 0;
    } catch (error) {
      if (!(error instanceof UpdateError)) throw error;
      if (this.markRefused) this.markRefused(error.row, refusalText(error.reason));
      else error.row.rowError = refusalText(error.reason);
      throw error;
    }
  }

  /** Settles a conflict. With `mine`, the cells that were changed here win, and the rest become theirs. */
  resolve(conflict: Conflict, side: 'mine' | 'theirs'): void {
    rebaseRow(conflict.row, conflict.theirs, side === 'mine');
  }

  private selected(command: DataCommand): Promise<DataTable> {
    const [{ sql, parameters }, ...more] = command.statementsFor(this.provider);
    if (more.length > 0) throw new ArgumentError('A selectCommand has one statement. Fill each table by its own.');
    return this.fillQuery(new DataSet(), DEFAULT_NAME, sql, parameters);
  }

  private async writeByCommands(rows: readonly DataRow[], mapping: TableMapping | undefined): Promise<void> {
    await sendByCommands(this.provider, this, rows, mapping);
    for (const row of rows) {
      clearRefusal(row);
      if (this.acceptChangesDuringUpdate && row.rowState !== 'Detached') row.acceptChanges();
    }
  }

  private async updateTables(set: DataSet, mappings: TableMapping[], only?: readonly DataRow[]): Promise<number> {
    const batch = new ChangeBatch(this.provider, mappings, only);
    if (await this.settle(set)) return batch.count;
    const write = async (some: ChangeBatch): Promise<void> => {
      const [rounded] = this.allowsRounding ? [] : some.roundings();
      if (rounded) throw new UpdateError(rounded.row, rounded.reason);
      if (some.count > 0) await this.send(set, some);
      withConstraintsOff(set, [], () => some.accept(!this.acceptChangesDuringUpdate));
      // Whoever keeps the changes elsewhere keeps the receipt for as long.
      noteReceipt(set, undefined);
    };
    let { count } = batch;
    if (!this.continueUpdateOnError) await write(batch);
    else
      count = await writeContinuingOnError(batch.rows, (rows) => write(new ChangeBatch(this.provider, mappings, rows)));
    if (!(batch.setsOffTriggers || batch.changesOtherRows) || !this.acceptChangesDuringUpdate) return count;
    try {
      await this.load(set, sourceNames(mappings), { keepsOthers: !batch.changesOtherRows });
    } catch (error) {
      // The write has succeeded, even if what its triggers and cascades did to other rows cannot be read.
      if (!(error instanceof DataError || error instanceof Interruption)) throw error;
    }
    return count;
  }

  /** Returns true if the set's changes are in the database after all, and so no longer pending. */
  private settle(set: DataSet): Promise<boolean> {
    return this.receiptsOf(set).settle(async () => {
      // The rows come back with the keys that the database gave them.
      const mappings = await mapTables(set, this.provider);
      await this.load(set, sourceNames(mappings), {
        first: () => mappings.forEach(({ table }) => table.rejectChanges()),
      });
    });
  }

  private send(set: DataSet, batch: ChangeBatch): Promise<void> {
    return this.receiptsOf(set).guard(batch, (noteCommit) =>
      this.watching((report) => batch.send(report, noteCommit, this.reviewer)),
    );
  }

  private receiptsOf(set: DataSet): Receipts {
    return new Receipts(this.provider, set, (text) => this.onReceipt?.(text));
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
        void this.provider.server?.cancel();
      }
    };
    const report = (fraction: number): void => {
      if (stop) throw stop;
      last = fraction;
      this.onProgress(fraction);
    };
    const timer = this.provider.server ? setInterval(tick, WATCH_MS) : undefined;
    try {
      return await work(report);
    } catch (error) {
      throw error instanceof ConnectionLostError ? error : (stop ?? error);
    } finally {
      clearInterval(timer);
    }
  }

  private async load(
    set: DataSet,
    given: Choices | undefined,
    { withRows = true, keepsOthers = false, first, option }: Loading,
  ): Promise<string[]> {
    const { provider } = this;
    // One transaction, so that the tables agree with each other.
    const { known, fresh, refreshed, notes } = await this.watching((report) =>
      provider.transaction('read', () => readTables(provider, set, given, withRows, report)),
    );
    withConstraintsOff(set, notes, () => {
      first?.();
      // A database tells 'a' from 'A' in its keys.
      if (set.tables.count === 0) set.caseSensitive = true;
      for (const { table } of fresh) {
        set.tables.add(table);
        if (option === false || option === 'Upsert') markAdded(table);
      }
      const needed = refreshed.some(({ selection }) => isPartial(selection)) ? parentsOfChanged(set) : new Set();
      for (const { mapping, rows, selection } of refreshed) {
        storeSelection(mapping.table, selection);
        if (option !== undefined && mapping.key.length > 0) {
          loadStored(provider, mapping, rows, option);
          continue;
        }
        refreshRows(
          provider,
          mapping,
          rows,
          (row) => keepsOthers || (isPartial(selection) && needed.has(mapping.table.rowWithId(row))),
        );
      }
      if (fresh.length > 0)
        recordDesignAfter(set, known, fresh, () => addKeysAndRules(set, provider, [...known, ...fresh], fresh, notes));
    });
    return notes;
  }
}

type Choices = readonly (string | TableChoice)[];

interface Loading {
  readonly withRows?: boolean;
  /** Rows that were not read again stay. */
  readonly keepsOthers?: boolean;
  /** Runs once the rows are read, before they enter the set. */
  readonly first?: () => void;
  readonly option?: LoadOption | false;
}

function setOf(target: DataSet | DataTable): DataSet | null {
  return target instanceof DataTable ? target.dataSet : requireInstance(target, DataSet, 'DataSet or a DataTable');
}

function sourceNames(mappings: readonly TableMapping[]): string[] {
  return mappings.map(({ source }) => source.name);
}
