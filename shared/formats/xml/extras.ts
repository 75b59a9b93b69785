import type { DataColumn } from '../../model/data-column';
import type { DataSet } from '../../model/data-set';
import type { DataTable } from '../../model/data-table';

// Among its rows, an XML file may have comments, and elements and attributes that its schema has no place for.
// A data set holds none of these, so the file's form does, and a save puts each back where it stood.

/** Tables and columns are numbered as they were when the file was read. */
export interface RowPlace {
  readonly table: number;
  readonly row: number;
}

/** Recovery logs hold these, so they may only gain optional members. */
export interface Extra {
  /** A remark is a comment or a processing instruction. */
  readonly kind: 'remark' | 'element' | 'attribute';
  /** Of an element or an attribute: the name that a column or table would have. */
  readonly name?: string;
  readonly markup: string;
  /** Missing for what is directly in the data set's element. */
  readonly inside?: RowPlace;
  /** The cell or row that follows it. With neither, it comes last. */
  readonly beforeColumn?: number;
  readonly beforeRow?: RowPlace;
}

export interface XmlExtras {
  readonly items: readonly Extra[];
  /** By their numbers. They may since have been renamed, moved or removed. */
  readonly tables: readonly { readonly table: DataTable; readonly columns: readonly DataColumn[] }[];
}

/** @param set As it was read. */
export function extrasOf(set: DataSet, items: readonly Extra[] = []): XmlExtras | undefined {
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
