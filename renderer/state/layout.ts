import { create } from 'zustand';
import type { ViewSettings } from '../../shared/protocol/messages/view';
import { shell } from '../ipc/connection';
import { inBackground } from './notices';
import { type ColumnLayout, layoutText, type StoredLayout, type TableLayout } from './stored-layout';

interface LayoutState extends StoredLayout {
  /** The filters and sort of each grid. They last only while the document is open. */
  readonly settings: ReadonlyMap<string, ViewSettings>;
  /** Where each top grid was left, for when it is shown again. */
  readonly lastCells: ReadonlyMap<string, { readonly row: number; readonly column: number } | undefined>;
}

export const PLAIN_VIEW: ViewSettings = { filter: '', search: '', columnFilters: [], sort: [], shows: 'current' };
export const NO_LAYOUT: LayoutState = {
  tables: [],
  summaries: [],
  queries: [],
  settings: new Map(),
  lastCells: new Map(),
};
export const NO_COLUMNS: readonly ColumnLayout[] = [];

export const useLayout = create<LayoutState>(() => NO_LAYOUT);

export function tableLayout(table: string, { tables } = useLayout.getState()): TableLayout | undefined {
  return tables.find((layout) => layout.table === table);
}

export function changeTableLayout(table: string, changes: Partial<TableLayout>): void {
  const changed = { table, columns: NO_COLUMNS, views: [], ...tableLayout(table), ...changes };
  useLayout.setState(({ tables }) => ({ tables: [...tables.filter((layout) => layout.table !== table), changed] }));
  storeLayout();
}

export function changeViewSettings(key: string, changes: Partial<ViewSettings>): void {
  useLayout.setState(({ settings }) => ({
    settings: new Map(settings).set(key, { ...PLAIN_VIEW, ...settings.get(key), ...changes }),
  }));
}

export function storeLayout(): void {
  inBackground(shell('saveLayout', { text: layoutText(useLayout.getState()) }));
}
