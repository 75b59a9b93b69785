import type { GridApi } from 'ag-grid-community';
import type { RowData } from '../../shared/protocol/messages/view';
import type { CellEditor } from './editing/cell-editor';
import { BLANK_ROW } from './cells';
import { columnId } from './column-definitions';
import type { GridModel, GridState, GridSurface } from './grid-model';
import { rangeOf } from './selecting/selection';

/** How ag-grid numbers its first row pinned to the bottom. */
const PINNED_ROW_INDEX = 'b-0';
const ONE_LINE = 26;
const FURTHER_LINE = 18;
export const HEADER_HEIGHT = 28;

export function rowHeightFor(lines: number): number {
  return ONE_LINE + (lines - 1) * FURTHER_LINE;
}

export function surfaceOf(grid: GridModel, editor: CellEditor, api: GridApi<RowData>, area: HTMLElement): GridSurface {
  return {
    reveal({ row, column }) {
      const shown = grid.setup.columns.at(column);
      if (api.isDestroyed() || !shown) return;
      // A row that has just been added may be one that the grid has not heard of yet.
      if (api.getDisplayedRowCount() <= row && grid.state.total !== null) api.setRowCount(grid.rowCount, true);
      if (row < api.getDisplayedRowCount()) api.ensureIndexVisible(row);
      api.ensureColumnVisible(columnId(shown));
    },
    rectOf({ row, column }) {
      const shown = grid.setup.columns.at(column);
      if (!shown) return undefined;
      const rowIndex = row === 'totals' ? PINNED_ROW_INDEX : row;
      const inRow = row === -1 ? '.ag-header-cell' : `[row-index="${rowIndex}"] `;
      const rect = area.querySelector(`${inRow}[col-id="${columnId(shown)}"]`)?.getBoundingClientRect();
      const outer = area.getBoundingClientRect();
      if (!rect || row === 'totals' || row < 0) return rect;
      const floor = outer.bottom - api.getPinnedBottomRowCount() * ONE_LINE;
      const isInView =
        rect.top >= outer.top + HEADER_HEIGHT - 2 &&
        rect.top + ONE_LINE / 2 < floor &&
        rect.right > outer.left + 64 &&
        rect.left < outer.right;
      return isInView ? rect : undefined;
    },
    pageRows: () =>
      Math.max(1, Math.floor((area.clientHeight - HEADER_HEIGHT) / (api.getGridOption('rowHeight') ?? ONE_LINE)) - 1),
    focus: () => editor.focus(),
    loadedRows: () =>
      api.getRenderedNodes().flatMap(({ data, rowPinned }) => (data && data !== BLANK_ROW && !rowPinned ? data : [])),
    loadedRowAt(position) {
      const data = api.isDestroyed()
        ? undefined
        : api.getRenderedNodes().find(({ rowIndex, rowPinned }) => rowIndex === position && !rowPinned)?.data;
      return data === BLANK_ROW ? undefined : data;
    },
    widthOf: (column) => api.getColumn(columnId(column))?.getActualWidth() ?? 0,
  };
}

/** Draws the rows again that a selection has left or come to. */
export function redrawSelection(api: GridApi<RowData>, now: GridState, before: GridState): void {
  if (now.fillTo !== before.fillTo) return api.refreshCells();
  if (now.selection === before.selection) return;
  const ranges = [now, before].flatMap(({ selection }) => (selection ? rangeOf(selection) : []));
  const rowNodes = api
    .getRenderedNodes()
    .filter(({ rowIndex }) =>
      ranges.some(({ top, bottom }) => rowIndex !== null && rowIndex >= top && rowIndex <= bottom),
    );
  if (rowNodes.length > 0) api.refreshCells({ rowNodes });
}

/**
 * A browser limits an element's height, so past about a million rows ag-grid lets each pixel stand for several.
 * The wheel's steps are then made that much smaller, or they would skip rows.
 */
export function evenOutWheel(api: GridApi<RowData>, area: HTMLElement): () => void {
  const listening = new AbortController();
  let remainder = 0;
  const onWheel = (event: WheelEvent): void => {
    const viewport = area.querySelector('.ag-grid-viewport');
    const height = api.getDisplayedRowCount() * (api.getGridOption('rowHeight') ?? ONE_LINE);
    if (!viewport || height <= viewport.scrollHeight || event.shiftKey || event.ctrlKey) return;
    event.preventDefault();
    const wanted = viewport.scrollTop + remainder + (event.deltaY * viewport.scrollHeight) / height;
    viewport.scrollTo(viewport.scrollLeft + event.deltaX, wanted);
    // Far down, scrollTop is too coarse for single pixels, so the remainder goes into the next step.
    remainder = Math.abs(wanted - viewport.scrollTop) < 4 ? wanted - viewport.scrollTop : 0;
  };
  area.addEventListener('wheel', onWheel, { passive: false, signal: listening.signal });
  return () => listening.abort();
}
