import { Menu, type MenuItemConstructorOptions, shell } from 'electron';
import { ACTION_LIST, type ActionId } from '../../../shared/protocol/actions';
import { fileDialogs } from '../dialogs';
import { errorLogPath, logError } from '../profile/error-log';
import { menuTemplate } from './menu-template';
import { recentEntries, settings } from '../profile/settings';
import type { Windows } from '../windows';

const IS_MAC = process.platform === 'darwin';

/** On macOS the app lives on without a window, and these actions must still work then. */
const WITHOUT_WINDOW: Partial<Record<ActionId, (windows: Windows) => Promise<void>>> = {
  newDocument: (windows) => windows.open({ kind: 'new' }),
  open: (windows) => windows.choose('files'),
  openFolder: (windows) => windows.choose('folder'),
  openSample: (windows) => windows.choose('sample'),
};

/** Long enough for the page to draw a change before the menus follow it. */
const UPDATE_DELAY_MS = 80;

/** What the present menus were built from, as JSON. */
let builtFor = '';
let updateTimer: NodeJS.Timeout | undefined;

/** Building menus at once would slow the page's drawing. On macOS they carry the keys for editing text, and cannot wait. */
export function updateMenuSoon(windows: Windows): void {
  if (IS_MAC) return updateMenu(windows);
  updateTimer ??= setTimeout(() => {
    updateTimer = undefined;
    updateMenu(windows);
  }, UPDATE_DELAY_MS);
}

/** Brings the native menus into line with the focused window. They are rebuilt only when a label or a role changes. */
export function updateMenu(windows: Windows): void {
  const { status, page } = windows.focused ?? {};
  const labels = { undo: `Undo ${status?.undoLabel ?? ''}`.trim(), redo: `Redo ${status?.redoLabel ?? ''}`.trim() };
  const isInText = IS_MAC && (fileDialogs.open > 0 || !!page?.isEditingText);
  const key = JSON.stringify([labels, settings().recent, isInText]);
  if (key !== builtFor) Menu.setApplicationMenu(buildMenu(windows, labels, isInText));
  builtFor = key;
  const menu = Menu.getApplicationMenu();
  for (const [id] of ACTION_LIST) {
    const item = menu?.getMenuItemById(id);
    const enabled = page ? page.enabled.includes(id) : id in WITHOUT_WINDOW;
    if (item && item.enabled !== enabled) item.enabled = enabled;
  }
}

function buildMenu(windows: Windows, labels: Partial<Record<ActionId, string>>, isInText: boolean): Menu {
  const recent: MenuItemConstructorOptions = {
    label: 'Open Recent',
    enabled: settings().recent.length > 0,
    submenu: recentEntries().map(({ name, folder }, at) => ({
      label: `${name} — ${folder}`.replaceAll('&', '&&'),
      click: () => {
        windows.openPaths([settings().recent[at]], windows.focused).catch(logError);
      },
    })),
  };
  const run = (id: ActionId): void => {
    if (windows.focused) windows.focused.send('action', id);
    else WITHOUT_WINDOW[id]?.(windows).catch(logError);
  };
  const showErrorLog = (): void => shell.showItemInFolder(errorLogPath());
  return Menu.buildFromTemplate(menuTemplate({ isMac: IS_MAC, isInText, labels, recent, run, showErrorLog }));
}
