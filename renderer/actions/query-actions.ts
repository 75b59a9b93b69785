import type { SchemaInfo } from '../../shared/protocol/messages/document-state';
import type { Query } from '../../shared/pages/queries/stored-queries';
import { nameBeside } from '../../shared/values/names';
import { ask } from '../ipc/connection';
import { SQL_PAGE } from '../sql/page-kind';
import type { ActionHandler } from '../state/action-registry';
import { tableNamed, useApp } from '../state/app-state';
import { showTable, showPage } from '../state/navigation';
import { notify } from '../state/notices';
import { storedQuery, queryText, runQuery, saveQuery, useQuery } from '../state/queries';
import { askName } from '../ui/commands';
import { onDocument } from './handler-kinds';
import { addSummaryOf } from './summary-actions';
import { RESULT_TABLE } from '../../shared/protocol/messages/query-result';
import { useActiveGrid } from '../grid/grid-model';

const schema = (): SchemaInfo => useApp.getState().schema as SchemaInfo;
const hasResult = (): boolean => !!useQuery.getState().outcome?.result;
const isKept = (): boolean => !!storedQuery();

function onPage(run: () => unknown, applies: () => boolean = () => true): ActionHandler {
  return onDocument(run, () => useApp.getState().page === SQL_PAGE && applies());
}

function nameQuery(title: string, kept?: Query): Promise<unknown> {
  return askName({
    title,
    initial: kept?.name ?? nameBeside(schema().queries, 'Query'),
    submitLabel: kept ? 'Rename' : 'Keep',
    async apply(typed) {
      const name = typed.trim();
      // No query is named '', so a new one never replaces another.
      await saveQuery(kept?.name ?? '', { name, sql: queryText() });
      return {};
    },
  });
}

/** Returns the new table's name. */
async function keepResult(title: string): Promise<string | undefined> {
  const shown = useActiveGrid.getState().grid?.setup.view;
  const view = shown?.table === RESULT_TABLE ? shown : undefined;
  const kept = await askName({
    title,
    label: 'Name of the table',
    initial: nameBeside(schema().tables, storedQuery()?.name ?? 'Result'),
    submitLabel: 'Keep',
    apply: (name) => ask('keepQueryResult', { name: name.trim(), view }),
  });
  return kept?.table;
}

export const QUERY_ACTIONS = {
  showSql: onDocument(() => showPage(SQL_PAGE)),
  runQuery: onPage(runQuery),
  keepQuery: onPage(
    () => {
      const kept = storedQuery();
      return kept ? saveQuery(kept.name, { ...kept, sql: queryText() }) : nameQuery('Keep the query');
    },
    () => !!queryText().trim(),
  ),
  renameQuery: onPage(() => nameQuery('Rename the query', storedQuery()), isKept),
  deleteQuery: onPage(async () => {
    const { name } = storedQuery() as Query;
    await saveQuery(name, undefined);
    notify(`Deleted ${name}. Undo brings it back.`);
  }, isKept),
  keepResult: onPage(async () => {
    const name = await keepResult('Keep the result as a table');
    if (name) showTable(name);
  }, hasResult),
  summariseResult: onPage(async () => {
    const table = tableNamed((await keepResult('Keep the result as a table, to summarise it')) ?? '');
    if (table) await addSummaryOf(table);
  }, hasResult),
};
