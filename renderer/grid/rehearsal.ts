import { createGrid, type GridOptions } from 'ag-grid-community';
import { STYLE_NONCE } from '../ui/style-nonce';
import { GRID_MODULES, GRID_THEME } from './grid-theme';

const ROWS = 20;
const ROUNDS = 3;

let isDone = false;

/** Draws a grid that nobody sees. The first one takes several times as long as any other, and an opening has that time to spare. */
export function rehearseGrid(): void {
  if (isDone) return;
  isDone = true;
  const host = document.body.appendChild(
    Object.assign(document.createElement('div'), { className: 'rehearsal', inert: true }),
  );
  const columns = (width: number): GridOptions['columnDefs'] =>
    ['a', 'b', 'c'].map((colId, at) => ({
      colId,
      width,
      pinned: at === 0,
      valueGetter: () => colId,
      cellClassRules: { numeric: () => true },
    }));
  const options: GridOptions = {
    theme: GRID_THEME,
    styleNonce: STYLE_NONCE,
    rowModelType: 'infinite',
    columnDefs: columns(50),
    datasource: {
      getRows: ({ successCallback }) =>
        successCallback(
          Array.from({ length: ROWS }, () => ({})),
          ROWS,
        ),
    },
    onFirstDataRendered({ api }) {
      for (let round = 1; round <= ROUNDS; round++) {
        api.setGridOption('columnDefs', columns(50 + round));
        api.setColumnWidths([{ key: 'b', newWidth: 60 }]);
        api.setRowCount(ROWS - round, true);
        api.forEachNode((node) => node.updateData({}));
        api.refreshCells();
        api.ensureIndexVisible(round);
        api.ensureColumnVisible('b');
      }
      // Not destroyed, since ag-grid takes its style sheets away with its last grid.
      setTimeout(() => host.remove());
    },
  };
  createGrid(host, options, { modules: GRID_MODULES });
}
