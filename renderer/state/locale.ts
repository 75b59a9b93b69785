import { type Typing, typingOf } from '../../shared/values/reading/typing';
import { ask } from '../ipc/connection';
import { useApp } from './app-state';
import { inBackground } from './notices';

export function userLocale(): string {
  const { chosen, system = 'en-US' } = useApp.getState().shell?.locale ?? {};
  return chosen || system;
}

const typings = new Map<string, Typing>();

/** How the user writes numbers and dates. Cells ask for it as they are drawn, so it is worked out once for each locale. */
export function userTyping(): Typing {
  const locale = userLocale();
  const typing = typings.get(locale) ?? typingOf(locale);
  typings.set(locale, typing);
  return typing;
}

/** Keeps the page and its document reading typed text alike. */
export function followLocale(): void {
  let told = '';
  useApp.subscribe(({ shell, connection }) => {
    const now = shell ? `${userLocale()} ${connection} ${shell.hasDocument}` : '';
    if (now === told) return;
    told = now;
    // While it is still opening, or the page would be drawn once more for the new locale.
    if (shell?.hasDocument) inBackground(ask('useLocale', { locale: userLocale() }));
  });
}

/** Swedish writes dates as ISO does, and unlike toISOString this gives the local day. */
export function todayText(): string {
  return new Date().toLocaleDateString('sv');
}
