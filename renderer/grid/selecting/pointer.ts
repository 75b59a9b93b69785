import { type ActionId, toolActionIds } from '../../../shared/protocol/actions';
import { runAction } from '../../state/action-registry';
import { changeViewSettings } from '../../state/layout';
import { inBackground } from '../../state/notices';
import { afterTyping, useUnfinished } from '../../state/unfinished';
import { showContextMenu } from '../../ui/context-menu';
import type { CellEditor } from '../editing/cell-editor';
import { ADD_COLUMN, columnId, NUMBER_COLUMN } from '../column-definitions';
import { referenceTo } from '../editing/formula-entry';
import type { GridModel } from '../grid-model';
import { fill } from './range-actions';
import { fitColumns } from '../shown-columns';
import { type Cell, clamp, contains } from './selection';
import { RESULT_TABLE } from '../../../shared/protocol/messages/query-result';

const CELL_MENU: ActionId[][] = [
  ['cut', 'copy', 'copyWithHeaders', 'paste'],
  ['openEditor', 'setNull', 'fillDown', 'filterByValue', 'goToParent'],
  ['insertRow', 'duplicateRows', 'deleteRows'],
  toolActionIds(({ context }) => context === 'cell'),
  ['formatColumn', 'colourColumn'],
  ['acceptRows', 'rejectRows', 'clearErrors'],
];
/** A query's result cannot be changed, so its menus are short. */
const RESULT_MENUS: Record<'cell' | 'column', ActionId[][]> = {
  cell: [['copy', 'copyWithHeaders'], ['filterByValue']],
  column: [['sortAscending', 'sortDescending', 'thenAscending', 'thenDescending', 'filterColumn', 'clearFilters']],
};
const COLUMN_MENU: ActionId[][] = [
  [
    'sortAscending',
    'sortDescending',
    'sortByName',
    'thenAscending',
    'thenDescending',
    'filterColumn',
    'clearFilters',
    'profileColumn',
  ],
  toolActionIds(({ context }) => context === 'column'),
  ['formatColumn', 'colourColumn', 'chooseTotal', 'chooseNames', 'showParentColumns'],
  ['fitColumns', 'pinColumn', 'hideColumn', 'showColumns'],
  ['editColumn', 'addColumn', 'addComputedColumn', 'convertToValues', 'duplicateColumn', 'deleteColumn'],
];
const TOTALS_ROW = -2;
const DRAG_STEP_MS = 40;
/** Each time the mouse is this much further past an edge, a drag scrolls one more row a step. */
const DRAG_PIXELS_PER_ROW = 12;

/** Row -1 is the header, and column -1 the row numbers. */
interface Hit extends Cell {
  readonly part: string | undefined;
}

/** The mouse side of a grid: selecting, dragging, sorting and menus. */
export class GridPointer {
  constructor(
    private readonly grid: GridModel,
    private readonly editor: CellEditor,
  ) {}

  press(event: MouseEvent): void {
    const target = event.target as Element;
    const hit = this.hitAt(target);
    if (target.closest('textarea, .ag-header-cell-resize')) return;
    if (this.editor.awaitingName) return event.preventDefault();
    // The field keeps the focus. A header must see the press, since dragging it moves the column.
    if (hit?.row !== -1) event.preventDefault();
    if (hit?.part === 'handle') this.dragFill(event);
    else if (!hit) this.editor.focus();
    else if (useUnfinished.getState().typing.size === 0) this.pressCell(hit, event, true);
    else this.editor.queue.clickInTurn(() => this.pressCell(hit, event, false));
  }

  click(event: MouseEvent): void {
    const hit = this.hitAt(event.target as Element);
    const adder = (event.target as Element).closest('.add-header')?.getBoundingClientRect();
    const { awaitingName } = this.editor;
    if (awaitingName) {
      const { columns, table } = this.grid.setup;
      const text = hit && hit.column >= 0 && referenceTo(columns[hit.column], table.name, awaitingName.table);
      return text && event.detail < 2 ? awaitingName.insert(text) : undefined;
    }
    if (adder) afterTyping(() => this.editor.openFormula(undefined, '', { x: adder.left, y: adder.bottom }));
    else if (hit?.part === 'total') afterTyping(() => this.clickTotal(hit));
    else if (hit?.row === -1) afterTyping(() => this.clickHeader(hit, event));
  }

