import type { ColumnSettings } from '../commands/design/columns';
import type { RelationSettings } from '../commands/design/keys';
import type { Colouring } from '../../model/settings/column-display';
import type { TypeFamily } from '../../values/value-type';
import type { ImportOffer } from './importing';
import type { RowData } from './view';
import type { NamedView } from '../../pages/grids/named-views';
import type { TotalsRow } from '../../pages/grids/totals';
import type { StoredPages } from '../../pages/page-list';

export interface ColumnInfo extends ColumnSettings {
  /** Stays the same through renames, for as long as the document is open. */
  readonly id: number;
  readonly family: TypeFamily;
  readonly isKey: boolean;
  readonly numberFormat?: string;
  /** The notation of the spelling that the column was read in, unless its format has been changed since. */
  readonly notation: string;
  /** The format of that spelling. */
  readonly spelledFormat?: string;
  /** The column's values name the table's rows. */
  readonly isLabel: boolean;
  /** The column is a foreign key, with its parents' names beside it. */
  readonly hasNames: boolean;
  readonly colouring: Colouring;
}

export interface KeyInfo {
  readonly name: string;
  readonly columns: readonly string[];
  readonly kind: 'primary' | 'unique' | 'foreign';
  /** For a foreign key that has no relation to show it by. */
  readonly parentTable?: string;
}

export interface TableInfo {
  readonly id: number;
  readonly name: string;
  readonly columns: readonly ColumnInfo[];
  readonly keys: readonly KeyInfo[];
  readonly totals: TotalsRow;
  readonly views: readonly NamedView[];
}

export interface SchemaInfo extends StoredPages {
  readonly name: string;
  readonly tables: readonly TableInfo[];
  readonly relations: readonly RelationSettings[];
}

export interface TableCounts {
  readonly rows: number;
  readonly added: number;
  readonly modified: number;
  readonly deleted: number;
  /** Some of its rows have been changed since the last save. */
  readonly isUnsaved: boolean;
}

export interface DocumentStatus {
  /** Changes whenever anything that a grid shows may have. */
  readonly revision: number;
  /** Like `revision`, except that a save leaves it alone. */
  readonly contentRevision: number;
  readonly isDirty: boolean;
  readonly undoLabel: string | null;
  readonly redoLabel: string | null;
  readonly enforcesConstraints: boolean;
  /** In the order of the schema's tables. */
  readonly counts: readonly TableCounts[];
  /** Whether saving in the present form keeps pending changes as such. */
  readonly savesChanges: boolean;
  /** The file had no schema, so every column is text. */
  readonly offersTypes: boolean;
  /** The file can be read again with other import options, since nothing has been changed yet. */
  readonly offersReimport: boolean;
  /** What the database that changes are written to is called. */
  readonly database: string | undefined;
  /** The database's URL, if it is on a server. */
  readonly server: string | undefined;
  /** The document has a file that can be read again, though perhaps not saved over. */
  readonly hasFile: boolean;
  readonly warnings: readonly string[];
  /** The columns that the warnings name as kept from a type by a few values. */
  readonly nearTypes: readonly { readonly table: string; readonly column: string; readonly type: ColumnInfo['type'] }[];
  /** Why edits are not being recorded for recovery, while they are not. */
  readonly recoveryFault: string | undefined;
  /** What a recovery could not bring back. */
  readonly recoveryShortfall: string | undefined;
}

export interface FirstRows {
  readonly columns: readonly { readonly name: string; readonly isNumeric: boolean }[];
  readonly rows: readonly RowData[];
}

export interface DocumentEvents {
  /** `schema` is left out while it is the same. */
  state: { readonly status: DocumentStatus; readonly schema?: SchemaInfo };
  /** `fraction` is that of the stage at hand, where it is known. */
  progress: { readonly label: string; readonly fraction: number | undefined } | null;
  offer: ImportOffer | null;
  /** The first rows of a file that is still being read. */
  firstRows: FirstRows | null;
}

export function isNumber({ family }: Pick<ColumnInfo, 'family'>): boolean {
  return family === 'integer' || family === 'float' || family === 'decimal';
}
