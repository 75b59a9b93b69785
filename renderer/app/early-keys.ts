import { hasDialog } from '../actions/keyboard';
import { useApp } from '../state/app-state';
import { notify } from '../state/notices';
import { useUnfinished } from '../state/unfinished';

/** After so long without a key, the user has looked up. */
const PAUSE_MS = 1500;

/** A file is opening, or a click on another table waits for the last edit. */
function isGridToCome(): boolean {
  const { shell, schema } = useApp.getState();
  const isWaiting = (!!shell?.hasDocument && !schema) || useUnfinished.getState().typing.size > 0;
  return (
    isWaiting && !hasDialog() && !document.activeElement?.matches('textarea, input, select, [contenteditable=true]')
  );
}

/** Typing that starts before its grid is there is dropped up to the next pause or click, or its rest would land in some other cell. */
export function dropEarlyKeys(): void {
  let until = 0;
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key, ctrlKey, metaKey, altKey, timeStamp } = event;
    if (key === 'Escape') until = 0;
    // AltGr, with which some keyboards type, counts as Ctrl and Alt.
    if (metaKey || ctrlKey !== altKey) return;
    if (timeStamp >= until && !(/^\S$/u.test(key) && isGridToCome())) return;
    until = timeStamp + PAUSE_MS;
    event.preventDefault();
    event.stopImmediatePropagation();
    notify('The table was not ready, so what you typed was left out. Click a cell to go on.');
  };
  window.addEventListener('keydown', onKeyDown, { capture: true });
  window.addEventListener('pointerdown', () => (until = 0), { capture: true });
}
