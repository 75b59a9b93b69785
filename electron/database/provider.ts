import type { Epoch } from '../../shared/values/reading/epochs';
import type { Rule } from '../../shared/model/options';
import type { TypeName, Value } from '../../shared/values/value-type';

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
}

export interface SourceForeignKey {
  readonly columns: readonly string[];
  readonly parentTable: string;
  /** Empty for the parent's primary key. */
  readonly parentColumns: readonly string[];
  readonly deleteRule: Rule;
  readonly updateRule: Rule;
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
  /** Sentences on the columns that cannot be read. */
  readonly notes?: readonly string[];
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
  standIn(like: Stored): Stored;
  /** As `run`, with no CHECK applied. */
  runUnchecked(statement: Statement): Promise<void>;
}

/** All that differs between databases. Failures are DataErrors that a user can read. */
export interface Provider {
  tableNames(): Promise<string[]>;
  /** Sentences on whatever has rows and is not among those tables. */
  leftOut?(): Promise<string[]>;
  describe(table: string): Promise<SourceTable>;
  /** Every row, in batches, with a value for each of the table's columns. */
  read(table: SourceTable, warn?: (note: string) => void): AsyncIterable<Stored[][]>;
  /** Refuses anything that would change the database. `onBatch` may throw, to cancel. */
  query(
    sql: string,
    parameters: QueryParameters,
    onBatch: () => void,
  ): Promise<{ columns: SourceColumn[]; batches: Stored[][][] }>;
  /** Commits if `work` succeeds. A `write` keeps other writers out from the start. */
  transaction<T>(mode: 'read' | 'write', work: () => Promise<T>): Promise<T>;
  run(statement: Statement): Promise<Stored[][]>;
  readonly untangling?: Untangling;
  /** `select` gives whole rows. The others give the key of each row that they touched. */
  select(table: SourceTable, key: StoredCells): Statement;
  insert(table: SourceTable, cells: StoredCells): Statement;
  update(table: SourceTable, cells: StoredCells, key: StoredCells): Statement;
  delete(table: SourceTable, key: StoredCells): Statement;
  /** Undefined if the type cannot hold it exactly. Anything can be a String. */
  decode(stored: Stored, type: TypeName, column: SourceColumn): Value | undefined;
  encode(value: Value, type: TypeName, column: SourceColumn): Stored;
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
