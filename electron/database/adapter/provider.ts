import type { Epoch } from '../../../shared/values/reading/dates/epochs';
import type { Rule } from '../../../shared/model/arguments/options';
import type { TypeName, Value } from '../../../shared/values/value-type';

/** A value as a database holds it. */
export type Stored = null | boolean | bigint | number | string | Uint8Array;

export interface SourceColumn {
  readonly name: string;
  /** The type that the declaration amounts to, or null if the declaration does not say. */
  readonly type: TypeName | null;
  /** The declared type, as written. */
  readonly declared: string;
  readonly allowNull: boolean;
  /** A constant default. */
  readonly defaultValue: Stored;
  /** When an insert leaves the column out, the database fills in a value that cannot be known beforehand. */
  readonly isFilledIn: boolean;
  readonly isAutoIncrement: boolean;
  readonly isComputed: boolean;
  /** A value from the column, whose spelling new values follow. */
  readonly sample?: Stored;
  /** How the column's text is compared, if not letter for letter. */
  readonly textRule?: 'ignoresCase' | 'ignoresEndSpaces' | 'unknown';
  /** Set where the column's numbers are read and written as dates. */
  readonly epoch?: Epoch;
  /** The only values that the column takes, such as an enum's. */
  readonly allowedValues?: readonly string[];
  /** The most characters that the database lets a value have. */
  readonly maxLength?: number;
  /** The largest number that the column holds, as a numeral. The smallest is its negative. */
  readonly maxMagnitude?: string;
  /** Where the database places a time that has no offset. */
  readonly timeZone?: string;
}

export interface SourceForeignKey {
  readonly columns: readonly string[];
  readonly parentTable: string;
  /** Empty for the parent's primary key. */
  readonly parentColumns: readonly string[];
  readonly deleteRule: Rule;
  readonly updateRule: Rule;
  /** The columns that a deletion sets to null or to their default, if not all. */
  readonly deleteColumns?: readonly string[];
  /** Why the key does not hold for every row as an ordinary key does, as a sentence. Its rules are then None. */
  readonly exception?: string;
}

/** A foreign key by which the database changes other rows, seen from the parent. */
export interface Referrer extends Omit<SourceForeignKey, 'parentTable'> {
  readonly childTable: string;
  /**
   * Reads some columns of the children of the parents that meet a condition.
   * Missing where the user may not see all those rows.
   */
  rows?(parents: Statement, columns: readonly string[]): AsyncIterable<Stored[][]> | Iterable<Stored[][]>;
}

/** What hands out a column's keys, where writing a key by hand does not move it on. */
export interface Sequence {
  /** False if the sequence may lie behind these keys, and the user has no right to move it. */
  canPass(keys: readonly bigint[]): boolean;
  /** Moves the sequence past these keys if it lies behind them and may be moved. No rollback takes that back. */
  pass(keys: readonly bigint[]): Promise<void>;
}

export interface SourceTable {
  readonly name: string;
  readonly columns: readonly SourceColumn[];
  /** Empty if rows cannot be told apart, and so cannot be written. */
  readonly primaryKey: readonly string[];
  /** The primary key is no part of the data, as SQLite's rowid is not, and the database may change it by itself. */
  readonly hasStandInKey?: boolean;
  readonly uniques: readonly (readonly string[])[];
  readonly foreignKeys: readonly SourceForeignKey[];
  /** Each CHECK constraint's SQL. */
  readonly checks: readonly string[];
  /** Sentences on the columns and rows that are not read. */
  readonly notes?: readonly string[];
  /** The names of the table and of its columns are case-sensitive. */
  readonly hasCaseSensitiveNames?: boolean;
  /** A write to the table may change other rows too. */
  readonly hasTriggers?: boolean;
  /** A policy may let a row be read that it does not let be changed. */
  readonly hasRowPolicies?: boolean;
}

export interface TableInfo {
  /** With its schema in front, unless that is the default schema. */
  readonly name: string;
  readonly kind: 'table' | 'partitioned table' | 'foreign table' | 'view';
  /** An estimate. */
  readonly rows?: number;
  readonly bytes?: number;
  /** Why the table cannot be read, if it cannot. */
  readonly fault?: string;
}

/** The SQL that differs between databases when a filter becomes a WHERE clause. */
export interface FilterDialect {
  /** The mark for a statement's parameter of that number, from 1. */
  parameter(number: number): string;
  /** A column, or a value for it, in the form in which it is compared. */
  comparable(sql: string, column: SourceColumn): string;
  /** A case-sensitive LIKE. The pattern is a literal text, and whether more may stand before and after it. */
  like(
    sql: string,
    parameter: (value: Stored) => string,
    pattern: readonly [before: boolean, text: string, after: boolean],
  ): string;
  datePart(sql: string, part: 'year' | 'month' | 'day'): string;
}

