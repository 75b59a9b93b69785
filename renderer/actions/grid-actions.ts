import { Refusal } from '../../shared/protocol/messages/rpc';
import { takesFormat } from '../state/format-choices';
import { askName } from '../ui/commands';
import { formatCount } from '../ui/fields';
import { openEditor } from '../editors/open-editor';
import { setColumnFilter } from '../filters/column-filters';
import { showColumnFilter } from '../filters/ColumnFilterPopup';
import { FILTER_FIELD, SEARCH_FIELD } from '../filters/FilterBar';
import { FIND_FIELD } from '../filters/ReplaceBar';
import { fullText } from '../grid/editing/cell-writing';
import { type GridModel, useActiveGrid } from '../grid/grid-model';
import {
  copy,
  deleteRows,
  duplicateRows,
  enterToday,
  fillDown,
  goToBlankRow,
  insertRow,
  paste,
  setAll,
} from '../grid/selecting/range-actions';
import type { ShownColumn } from '../grid/shown-columns';
import { ask } from '../ipc/connection';
import { type ActionHandler, runAction } from '../state/action-registry';
import { currentTable, useApp, isTableShown } from '../state/app-state';
import { changeViewSettings, DEFAULT_VIEW } from '../state/layout';
import { goBack, goTo } from '../state/navigation';
import { notify } from '../state/notices';
import { onColumn, onDocument, onGrid, onRows, onShownColumn } from './handler-kinds';

function travel(direction: 'undo' | 'redo'): ActionHandler {
  const label = (): string | null | undefined => useApp.getState().status?.[`${direction}Label`];
  const run = async (): Promise<void> => {
    const step = label();
    await ask(direction, {});
    notify(`${direction === 'undo' ? 'Undid' : 'Redid'}: ${step}`);
  };
  return { ...onDocument(run, () => !!label()), ready: () => useActiveGrid.getState().grid?.settled() };
}

function sortBy(descending: boolean, isFurther: boolean): ActionHandler {
  return onShownColumn(
    ({ setup: { view, settingsKey } }, { name }) => {
      const earlier = isFurther ? view.sort.filter(({ column }) => column !== name) : [];
      changeViewSettings(settingsKey, { sort: [...earlier, { column: name, descending }] });
    },
    ({ name }, { setup: { view } }) => !isFurther || view.sort.some(({ column }) => column !== name),
  );
}

function focusField(id: string): void {
  const field = document.getElementById(id);
  field?.focus();
  if (field instanceof HTMLInputElement) field.select();
  else if (field?.textContent && !field.querySelector('.cm-placeholder')) getSelection()?.selectAllChildren(field);
}

async function goToParent(
  { setup: { view }, state: { activeRow } }: GridModel,
  { name, reference }: ShownColumn,
): Promise<void> {
  if (!activeRow || !reference) return;
  const row = await ask('parentOf', { relation: reference.name, row: activeRow.id });
  if (row === null) return notify(`No row of ${reference.parentTable} has that key.`);
  goTo(
    { table: reference.parentTable, row, column: reference.parentColumns[0] },
    { table: view.table, row: activeRow.id, column: name },
  );
}

async function goToRow(grid: GridModel): Promise<void> {
  const { row: now = 0, column = 0 } = grid.state.selection?.active ?? {};
  const apply = async (text: string): Promise<object> => {
    const number = Number(text.replace(/[\s,.']/g, ''));
    if (!Number.isInteger(number) || number < 1 || number > grid.total)
      throw new Refusal({ kind: 'ArgumentError', message: `Give a number from 1 to ${formatCount(grid.total)}.` });
    grid.select({ row: number - 1, column });
    return {};
  };
  await askName({ title: 'Go to row', label: 'Row number', initial: String(now + 1), submitLabel: 'Go', apply });
}

export const GRID_ACTIONS = {
  undo: travel('undo'),
  redo: travel('redo'),
  cut: onRows((grid) => copy(grid, false).then(() => setAll(grid, null))),
  copy: onRows((grid) => copy(grid, false)),
  copyWithHeaders: onRows((grid) => copy(grid, true)),
  paste: onDocument(
    () => {
      const { grid } = useActiveGrid.getState();
      return grid?.range ? paste(grid) : runAction('pasteAsTable');
    },
    () => isTableShown(useApp.getState()),
  ),
  selectAll: onGrid((grid) => grid.select({ row: 0, column: 0 }, { row: grid.total - 1, column: Infinity }, null)),
  setNull: onColumn((grid) => setAll(grid, null)),
  setEmptyText: onColumn(
    (grid) => setAll(grid, ''),
    ({ type }) => type === 'String',
  ),
  fillDown: onRows(fillDown, ({ range }) => !!range && range.bottom > 0),
  enterToday: onColumn(enterToday),
  openEditor: onShownColumn(openEditor),
  search: onGrid(() => focusField(SEARCH_FIELD)),
  replace: onGrid(() => {
    useApp.setState({ showsReplace: true });
    focusField(FIND_FIELD);
  }),

  addRow: onGrid(goToBlankRow, (grid) => grid.takesNewRows),
  insertRow: onRows(insertRow, (grid) => grid.takesNewRows),
  duplicateRows: onRows(duplicateRows, (grid) => grid.takesNewRows),
  deleteRows: onGrid(deleteRows, (grid) => grid.hasSelectedRows || grid.draft !== undefined),
  goToParent: onColumn(goToParent, ({ reference }, { state }) => !!reference && !!state.activeRow),
  goToRow: onGrid(goToRow, (grid) => grid.total > 0),
  goBack: onDocument(goBack, () => useApp.getState().trail.length > 0),
  sortAscending: sortBy(false, false),
  sortDescending: sortBy(true, false),
  sortByName: onColumn(
    ({ setup: { view, settingsKey } }, { name }) => {
      const descending = view.sort.some((term) => term.column === name && term.isByName && !term.descending);
      changeViewSettings(settingsKey, { sort: [{ column: name, descending, isByName: true }] });
    },
    ({ hasNames }) => hasNames,
  ),
  filterTop: onShownColumn((grid, column) => showColumnFilter(grid, column, 'top'), takesFormat),
  thenAscending: sortBy(false, true),
  thenDescending: sortBy(true, true),
  filterColumn: onShownColumn(showColumnFilter, ({ type }) => type !== 'Byte[]'),
  filterByValue: onShownColumn(
    async (grid, column) => {
      const text = await fullText(grid, grid.state.selection?.active.row ?? 0, column);
      setColumnFilter(grid, column.name, { kind: 'values', column: column.name, values: [text], excludes: false });
    },
    ({ type }, { state }) => type !== 'Byte[]' && !!state.activeRow,
  ),
  filterExpression: onDocument(
    () => focusField(FILTER_FIELD),
    () => isTableShown(useApp.getState()) && !!currentTable(useApp.getState()),
  ),
  reapply: onGrid((grid) => grid.reapply()),
  clearFilters: onGrid(({ setup }) => changeViewSettings(setup.settingsKey, DEFAULT_VIEW)),
};
