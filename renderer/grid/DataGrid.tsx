import {
  type ColumnMovedEvent,
  type ColumnResizedEvent,
  createGrid,
  type GridApi,
  type GridOptions,
  type GridSizeChangedEvent,
  type RowClassRules,
} from 'ag-grid-community';
import { memo, type ReactNode, useEffect, useEffectEvent, useMemo, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { useStore } from 'zustand';
import type { RowData } from '../../shared/protocol/messages/view';
import { useApp } from '../state/app-state';
import { changeTableLayout, tableLayout, useLayout } from '../state/layout';
import { CellEditor } from './editing/cell-editor';
import { BLANK_ROW } from './cells';
import { CellField } from './editing/CellField';
import { columnDefinitions, columnId, columnWidths } from './column-definitions';
import type { GridModel, GridSetup } from './grid-model';
import { evenOutWheel, HEADER_HEIGHT, redrawSelection, rowHeightFor, surfaceOf } from './grid-surface';
import { GRID_MODULES, GRID_THEME } from './grid-theme';
import { STYLE_NONCE } from '../ui/style-nonce';
import { GridPointer } from './selecting/pointer';
import { changeColumns, type Fit, fittedWidth, fullLayout, widened } from './shown-columns';
import { FormulaBox } from './editing/FormulaBox';
import { Headers } from './Headers';
import { useUnfinished } from '../state/unfinished';
import { useTotals } from './use-totals';
import { RowSource } from './row-source';

/** A block holds about this many cells, so that a wide table asks for fewer rows at a time. */
const CELLS_PER_BLOCK = 20_000;
const MOST_BLOCK_ROWS = 60;
const CACHED_ROWS = 240;
const SCROLL_BAR_WIDTH = 20;
/** In a grid less tall than this, the wheel is left to the browser, which scrolls more smoothly when nothing listens. */
const TALL_PIXELS = 8_000_000;

const ROW_CLASSES: RowClassRules<RowData> = {
  added: ({ data }) => data?.state === 'Added',
  modified: ({ data }) => data?.state === 'Modified',
  deleted: ({ data }) => data?.state === 'Deleted',
  unsaved: ({ data }) => !!data?.isUnsaved,
};

const OPTIONS: GridOptions<RowData> = {
  theme: GRID_THEME,
  styleNonce: STYLE_NONCE,
  rowClassRules: ROW_CLASSES,
  rowModelType: 'infinite',
  headerHeight: HEADER_HEIGHT,
  rowBuffer: 3,
  animateRows: false,
  tabIndex: -1,
  suppressCellFocus: true,
  suppressHeaderFocus: true,
  suppressDragLeaveHidesColumns: true,
  suppressColumnMoveAnimation: true,
  suppressNoRowsOverlay: true,
  suppressRowHoverHighlight: true,
};

/** ag-grid draws the rows and headers. Selection and editing are Rowhouse's own, since ranges are not in its free edition. */
export const DataGrid = memo(function DataGrid({ grid, setup }: { grid: GridModel; setup: GridSetup }): ReactNode {
  const lines = useLayout((state) => tableLayout(setup.table, state).lines);
  // A grid that loads its rows in blocks cannot change their height.
  return <SizedGrid key={lines} grid={grid} setup={setup} lines={lines} />;
});

function SizedGrid({ grid, setup, lines }: { grid: GridModel; setup: GridSetup; lines: number }): ReactNode {
  const { table, view, columns } = setup;
  const area = useRef<HTMLDivElement>(null);
  const host = useRef<HTMLDivElement>(null);
  const [api, setApi] = useState<GridApi<RowData>>();
  const [editor] = useState(() => new CellEditor(grid));
  const [pointer] = useState(() => new GridPointer(grid, editor));
  const [blockSize] = useState(
    Math.max(10, Math.min(MOST_BLOCK_ROWS, Math.floor(CELLS_PER_BLOCK / table.columns.length))),
  );
  const [fits, setFits] = useState<ReadonlyMap<number, Fit>>(new Map());
  const digits = useStore(grid.store, ({ total }) => String(total ?? 0).length);
  const widths = useMemo(
    () => columnWidths(columns, (column) => fits.get(column.id)?.width ?? fittedWidth(column, []), digits),
    [columns, fits, digits],
  );

  const totals = useTotals(api, setup);
  const [fittedTotals, setFittedTotals] = useState(totals);
  if (totals && totals !== fittedTotals) {
    setFittedTotals(totals);
    setFits(widened(fits, columns, [{ ...BLANK_ROW, cells: totals }], true, true));
  }
  const isTall = useStore(grid.store, ({ total }) => (total ?? 0) * rowHeightFor(lines) > TALL_PIXELS);
  useEffect(() => (api && isTall ? evenOutWheel(api, area.current as HTMLElement) : undefined), [api, isTall]);
  const define = useEffectEvent(() => api?.setGridOption('columnDefs', columnDefinitions(grid, columns, widths)));
  useEffect(() => define(), [api, grid, columns]);
  // Setting widths is much quicker than defining the columns again.
  useEffect(() => api?.setColumnWidths(Array.from(widths, ([key, newWidth]) => ({ key, newWidth }))), [api, widths]);
  useEffect(
    () => useUnfinished.subscribe((now, before) => now.drafts !== before.drafts && api?.refreshCells({ force: true })),
    [api],
  );
  useEffect(() => {
    if (!api) return undefined;
    grid.attach(surfaceOf(grid, editor, api, area.current as HTMLElement));
    return grid.store.subscribe((now, before) => {
      if (!api.isDestroyed()) redrawSelection(api, now, before);
    });
  }, [api, grid, editor]);

  const [source] = useState(
    () =>
      new RowSource(grid, (rows, total) =>
        setFits((known) => widened(known, grid.setup.columns, rows, total < blockSize)),
      ),
  );
  useEffect(() => {
    if (!api) return undefined;
    api.setGridOption('datasource', source);
    // A subscription, since a React effect would ask for the rows only after it had drawn the rest of the page.
    return useApp.subscribe(
      (now, before) =>
        now.status?.revision !== before.status?.revision && now.schema === before.schema && source.refill(api, true),
    );
  }, [api, source]);
  const shown = useRef({ view, table });
  useEffect(() => {
    const before = shown.current;
    shown.current = { view, table };
    if (!api || (before.view === view && before.table === table)) return;
    // The rows are asked for first, so that the document finds them while the page is laid out for the scroll.
    source.refill(api);
    if (before.view !== view && !grid.state.selection?.active.row && api.getDisplayedRowCount())
      api.ensureIndexVisible(0);
  }, [api, grid, source, view, table]);

  // A pane that opens must not push the selected cell out of view. A scroll bar that appears does not count.
  const size = useRef({ clientWidth: 0, clientHeight: 0 });
  const onGridSizeChanged = useEffectEvent(({ clientWidth, clientHeight }: GridSizeChangedEvent<RowData>): void => {
    const hasShrunk =
      clientHeight < size.current.clientHeight || clientWidth < size.current.clientWidth - SCROLL_BAR_WIDTH;
    if (hasShrunk && grid.state.selection) grid.surface?.reveal(grid.state.selection.corner);
    size.current = { clientWidth, clientHeight };
  });
  const onColumnResized = useEffectEvent(({ finished, source, column }: ColumnResizedEvent<RowData>): void => {
    const resized =
      finished && source === 'uiColumnResized' && columns.find((shown) => columnId(shown) === column?.getColId());
    if (resized)
      changeColumns(table, ({ id }) => (id === resized.id ? { width: column?.getActualWidth() } : undefined));
  });
  const onColumnMoved = useEffectEvent(({ finished, source, api: own }: ColumnMovedEvent<RowData>): void => {
    if (!finished || source !== 'uiColumnMoved') return;
    const order = own
      .getAllGridColumns()
      .flatMap((column) => columns.find((shown) => columnId(shown) === column.getColId())?.layout ?? []);
    changeTableLayout(table, {
      columns: fullLayout(table).map((layout) => (layout.isHidden ? layout : (order.shift() ?? layout))),
    });
  });

  useEffect(() => {
    let made: GridApi<RowData> | undefined;
    source.prefetch(blockSize);
    // The grid is made in a task of its own, so that the page around it is drawn first.
    let timer = setTimeout(() => {
      const options: GridOptions<RowData> = {
        ...OPTIONS,
        context: grid,
        rowHeight: rowHeightFor(lines),
        cacheBlockSize: blockSize,
        maxBlocksInCache: Math.ceil(CACHED_ROWS / blockSize),
        onGridSizeChanged: (event) => onGridSizeChanged(event),
        onColumnResized: (event) => onColumnResized(event),
        onColumnMoved: (event) => onColumnMoved(event),
      };
      made = createGrid(host.current as HTMLElement, options, { modules: GRID_MODULES });
      // By the next task the first rows have mostly come, and the columns get their widths once.
      timer = setTimeout(() => flushSync(() => setApi(made)));
    });
    return () => {
      clearTimeout(timer);
      made?.destroy();
    };
  }, [grid, source, blockSize, lines]);

  const formula = useStore(editor.store, (state) => state.formula);
  return (
    <>
      <div
        ref={area}
        className="data-grid"
        data-wraps={lines > 1 || undefined}
        onMouseDown={({ nativeEvent }) => pointer.press(nativeEvent)}
        onClick={({ nativeEvent }) => pointer.click(nativeEvent)}
        onDoubleClick={({ nativeEvent }) => pointer.doubleClick(nativeEvent)}
        onContextMenu={({ nativeEvent }) => pointer.contextMenu(nativeEvent)}
      >
        <div ref={host} className="grid-host" />
        <Headers grid={grid} />
        <CellField grid={grid} editor={editor} area={area} />
      </div>
      {formula && <FormulaBox grid={grid} editor={editor} edit={formula} />}
    </>
  );
}
