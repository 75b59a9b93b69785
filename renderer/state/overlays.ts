import type { ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { useApp } from './app-state';

export type Close<T> = (result?: T) => void;

let lastId = 0;

/** Shows a dialog, popup or menu. The promise gives what it was closed with. */
export function showOverlay<T = void>(render: (close: Close<T>) => ReactNode): Promise<T | undefined> {
  const id = ++lastId;
  const opener = document.activeElement as HTMLElement | null;
  return new Promise((resolve) => {
    // The page stays inert until the dialog has left it, and the next key must already find the focus back.
    const close: Close<T> = (result) =>
      queueMicrotask(() => {
        flushSync(() =>
          useApp.setState(({ overlays }) => ({ overlays: overlays.filter((overlay) => overlay.id !== id) })),
        );
        if (document.activeElement === document.body) opener?.focus();
        resolve(result);
      });
    useApp.setState(({ overlays }) => ({ overlays: [...overlays, { id, content: render(close) }] }));
  });
}
