import type { CellClassParams, ColDef } from 'ag-grid-community';
import { isNumber } from '../../shared/protocol/messages/document-state';
import type { RowData } from '../../shared/protocol/messages/view';
import { formatCount } from '../ui/fields';
import { DataCell, RowNumber } from './cells';
import { HeaderSlot } from './Headers';
import type { GridModel } from './grid-model';
import { contains } from './selecting/selection';
import type { ShownColumn } from './shown-columns';

export const NUMBER_COLUMN = 'number';
/** The `+` after the last header. */
export const ADD_COLUMN = 'add';

const LEAST_WIDTH = 40;

type Params = CellClassParams<RowData>;

export function columnId({ id }: ShownColumn): string {
  return `c${id}`;
}

/** Keeps ag-grid from moving its own, invisible, focus on a click. */
const IGNORES_MOUSE = { suppressMouseEventHandling: (): boolean => true };

/** A cell's value is its whole row, so that it is drawn again whenever the row has been loaded again. */
const BASE: ColDef<RowData> = {
  valueGetter: ({ data }) => data,
  cellRendererParams: IGNORES_MOUSE,
  sortable: false,
  cellDataType: false,
};

const ADDER: ColDef<RowData> = {
  colId: ADD_COLUMN,
  headerName: '+',
  width: 34,
  minWidth: 34,
  lockPosition: 'right',
  lockPinned: true,
  resizable: false,
  sortable: false,
  cellDataType: false,
  headerClass: 'add-header',
  cellClass: 'add-cell',
};

/**
 * The width of each column, by column id.
 * @param digits How many digits the last row's number has.
 */
export function columnWidths(
  columns: readonly ShownColumn[],
  fitted: (column: ShownColumn) => number,
  digits: number,
): Map<string, number> {
  return new Map([
    [NUMBER_COLUMN, Math.max(64, 42 + formatCount(10 ** (digits - 1)).length * 7)],
    ...columns.map((shown) => [columnId(shown), Math.max(LEAST_WIDTH, shown.layout.width ?? fitted(shown))] as const),
  ]);
}

export function columnDefinitions(
  grid: GridModel,
  columns: readonly ShownColumn[],
  widths: ReadonlyMap<string, number>,
): ColDef<RowData>[] {
  const numbers: ColDef<RowData> = {
    ...BASE,
    colId: NUMBER_COLUMN,
    headerName: '#',
    width: widths.get(NUMBER_COLUMN),
    pinned: 'left',
    lockPosition: 'left',
    lockPinned: true,
    resizable: false,
    cellRenderer: RowNumber,
    cellClass: 'number-cell',
    headerClass: 'number-header',
    cellClassRules: {
      'in-range': ({ rowIndex, node }: Params) =>
        !node.rowPinned && !!grid.range && contains(grid.range, { row: rowIndex, column: grid.range.left }),
    },
  };
  const definitionOf = (shown: ShownColumn): ColDef<RowData> => {
    const isNumeric = isNumber(shown) && !shown.hasNames;
    // Looked up each time, since a cell that has only moved keeps the rules that it was made with.
    const place = (): number => grid.setup.columns.findIndex(({ id }) => id === shown.id);
    const inRange = (row: number, fillTo: number | null = null): boolean => {
      const { range } = grid;
      if (!range || row < Math.min(range.top, fillTo ?? Infinity) || row > Math.max(range.bottom, fillTo ?? 0))
        return false;
      return contains(range, { row: range.top, column: place() });
    };
    return {
      ...BASE,
      colId: columnId(shown),
      headerName: shown.caption || shown.name,
      width: widths.get(columnId(shown)),
      minWidth: LEAST_WIDTH,
      pinned: shown.layout.isPinned ? 'left' : null,
      lockPinned: true,
      headerComponent: HeaderSlot,
      headerComponentParams: { shown },
      headerClass: isNumeric ? 'numeric' : undefined,
      cellRenderer: DataCell,
      cellRendererParams: { ...IGNORES_MOUSE, shown },
      cellClassRules: {
        numeric: () => isNumeric,
        computed: () => shown.expression !== '' || !!shown.owner,
        changed: ({ data }: Params) => data?.originals?.[shown.ordinal] !== undefined,
        problem: ({ data }: Params) => data?.problems?.[shown.ordinal] !== undefined,
        active: ({ rowIndex, node }: Params) =>
          !node.rowPinned && grid.state.selection?.active.row === rowIndex && grid.activeColumn?.id === shown.id,
        'in-range': ({ rowIndex, node }: Params) => !node.rowPinned && inRange(rowIndex),
        'in-fill': ({ rowIndex, node }: Params) =>
          !node.rowPinned && grid.state.fillTo !== null && inRange(rowIndex, grid.state.fillTo),
      },
    };
  };
  return [numbers, ...columns.map(definitionOf), ...(grid.isResult ? [] : [ADDER])];
}
