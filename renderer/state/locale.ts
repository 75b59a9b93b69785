import { typingOf, USER } from '../../shared/values/reading/typing';
import { ask } from '../ipc/connection';
import { useApp } from './app-state';
import { inBackground } from './notices';

export function userLocale(): string {
  const { chosen, system = 'en-US' } = useApp.getState().shell?.locale ?? {};
  return chosen || system;
}

/** Keeps the page and its document reading typed text alike. */
export function followLocale(): void {
  let told = '';
  useApp.subscribe(({ shell, connection }) => {
    const now = shell ? `${userLocale()} ${connection} ${shell.hasDocument}` : '';
    if (told === (told = now)) return;
    USER.typing = typingOf(userLocale());
    // While it is still opening, or the page would be drawn once more for the new locale.
    if (shell?.hasDocument) inBackground(ask('useLocale', { locale: userLocale() }));
  });
}

/** Swedish writes dates as ISO does, and unlike toISOString this gives the local day. */
export function todayText(): string {
  return new Date().toLocaleDateString('sv');
}
