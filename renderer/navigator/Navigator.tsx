import { Plus, Table2 } from 'lucide-react';
import { type KeyboardEvent, type MouseEvent, type ReactNode, useState } from 'react';
import type { ActionId } from '../../shared/protocol/actions';
import type { SchemaInfo } from '../../shared/protocol/messages/document-state';
import { currentTable, useApp, isTableShown } from '../state/app-state';
import { focusTable, showPage, showTable } from '../state/navigation';
import type { PageProps, PageKind, StoredPageList, Badge } from '../state/page-kind';
import { afterTyping } from '../state/unfinished';
import { showContextMenu } from '../ui/context-menu';
import { ActionButton, formatCount } from '../ui/fields';

const TABLE_MENU: ActionId[][] = [
  ['renameTable', 'duplicateTable', 'deleteTable'],
  ['addColumn', 'addComputedColumn', 'editKeys'],
  ['addSummary', 'exportTable', 'print'],
];
/** With more tables than this, the list gets a search field. */
const LONG_LIST = 20;

export function Navigator({ kinds, ...props }: PageProps & { kinds: readonly PageKind[] }): ReactNode {
  const { schema, status } = props;
  const showsTable = useApp(isTableShown);
  const current = useApp(currentTable);
  const [search, setSearch] = useState('');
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
          const isShown = showsTable && table === current;
          return (
            <button
              key={table.id}
              type="button"
              className="nav-item"
              hidden={!table.name.toLowerCase().includes(search.toLowerCase())}
              aria-current={isShown ? 'page' : undefined}
              title={table.name}
              onClick={() => (isShown ? afterTyping(focusTable) : showTable(table.name))}
              onContextMenu={(event) => showItemMenu(event, TABLE_MENU)}
            >
              <Table2 /> <span className="nav-name">{table.name}</span>
              {isUnsaved && <span className="dot" title="Has changes that are not saved" />}{' '}
              <span className="count">{formatCount(rows)}</span>
            </button>
          );
        })}
        {kinds.map(
          (kind, at) => kind.stored && <StoredPages key={at} kind={kind} list={kind.stored} schema={schema} />,
        )}
      </div>
      <div className="nav-pages">
        {kinds.map(
          (kind, at) =>
            kind.link && <Link key={at} kind={kind} label={kind.link.label} badge={kind.link.badge?.(props)} />,
        )}
      </div>
    </nav>
  );
}

function StoredPages({ kind, list, schema }: { kind: PageKind; list: StoredPageList; schema: SchemaInfo }): ReactNode {
  const shownName = useApp(({ page, pageName }) => (page === kind ? pageName : null));
  const pages = list.pagesIn(schema);
  if (pages.length === 0 && !(list.isAlwaysOffered && schema.tables.length > 0)) return null;
  return (
    <>
      <div className="nav-head">
        <h2>{list.heading}</h2>
        <ActionButton action={list.addAction} icon={Plus} />
      </div>
      {pages.map(({ name }, at) => (
        <button
          key={at}
          type="button"
          className="nav-item"
          aria-current={name === shownName ? 'page' : undefined}
          title={name}
          onClick={() => showPage(kind, name)}
          onContextMenu={(event) => showItemMenu(event, list.menu)}
        >
          <kind.icon /> <span className="nav-name">{name}</span>
        </button>
      ))}
    </>
  );
}

function Link({ kind, label, badge }: { kind: PageKind; label: string; badge: Badge | undefined }): ReactNode {
  const isShown = useApp(({ page, pageName }) => page === kind && pageName === null);
  return (
    <button
      type="button"
      className="nav-item"
      aria-current={isShown ? 'page' : undefined}
      onClick={() => showPage(kind)}
    >
      <kind.icon /> <span className="nav-name">{label}</span>{' '}
      <span className={badge?.count ? `count badge-${badge.tone}` : 'count'}>
        {badge && formatCount(badge.count) + (badge.isAtLeast ? '+' : '')}
      </span>
    </button>
  );
}

/** The item is shown first, since the menu's actions work on what is shown. */
function showItemMenu(event: MouseEvent, menu: ActionId[][]): void {
  event.preventDefault();
  (event.currentTarget as HTMLElement).click();
  afterTyping(() => showContextMenu(event.clientX, event.clientY, menu));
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
