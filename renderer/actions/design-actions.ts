import type { SchemaInfo } from '../../shared/protocol/messages/document-state';
import type { RowData } from '../../shared/protocol/messages/view';
import { counted } from '../../shared/values/wording';
import { DIAGRAM_PAGE } from '../diagram/page-kind';
import { type GridModel, useActiveGrid } from '../grid/grid-model';
import { suggestKeys } from '../import/SuggestionsDialog';
import { ask } from '../ipc/connection';
import { CHANGES_PAGE, PROBLEMS_PAGE } from '../review/page-kinds';
import { save } from '../saving/save';
import { showColumnDialog } from '../schema/ColumnDialog';
import { confirmRejection } from '../review/confirm-rejection';
import { addRelationTo, showKeysDialog } from '../schema/KeysDialog';
import { type ActionHandler, shortcutOf } from '../state/action-registry';
import { pendingCount, useApp } from '../state/app-state';
import { showPage, showTable } from '../state/navigation';
import { notify } from '../state/notices';
import { askName, rejectChanges, runCommand } from '../ui/commands';
import { onColumn, onDocument, onGrid, onRows, onTable } from './handler-kinds';

const hasPending = (): boolean => pendingCount(useApp.getState().status) > 0;

function showMade(result: { table?: string } | undefined): void {
  if (result?.table) showTable(result.table);
}

function sayUndoable(what: string): (isDone: unknown) => void {
  return (isDone) => void (isDone && notify(`${what} ${shortcutOf('undo')} takes that back.`));
}

function addColumn(kind: 'stored' | 'computed'): ActionHandler {
  return onTable(async (table) => {
    const name = await showColumnDialog(table, kind);
    const { grid } = useActiveGrid.getState();
    const column = grid?.setup.columns.findIndex((shown) => shown.name === name) ?? -1;
    if (column >= 0) grid?.select({ row: grid.state.selection?.active.row ?? 0, column });
  });
}

function forRows(name: 'acceptChanges' | 'rejectChanges' | 'clearErrors'): (grid: GridModel) => Promise<unknown> {
  return async ({ span, setup }) => {
    const input = { table: setup.view.table, rows: await ask('rowIds', span) };
    return name === 'rejectChanges' ? rejectChanges(input) : runCommand({ name, input });
  };
}

/** For one row it is known whether the action applies; for several it is simply offered. */
function mayHave(test: (row: RowData) => boolean): (grid: GridModel) => boolean {
  return ({ span, state: { activeRow } }) => span.end - span.start > 1 || (!!activeRow && test(activeRow));
}

function freeTableName(): string {
  const names = useApp.getState().schema?.tables.map(({ name }) => name) ?? [];
  let number = names.length + 1;
  while (names.includes(`Table${number}`)) number++;
  return `Table${number}`;
}

const isChanged = mayHave(({ state }) => state !== 'Unchanged');

export const DESIGN_ACTIONS = {
  addTable: onDocument(() =>
    askName({
      title: 'Add a table',
      initial: freeTableName(),
      submitLabel: 'Add table',
      apply: (name) => ask('run', { name: 'addTable', input: { name } }),
    }).then(showMade),
  ),
  renameTable: onTable(({ name: table }) =>
    askName({
      title: `Rename ${table}`,
      initial: table,
      submitLabel: 'Rename',
      apply: (name) => ask('run', { name: 'renameTable', input: { table, name } }),
    }),
  ),
  duplicateTable: onTable(({ name: table }) => runCommand({ name: 'duplicateTable', input: { table } }).then(showMade)),
  deleteTable: onTable(({ name: table }) =>
    runCommand({ name: 'deleteTable', input: { table } }).then(sayUndoable(`Deleted the table ${table}.`)),
  ),
  addColumn: addColumn('stored'),
  addComputedColumn: addColumn('computed'),
  editColumn: onColumn(({ setup: { table } }, { ordinal }) => showColumnDialog(table, table.columns[ordinal])),
  convertToValues: onColumn(
    ({ setup }, { name }) =>
      runCommand({ name: 'convertToValues', input: { table: setup.table.name, column: name } }).then(
        sayUndoable(`${name} now has plain values.`),
      ),
    ({ expression }) => expression !== '',
  ),
  duplicateColumn: onColumn(({ setup }, { name }) =>
    runCommand({ name: 'duplicateColumn', input: { table: setup.table.name, column: name } }),
  ),
  deleteColumn: onColumn(({ setup }, { name }) =>
    runCommand({ name: 'deleteColumn', input: { table: setup.table.name, column: name } }).then(
      sayUndoable(`Deleted the column ${name}.`),
    ),
  ),
  editKeys: onTable(showKeysDialog),
  addRelation: onTable((table) => addRelationTo(table, useApp.getState().schema as SchemaInfo)),
  suggestKeys: onTable(suggestKeys),
  detectTypes: onTable(() => runCommand({ name: 'detectTypes', input: {} })),
  showDiagram: onDocument(() => showPage(DIAGRAM_PAGE)),

  showChanges: onDocument(() => showPage(CHANGES_PAGE)),
  acceptRows: onRows(forRows('acceptChanges'), isChanged),
  rejectRows: onRows(forRows('rejectChanges'), isChanged),
  acceptAll: onDocument(() => settleAll('acceptChanges', 'Accepted'), hasPending),
  rejectAll: onDocument(rejectAll, hasPending),
  exportChanges: onDocument(() => save('changes'), hasPending),
  showProblems: onDocument(() => showPage(PROBLEMS_PAGE)),
  clearErrors: onGrid(
    forRows('clearErrors'),
    mayHave(({ problems }) => problems !== undefined),
  ),
  toggleConstraints: onDocument(() =>
    runCommand({ name: 'enforceConstraints', input: { on: !useApp.getState().status?.enforcesConstraints } }),
  ),
};

async function rejectAll(): Promise<void> {
  if (await confirmRejection()) await settleAll('rejectChanges', 'Rejected');
}

function settleAll(name: 'acceptChanges' | 'rejectChanges', verb: string): Promise<void> {
  const count = pendingCount(useApp.getState().status);
  return runCommand({ name, input: {} }).then(sayUndoable(`${verb} ${counted(count, 'change')}.`));
}
