import { distinctNames } from '../../../shared/values/names';
import { DataSet } from '../../../shared/model/data-set';
import { DataTable } from '../../../shared/model/data-table';
import { namesOf } from '../../../shared/model/transfer/description';
import { rebaseRow } from '../../../shared/operations/rebase-row';
import { Interruption } from '../../../shared/storage/pace';
import { ArgumentError, DataError } from '../../../shared/values/errors';
import { cascadesOf } from './writing/cascades';
import { ChangeBatch, REFUSAL_PREFIX, type Reviewer } from './writing/change-batch';
import { type Conflict, ConnectionLostError, describeRow, UpdateError } from './errors';
import { addKeysAndRules } from './reading/fill-schema';
import { readTable } from './reading/fill-table';
import { notingDesign } from './reading/filled-design';
import { localEdits } from './reading/local-edits';
import { mapTables, SOURCE_NAME, type TableMapping } from './mapping';
import type { Provider, QueryParameters, Statement, Stored } from './provider';
import { noteWanted, readTables, type TableChoice } from './reading/read-tables';
import { noteReceipt, Receipts } from './writing/receipts';
import { parentsOfChanged, refreshRows } from './reading/refresh';
import { isPartial } from './reading/related-rows';
import type { DataRow } from '../../../shared/model/data-row';
import { LOAD_OPTIONS, type LoadOption, oneOf } from '../../../shared/model/arguments/options';
import { CHANGED } from '../../../shared/storage/row-state';
import { requireInstance, requireText, wrongArgument } from '../../../shared/values/arguments';
import { DataCommand } from './data-command';
import { writeWhatGoes } from './writing/continue-on-error';
import { loadFilled, loadStored, markAdded, markReplacedCharacters, unchecked } from './reading/load-filled';
import { sendByCommands } from './own-commands';

