import type { TableInfo } from '../../shared/protocol/messages/document-state';
import { type GridModel, useActiveGrid } from '../grid/grid-model';
import type { ShownColumn } from '../grid/shown-columns';
import type { ActionHandler } from '../state/action-registry';
import { currentTable, useApp } from '../state/app-state';

// Each of these makes a handler that is enabled only while the thing that it acts on is there.

export function always(run: () => unknown): ActionHandler {
  return { run };
}

export function onDocument(run: () => unknown, applies: () => boolean = () => true): ActionHandler {
  return { run, isEnabled: () => useApp.getState().status !== null && applies() };
}

/** The table of the active grid, or on another page the one that was shown last. Beside a query that would mislead. */
export function onTable(run: (table: TableInfo) => unknown): ActionHandler {
  const table = (): TableInfo | undefined =>
    useApp.getState().page?.hidesTable
      ? undefined
      : (useActiveGrid.getState().grid?.setup.table ?? currentTable(useApp.getState()));
  return { run: () => run(table() as TableInfo), isEnabled: () => table() !== undefined };
}

export function onGrid(
  run: (grid: GridModel) => unknown,
  applies: (grid: GridModel) => boolean = () => true,
): ActionHandler {
  return {
    run: () => run(useActiveGrid.getState().grid as GridModel),
    isEnabled() {
      const { grid } = useActiveGrid.getState();
      // A grid outlives its document by a moment.
      return grid !== null && useApp.getState().schema !== null && applies(grid);
    },
    ready: () => useActiveGrid.getState().grid?.settled(),
  };
}

export function onRows(
  run: (grid: GridModel) => unknown,
  applies: (grid: GridModel) => boolean = () => true,
): ActionHandler {
  return onGrid(run, (grid) => grid.hasSelectedRows && applies(grid));
}

/** For a column of the table itself, and not of a parent. */
export function onColumn(...[run, applies = (): boolean => true]: Parameters<typeof onShownColumn>): ActionHandler {
  return onShownColumn(run, (column, grid) => !column.owner && !grid.isResult && applies(column, grid));
}

export function onShownColumn(
  run: (grid: GridModel, column: ShownColumn) => unknown,
  applies: (column: ShownColumn, grid: GridModel) => boolean = () => true,
): ActionHandler {
  return onGrid(
    (grid) => run(grid, grid.activeColumn as ShownColumn),
    (grid) => grid.activeColumn !== undefined && applies(grid.activeColumn, grid),
  );
}
