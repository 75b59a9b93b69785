import { autoUpdate, computePosition, flip, type Middleware, offset, shift } from '@floating-ui/dom';

/** The least distance between a popover and the window's edge. */
const MARGIN = 8;
const GAP = 2;

/** Keeps a popover under its anchor, or above it where there is no room below. Returns the function that stops this. */
export function placeUnder(anchor: Element | DOMRect, popover: HTMLElement): () => void {
  return place(anchor, popover, [offset(GAP), flip({ padding: MARGIN, flipAlignment: false, crossAxis: false })]);
}

/** Keeps a popover's top left corner at a point, or as near to it as the window allows. */
export function placeAt({ x, y }: { x: number; y: number }, popover: HTMLElement): () => void {
  return place(new DOMRect(x, y), popover, []);
}

function place(anchor: Element | DOMRect, popover: HTMLElement, first: Middleware[]): () => void {
  const reference = anchor instanceof Element ? anchor : { getBoundingClientRect: () => anchor };
  const middleware = [...first, shift({ padding: MARGIN, crossAxis: true })];
  return autoUpdate(reference, popover, async () => {
    const { x, y } = await computePosition(reference, popover, {
      strategy: 'fixed',
      placement: 'bottom-start',
      middleware,
    });
    popover.style.left = `${x}px`;
    popover.style.top = `${y}px`;
  });
}
