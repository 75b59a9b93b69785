import { showLocaleDialog } from '../layout/LocaleDialog';
import { formatsFor } from '../grid/display-formats';
import { changeColumns, fittedWidth, fullLayout } from '../grid/shown-columns';
import { showAbout, showExpressionHelp, showPalette, showShortcuts } from '../help/help-dialogs';
import { showFormatDialog, showNamedViews } from '../layout/layout-dialogs';
import { shell } from '../ipc/connection';
import type { ActionHandler } from '../state/action-registry';
import { currentTable, useApp } from '../state/app-state';
import { changeTableLayout } from '../state/layout';
import { showPage, showTable } from '../state/navigation';
import { always, onColumn, onDocument, onGrid, onTable } from './handler-kinds';

const WIDTH_STEP = 20;

function stepTable(step: number): ActionHandler {
  return onTable(() => {
    const state = useApp.getState();
    const tables = state.schema?.tables ?? [];
    showTable(
      tables[(tables.findIndex((table) => table === currentTable(state)) + step + tables.length) % tables.length].name,
    );
  });
}

/** Tab stays inside a grid, so this is how the keyboard gets from one part of the window to the next. */
function stepPane(step: number): ActionHandler {
  const entryOf = (pane: Element): HTMLElement | null =>
    pane.querySelector('.cell-field') ??
    pane.querySelector('[aria-current=page]') ??
    pane.querySelector('textarea, button:enabled');
  return onDocument(() => {
    const stops = [...document.querySelectorAll('[data-pane]')].flatMap((pane) =>
      [
        pane.querySelector<HTMLElement>('[role=tablist]:has(:nth-child(2)) > [aria-selected=true]') ?? [],
        entryOf(pane) ?? [],
      ].flat(),
    );
    const active = document.activeElement as HTMLElement;
    const at = stops.includes(active)
      ? stops.indexOf(active)
      : stops.findIndex((stop) => stop.closest('[data-pane]')?.contains(active));
    stops[(at + step + stops.length) % stops.length].focus();
  });
}

function moveColumn(step: number): ActionHandler {
  return onColumn(
    (grid, column) => {
      const { table, columns } = grid.setup;
      const at = columns.indexOf(column);
      const layouts = fullLayout(table);
      const [from, to] = [column, columns[at + step]].map(({ name }) =>
        layouts.findIndex((layout) => layout.name === name),
      );
      changeTableLayout(table.name, { columns: layouts.with(from, layouts[to]).with(to, layouts[from]) });
      grid.select({ row: grid.state.selection?.active.row ?? 0, column: at + step }, undefined, null);
    },
    (column, { setup: { columns } }) => {
      const neighbour = columns[columns.indexOf(column) + step] as typeof column | undefined;
      return neighbour !== undefined && !neighbour.layout.isPinned === !column.layout.isPinned;
    },
  );
}

function resizeColumn(step: number): ActionHandler {
  return onColumn(({ setup, surface }, column) =>
    changeColumns(setup.table, ({ name }) =>
      name === column.name ? { width: Math.max(40, (surface?.widthOf(column) ?? 0) + step) } : undefined,
    ),
  );
}

export const VIEW_ACTIONS = {
  palette: always(showPalette),
  showData: onDocument(() => showPage('data')),
  nextTable: stepTable(1),
  previousTable: stepTable(-1),
  nextPane: stepPane(1),
  previousPane: stepPane(-1),
  toggleDetails: onDocument(() => useApp.setState(({ showsDetails }) => ({ showsDetails: !showsDetails }))),
  toggleInspector: onDocument(() => useApp.setState(({ showsInspector }) => ({ showsInspector: !showsInspector }))),
  fitColumns: onGrid(({ setup: { table, columns }, surface }) => {
    const rows = surface?.loadedRows() ?? [];
    const widths = new Map(columns.map((column) => [column.name, fittedWidth(column, rows)]));
    changeColumns(table, ({ name }) => ({ width: widths.get(name) }));
  }),
  widenColumn: resizeColumn(WIDTH_STEP),
  narrowColumn: resizeColumn(-WIDTH_STEP),
  moveColumnLeft: moveColumn(-1),
  moveColumnRight: moveColumn(1),
  pinColumn: onColumn(({ setup }, column) =>
    changeColumns(setup.table, ({ name, isPinned }) => (name === column.name ? { isPinned: !isPinned } : undefined)),
  ),
  hideColumn: onColumn(
    ({ setup, selectedColumns }) =>
      changeColumns(setup.table, ({ name }) =>
        selectedColumns.some((column) => column.name === name) ? { isHidden: true } : undefined,
      ),
    (_, { setup, selectedColumns }) => selectedColumns.length < setup.columns.length,
  ),
  showColumns: onGrid(
    ({ setup }) => changeColumns(setup.table, () => ({ isHidden: false })),
    ({ setup }) => setup.columns.length < setup.table.columns.length,
  ),
  formatColumn: onColumn(showFormatDialog, (column) => formatsFor(column).length > 1),
  namedViews: onGrid(showNamedViews),
  chooseLocale: always(showLocaleDialog),
  systemTheme: always(() => shell('setTheme', { theme: 'system' })),
  lightTheme: always(() => shell('setTheme', { theme: 'light' })),
  darkTheme: always(() => shell('setTheme', { theme: 'dark' })),
  showShortcuts: always(showShortcuts),
  showExpressionHelp: always(showExpressionHelp),
  showAbout: always(showAbout),
};
