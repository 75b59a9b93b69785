import { type ActionId, keysOf } from '../../shared/protocol/actions';
import { IS_MAC } from '../ipc/connection';
import { inBackground } from './notices';
import { finishTyping } from './unfinished';

export interface ActionHandler {
  run(): unknown;
  /** Always, unless given. */
  isEnabled?(): boolean;
  /** Ends when what `isEnabled` looks at is up to date. */
  ready?(): Promise<void> | undefined;
}

// Filled in at the start, so that a button can run an action without importing the feature behind it.
let handlers: Partial<Record<ActionId, ActionHandler>> = {};

export function registerActions(all: Record<ActionId, ActionHandler>): void {
  handlers = all;
}

export function isEnabled(id: ActionId): boolean {
  return handlers[id]?.isEnabled?.() ?? true;
}

export function runAction(id: ActionId): void {
  inBackground(performAction(id));
}

export async function performAction(id: ActionId): Promise<void> {
  if (!(await finishTyping())) return;
  await handlers[id]?.ready?.();
  if (isEnabled(id)) await handlers[id]?.run();
}

/** An action's first shortcut, as this platform writes it. */
export function shortcutOf(id: ActionId): string | undefined {
  const keys = keysOf(id, IS_MAC).at(0)?.replace('Shift+=', 'Plus').replace('+-', '+Minus');
  return IS_MAC
    ? keys?.replace('CmdOrCtrl+', '⌘').replace('Shift+', '⇧').replace('Alt+', '⌥')
    : keys?.replace('CmdOrCtrl', 'Ctrl');
}
