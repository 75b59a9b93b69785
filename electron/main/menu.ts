import path from 'node:path';
import { Menu, type MenuItemConstructorOptions, shell } from 'electron';
import { ACTION_LIST, type ActionId, type MenuName } from '../../shared/messages/actions';
import { errorLogPath, logError } from './error-log';
import { settings } from './settings';
import type { Windows } from './windows';

const MENUS: readonly MenuName[] = ['File', 'Edit', 'Rows', 'Design', 'Tools', 'Review', 'View', 'Help'];
const IS_MAC = process.platform === 'darwin';

/** On macOS the app lives on without a window, and these must still work then. */
const WITHOUT_WINDOW: Partial<Record<ActionId, (windows: Windows) => Promise<void>>> = {
  newDocument: (windows) => windows.open({ kind: 'new' }),
  open: (windows) => windows.choose('files'),
  openFolder: (windows) => windows.choose('folder'),
  openSample: (windows) => windows.choose('sample'),
};

let builtFor = '';

/** Brings the native menus into line with the focused window. They are rebuilt only when a label changes. */
export function updateMenu(windows: Windows): void {
  const { status, page } = windows.focused ?? {};
  const labels = { undo: `Undo ${status?.undoLabel ?? ''}`.trim(), redo: `Redo ${status?.redoLabel ?? ''}`.trim() };
  const key = JSON.stringify([labels, settings().recent]);
  if (key !== builtFor) Menu.setApplicationMenu(buildMenu(windows, labels));
  builtFor = key;
  const menu = Menu.getApplicationMenu();
  for (const [id] of ACTION_LIST) {
    const item = menu?.getMenuItemById(id);
    const enabled = page ? page.enabled.includes(id) : id in WITHOUT_WINDOW;
    if (item && item.enabled !== enabled) item.enabled = enabled;
  }
}

function buildMenu(windows: Windows, labels: Partial<Record<ActionId, string>>): Menu {
  const separator: MenuItemConstructorOptions = { type: 'separator' };
  const recent: MenuItemConstructorOptions = {
    label: 'Open Recent',
    enabled: settings().recent.length > 0,
    submenu: settings().recent.map((file) => ({
      label: `${path.basename(file)} — ${path.dirname(file)}`.replaceAll('&', '&&'),
      click: () => void windows.openPaths([file], windows.focused).catch(logError),
    })),
  };
  const extras: Partial<Record<MenuName, MenuItemConstructorOptions[]>> = {
    File: IS_MAC ? [] : [{ role: 'quit', accelerator: 'Ctrl+Q' }],
    View: [separator, { role: 'togglefullscreen' }],
    Help: [{ label: 'Show the Error Log', click: () => shell.showItemInFolder(errorLogPath()) }],
  };
  const itemsOf = (menu: MenuName): MenuItemConstructorOptions[] =>
    ACTION_LIST.filter(([, action]) => action.menu === menu).flatMap(([id, { label, keys, startsGroup }]) => [
      ...(startsGroup ? [separator] : []),
      {
        id,
        label: labels[id] ?? label,
        // The page handles the keys, since it knows what has the focus. On macOS a menu would take Delete from text fields.
        accelerator: IS_MAC && !keys?.[0].includes('Cmd') ? undefined : keys?.[0],
        registerAccelerator: false,
        click: () =>
          windows.focused ? windows.focused.send('action', id) : void WITHOUT_WINDOW[id]?.(windows).catch(logError),
      },
      ...(id === 'openFolder' ? [recent] : []),
    ]);
  const menus = MENUS.map((menu) => ({
    label: menu === 'Review' ? 'Re&view' : menu === 'View' ? 'Vie&w' : `&${menu}`,
    submenu: [...itemsOf(menu), ...(extras[menu] ?? [])],
  }));
  return Menu.buildFromTemplate(
    IS_MAC ? [{ role: 'appMenu' }, ...menus.toSpliced(-1, 0, { role: 'windowMenu' } as never)] : menus,
  );
}
