import type { DataColumn } from '../../model/data-column';
import type { DataSet } from '../../model/data-set';
import type { DataTable } from '../../model/data-table';

// Extras are the comments among an XML file's rows, and the elements and attributes that its schema has no place for. A
// data set cannot hold them, so the file's form does, and a save puts each back where it stood.

/** Tables and columns are numbered as they were when the file was read. */
export interface RowPlace {
  readonly table: number;
  readonly row: number;
}

/** Recovery logs store extras, so this type may only gain optional members. */
export interface Extra {
  /** A remark is a comment or a processing instruction. */
  readonly kind: 'remark' | 'element' | 'attribute';
  /** For an element or an attribute: the name that it would have as a column or a table. */
  readonly name?: string;
  readonly markup: string;
  /** The row that contains the extra. Missing if it stands directly in the data set's element. */
  readonly inside?: RowPlace;
  /** The cell or the row that follows the extra. With neither, the extra comes last. */
  readonly beforeColumn?: number;
  readonly beforeRow?: RowPlace;
}

export interface XmlExtras {
  readonly items: readonly Extra[];
  /** The tables and columns by their numbers in `items`. They may since have been renamed, moved or removed. */
  readonly tables: readonly { readonly table: DataTable; readonly columns: readonly DataColumn[] }[];
}

/** @param set The data set as it was read, before any change. */
export function extrasInSet(set: DataSet, items: readonly Extra[] = []): XmlExtras | undefined {
  if (items.length === 0) return undefined;
  return { items, tables: set.tables.items.map((table) => ({ table, columns: [...table.columns] })) };
}

/** Whether an extra, if it were written, would be read back as a cell or a row that has taken its name since. */
export function clashes({ kind, name, inside }: Extra, { tables }: XmlExtras, set: DataSet): boolean {
  if (name === undefined) return false;
  const column = inside && tables[inside.table].table.columns.tryGet(name);
  if (kind === 'attribute') return column?.name === name && column.columnMapping === 'Attribute';
  return (column?.name === name && column.columnMapping === 'Element') || set.tables.tryGet(name)?.name === name;
}
