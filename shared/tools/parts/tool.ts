import type { DataSet } from '../../model/data-set';
import type { DataTable } from '../../model/data-table';
import type { Rows } from '../../operations/parts/rows';
import type { Typing } from '../../values/reading/typing';
import type { KnownConflict } from '../merge/three-way/conflicts';
import type { FileForm } from '../../formats/file-form';
import type { Fields, InputOf, ResolvedOf } from './fields';
import type { Plot, PreviewGrid } from './preview';

export interface ToolContext {
  readonly set: DataSet;
  readonly table: DataTable;
  /** The rows of `table` that the user means. */
  readonly rows: Rows;
  /** For a tool that works on tables: all of them are meant, and not just `table`. */
  readonly allTables: boolean;
  /** How the user writes numbers and dates. */
  readonly typing: Typing;
  /** Where the user gives a field, such as `with --key`. */
  howTo(field: string): string;
  /** What lies around the tables in the file that a field names, or without one in the set's own file. */
  surroundingsOf(field?: string): FileForm;
}

/** A tool gives a result, or text, or else it has changed the set. */
export interface ToolOutcome {
  /** For a result, its count of rows unless given. */
  readonly message?: string;
  readonly notes?: readonly string[];
  /** Notes that only a preview needs, since the result has them too. */
  readonly remarks?: readonly string[];
  /** What the change destroys besides what was asked for, such as `3 rows of Orders`. The notes tell of it too. */
  readonly losses?: readonly string[];
  /** Tables that are in no document. */
  readonly result?: DataTable | DataSet;
  text?(mostRows: number): string;
  /** How many rows or cells really changed, if that can be none. */
  readonly count?: number;
  /** The answer is "no", which a verb tells by its exit code. */
  readonly isNegative?: boolean;
  /** The conflicts that are still to be settled. Until they are, the change is not made. */
  readonly conflicts?: readonly KnownConflict[];
  /** What is to lie around the tables in the set's own file from now on. */
  readonly surroundings?: FileForm;
  /** What to preview, if not the result or the rows. */
  grids?(): PreviewGrid[];
  plot?(): Plot | undefined;
}

/** All there is to say about a tool. Its menu entry, dialog, verb and schema follow from this. */
export interface Tool<Name extends string = string, F extends Fields = Fields> {
  readonly name: Name;
  readonly menu: {
    readonly label: string;
    /** A part of the Tools menu, or the Edit menu. */
    readonly group: 'look' | 'clean' | 'reshape' | 'tables' | 'edit';
    readonly keys?: readonly string[];
    /** The context menu that has it too. */
    readonly context?: 'column' | 'cell';
  };
  /** The dialog's, with `{table}` for the table's name. */
  readonly title: string;
  /** What follows "Undo". */
  readonly undo: string;
  /** The main button of a tool that changes the document. Without it, the button keeps the result. */
  submit?(input: InputOf<F>): string | undefined;
  readonly isDestructive?: boolean;
  /** The tool's outcome is text, which the main button copies and the verb prints. */
  readonly givesText?: boolean;
  /** With `selection` the dialog starts on the selected rows. It and `ordered rows` follow the grid's sort. */
  readonly worksOn: 'rows' | 'ordered rows' | 'selection' | 'table' | 'tables';
  readonly fields: F;
  /** What the user must still give, where no single field says. */
  missing?(input: InputOf<F>, isWholeTable: boolean): string | undefined;
  readonly verb: {
    readonly name?: string;
    readonly help: string;
    /** Each without `rowhouse` and the verb. */
    readonly examples: readonly string[];
    /** The other file is its first argument. */
    readonly takesOtherFirst?: boolean;
    readonly needsOut?: boolean;
    /** What it writes needs a format that holds related tables. */
    readonly makesTables?: boolean;
    /** With this field given, its files are versions of one file, which must come out whole and as it was written. */
    readonly versionsWith?: string;
    /** Without a file to write, it says only how many rows would be this. */
    readonly counts?: string;
  };
  /** A tool may change the set: a preview takes that back. */
  run(context: ToolContext, input: ResolvedOf<F>): ToolOutcome;
}

export function defineTool<const Name extends string, F extends Fields>(tool: Tool<Name, F>): Tool<Name, F> {
  return tool;
}
