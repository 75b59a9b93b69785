import type { Epoch } from '../../../shared/values/reading/dates/epochs';
import type { Rule } from '../../../shared/model/arguments/options';
import type { TypeName, Value } from '../../../shared/values/value-type';

/** A value as a database holds it. */
export type Stored = null | boolean | bigint | number | string | Uint8Array;

export interface SourceColumn {
  readonly name: string;
  /** What its declared type amounts to, or null if it has none that says. */
  readonly type: TypeName | null;
  /** The declared type, as written. */
  readonly declared: string;
  readonly allowNull: boolean;
  /** A constant default. */
  readonly defaultValue: Stored;
  /** The database fills it in when an insert leaves it out, with a value that only it can know. */
  readonly isFilledIn: boolean;
  readonly isAutoIncrement: boolean;
  readonly isComputed: boolean;
  /** A value that it holds, whose spelling new ones follow. */
  readonly sample?: Stored;
  /** How its text is compared, if not letter for letter. */
  readonly textRule?: 'ignoresCase' | 'ignoresEndSpaces' | 'unknown';
  /** Set where its numbers are read and written as dates. */
  readonly epoch?: Epoch;
  /** The only values that it takes, as those of an enum. */
  readonly allowedValues?: readonly string[];
  /** The most characters that the database lets it hold. */
  readonly maxLength?: number;
  /** The largest number that it holds, as a numeral. The smallest is its opposite. */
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
  /** Why it does not hold for every row as an ordinary key does, as a sentence. Its rules are then None. */
  readonly exception?: string;
}

/** A foreign key by which the database changes other rows, seen from the parent. */
export interface Referrer extends Omit<SourceForeignKey, 'parentTable'> {
  readonly childTable: string;
  /**
   * Some columns of each row that refers to one of the parents that a condition takes.
   * Missing where the user may not see all those rows.
   */
  rows?(parents: Statement, columns: readonly string[]): AsyncIterable<Stored[][]> | Iterable<Stored[][]>;
}

/** What hands out a column's keys, where writing a key by hand does not move it on. */
export interface Sequence {
  /** False if it may lie behind these keys, and the user has no right to move it. */
  canPass(keys: readonly bigint[]): boolean;
  /** Moves it past these keys if it lies behind them and may be moved. No rollback takes that back. */
  pass(keys: readonly bigint[]): Promise<void>;
}

export interface SourceTable {
  readonly name: string;
  readonly columns: readonly SourceColumn[];
  /** Empty if rows cannot be told apart, and so cannot be written. */
  readonly primaryKey: readonly string[];
  /** That key is no part of the data, and the database may change it by itself. */
  readonly hasStandInKey?: boolean;
  readonly uniques: readonly (readonly string[])[];
  readonly foreignKeys: readonly SourceForeignKey[];
  /** Each CHECK constraint's SQL. */
  readonly checks: readonly string[];
  /** Sentences on the columns and rows that are not read. */
  readonly notes?: readonly string[];
  /** Names that differ only in case are different names, as its own and its columns' are. */
  readonly namesTellCase?: boolean;
  /** A write to it may change other rows too. */
  readonly hasTriggers?: boolean;
  /** The tables whose rows the database deletes with a row of this one, from a provider that has no `referrers`. */
  readonly cascadesTo?: readonly string[];
  /** A policy may let a row be read that it does not let be changed. */
  readonly hasRowPolicies?: boolean;
}

export interface TableListing {
  /** With its schema in front, unless that is the default one. */
  readonly name: string;
  readonly kind: 'table' | 'partitioned table' | 'foreign table' | 'view';
  /** An estimate. */
  readonly rows?: number;
  readonly bytes?: number;
  /** Why it cannot be read, if it cannot. */
  readonly fault?: string;
}

/** What it takes to have the database choose rows. */
export interface Dialect {
  /** The mark for a statement's parameter of that number, from 1. */
  parameter(number: number): string;
  /** A column, or a value for it, in the form in which it is compared. */
  comparable(sql: string, column: SourceColumn): string;
  /** With case. The pattern is a plain text, and whether more may stand before and after it. */
  like(
    sql: string,
    parameter: (value: Stored) => string,
    pattern: readonly [before: boolean, text: string, after: boolean],
  ): string;
  datePart(sql: string, part: 'year' | 'month' | 'day'): string;
}

