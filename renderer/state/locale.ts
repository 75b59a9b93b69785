import { type Typing, typingOf } from '../../shared/values/reading/typing';
import { useApp } from './app-state';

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

/** Swedish writes dates as ISO does, and unlike toISOString this gives the local day. */
export function todayText(): string {
  return new Date().toLocaleDateString('sv');
}
