import type {
  ColumnMovedEvent,
  ColumnResizedEvent,
  GridApi,
  GridSizeChangedEvent,
  RowClassRules,
} from 'ag-grid-community';
import { AgGridReact } from 'ag-grid-react';
import { type ReactNode, useEffect, useMemo, useRef, useState } from 'react';
import { useStore } from 'zustand';
import type { RowData } from '../../shared/messages/view';
import { useApp } from '../state/app-state';
import { changeTableLayout } from '../state/layout';
import { CellEditor } from './cell-editor';
import { CellField } from './CellField';
import { columnDefinitions, columnId } from './column-definitions';
import type { GridModel, GridSetup } from './grid-model';
import { HEADER_HEIGHT, ROW_HEIGHT, rowSource, surfaceOf } from './grid-surface';
import { GRID_MODULES, GRID_THEME, STYLE_NONCE } from './grid-theme';
import { GridPointer } from './pointer';
import { changeColumns, fittedWidth, fullLayout, type ShownColumn } from './shown-columns';

/** A block holds about this many cells, so that a wide table asks for fewer rows at a time. */
const CELLS_PER_BLOCK = 20_000;
const CACHED_ROWS = 400;
const SCROLL_BAR_WIDTH = 20;

const ROW_CLASSES: RowClassRules<RowData> = {
  added: ({ data }) => data?.state === 'Added',
  modified: ({ data }) => data?.state === 'Modified',
  deleted: ({ data }) => data?.state === 'Deleted',
};

/** ag-grid draws the rows and headers. Selection and editing are Rowhouse's own, since ranges are not in its free edition. */
export function DataGrid({ grid, setup }: { grid: GridModel; setup: GridSetup }): ReactNode {
  const { table, view, columns } = setup;
  const area = useRef<HTMLDivElement>(null);
  const [api, setApi] = useState<GridApi<RowData>>();
  const [editor] = useState(() => new CellEditor(grid));
  const [pointer] = useState(() => new GridPointer(grid, editor));
  const [blockSize] = useState(Math.max(10, Math.min(100, Math.floor(CELLS_PER_BLOCK / table.columns.length))));
  const [widths, setWidths] = useState<ReadonlyMap<number, number>>(new Map());
  const revision = useApp(({ status }) => status?.revision);
  const digits = useStore(grid.store, ({ total }) => String(total ?? 0).length);
  const definitions = useMemo(() => {
    const widthOf = (column: ShownColumn): number => widths.get(column.id) ?? fittedWidth(column, []);
    return columnDefinitions(grid, columns, widthOf, digits);
  }, [grid, columns, widths, digits]);

  useEffect(() => {
    if (!api) return undefined;
    grid.attach(surfaceOf(grid, editor, api, area.current as HTMLElement));
    return grid.store.subscribe(
      (now, before) =>
        (now.selection !== before.selection || now.fillTo !== before.fillTo) &&
        !api.isDestroyed() &&
        api.refreshCells(),
    );
  }, [api, grid, editor]);

  // Columns fit the first rows that they see, and after that only grow, so that the grid keeps still.
  useEffect(() => {
    const fit = (rows: readonly RowData[]): void =>
      setWidths((known) => {
        const unfitted = grid.setup.columns.filter(({ id }) => !known.has(id) || rows.length < blockSize);
        const wider = unfitted
          .map((column) => [column.id, fittedWidth(column, rows)] as const)
          .filter(([id, width]) => width > (known.get(id) ?? 0));
        return wider.length > 0 ? new Map([...known, ...wider]) : known;
      });
    api?.setGridOption('datasource', rowSource(grid, fit));
    const row = grid.state.selection?.active.row ?? 0;
    if (row === 0 && api?.getDisplayedRowCount()) api.ensureIndexVisible(0);
  }, [api, grid, view, blockSize]);

  const shownRevision = useRef(revision);
  useEffect(() => {
    if (shownRevision.current !== revision) api?.refreshInfiniteCache();
    shownRevision.current = revision;
  }, [api, revision]);

  // A pane that opens must not push the selected cell out of view. A scroll bar that comes and goes is no such pane.
  const size = useRef({ clientWidth: 0, clientHeight: 0 });
  const onSizeChanged = ({ clientWidth, clientHeight }: GridSizeChangedEvent<RowData>): void => {
    const hasShrunk =
      clientHeight < size.current.clientHeight || clientWidth < size.current.clientWidth - SCROLL_BAR_WIDTH;
    if (hasShrunk && grid.state.selection) grid.surface?.reveal(grid.state.selection.corner);
    size.current = { clientWidth, clientHeight };
  };
  const onColumnResized = ({ finished, source, column }: ColumnResizedEvent<RowData>): void => {
    const resized =
      finished && source === 'uiColumnResized' && columns.find((shown) => columnId(shown) === column?.getColId());
    if (resized)
      changeColumns(table, ({ name }) => (name === resized.name ? { width: column?.getActualWidth() } : undefined));
  };
  const onColumnMoved = ({ finished, source, api: own }: ColumnMovedEvent<RowData>): void => {
    if (!finished || source !== 'uiColumnMoved') return;
    const order = own
      .getAllGridColumns()
      .flatMap((column) => columns.find((shown) => columnId(shown) === column.getColId())?.layout ?? []);
    changeTableLayout(table.name, {
      columns: fullLayout(table).map((layout) => (layout.isHidden ? layout : (order.shift() ?? layout))),
    });
  };

  return (
    <div
      ref={area}
      className="data-grid"
      onMouseDown={({ nativeEvent }) => pointer.press(nativeEvent)}
      onClick={({ nativeEvent }) => pointer.click(nativeEvent)}
      onDoubleClick={({ nativeEvent }) => pointer.doubleClick(nativeEvent)}
      onContextMenu={({ nativeEvent }) => pointer.contextMenu(nativeEvent)}
    >
      <AgGridReact<RowData>
        modules={GRID_MODULES}
        theme={GRID_THEME}
        styleNonce={STYLE_NONCE}
        context={grid}
        columnDefs={definitions}
        rowClassRules={ROW_CLASSES}
        rowModelType="infinite"
        cacheBlockSize={blockSize}
        maxBlocksInCache={Math.ceil(CACHED_ROWS / blockSize)}
        rowHeight={ROW_HEIGHT}
        headerHeight={HEADER_HEIGHT}
        animateRows={false}
        tabIndex={-1}
        suppressCellFocus
        suppressHeaderFocus
        suppressDragLeaveHidesColumns
        suppressColumnMoveAnimation
        suppressNoRowsOverlay
        suppressRowHoverHighlight
        onGridReady={(event) => setApi(event.api)}
        onGridSizeChanged={onSizeChanged}
        onColumnResized={onColumnResized}
        onColumnMoved={onColumnMoved}
      />
      <CellField grid={grid} editor={editor} area={area} />
    </div>
  );
}
