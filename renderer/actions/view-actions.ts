import { showLocaleDialog } from '../layout/LocaleDialog';
import { showColoursDialog } from '../layout/ColoursDialog';
import { chooseTotal, showNamesDialog, showParentColumns } from '../layout/column-dialogs';
import { showFormatDialog } from '../layout/FormatDialog';
import { takesFormat } from '../state/format-choices';
import { changeColumns, fitColumns, fullLayout } from '../grid/shown-columns';
import { showAbout, showPalette, showReference, showShortcuts } from '../help/help-dialogs';
import { showNamedViews } from '../layout/NamedViewsDialog';
import { shell } from '../ipc/connection';
import type { ActionHandler } from '../state/action-registry';
import { currentTable, useApp } from '../state/app-state';
import { changeTableLayout, tableLayout } from '../state/layout';
import { showPage, showTable } from '../state/navigation';
import { changeTotals } from '../state/totals';
import type { TableInfo } from '../../shared/protocol/messages/document-state';
import { always, onColumn, onDocument, onGrid, onShownColumn, onTable } from './handler-kinds';

const WIDTH_STEP = 20;
const ROW_LINES = [1, 2, 3, 5, 8];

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
  return onShownColumn(
    (grid, column) => {
      const { table, columns } = grid.setup;
      const at = columns.indexOf(column);
      const layouts = fullLayout(table);
      const from = layouts.findIndex(({ id }) => id === column.id);
      const to = layouts.findIndex(({ id }) => id === columns[at + step].id);
      changeTableLayout(table, { columns: layouts.with(from, layouts[to]).with(to, layouts[from]) });
    },
    (column, { setup: { columns } }) => {
      const neighbour = columns[columns.indexOf(column) + step] as typeof column | undefined;
      return neighbour !== undefined && !neighbour.layout.isPinned === !column.layout.isPinned;
    },
  );
}

function resizeColumn(step: number): ActionHandler {
  return onShownColumn(({ setup, surface }, column) =>
    changeColumns(setup.table, ({ id }) =>
      id === column.id ? { width: Math.max(40, (surface?.widthOf(column) ?? 0) + step) } : undefined,
    ),
  );
}

function resizeRows(step: number): ActionHandler {
  const next = (table: TableInfo): number | undefined => ROW_LINES[ROW_LINES.indexOf(tableLayout(table).lines) + step];
  return onGrid(
    ({ setup: { table } }) => changeTableLayout(table, { lines: next(table) }),
    ({ setup: { table } }) => next(table) !== undefined,
  );
}

export const VIEW_ACTIONS = {
  palette: always(showPalette),
  showData: onDocument(() => showPage(null)),
  nextTable: stepTable(1),
  previousTable: stepTable(-1),
  nextPane: stepPane(1),
  previousPane: stepPane(-1),
  toggleDetails: onDocument(() => useApp.setState(({ showsDetails }) => ({ showsDetails: !showsDetails }))),
  toggleInspector: onDocument(() => useApp.setState(({ showsInspector }) => ({ showsInspector: !showsInspector }))),
  fitColumns: onGrid(({ setup: { table, columns }, surface }) =>
    fitColumns(table, columns, surface?.loadedRows() ?? []),
  ),
  widenColumn: resizeColumn(WIDTH_STEP),
  narrowColumn: resizeColumn(-WIDTH_STEP),
  moveColumnLeft: moveColumn(-1),
  moveColumnRight: moveColumn(1),
  pinColumn: onShownColumn(({ setup }, column) =>
    changeColumns(setup.table, ({ id, isPinned }) => (id === column.id ? { isPinned: !isPinned } : undefined)),
  ),
  hideColumn: onShownColumn(
    ({ setup, selectedColumns }) =>
      changeColumns(setup.table, ({ id }) =>
        selectedColumns.some((column) => column.id === id) ? { isHidden: true } : undefined,
      ),
    (_, { setup, selectedColumns }) => selectedColumns.length < setup.columns.length,
  ),
  showColumns: onGrid(
    ({ setup }) => changeColumns(setup.table, () => ({ isHidden: false })),
    ({ setup }) => fullLayout(setup.table).some(({ isHidden }) => isHidden),
  ),
  formatColumn: onShownColumn(showFormatDialog, (column, grid) => takesFormat(column) && !grid.isResult),
  colourColumn: onColumn(showColoursDialog),
  chooseNames: onColumn(
    (_grid, column) => showNamesDialog(column),
    ({ reference }) => !!reference,
  ),
  showParentColumns: onGrid(
    showParentColumns,
    ({ setup }) => !!useApp.getState().schema?.relations.some(({ childTable }) => childTable === setup.table.name),
  ),
  toggleTotals: onGrid(({ setup: { table } }) =>
    changeTotals(table, { ...table.totals, isShown: !table.totals.isShown }),
  ),
  chooseTotal: onShownColumn(chooseTotal),
  tallerRows: resizeRows(1),
  shorterRows: resizeRows(-1),
  zoomIn: always(() => shell('zoom', { step: 1 })),
  zoomOut: always(() => shell('zoom', { step: -1 })),
  zoomReset: always(() => shell('zoom', { step: 0 })),
  namedViews: onGrid(showNamedViews, (grid) => !grid.isResult),
  chooseLocale: always(showLocaleDialog),
  systemTheme: always(() => shell('setTheme', { theme: 'system' })),
  lightTheme: always(() => shell('setTheme', { theme: 'light' })),
  darkTheme: always(() => shell('setTheme', { theme: 'dark' })),
  showShortcuts: always(showShortcuts),
  showExpressionHelp: always(() => showReference('Expressions', 'expressions')),
  showCommandHelp: always(() => showReference('Commands and flags', 'commands')),
  showLibraryHelp: always(() => showReference('Library reference', 'library')),
  showAbout: always(showAbout),
};
