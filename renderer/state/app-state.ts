import type { ReactNode } from 'react';
import { create } from 'zustand';
import type {
  DocumentEvents,
  DocumentStatus,
  SchemaInfo,
  TableInfo,
} from '../../shared/protocol/messages/document-state';
import type { ImportOffer } from '../../shared/protocol/messages/importing';
import type { ShellState } from '../../shared/protocol/requests';
import type { PageKind } from './page-kind';

/** A row to show in the top grid. */
export interface Place {
  readonly table: string;
  readonly row: number;
  readonly column?: string;
}

export interface Notice {
  readonly id: number;
  readonly message: string;
  readonly isError: boolean;
}

export interface Overlay {
  readonly id: number;
  readonly content: ReactNode;
}

export interface AppState {
  readonly shell: ShellState | null;
  /** Counts the document processes that this page has had, so that all is made anew for each. */
  readonly connection: number;
  readonly status: DocumentStatus | null;
  readonly schema: SchemaInfo | null;
  readonly progress: DocumentEvents['progress'];
  readonly offer: ImportOffer | null;
  readonly firstRows: DocumentEvents['firstRows'];
  /** Null while a table is shown. */
  readonly page: PageKind | null;
  /** Which of the kind's stored pages is shown, if any. */
  readonly pageName: string | null;
  readonly tableId: number | null;
  readonly destination: Place | null;
  readonly trail: readonly Place[];
  readonly showsDetails: boolean;
  readonly showsInspector: boolean;
  readonly inspects: 'row' | 'column';
  readonly showsReplace: boolean;
  readonly notice: Notice | null;
  readonly overlays: readonly Overlay[];
}

export const WITHOUT_DOCUMENT = {
  status: null,
  schema: null,
  progress: null,
  offer: null,
  firstRows: null,
  page: null,
  pageName: null,
  tableId: null,
  destination: null,
  trail: [],
  showsReplace: false,
  overlays: [],
} as const satisfies Partial<AppState>;

export const useApp = create<AppState>(() => ({
  ...WITHOUT_DOCUMENT,
  shell: null,
  connection: 0,
  showsDetails: true,
  showsInspector: false,
  inspects: 'row',
  notice: null,
}));

/** The table in the top grid: the chosen one, or else the first. */
export function currentTable({ schema, tableId }: AppState): TableInfo | undefined {
  return schema?.tables.find(({ id }) => id === tableId) ?? schema?.tables[0];
}

export function isTableShown({ page }: AppState): boolean {
  return page === null;
}

export function tableNamed(name: string, schema = useApp.getState().schema): TableInfo | undefined {
  return schema?.tables.find((table) => table.name === name);
}

export function pendingCount(status: DocumentStatus | null): number {
  return status?.counts.reduce((sum, { added, modified, deleted }) => sum + added + modified + deleted, 0) ?? 0;
}