  doubleClick(event: MouseEvent): void {
    const { grid } = this;
    const hit = this.hitAt(event.target as Element);
    const border = (event.target as Element)
      .closest('.ag-header-cell-resize')
      ?.closest('[col-id]')
      ?.getAttribute('col-id');
    const { range, setup } = grid;
    if (border)
      fitColumns(
        setup.table,
        setup.columns.filter((column) => columnId(column) === border),
        grid.surface?.loadedRows() ?? [],
      );
    if (hit?.part === 'handle' && range) afterTyping(() => fill(grid, range, grid.total - 1, 'seriesToEnd'));
    if (hit && hit.row >= 0 && hit.column >= 0 && !hit.part && !this.editor.awaitingName)
      afterTyping(() => this.editor.open());
  }

  /** The keyboard's menu key arrives at the text field, and means the active cell. */
  contextMenu(event: MouseEvent): void {
    if (this.editor.edit || this.editor.awaitingName) return;
    event.preventDefault();
    const active = this.grid.state.selection?.active;
    const hit = this.hitAt(event.target as Element);
    const rect = active && this.grid.surface?.rectOf(active);
    if (hit) this.menuAt(hit, event.clientX, event.clientY);
    else if (rect) inBackground(showContextMenu(rect.left, rect.bottom, this.menuOf('cell')));
  }

  private clickHeader(hit: Hit, event: MouseEvent): void {
    const { grid } = this;
    const { selection } = grid.state;
    this.editor.focus();
    if (hit.column < 0) return runAction('selectAll');
    if (hit.part === 'menu') return this.menuAt(hit, event.clientX, event.clientY);
    if (!event.ctrlKey && !event.metaKey) {
      // What is asked for next, such as a filter, is meant for this column.
      grid.select({ row: selection?.active.row ?? 0, column: hit.column }, undefined, null);
      return this.sortBy(grid.setup.columns[hit.column].name, event.shiftKey);
    }
    const from = event.shiftKey && selection ? selection.active.column : hit.column;
    grid.select({ row: 0, column: from }, { row: grid.total - 1, column: hit.column }, null);
  }

  private clickTotal({ column }: Hit): void {
    if (column < 0) return;
    this.grid.select({ row: this.grid.state.selection?.active.row ?? 0, column }, undefined, null);
    this.editor.focus();
    runAction('chooseTotal');
  }

  private pressCell(hit: Hit, event: MouseEvent, mayDrag: boolean): void {
    const { grid } = this;
    if (hit.row < 0) return;
    const isRow = hit.column < 0;
    const isInRange =
      grid.range && contains(grid.range, { row: hit.row, column: isRow ? grid.range.left : hit.column });
    const from = (event.shiftKey && grid.state.selection?.active) || hit;
    const selectTo = ({ row, column }: Cell): void =>
      isRow
        ? grid.select({ row: from.row, column: 0 }, { row, column: Infinity }, null)
        : grid.select(from, { row, column }, null);
    if (event.button === 0 || !isInRange) selectTo(hit);
    this.editor.focus();
    this.editor.navigation.endRunOfTabs();
    if (event.button !== 0) return;
    if (hit.part === 'jump') runAction('goToParent');
    else if (hit.part === 'check') this.editor.toggle();
    else if (mayDrag) this.drag(event, selectTo);
  }

  private dragFill(event: MouseEvent): void {
    const { grid } = this;
    const finish = (): void => {
      const { range, state } = grid;
      const { fillTo } = state;
      grid.store.setState({ fillTo: null });
      if (range && fillTo !== null && (fillTo < range.top || fillTo > range.bottom))
        afterTyping(() => fill(grid, range, fillTo, 'series'));
    };
    this.drag(event, ({ row }) => grid.store.setState({ fillTo: Math.min(row, grid.total - 1) }), finish);
  }

