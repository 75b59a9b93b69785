import { create, createStore } from 'zustand';
import type { TableInfo } from '../../shared/protocol/messages/document-state';
import type { Failure } from '../../shared/protocol/messages/failure';
import type { RowData, Span, View } from '../../shared/protocol/messages/view';
import { ask, failureOf } from '../ipc/connection';
import { type Draft, draftKey, useUnfinished } from '../state/unfinished';
import { type Cell, clamp, followingColumns, type Range, rangeOf, type Selection } from './selecting/selection';
import type { ShownColumn } from './shown-columns';
import { RESULT_TABLE } from '../../shared/protocol/messages/query-result';

export interface GridSetup {
  readonly table: TableInfo;
  readonly view: View;
  readonly columns: readonly ShownColumn[];
  /** Where the layout state keeps this grid's filters and sort. */
  readonly settingsKey: string;
}

export interface GridState {
  /** Null until the first answer. */
  readonly total: number | null;
  /** The view whose rows `total` counts. */
  readonly answered: View | undefined;
  readonly isStale: boolean;
  readonly failure: Failure | undefined;
  readonly selection: Selection | null;
  /** Null on the blank row. */
  readonly activeRow: RowData | null;
  /** The row that the fill handle has been dragged to. */
  readonly fillTo: number | null;
}

/** What only the grid on the page can do. */
export interface GridSurface {
  reveal(cell: Cell): void;
  /** Row -1 is the header. Nothing for a cell that is out of view. */
  rectOf(cell: Cell | { row: 'totals'; column: number }): DOMRect | undefined;
  pageRows(): number;
  focus(): void;
  loadedRows(): RowData[];
  loadedRowAt(position: number): RowData | undefined;
  widthOf(column: ShownColumn): number;
}

/** Whether a view's settings leave out any rows. */
export function leavesOutRows({ filter, search, columnFilters, shows }: View): boolean {
  return filter !== '' || search !== '' || columnFilters.length > 0 || !['current', 'all'].includes(shows);
}

/** The grid that actions apply to: the one that had the focus last. */
export const useActiveGrid = create<{ grid: GridModel | null }>(() => ({ grid: null }));

/** One grid's rows and selection. Positions count rows of its view, with a blank row for new entries at the end. */
export class GridModel {
  readonly store = createStore<GridState>(() => ({
    total: null,
    answered: undefined,
    isStale: false,
    failure: undefined,
    selection: null,
    activeRow: null,
    fillTo: null,
  }));
  surface: GridSurface | undefined;
  private syncCount = 0;
  private syncing: Promise<void> = Promise.resolve();

  /** @param reapply Asks the pane to sort and filter afresh. */
  constructor(
    public setup: GridSetup,
    readonly reapply: () => void,
  ) {}

  get state(): GridState {
    return this.store.getState();
  }

  get total(): number {
    return this.state.total ?? 0;
  }

  /** Whether the grid shows the result of a query, which is no table of the document. */
  get isResult(): boolean {
    return this.setup.table.name === RESULT_TABLE;
  }

  get takesNewRows(): boolean {
    const { view, columns } = this.setup;
    return !this.isResult && columns.length > 0 && ['current', 'all', 'changed', 'Added'].includes(view.shows);
  }

  get rowCount(): number {
    return this.total + (this.takesNewRows ? 1 : 0);
  }

  get range(): Range | undefined {
    const { selection } = this.state;
    return selection ? rangeOf(selection) : undefined;
  }

  get activeColumn(): ShownColumn | undefined {
    return this.setup.columns[this.state.selection?.active.column ?? -1];
  }

  get selectedColumns(): readonly ShownColumn[] {
    const { range } = this;
    return range ? this.setup.columns.slice(range.left, range.right + 1) : [];
  }

  /** The selected rows, without the blank one. */
  get span(): Span {
    const { top = 0, bottom = -1 } = this.range ?? {};
    return this.spanOf(top, bottom + 1);
  }

  /** The names of the selected columns, without those shown from a parent table. */
  get ownSelected(): string[] {
    return this.selectedColumns.filter(({ owner }) => !owner).map(({ name }) => name);
  }

  get hasSelectedRows(): boolean {
    return this.span.end > this.span.start;
  }

  get draft(): Draft | undefined {
    return useUnfinished.getState().drafts.get(draftKey(this.setup.view));
  }

