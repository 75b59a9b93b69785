import { type Page, type Place, tableNamed, useApp } from './app-state';
import { afterTyping } from './unfinished';

const TRAIL_LENGTH = 50;

export function showPage(page: Page): void {
  afterTyping(() => useApp.setState({ page }));
}

export function showTable(name: string): void {
  afterTyping(() => useApp.setState({ page: 'data', tableId: tableNamed(name)?.id ?? null }));
}

/** The keyboard goes to a table as it is shown, unless it is busy with the list of tables. */
export function focusTable(): void {
  const isBusy = document.activeElement?.matches('.nav-tables :focus-visible, dialog *');
  if (!isBusy) document.querySelector<HTMLElement>('[data-pane=master] .cell-field')?.focus({ preventScroll: true });
}

export function showSummary(summaryAt: number): void {
  afterTyping(() => useApp.setState({ page: 'summary', summaryAt }));
}

/** @param from Where "Go Back" should lead. */
export function goTo(destination: Place, from?: Place): void {
  const tableId = tableNamed(destination.table)?.id ?? null;
  afterTyping(() =>
    useApp.setState(({ trail }) => ({
      page: 'data',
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
