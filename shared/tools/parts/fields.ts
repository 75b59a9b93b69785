import type { ColumnInfo, SchemaInfo, TableInfo } from '../../protocol/messages/document-state';
import type { DataSet } from '../../model/data-set';
import type { DataTable } from '../../model/data-table';

/** A second table: one of the document's, or one of a file that the user chose for the purpose. */
export interface OtherTable {
  readonly table: string;
  readonly isInFile: boolean;
}

/** The lines of a preview that are ticked: those at these positions, or with `allBut` every other. */
export interface Ticks {
  readonly positions: number[];
  readonly allBut: boolean;
  /** What the user has typed in place of some lines' proposals. */
  readonly texts?: [position: number, text: string][];
}

/** What a call holds for each kind of field. */
export interface FieldValues {
  column: string;
  columns: string[];
  choice: string;
  flag: boolean;
  text: string;
  /** Names that the user makes up. */
  names: string[];
  /** Texts that may have commas. */
  texts: string[];
  expression: string;
  /** Such as `Day DESC`. */
  order: string;
  /** Columns of this table with columns of the other. */
  pairs: [string, string][];
  table: OtherTable | undefined;
  tables: string[];
  /** Whether one has been chosen. */
  file: boolean;
  ticks: Ticks | undefined;
}
export type FieldKind = keyof FieldValues;

export interface ResolvedTable {
  readonly set: DataSet;
  readonly table: DataTable;
}

/** What a tool is given in place of a name. */
interface ResolvedValues extends Omit<FieldValues, 'table' | 'tables' | 'file'> {
  table: ResolvedTable | undefined;
  tables: DataTable[];
  file: DataSet | undefined;
}

/** Where the user is as a dialog opens. */
export interface Situation {
  readonly schema: SchemaInfo;
  readonly table: TableInfo;
  readonly selected: readonly ColumnInfo[];
  /** More than one cell is selected. */
  readonly isRange: boolean;
  /** For a field with `of`, the table that is chosen there. */
  readonly other?: { readonly table: TableInfo; readonly isInFile: boolean };
}

export interface FieldOptions<Value> {
  /** Without it, the dialog has no control for the field. */
  readonly label?: string;
  /** Without it, the verb has no flag for the field. A table then comes as an argument. */
  readonly help?: string;
  /** If not the field's name in kebab case. */
  readonly flag?: string;
  /** What a call without the field means. */
  readonly initial?: Value;
  /** What the dialog starts with, if not `initial`. */
  propose?(situation: Situation): Value;
  /** What the dialog says while the field is empty. It makes the flag required. */
  readonly needs?: string;
  /** What it means to leave the field empty. */
  readonly placeholder?: string;
  /** For a table: the dialog starts with the document's own file as it is on disk. */
  readonly offersOwnFile?: boolean;
  /** The dialog shows it, and passes it on, only while this holds. */
  when?(input: Readonly<Record<string, unknown>>): boolean;
  /** The field that names the table whose columns are meant. */
  readonly of?: string;
  accepts?(column: ColumnInfo): boolean;
}

export interface Field<Value = unknown, Resolved = unknown> extends FieldOptions<Value> {
  readonly kind: FieldKind;
  readonly choices?: Readonly<Record<string, string>>;
  /** Only its type is used. */
  readonly resolved?: [Resolved];
}

export type Fields = Readonly<Record<string, Field>>;
export type InputOf<F extends Fields> = { [Name in keyof F]?: F[Name]['initial'] };
export type ResolvedOf<F extends Fields> = { [Name in keyof F]: NonNullable<F[Name]['resolved']>[0] };

function kind<K extends FieldKind>(name: K, initial: FieldValues[K]) {
  return (options: FieldOptions<FieldValues[K]> = {}): Field<FieldValues[K], ResolvedValues[K]> => ({
    kind: name,
    initial,
    ...options,
  });
}

export const field = {
  column: kind('column', ''),
  columns: kind('columns', []),
  flag: kind('flag', false),
  text: kind('text', ''),
  names: kind('names', []),
  texts: kind('texts', []),
  expression: kind('expression', ''),
  order: kind('order', ''),
  pairs: kind('pairs', []),
  table: kind('table', undefined),
  tables: kind('tables', []),
  file: kind('file', false),
  ticks: kind('ticks', undefined),
  /** @param choices Labels by value. The first is the initial one. */
  choice: <Value extends string>(
    choices: Record<Value, string>,
    options: FieldOptions<NoInfer<Value>>,
  ): Field<Value, Value> => ({
    kind: 'choice',
    choices,
    initial: Object.keys(choices)[0] as Value,
    ...options,
  }),
};

export function isEmpty(value: unknown): boolean {
  return value === undefined || value === false || value === '' || (Array.isArray(value) && value.length === 0);
}

export function isTicked({ positions, allBut }: Ticks): (position: number) => boolean {
  const listed = new Set(positions);
  return (position) => listed.has(position) !== allBut;
}

export function isText({ type }: ColumnInfo): boolean {
  return type === 'String';
}

export function isWritable({ expression, readOnly }: ColumnInfo): boolean {
  return !expression && !readOnly;
}

export function selectedColumns({ selected }: Situation): string[] {
  return selected.map(({ name }) => name);
}

/** A unique column would put each row in a group of its own. */
export function selectedRepeating({ selected }: Situation): string[] {
  return selected.filter(({ unique }) => !unique).map(({ name }) => name);
}