  spanOf(start: number, end: number): Span {
    return { view: this.setup.view, start: Math.min(start, this.total), end: Math.min(end, this.total) };
  }

  attach(surface: GridSurface): void {
    this.surface = surface;
    if (this.state.selection) surface.reveal(this.state.selection.active);
  }

  /** Takes a new view, table or columns. The selection stays if the rows are the same ones. */
  configure(setup: GridSetup): void {
    const { view: before, columns } = this.setup;
    this.setup = setup;
    const idsOf = (shown: readonly ShownColumn[]): number[] => shown.map(({ id }) => id);
    const selection =
      this.state.selection && followingColumns(this.state.selection, idsOf(columns), idsOf(setup.columns));
    const rowsOf = ({ table: _table, epoch: _epoch, parentColumns: _more, ...rest }: View): string =>
      JSON.stringify(rest);
    if (selection && rowsOf(before) === rowsOf(setup.view)) return this.store.setState({ selection });
    const keepsFocus = !setup.view.parent || (selection && before.parent?.row === setup.view.parent.row);
    const first = { row: 0, column: selection?.active.column ?? 0 };
    this.store.setState(
      keepsFocus ? { selection: { active: first, corner: first } } : { selection: null, activeRow: null },
    );
  }

  select(active: Cell, corner: Cell = active, shown: Cell | null = corner): void {
    const fit = (cell: Cell): Cell => clamp(cell, this.rowCount, this.setup.columns.length);
    const previous = this.state.selection?.active.row;
    const selection = { active: fit(active), corner: fit(corner) };
    const { answered, activeRow } = this.state;
    // The details of a row that the grid has need not wait for the document's answer.
    const isKnown = previous !== selection.active.row && answered === this.setup.view;
    const loaded = isKnown ? this.surface?.loadedRowAt(selection.active.row) : undefined;
    this.store.setState({ selection, activeRow: loaded ?? activeRow });
    if (shown) this.surface?.reveal(fit(shown));
    if (previous !== selection.active.row) void this.sync();
  }

  /** Brings the count and the active row up to date with the document. */
  sync(): Promise<void> {
    this.syncCount++;
    this.syncing = this.fetchActiveRow(this.syncCount);
    return this.syncing;
  }

  /** Ends when the state is that of the present selection. An action waits for it, since keys can be quicker. */
  async settled(): Promise<void> {
    let awaited: Promise<void> | undefined;
    while (awaited !== this.syncing) {
      awaited = this.syncing;
      await awaited;
    }
  }

  /** Asks the document for a row, since the grid may not have loaded it. Null for the blank row. */
  async rowAt(position: number): Promise<RowData | null> {
    return (await ask('rows', { view: this.setup.view, start: position, end: position + 1 })).rows[0] ?? null;
  }

  /** Returns false if the view does not have the row. */
  async selectRow(id: number, columnName?: string): Promise<boolean> {
    const row = await ask('locate', { view: this.setup.view, row: id });
    if (row < 0) return false;
    await this.sync();
    const named = this.setup.columns.findIndex(({ name }) => name === columnName);
    this.select({ row, column: named < 0 ? (this.state.selection?.active.column ?? 0) : named });
    return true;
  }

  private async fetchActiveRow(turn: number): Promise<void> {
    // Rows that are to be drawn for the same click are asked for first.
    await Promise.resolve();
    const { view, columns } = this.setup;
    const position = this.state.selection?.active.row ?? 0;
    try {
      const { total, isStale, rows } = await ask('rows', { view, start: position, end: position + 1 });
      // The count is true whichever row was asked for, and a caller may need it before a later answer is in.
      if (view === this.setup.view) this.store.setState({ total, answered: view, isStale, failure: undefined });
      if (turn !== this.syncCount) return;
      const { selection } = this.state;
      this.store.setState({ activeRow: selection ? (rows[0] ?? null) : null });
      const isOutside = (cell: Cell): boolean =>
        cell.row >= Math.max(1, this.rowCount) || cell.column >= Math.max(1, columns.length);
      if (selection && (isOutside(selection.active) || isOutside(selection.corner)))
        this.select(selection.active, selection.corner, null);
    } catch (error) {
      if (turn !== this.syncCount) return;
      const failure = failureOf(error);
      // After a cancellation the pane goes back to the rows that it had, so their count stands.
      this.store.setState(failure.isByUser ? { failure } : { total: 0, activeRow: null, failure });
    }
  }
}
