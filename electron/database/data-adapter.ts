import { distinctNames } from '../../shared/values/names';
import { finishReading } from '../../shared/formats/reading';
import type { DataSet } from '../../shared/model/data-set';
import type { DataTable } from '../../shared/model/data-table';
import { namesOf } from '../../shared/model/transfer/description';
import { currentRows } from '../../shared/operations/parts/rows';
import { rebaseRow } from '../../shared/operations/rebase-row';
import { ArgumentError } from '../../shared/values/errors';
import type { TypeName } from '../../shared/values/value-type';
import { quoted, suggestion } from '../../shared/values/wording';
import { ChangeBatch, REFUSAL_PREFIX } from './change-batch';
import { type Conflict, UpdateError } from './errors';
import { addKeysAndRules } from './fill-schema';
import { readTable } from './fill-table';
import { localEdits } from './local-edits';
import { mapTable, mapTables, sameName, SOURCE_NAME, type TableMapping } from './mapping';
import type { Provider, QueryParameters, Statement, Stored } from './provider';
import { refreshRows } from './refresh';

/** A table of the database, with the names that it and its columns are to have here. */
export interface TableChoice {
  readonly source: string;
  readonly name?: string;
  /** By the database's name. */
  readonly columns?: Readonly<Record<string, string>>;
  /** Likewise, in place of the declared ones. As DateTime, numbers are Unix time or Julian days. */
  readonly types?: Readonly<Record<string, TypeName>>;
}

/**
 * Fills a data set from a database, and writes its changes back. Leave the set alone while a call is under way.
 * @example
 * const adapter = new DataAdapter(openSqlite('shop.db'));
 * await adapter.fill(set, ['Customers', { source: 'tbl_ord', name: 'Orders' }]);
 * await adapter.update(set);
 */
export class DataAdapter {
  /** @param onProgress May throw, to cancel. */
  constructor(
    readonly provider: Provider,
    private readonly onProgress: (fraction: number) => void = () => undefined,
  ) {}

  /** Adds tables, all unless given, with their keys, relations and rows. One that the set has is refreshed. Returns notes for the user. */
  fill(set: DataSet, tables?: readonly (string | TableChoice)[]): Promise<string[]> {
    return this.load(set, tables, true);
  }

  /** The same, without rows. */
  fillSchema(set: DataSet, tables?: readonly (string | TableChoice)[]): Promise<string[]> {
    return this.load(set, tables, false);
  }

  /** Takes in what others have added, changed and deleted. Rows with pending changes stay as they are. */
  async refresh(set: DataSet): Promise<string[]> {
    return this.fill(
      set,
      (await mapTables(set, this.provider)).map(({ source }) => source.name),
    );
  }

  /** Adds the result of a SELECT as a read-only table, which is neither refreshed nor written back. */
  async fillQuery(set: DataSet, name: string, sql: string, parameters: QueryParameters = []): Promise<DataTable> {
    const report = (): void => this.onProgress(0);
    const { columns, batches } = await this.provider.query(sql, parameters, report);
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
  ): Promise<{ statements: Statement[]; rowCount: number; localEdits: string[] }> {
    const mappings = await mapTables(set, this.provider);
    const batch = new ChangeBatch(this.provider, mappings);
    return { statements: batch.statements(most), rowCount: batch.count, localEdits: localEdits(set, mappings) };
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
    const batch = new ChangeBatch(this.provider, await mapTables(set, this.provider));
    try {
      if (batch.count > 0) await batch.send(this.onProgress);
    } catch (error) {
      if (error instanceof UpdateError) markRefused(error);
      throw error;
    }
    unchecked(set, [], () => batch.accept());
    return batch.count;
  }

  /** With `mine`, the cells that were changed here win, and the rest become theirs. */
  resolve({ row, theirs }: Conflict, side: 'mine' | 'theirs'): void {
    rebaseRow(row, theirs, side === 'mine');
  }

  private async load(
    set: DataSet,
    given: readonly (string | TableChoice)[] | undefined,
    withRows: boolean,
  ): Promise<string[]> {
    const { provider } = this;
    const notes: string[] = [];
    // Rows are read more than once.
    const warn = (note: string): void => void (notes.includes(note) || notes.push(note));
    const [fresh, refreshed] = [[] as TableMapping[], new Map<TableMapping, Stored[][]>()];
    // One transaction, so that the tables agree with each other.
    const known = await provider.transaction('read', async () => {
      const [names, mappings] = [await provider.tableNames(), await mapTables(set, provider)];
      const choices = (given ?? names).map((choice) => (typeof choice === 'string' ? { source: choice } : choice));
      if (set.tables.count === 0) notes.push(...((await provider.leftOut?.()) ?? []));
      for (const [at, choice] of choices.entries()) {
        const name = names.find((one) => sameName(one, choice.source));
        if (name === undefined)
          throw new ArgumentError(
            `The database has no table ${quoted(choice.source)}.${suggestion(choice.source, names)}`,
          );
        const existing = mappings.find(({ source }) => source.name === name);
        const source = existing?.source ?? (await provider.describe(name));
        const report = (): void => this.onProgress(at / choices.length);
        async function* rows(): AsyncGenerator<Stored[][]> {
          if (withRows) for await (const batch of provider.read(source, warn)) yield (report(), batch);
        }
        if (!existing) {
          notes.push(...(source.notes ?? []));
          const table = await readTable(
            provider,
            {
              name: choice.name ?? name,
              columns: source.columns,
              key: source.primaryKey,
              renamed: choice.columns,
              types: choice.types,
              rows,
            },
            notes,
          );
          table.extendedProperties.set(SOURCE_NAME, name);
          fresh.push(mapTable(table, source));
        } else if (existing.key.length === 0) {
          notes.push(`${existing.table.name} lacks the database's key, so it was not refreshed.`);
        } else if (withRows) {
          const batches: Stored[][][] = [];
          for await (const batch of rows()) batches.push(batch);
          refreshed.set(existing, batches.flat());
        }
      }
      return mappings;
    });
    unchecked(set, notes, () => {
      // A database tells 'a' from 'A' in its keys.
      if (set.tables.count === 0) set.caseSensitive = true;
      for (const { table } of fresh) set.tables.add(table);
      for (const [mapping, rows] of refreshed) refreshRows(provider, mapping, rows);
      addKeysAndRules(set, provider, [...known, ...fresh], fresh, notes);
    });
    return notes;
  }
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
