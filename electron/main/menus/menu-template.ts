import type { MenuItemConstructorOptions } from 'electron';
import { ACTION_LIST, type ActionId, isTextAction, keysOf, type MenuName } from '../../../shared/protocol/actions';

type Item = MenuItemConstructorOptions;

export interface MenuPlan {
  readonly isMac: boolean;
  /** A text field has the focus, in the page or in one of the system's dialogs. */
  readonly isInText: boolean;
  readonly labels: Partial<Record<ActionId, string>>;
  readonly recent: Item;
  run(id: ActionId): void;
  showErrorLog(): void;
}

const MENUS: readonly MenuName[] = ['File', 'Edit', 'Rows', 'Format', 'Design', 'Tools', 'Review', 'View', 'Help'];
/** Labels for the menus whose first letter is another menu's mnemonic. */
const MNEMONICS: Partial<Record<MenuName, string>> = { Format: 'F&ormat', Review: 'Re&view', View: 'Vie&w' };
const SEPARATOR: Item = { type: 'separator' };

export function menuTemplate(plan: MenuPlan): Item[] {
  const { isMac } = plan;
  const extras: Partial<Record<MenuName, Item[]>> = {
    File: isMac ? [] : [{ role: 'quit', accelerator: 'Ctrl+Q' }],
    View: [SEPARATOR, { role: 'togglefullscreen' }],
    Help: [{ label: 'Show the Error Log', click: () => plan.showErrorLog() }],
  };
  const itemsOf = (menu: MenuName): Item[] =>
    ACTION_LIST.filter(([, action]) => action.menu === menu).flatMap(([id, { label, startsGroup }]) => [
      ...(startsGroup ? [SEPARATOR] : []),
      itemFor(id, label, plan),
      ...(id === 'openFolder' ? [plan.recent] : []),
    ]);
  const menus = MENUS.map((menu): Item => ({
    label: MNEMONICS[menu] ?? `&${menu}`,
    submenu: [...itemsOf(menu), ...(extras[menu] ?? [])],
  }));
  return isMac ? [{ role: 'appMenu' }, ...menus.toSpliced(-1, 0, { role: 'windowMenu' })] : menus;
}

function itemFor(id: ActionId, label: string, plan: MenuPlan): Item {
  // On macOS only a role makes these keys work in a text field. An item with a role has no click, which a grid needs.
  if (plan.isMac && plan.isInText && isTextAction(id)) return { role: id };
  const [keys] = keysOf(id, plan.isMac) as (string | undefined)[];
  return {
    id,
    label: plan.labels[id] ?? label,
    // The page handles the keys, since it knows what has the focus. On macOS a menu would take Delete from text fields.
    accelerator: plan.isMac && !keys?.includes('Cmd') ? undefined : keys,
    registerAccelerator: false,
    click: () => plan.run(id),
  };
}