  /** Follows the mouse until its button is let go. Past an edge the grid scrolls. */
  private drag(start: MouseEvent, onCell: (cell: Cell) => void, onEnd?: () => void): void {
    const { grid } = this;
    const area = (start.target as Element).closest('.data-grid') as Element;
    let last = grid.state.selection?.corner ?? { row: 0, column: 0 };
    let pointer: MouseEvent | undefined;
    const stepsPast = (position: number, low: number, high: number): number =>
      Math.ceil(Math.max(0, position - high) / DRAG_PIXELS_PER_ROW) -
      Math.ceil(Math.max(0, low - position) / DRAG_PIXELS_PER_ROW);
    const follow = (): void => {
      if (!pointer) return;
      const { left, right, top, bottom } = area.getBoundingClientRect();
      const { clientX: x, clientY: y } = pointer;
      const under = document
        .elementsFromPoint(x, y)
        .find((element) => area.contains(element) && element.matches('.ag-cell'));
      const found = under && this.hitAt(under);
      const hit = found?.row === TOTALS_ROW ? undefined : found;
      const beyond = {
        row: last.row + stepsPast(y, top + 28, bottom - 12),
        column: last.column + Math.sign(stepsPast(x, left, right - 12)),
      };
      const next = hit ?? clamp(beyond, grid.rowCount, grid.setup.columns.length);
      if (next.row === last.row && next.column === last.column) return;
      last = next;
      onCell(next);
      if (!hit) grid.surface?.reveal(next);
    };
    const timer = setInterval(follow, DRAG_STEP_MS);
    const listening = new AbortController();
    const move = (event: MouseEvent): void => {
      // A click is never quite still, and the pane may be resized under it.
      if (pointer || Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) > 3) pointer = event;
      follow();
    };
    const end = (): void => {
      clearInterval(timer);
      listening.abort();
      onEnd?.();
    };
    window.addEventListener('mousemove', move, { signal: listening.signal });
    window.addEventListener('mouseup', end, { signal: listening.signal });
  }

  private menuOf(part: 'cell' | 'column'): ActionId[][] {
    if (this.grid.setup.view.table === RESULT_TABLE) return RESULT_MENUS[part];
    return part === 'cell' ? CELL_MENU : COLUMN_MENU;
  }

  private menuAt(hit: Hit, x: number, y: number): void {
    const { grid } = this;
    if (hit.row < 0) grid.select({ row: grid.state.selection?.active.row ?? 0, column: hit.column }, undefined, null);
    this.editor.focus();
    inBackground(grid.settled().then(() => showContextMenu(x, y, this.menuOf(hit.row < 0 ? 'column' : 'cell'))));
  }

  /** Ascending, then descending, then not at all. With Shift the other columns keep their place in the sort. */
  private sortBy(column: string, keepsOthers: boolean): void {
    const { view, settingsKey } = this.grid.setup;
    const current = view.sort.find((term) => term.column === column);
    const next = current?.descending ? [] : [{ ...current, column, descending: current !== undefined }];
    const withOthers = current
      ? view.sort.flatMap((term) => (term === current ? next : term))
      : [...view.sort, ...next];
    const sort = keepsOthers ? withOthers : next;
    changeViewSettings(settingsKey, { sort });
  }

  private hitAt(target: Element): Hit | undefined {
    const part = target.closest('[data-part]')?.getAttribute('data-part') ?? undefined;
    if (part === 'handle') return { row: 0, column: 0, part };
    const id = target.closest('[col-id]')?.getAttribute('col-id');
    if (!id || id === ADD_COLUMN || target.closest('.ag-header-cell-resize')) return undefined;
    const column = id === NUMBER_COLUMN ? -1 : this.grid.setup.columns.findIndex((shown) => columnId(shown) === id);
    const row = Number(target.closest('[row-index]')?.getAttribute('row-index') ?? -1);
    return Number.isNaN(row) ? { row: TOTALS_ROW, column, part: 'total' } : { row, column, part };
  }
}