const WATCH_MS = 100;
/** .NET's for a table that is given none. */
const USUAL_NAME = 'Table';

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
  /** With one, `fill` runs it. */
  selectCommand: DataCommand | null = null;
  /** With any of these three, `update` writes one table, and by them alone. */
  insertCommand: DataCommand | null = null;
  updateCommand: DataCommand | null = null;
  deleteCommand: DataCommand | null = null;
  /** `update` writes what it can, in several transactions, and gives each other row a rowError. */
  continueUpdateOnError = false;
  /** If false, filled rows are Added. */
  acceptChangesDuringFill = true;
  /** If false, written rows stay pending. */
  acceptChangesDuringUpdate = true;
  /** What `fill` does to a row that the table has. Without one, a `selectCommand` overwrites it, as in .NET, and
   * otherwise a pending change stays as it is. */
  fillLoadOption: LoadOption | null = null;
  /** @internal For keeping a commit's receipt where it outlives the process. */
  onReceipt: ((text: string | undefined) => void) | undefined;
  /** @internal */
  reviewer: Reviewer | undefined;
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

  /** Adds tables, all unless given, with their keys, relations and rows. One that the set has is refreshed. Returns notes for the user. */
  fill(set: DataSet, tables?: readonly (string | TableChoice)[]): Promise<string[]>;
  /** One table: the result of `selectCommand` if there is one, and otherwise the database's of that name. */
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
        : requireText(name ?? USUAL_NAME, "With a selectCommand, the table's name");
    const result = await this.selected(selectCommand);
    target.workspace.atomically(() => {
      const table = target instanceof DataTable ? target : (target.tables.tryGet(named) ?? target.tables.add(named));
      loadFilled(table, result, option);
    });
    return [];
  }

  /** The same, without rows. */
  async fillSchema(set: DataSet, tables?: string | readonly (string | TableChoice)[]): Promise<string[]> {
    if (!this.selectCommand) return this.load(set, typeof tables === 'string' ? [tables] : tables, { withRows: false });
    const name = requireText(tables ?? USUAL_NAME, "With a selectCommand, the table's name");
    const design = (await this.selected(this.selectCommand)).clone();
    set.transaction(() => loadFilled(set.tables.tryGet(name) ?? set.tables.add(name), design, true));
    return [];
  }

  /** Takes in what others have added, changed and deleted. Rows with pending changes stay as they are. */
  async refresh(set: DataSet): Promise<string[]> {
    if (await this.settle(set)) return ['The write that was cut off did reach the database.'];
    return this.load(
      set,
      (await mapTables(set, this.provider)).map(({ source }) => source.name),
      {},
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
    const cascades = await cascadesOf(this.provider, batch.order, () => this.onProgress(0));
    const edits = [...cascades, ...localEdits(set, mappings)];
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
  update(set: DataSet, markRefused?: (error: UpdateError) => void): Promise<number>;
  /** The changes of one table. */
  update(target: DataSet | DataTable, name?: string): Promise<number>;
  async update(target: DataSet | DataTable, second?: string | ((error: UpdateError) => void)): Promise<number> {
    const hasCommands = !!(this.insertCommand ?? this.updateCommand ?? this.deleteCommand);
    const name = typeof second === 'string' ? second : hasCommands ? USUAL_NAME : undefined;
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
      if (this.continueUpdateOnError) return await writeWhatGoes(only ?? [], write);
      if (only?.length) await write(only);
      return only?.length ?? 0;
    } catch (error) {
      if (error instanceof UpdateError && typeof second === 'function') second(error);
      else if (error instanceof UpdateError) error.row.rowError = REFUSAL_PREFIX + error.reason;
      throw error;
    }
  }

  /** With `mine`, the cells that were changed here win, and the rest become theirs. */
  resolve({ row, theirs }: Conflict, side: 'mine' | 'theirs'): void {
    rebaseRow(row, theirs, side === 'mine');
  }

  private selected(command: DataCommand): Promise<DataTable> {
    const [{ sql, parameters }, ...more] = command.statementsFor(this.provider);
    if (more.length > 0) throw new ArgumentError('A selectCommand has one statement. Fill each table by its own.');
    return this.fillQuery(new DataSet(), USUAL_NAME, sql, parameters);
  }

  private async writeByCommands(rows: readonly DataRow[], mapping: TableMapping | undefined): Promise<void> {
    await sendByCommands(this.provider, this, rows, mapping);
    for (const row of rows) {
      if (row.rowError.startsWith(REFUSAL_PREFIX)) row.rowError = '';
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
      unchecked(set, [], () => some.accept(!this.acceptChangesDuringUpdate));
      // Whoever keeps the changes elsewhere keeps the receipt for as long.
      noteReceipt(set, undefined);
    };
    const count = this.continueUpdateOnError
      ? await writeWhatGoes(batch.rows, (lot) => write(new ChangeBatch(this.provider, mappings, lot)))
      : await write(batch).then(() => batch.count);
    // The write has succeeded, whatever becomes of this look at what its triggers and cascades did to other rows.
    const names = mappings.map(({ source }) => source.name);
    if ((batch.setsOffTriggers || batch.changesOtherRows) && this.acceptChangesDuringUpdate)
      await this.load(set, names, { keepsOthers: !batch.changesOtherRows }).catch(
        (error: unknown) => error instanceof DataError || error instanceof Interruption || rethrow(error),
      );
    return count;
  }

  /** Returns true if the set's changes are in the database after all, and so no longer pending. */
  private settle(set: DataSet): Promise<boolean> {
    return this.receiptsOf(set).settle(async () => {
      // The rows come back with the keys that the database gave them.
      const mappings = await mapTables(set, this.provider);
      await this.load(
        set,
        mappings.map(({ source }) => source.name),
        { first: () => mappings.forEach(({ table }) => table.rejectChanges()) },
      );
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
    { withRows = true, keepsOthers = false, first, option }: Loading,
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
      for (const { table } of fresh) {
        set.tables.add(table);
        if (option === false || option === 'Upsert') markAdded(table);
      }
      const needed = refreshed.some(({ wanted }) => isPartial(wanted)) ? parentsOfChanged(set) : new Set();
      for (const { mapping, rows, wanted } of refreshed) {
        noteWanted(mapping.table, wanted);
        if (option !== undefined && mapping.key.length > 0) {
          loadStored(provider, mapping, rows, option);
          continue;
        }
        refreshRows(
          provider,
          mapping,
          rows,
          (row) => keepsOthers || (isPartial(wanted) && needed.has(mapping.table.rowWithId(row))),
        );
      }
      if (fresh.length > 0)
        notingDesign(set, known, fresh, () => addKeysAndRules(set, provider, [...known, ...fresh], fresh, notes));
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
  readonly option?: LoadOption | false;
}

function setOf(target: DataSet | DataTable): DataSet | null {
  return target instanceof DataTable ? target.dataSet : requireInstance(target, DataSet, 'DataSet or a DataTable');
}

function rethrow(error: unknown): never {
  throw error;
}