/** What it takes to write many rows over a network, on which every exchange costs and any can fail. */
export interface Remote {
  /** As `select`, for all the rows that a condition takes. */
  selectWhere(table: SourceTable, where: Statement): Statement;
  /** The result of each statement, in one exchange. If any is refused, none has happened and there is no result. */
  attemptAll(statements: readonly Statement[]): Promise<Stored[][][] | undefined>;
  /** Names the transaction that is under way. */
  transactionId(): Promise<string>;
  /** Waits for a transaction to end. False is certain, but after a crash the id may have gone to another transaction. */
  mayHaveCommitted(transactionId: string): Promise<boolean>;
}

export type StoredCells = readonly (readonly [column: string, value: Stored])[];

export interface Statement {
  readonly sql: string;
  readonly parameters: readonly Stored[];
}

export type QueryParameters = readonly Stored[] | Readonly<Record<string, Stored>>;

/** What it takes to write rows that stand in each other's way. Without it, such a write is refused. */
export interface Untangling {
  /** As `run`, but after a Clash the transaction is as it was before, and can go on. */
  attempt(statement: Statement): Promise<Stored[][]>;
  /** Until the transaction ends. */
  deferForeignKeys(): Promise<void>;
  /** A value of the same kind that no row has. */
  standIn(like: Stored, column?: SourceColumn): Stored;
  /** As `run`, with no CHECK applied. */
  runUnchecked(statement: Statement): Promise<void>;
}

/** All that differs between databases. Failures are DataErrors that a user can read. */
export interface Provider {
  tableNames(): Promise<string[]>;
  /** The same tables, with what is known of them unread. */
  listTables?(): Promise<TableListing[]>;
  /** Sentences on whatever has rows and is not among those tables. */
  leftOut?(): Promise<string[]>;
  describe(table: string): Promise<SourceTable>;
  /** The foreign keys to a table that cascade, or set their columns, also from tables that are not listed. */
  referrers?(table: SourceTable): Promise<Referrer[]>;
  sequenceOf?(table: SourceTable, column: string): Promise<Sequence | undefined>;
  /** Whether an update of one of its rows sets off a trigger. */
  hasUpdateTrigger?(table: SourceTable): Promise<boolean>;
  /** Every row, in batches, with a value for each of the table's columns. Only a provider with a dialect is given `where`. */
  read(table: SourceTable, warn?: (note: string) => void, where?: Statement): AsyncIterable<Stored[][]>;
  readonly dialect?: Dialect;
  /** A column holds only values of its declared type, and a key finds its row however it is spelt. */
  readonly hasStrictTypes?: boolean;
  /** Stops what the database is doing for this provider, which then fails. */
  cancel?(): Promise<void>;
  /** Refuses anything that would change the database. `onBatch` may throw, to cancel. */
  query(
    sql: string,
    parameters: QueryParameters,
    onBatch: () => void,
  ): Promise<{ columns: SourceColumn[]; batches: Stored[][][] }>;
  /** Commits if `work` succeeds. In a `write`, no other writer can change a row once `select` has given it. */
  transaction<T>(mode: 'read' | 'write', work: () => Promise<T>): Promise<T>;
  run(statement: Statement): Promise<Stored[][]>;
  /** Runs a statement of the user's own. `count` is of the rows that it changed. */
  execute?(
    sql: string,
    parameters: QueryParameters,
  ): Promise<{ count: number; columns: SourceColumn[]; rows: Stored[][] }>;
  readonly untangling?: Untangling;
  readonly remote?: Remote;
  /** `select` gives whole rows. The others give the key of each row that they touched. */
  select(table: SourceTable, key: StoredCells): Statement;
  insert(table: SourceTable, cells: StoredCells): Statement;
  update(table: SourceTable, cells: StoredCells, key: StoredCells): Statement;
  delete(table: SourceTable, key: StoredCells): Statement;
  /** Undefined if the type cannot hold it exactly. Anything can be a String. */
  decode(stored: Stored, type: TypeName, column: SourceColumn): Value | undefined;
  encode(value: Value, type: TypeName, column: SourceColumn): Stored;
  /** What the database would do to a value that it takes but cannot keep, such as "rounds it to 2 places". */
  roundingOf?(stored: Stored, column: SourceColumn): string | undefined;
  /** A CHECK constraint in the expression language, or null if that cannot say it. */
  translateCheck(sql: string, columnNamed: (name: string) => CheckedColumn | undefined): string | null;
  close(): Promise<void>;
}

export interface CheckedColumn {
  readonly name: string;
  readonly dataType: TypeName;
  readonly allowNull: boolean;
  readonly textRule?: SourceColumn['textRule'];
}
