import { ACTION_LIST, isTextAction } from '../../shared/protocol/actions';
import type { DocumentEvents, ShellState } from '../../shared/protocol/requests';
import { DESIGN_ACTIONS } from '../actions/design-actions';
import { FILE_ACTIONS } from '../actions/file-actions';
import { GRID_ACTIONS } from '../actions/grid-actions';
import { hasDialog, isEditingText, listenForShortcuts, runFromMenu } from '../actions/keyboard';
import { VIEW_ACTIONS } from '../actions/view-actions';
import { useActiveGrid } from '../grid/grid-model';
import { failureOf, listen, shell, ask } from '../ipc/connection';
import { DATABASE_ACTIONS, saveDocument } from '../actions/database-actions';
import { isEnabled, registerActions, runAction } from '../state/action-registry';
import { useApp, WITHOUT_DOCUMENT } from '../state/app-state';
import { followLayouts, useLayout } from '../state/layout';
import { pageAfter } from '../state/navigation';
import { inBackground, notify, notifyFailure } from '../state/notices';
import { afterTyping, useUnfinished } from '../state/unfinished';
import { TOOL_ACTIONS } from '../actions/tool-actions';
import { userLocale } from '../state/locale';
import { askToConnect } from '../database/ConnectDialog';
import { SUMMARY_ACTIONS } from '../actions/summary-actions';
import { followRenames } from '../state/renames';
import { dropEarlyKeys } from './early-keys';
import { keepFocus } from './keep-focus';
import { cancelJob } from '../ui/Progress';
import { QUERY_ACTIONS } from '../actions/query-actions';
import { NO_QUERY, useQuery } from '../state/queries';

/** Connects the page to the main process and its document, and to the keyboard. */
export async function startUp(): Promise<void> {
  registerActions({
    ...FILE_ACTIONS,
    ...GRID_ACTIONS,
    ...DESIGN_ACTIONS,
    ...TOOL_ACTIONS,
    ...SUMMARY_ACTIONS,
    ...QUERY_ACTIONS,
    ...DATABASE_ACTIONS,
    ...VIEW_ACTIONS,
  });
  listen(
    {
      state: takeShellState,
      action: (id) =>
        id === 'saveAndClose'
          ? afterTyping(async () => (await saveDocument()) && shell('closeWindow', {}))
          : runFromMenu(id),
      connect: (url) => inBackground(askToConnect('open', url)),
      notice: ({ message, isError }) => notify(message, isError),
    },
    {
      state: takeDocumentState,
      progress: (progress) => useApp.setState({ progress }),
      offer: (offer) => useApp.setState({ offer }),
      firstRows: (firstRows) => useApp.setState({ firstRows }),
    },
    forgetDocument,
  );
  dropEarlyKeys();
  listenForShortcuts();
  followLocale();
  followLayouts();
  window.addEventListener('keydown', ({ key }) => key === 'Escape' && !hasDialog() && cancelJob(), { capture: true });
  // The browser also reports trifles this way, such as a resize that took two frames. Those have no error.
  window.addEventListener('error', ({ error }) => error && notifyFailure(failureOf(error)));
  window.addEventListener('unhandledrejection', ({ reason }) => notifyFailure(failureOf(reason)));
  keepFocus();
  reportToMain();
  takeShellState(await shell('ready', {}));
}

function forgetDocument(): void {
  useApp.setState(({ connection }) => ({ ...WITHOUT_DOCUMENT, connection: connection + 1 }));
  useUnfinished.setState({ drafts: new Map() });
  useQuery.setState(NO_QUERY);
}

function takeShellState(state: ShellState): void {
  const { shell: before } = useApp.getState();
  // Main answers every report with its state, and a new one draws the whole page again.
  if (JSON.stringify(state) === JSON.stringify(before)) return;
  useApp.setState({ shell: state });
  if (before?.hasDocument && !state.hasDocument) forgetDocument();
}

function takeDocumentState({ status, schema }: DocumentEvents['state']): void {
  const { schema: before } = useApp.getState();
  if (before && schema) followRenames(before, schema);
  useApp.setState({ status, schema: schema ?? before, ...(before && schema && pageAfter(before, schema)) });
  if (!before && status.database && schema?.tables.length === 0) runAction('fillFromDatabase');
}

/** Main needs to know which menu items apply, and whether closing would lose something typed. */
function reportToMain(): void {
  let last = '';
  let isDue = false;
  const send = (): void => {
    isDue = false;
    const { drafts, typing } = useUnfinished.getState();
    const enabled = ACTION_LIST.map(([id]) => id).filter(
      (id) => (isTextAction(id) && isEditingText()) || id === 'closeWindow' || (!hasDialog() && isEnabled(id)),
    );
    const report = { hasUnfinished: drafts.size + typing.size > 0, isEditingText: isEditingText(), enabled };
    const text = JSON.stringify(report);
    if (text !== last) inBackground(shell('report', report));
    last = text;
  };
  const later = (): void => {
    if (!isDue) queueMicrotask(send);
    isDue = true;
  };
  let unwatchGrid: (() => void) | undefined;
  useActiveGrid.subscribe(({ grid }) => {
    unwatchGrid?.();
    unwatchGrid = grid?.store.subscribe(later);
    later();
  });
  for (const store of [useApp, useUnfinished, useLayout, useQuery]) store.subscribe(later);
  window.addEventListener('focusin', later);
}

/** Has the document read typed text as the page does. */
function followLocale(): void {
  let told = '';
  useApp.subscribe(({ shell, connection }) => {
    const now = shell ? `${userLocale()} ${connection} ${shell.hasDocument}` : '';
    if (now === told) return;
    told = now;
    // While it is still opening, or the page would be drawn once more for the new locale.
    if (shell?.hasDocument) inBackground(ask('useLocale', { locale: userLocale() }));
  });
}
