import {
  ChartColumn,
  GitCompareArrows,
  type LucideIcon,
  Network,
  Plus,
  SquareTerminal,
  Table2,
  TriangleAlert,
} from 'lucide-react';
import { type KeyboardEvent, type MouseEvent, type ReactNode, useState } from 'react';
import type { ActionId } from '../../shared/protocol/actions';
import type { DocumentStatus, SchemaInfo } from '../../shared/protocol/messages/document-state';
import { currentSummary, currentTable, type Page, pendingCount, useApp } from '../state/app-state';
import { focusTable, showPage, showSummary, showTable } from '../state/navigation';
import { afterTyping } from '../state/unfinished';
import { showContextMenu } from '../ui/context-menu';
import { ActionButton, formatCount } from '../ui/fields';
import { showQuery, useQuery } from '../state/queries';

const TABLE_MENU: ActionId[][] = [
  ['renameTable', 'duplicateTable', 'deleteTable'],
  ['addColumn', 'addComputedColumn', 'editKeys'],
  ['addSummary', 'exportTable', 'print'],
];
const SUMMARY_MENU: ActionId[][] = [['renameSummary', 'duplicateSummary', 'deleteSummary'], ['print']];
const QUERY_MENU: ActionId[][] = [['runQuery', 'renameQuery', 'deleteQuery']];
/** With more tables than this, the list gets a search field. */
const LONG_LIST = 20;

interface NavigatorProps {
  schema: SchemaInfo;
  status: DocumentStatus;
  problemCount: string;
}

export function Navigator({ schema, status, problemCount }: NavigatorProps): ReactNode {
  const page = useApp((state) => state.page);
  const current = useApp(currentTable);
  const shownSummary = useApp(currentSummary);
  const shownQuery = useQuery(({ name }) => schema.queries.find((query) => query.name === name)?.name);
  const [search, setSearch] = useState('');
  const pending = pendingCount(status);
  const onContextMenu = (event: MouseEvent, menu: ActionId[][]): void => {
    event.preventDefault();
    (event.currentTarget as HTMLElement).click();
    afterTyping(() => showContextMenu(event.clientX, event.clientY, menu));
  };
  const pageItem = (target: Page, Icon: LucideIcon, label: string, count?: string): ReactNode => (
    <button
      type="button"
      className="nav-item"
      aria-current={page === target && (page !== 'sql' || shownQuery === undefined) ? 'page' : undefined}
      onClick={() => (target === 'sql' ? showQuery(null) : showPage(target))}
    >
      <Icon /> <span className="nav-name">{label}</span>{' '}
      <span className={count && count !== '0' ? `count badge-${target}` : 'count'}>{count}</span>
    </button>
  );
  return (
    <nav className="navigator" aria-label="Tables and views" data-pane="navigator" onKeyDown={moveAmongItems}>
      <div className="nav-head">
        <h2>Tables</h2>
        <ActionButton action="addTable" icon={Plus} />
      </div>
      {schema.tables.length > LONG_LIST && (
        <input
          type="text"
          aria-label="Find a table"
          placeholder="Find a table"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
      )}
      <div className="nav-tables">
        {schema.tables.map((table, at) => {
          const { rows, isUnsaved } = status.counts[at];
          const isShown = page === 'data' && table === current;
          return (
            <button
              key={table.id}
              type="button"
              className="nav-item"
              hidden={!table.name.toLowerCase().includes(search.toLowerCase())}
              aria-current={isShown ? 'page' : undefined}
              title={table.name}
              onClick={() => (isShown ? afterTyping(focusTable) : showTable(table.name))}
              onContextMenu={(event) => onContextMenu(event, TABLE_MENU)}
            >
              <Table2 /> <span className="nav-name">{table.name}</span>
              {isUnsaved && <span className="dot" title="Has changes that are not saved" />}{' '}
              <span className="count">{formatCount(rows)}</span>
            </button>
          );
        })}
        {schema.tables.length + schema.summaries.length > 0 && (
          <div className="nav-head">
            <h2>Summaries</h2>
            <ActionButton action="addSummary" icon={Plus} />
          </div>
        )}
        {schema.summaries.map((summary, at) => (
          <button
            key={at}
            type="button"
            className="nav-item"
            aria-current={summary === shownSummary ? 'page' : undefined}
            title={summary.name}
            onClick={() => showSummary(at)}
            onContextMenu={(event) => onContextMenu(event, SUMMARY_MENU)}
          >
            <ChartColumn /> <span className="nav-name">{summary.name}</span>
          </button>
        ))}
        {schema.queries.length > 0 && (
          <div className="nav-head">
            <h2>Queries</h2>
            <ActionButton action="showSql" icon={Plus} />
          </div>
        )}
        {schema.queries.map(({ name }) => (
          <button
            key={name}
            type="button"
            className="nav-item"
            aria-current={page === 'sql' && name === shownQuery ? 'page' : undefined}
            title={name}
            onClick={() => showQuery(name)}
            onContextMenu={(event) => onContextMenu(event, QUERY_MENU)}
          >
            <SquareTerminal /> <span className="nav-name">{name}</span>
          </button>
        ))}
      </div>
      <div className="nav-pages">
        {pageItem('sql', SquareTerminal, 'SQL')}
        {pageItem('diagram', Network, 'Diagram')}
        {pageItem('changes', GitCompareArrows, 'Changes', formatCount(pending))}
        {pageItem('problems', TriangleAlert, 'Problems', problemCount)}
      </div>
    </nav>
  );
}

function moveAmongItems(event: KeyboardEvent): void {
  if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
  event.preventDefault();
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>('.nav-item:not([hidden])')];
  const next = items[items.indexOf(event.target as HTMLElement) + (event.key === 'ArrowDown' ? 1 : -1)] as
    HTMLElement | undefined;
  next?.focus();
  next?.click();
}
