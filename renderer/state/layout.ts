import { create } from 'zustand';
import type { StoredColumn } from '../../shared/pages/grids/named-views';
import type { StoredLayout } from '../../shared/pages/grids/stored-layout';
import type { SchemaInfo, TableInfo } from '../../shared/protocol/messages/document-state';
import type { ViewSettings } from '../../shared/protocol/messages/view';
import { ask } from '../ipc/connection';
import { useApp } from './app-state';
import { inBackground } from './notices';
import { showableColumns } from './parent-columns';

// The window knows tables and columns by id, so a rename needs no care here. Only the profile knows them by name.

export interface ColumnLayout extends Omit<StoredColumn, 'column'> {
  readonly id: number;
}

export interface TableLayout {
  /** In the order shown. Columns that are not listed follow them. */
  readonly columns: readonly ColumnLayout[];
  /** The lines of text that a row has room for. */
  readonly lines: number;
}

interface LayoutState {
  /** By table id. */
  readonly tables: ReadonlyMap<number, TableLayout>;
  /** What the profile has, also for tables that have not been read from a database yet. */
  readonly stored: readonly StoredLayout[];
  /** The filters and sort of each grid. They last only while the document is open. */
  readonly settings: ReadonlyMap<string, ViewSettings>;
  /** Where each top grid was left, for when it is shown again. */
  readonly lastCells: ReadonlyMap<string, { readonly row: number; readonly column: number } | undefined>;
}

export const DEFAULT_VIEW: ViewSettings = { filter: '', search: '', columnFilters: [], sort: [], shows: 'current' };
const DEFAULT_LAYOUT: TableLayout = { columns: [], lines: 1 };
const NO_LAYOUT: LayoutState = { tables: new Map(), stored: [], settings: new Map(), lastCells: new Map() };

export const useLayout = create<LayoutState>(() => NO_LAYOUT);

export function tableLayout({ id }: TableInfo, { tables } = useLayout.getState()): TableLayout {
  return tables.get(id) ?? DEFAULT_LAYOUT;
}

export function changeTableLayout(table: TableInfo, changes: Partial<TableLayout>): void {
  const changed = { ...tableLayout(table), ...changes };
  useLayout.setState(({ tables }) => ({ tables: new Map(tables).set(table.id, changed) }));
  storeLayouts();
}

export function changeViewSettings(key: string, changes: Partial<ViewSettings>): void {
  useLayout.setState(({ settings }) => ({
    settings: new Map(settings).set(key, { ...DEFAULT_VIEW, ...settings.get(key), ...changes }),
  }));
}

/** Leaves out the columns that are no longer there. */
export function columnsByName(table: TableInfo, schema: SchemaInfo, columns: readonly ColumnLayout[]): StoredColumn[] {
  const names = new Map(showableColumns(table, schema).map(({ id, name }) => [id, name]));
  return columns.flatMap(({ id, ...layout }) => {
    const column = names.get(id);
    return column === undefined ? [] : { column, ...layout };
  });
}

/** Leaves out the columns that are no longer there. */
export function columnsById(table: TableInfo, schema: SchemaInfo, columns: readonly StoredColumn[]): ColumnLayout[] {
  const ids = new Map(showableColumns(table, schema).map(({ id, name }) => [name, id]));
  return columns.flatMap(({ column, width, isHidden, isPinned }) => {
    const id = ids.get(column);
    // A list from a file may name a column twice.
    ids.delete(column);
    return id === undefined ? [] : { id, width, isHidden, isPinned };
  });
}

/** Loads the layouts as a document opens, and stores them under the names that a save has given to the file. */
export function followLayouts(): void {
  useApp.subscribe((now, before) => {
    if (before.shell?.hasDocument && !now.shell?.hasDocument) useLayout.setState(NO_LAYOUT);
    if (!now.schema) return;
    if (!before.schema) inBackground(loadLayouts());
    else if (now.schema !== before.schema) adoptStoredLayouts();
    if (before.status?.isDirty && !now.status?.isDirty && useLayout.getState().tables.size > 0) storeLayouts();
  });
}

async function loadLayouts(): Promise<void> {
  // The ids were those of an earlier process.
  useLayout.setState({ tables: new Map(), stored: [] });
  useLayout.setState({ stored: await ask('loadLayouts', {}) });
  adoptStoredLayouts();
}

/** Gives each table that has no layout yet the one that is stored under its name. */
function adoptStoredLayouts(): void {
  const { schema } = useApp.getState();
  const { stored, tables } = useLayout.getState();
  if (!schema) return;
  const byName = new Map(stored.map((layout) => [layout.table, layout]));
  const adopted = new Map(tables);
  for (const table of schema.tables) {
    const layout = byName.get(table.name);
    if (layout && !tables.has(table.id))
      adopted.set(table.id, { columns: columnsById(table, schema, layout.columns), lines: layout.lines ?? 1 });
  }
  if (adopted.size > tables.size) useLayout.setState({ tables: adopted });
}

function storeLayouts(): void {
  const { schema } = useApp.getState();
  const { stored, tables } = useLayout.getState();
  if (!schema) return;
  const present = schema.tables.flatMap((table) => {
    const layout = tables.get(table.id);
    return layout ? { ...layout, table: table.name, columns: columnsByName(table, schema, layout.columns) } : [];
  });
  const names = new Set(present.map(({ table }) => table));
  const layouts = [...stored.filter(({ table }) => !names.has(table)), ...present];
  useLayout.setState({ stored: layouts });
  inBackground(ask('storeLayouts', { layouts }));
}
