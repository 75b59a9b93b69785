import { hasDialog } from '../actions/keyboard';
import { useActiveGrid } from '../grid/grid-model';
import { useApp } from '../state/app-state';

const SETTLING_MS = 60;

/** After a drag, or when what had the focus has left the page, the keyboard goes back to the grid or the page. */
export function keepFocus(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const restore = (): void => {
    const isSelectingText = document.getSelection()?.isCollapsed === false;
    if (document.activeElement !== document.body || hasDialog() || isSelectingText) return;
    const { grid } = useActiveGrid.getState();
    if (grid) grid.surface?.focus();
    else
      (
        document.querySelector<HTMLElement>('.page-body button') ??
        document.querySelector<HTMLElement>('.nav-item[aria-current=page]')
      )?.focus();
  };
  const later = (): void => {
    clearTimeout(timer);
    timer = setTimeout(restore, SETTLING_MS);
  };
  for (const event of ['pointerup', 'keyup']) window.addEventListener(event, later, { capture: true });
  useApp.subscribe(later);
}
