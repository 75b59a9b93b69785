import type { GridApi } from 'ag-grid-community';
import type { RowData } from '../../shared/messages/view';
import type { CellEditor } from './cell-editor';
import { BLANK_ROW } from './cells';
import { columnId } from './column-definitions';
import type { GridModel, GridSurface } from './grid-model';

export const ROW_HEIGHT = 26;
export const HEADER_HEIGHT = 28;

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
      const rect =
        shown &&
        area
          .querySelector(`${row < 0 ? '.ag-header-cell' : `[row-index="${row}"] `}[col-id="${columnId(shown)}"]`)
          ?.getBoundingClientRect();
      const outer = area.getBoundingClientRect();
      if (!rect || row < 0) return rect;
      const isInView =
        rect.top >= outer.top + HEADER_HEIGHT - 2 &&
        rect.top + ROW_HEIGHT / 2 < outer.bottom &&
        rect.right > outer.left + 64 &&
        rect.left < outer.right;
      return isInView ? rect : undefined;
    },
    pageRows: () => Math.max(1, Math.floor((area.clientHeight - HEADER_HEIGHT) / ROW_HEIGHT) - 1),
    focus: () => editor.focus(),
    loadedRows: () => api.getRenderedNodes().flatMap(({ data }) => (data && data !== BLANK_ROW ? data : [])),
    widthOf: (column) => api.getColumn(columnId(column))?.getActualWidth() ?? 0,
  };
}