/** What a database across a network needs besides, since every round trip costs time and any can fail. */
export interface ServerOperations {
  /** As `select`, for all the rows that meet a condition. */
  selectWhere(table: SourceTable, where: Statement): Statement;
  /** The result of each statement, in one round trip. If any is refused, none has happened and there is no result. */
  attemptAll(statements: readonly Statement[]): Promise<Stored[][][] | undefined>;
  /** Names the transaction that is under way. */
  transactionId(): Promise<string>;
  /** Waits for a transaction to end. False is certain, but after a crash the id may have gone to another transaction. */
  mayHaveCommitted(transactionId: string): Promise<boolean>;
  /** Stops the statement that the server is running, which then fails. */
  cancel(): Promise<void>;
}

export type StoredCells = readonly (readonly [column: string, value: Stored])[];

export interface Statement {
  readonly sql: string;
  readonly parameters: readonly Stored[];
}

export type QueryParameters = readonly Stored[] | Readonly<Record<string, Stored>>;

export interface CommandResult {
  /** How many rows the statement changed. */
  readonly count: number;
  readonly columns: SourceColumn[];
  readonly rows: Stored[][];
}

/** Writes rows that no order of statements allows, such as two that swap their unique values. */
export interface CycleBreaker {
  /** As `run`, but after a KeyViolation the transaction is as it was before, and can go on. */
  attempt(statement: Statement): Promise<Stored[][]>;
  /** Puts off the checks of foreign keys until the transaction ends. */
  deferForeignKeys(): Promise<void>;
  /** A value for the column that no row has, of the same kind as `like`. */
  standIn(like: Stored, column: SourceColumn): Stored;
  /** As `run`, with CHECK constraints turned off where the database allows that. */
  runUnchecked(statement: Statement): Promise<void>;
}

/** All that differs between databases. Failures are DataErrors that a user can read. */
export interface Provider {
  /** A column holds only values of its declared type, and a key finds its row however it is spelt. */
  readonly hasStrictTypes: boolean;
  /** The database takes some values that it cannot keep exactly, so `roundingOf` must be asked before a write. */
  readonly roundsValues: boolean;
  readonly dialect: FilterDialect;
  readonly cycleBreaker: CycleBreaker;
  /** Null for a database that runs inside this process. */
  readonly server: ServerOperations | null;

  tableNames(): Promise<string[]>;
  /** The tables of `tableNames`, with their kinds and sizes. */
  listTables(): Promise<TableInfo[]>;
  /** Sentences on whatever has rows and is not in `tableNames`. */
  leftOut(): Promise<string[]>;
  describe(table: string): Promise<SourceTable>;
  /** The foreign keys that refer to a table, also from tables that are not listed. */
  referrers(table: SourceTable): Promise<Referrer[]>;
  /** Undefined if the column has no sequence that a key given by hand would leave behind. */
  sequenceOf(table: SourceTable, column: string): Promise<Sequence | undefined>;
  hasUpdateTrigger(table: SourceTable): Promise<boolean>;
  /** The rows that meet `where`, or all, in batches, with a value for each of the table's columns. */
  read(table: SourceTable, warn?: (note: string) => void, where?: Statement): AsyncIterable<Stored[][]>;
  /** Runs a SELECT of the user's own, and refuses anything that would change the database. `onBatch` may throw, to cancel. */
  query(
    sql: string,
    parameters: QueryParameters,
    onBatch: () => void,
  ): Promise<{ columns: SourceColumn[]; batches: Stored[][][] }>;
  /** Commits if `work` succeeds. In a `write`, no other writer can change a row once `select` has given it. */
  transaction<T>(mode: 'read' | 'write', work: () => Promise<T>): Promise<T>;
  run(statement: Statement): Promise<Stored[][]>;
  /** Runs any statement of the user's own. */
  execute(sql: string, parameters: QueryParameters): Promise<CommandResult>;
  /** `select` gives whole rows. `insert`, `update` and `delete` give the key of each row that they touched. */
  select(table: SourceTable, key: StoredCells): Statement;
  insert(table: SourceTable, cells: StoredCells): Statement;
  update(table: SourceTable, cells: StoredCells, key: StoredCells): Statement;
  delete(table: SourceTable, key: StoredCells): Statement;
  /** Undefined if the type cannot hold the value exactly. Anything can be a String. */
  decode(stored: Stored, type: TypeName, column: SourceColumn): Value | undefined;
  encode(value: Value, type: TypeName, column: SourceColumn): Stored;
  /** How a column changes a value that it takes but cannot keep, such as "keeps 2 decimal places". */
  roundingOf(stored: Stored, column: SourceColumn): string | undefined;
  /** A CHECK constraint in the expression language, or null if that language cannot say it. */
  translateCheck(sql: string, columnNamed: (name: string) => CheckedColumn | undefined): string | null;
  close(): Promise<void>;
}

export interface CheckedColumn {
  readonly name: string;
  readonly dataType: TypeName;
  readonly allowNull: boolean;
  readonly textRule?: SourceColumn['textRule'];
}
