import {
  ACTION_LIST,
  type ActionId,
  type ActionInfo,
  ACTIONS,
  isTextAction,
  keysOf,
} from '../../shared/protocol/actions';
import { editorsByField } from '../grid/editing/cell-editor';
import { IS_MAC, shell } from '../ipc/connection';
import { performAction, runAction } from '../state/action-registry';
import { useApp } from '../state/app-state';
import { inBackground } from '../state/notices';

/** What is typed straight after one of these is meant for the row that it leads to. */
const MOVING_ACTIONS: readonly ActionId[] = ['addRow', 'insertRow', 'duplicateRows'];

const ZOOM_PAUSE_MS = 150;

const BY_KEYS = new Map(
  ACTION_LIST.flatMap(([id]) =>
    keysOf(id, IS_MAC).map((key) => [key.replace('CmdOrCtrl', IS_MAC ? 'Cmd' : 'Ctrl').toLowerCase(), id] as const),
  ),
);

/** On a keyboard of another script, a letter is known by its place. */
function pressedKeys({ key, code, ctrlKey, metaKey, altKey, shiftKey }: KeyboardEvent): string {
  const name =
    key === '+' ? '=' : /^\P{ASCII}$/u.test(key) && code.startsWith('Key') ? code.slice(3) : key.replace('Arrow', '');
  return [metaKey && 'cmd', ctrlKey && 'ctrl', altKey && 'alt', (shiftKey || key === '+') && 'shift', name]
    .filter(Boolean)
    .join('+')
    .toLowerCase();
}

/** Whether a text field has the focus and is in use. A grid's field is idle until something is typed. */
export function isEditingText(): boolean {
  const active = document.activeElement;
  const editor = active && editorsByField.get(active);
  return editor
    ? editor.isTyping
    : !!active?.matches('textarea, [contenteditable=true], input:not([type=checkbox], [type=radio])');
}

export function hasDialog(): boolean {
  const { overlays, offer } = useApp.getState();
  return overlays.length > 0 || offer !== null;
}

/** An action from a native menu. Undo, Copy and their like go to a text field that is in use. */
export function runFromMenu(id: ActionId): void {
  if (isTextAction(id) && isEditingText()) inBackground(shell('editText', { action: id }));
  else if (!hasDialog() || id === 'closeWindow') runAction(id);
}

export function listenForShortcuts(): void {
  const onKeyDown = (event: KeyboardEvent): void => {
    const id = event.isComposing ? undefined : BY_KEYS.get(pressedKeys(event));
    if (!id || (hasDialog() && id !== 'closeWindow')) return;
    const isInGrid = !!document.activeElement && editorsByField.has(document.activeElement);
    // Outside a grid only undo and paste reach it, so that Delete on a button cannot wipe cells.
    const isForGrid =
      isInGrid || document.activeElement === document.body || ['undo', 'redo', 'paste', 'pasteAsTable'].includes(id);
    if ((ACTIONS[id] as ActionInfo).inGrid && (isEditingText() || !isForGrid)) return;
    event.preventDefault();
    event.stopPropagation();
    const done = performAction(id);
    if (MOVING_ACTIONS.includes(id)) void editorsByField.get(document.activeElement as Element)?.queue.holdUntil(done);
    inBackground(done);
  };
  window.addEventListener('keydown', onKeyDown, { capture: true });
  let lastZoom = 0;
  const onWheel = ({ ctrlKey, deltaY, timeStamp, target }: WheelEvent): void => {
    // The diagram zooms by itself, and a touchpad sends many small steps.
    if (!ctrlKey || timeStamp - lastZoom < ZOOM_PAUSE_MS || (target as Element).closest('.diagram')) return;
    lastZoom = timeStamp;
    inBackground(shell('zoom', { step: -Math.sign(deltaY) }));
  };
  window.addEventListener('wheel', onWheel, { passive: true });
}
