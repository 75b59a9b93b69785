import type { SchemaInfo } from '../../shared/protocol/messages/document-state';
import { type Place, tableNamed, useApp, type AppState } from './app-state';
import type { PageKind } from './page-kind';
import { afterTyping } from './unfinished';

const TRAIL_LENGTH = 50;

/** Without a kind, shows the table that was shown last. */
export function showPage(page: PageKind | null, pageName: string | null = null): void {
  afterTyping(() => {
    page?.onShow?.(pageName);
    useApp.setState({ page, pageName });
  });
}

/** What to show once the schema has changed. A stored page is followed through a rename, and left if it has gone. */
export function pageAfter(before: SchemaInfo, after: SchemaInfo): Pick<AppState, 'page' | 'pageName'> {
  const { page, pageName } = useApp.getState();
  const oldPages = page?.stored?.pagesIn(before) ?? [];
  const newPages = page?.stored?.pagesIn(after) ?? [];
  if (!page || pageName === null || newPages.some(({ name }) => name === pageName)) return { page, pageName };
  const inItsPlace = newPages[oldPages.findIndex(({ name }) => name === pageName)]?.name ?? null;
  if (page.link) return { page, pageName: oldPages.length === newPages.length ? inItsPlace : null };
  return { page: inItsPlace === null ? null : page, pageName: inItsPlace };
}

export function showTable(name: string): void {
  afterTyping(() => useApp.setState({ page: null, tableId: tableNamed(name)?.id ?? null }));
}

/** The keyboard goes to a table as it is shown, unless it is busy with the list of tables. */
export function focusTable(): void {
  const isBusy = document.activeElement?.matches('.nav-tables :focus-visible, dialog *');
  if (!isBusy) document.querySelector<HTMLElement>('[data-pane=master] .cell-field')?.focus({ preventScroll: true });
}

/** @param from Where "Go Back" should lead. */
export function goTo(destination: Place, from?: Place): void {
  const tableId = tableNamed(destination.table)?.id ?? null;
  afterTyping(() =>
    useApp.setState(({ trail }) => ({
      page: null,
      tableId,
      destination: { ...destination },
      trail: from ? [...trail, from].slice(-TRAIL_LENGTH) : trail,
    })),
  );
}

export function goBack(): void {
  const { trail } = useApp.getState();
  useApp.setState({ trail: trail.slice(0, -1) });
  if (trail.length > 0) goTo(trail[trail.length - 1]);
}
