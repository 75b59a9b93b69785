import type { LucideIcon } from 'lucide-react';
import { createElement } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';

/** Lets code outside React use an icon. Call it as the module loads, since React cannot draw while it is drawing. */
export function iconMaker(icon: LucideIcon, className = ''): (label?: string) => Element {
  const holder = document.createElement('div');
  flushSync(() => createRoot(holder).render(createElement(icon, { className })));
  return (label) => {
    const copy = holder.children[0].cloneNode(true) as Element;
    if (label === undefined) return copy;
    copy.removeAttribute('aria-hidden');
    copy.setAttribute('role', 'img');
    copy.setAttribute('aria-label', label);
    return copy;
  };
}
