import type { ComponentProps, ReactNode } from 'react';
import { placeUnder } from '../../ui/placement';

function placeUnderField(popover: HTMLDivElement): () => void {
  return placeUnder(popover.parentElement?.querySelector('.cell-field') as Element, popover);
}

/** A popover of the cell's text field, whose sibling it must be. */
export function FieldPopover(props: ComponentProps<'div'>): ReactNode {
  return <div {...props} ref={placeUnderField} />;
}
