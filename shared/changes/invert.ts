import { reversedMoves } from '../storage/ordering/row-order';
import type { Effect } from './effects';

const OPPOSITES = {
  tableAdded: 'tableRemoved',
  tableRemoved: 'tableAdded',
  columnAdded: 'columnRemoved',
  columnRemoved: 'columnAdded',
  constraintAdded: 'constraintRemoved',
  constraintRemoved: 'constraintAdded',
  relationAdded: 'relationRemoved',
  relationRemoved: 'relationAdded',
  rowsAdded: 'rowsRemoved',
  rowsRemoved: 'rowsAdded',
} as const;

/** The effects that take some effects back. */
export function invert<Kind extends Effect>(effects: readonly Kind[]): Kind[] {
  return effects.map((effect) => inverseOf(effect) as Kind).reverse();
}

function inverseOf(effect: Effect): Effect {
  if (effect.kind === 'rowsMoved') return { ...effect, moves: reversedMoves(effect.moves) };
  if ('before' in effect) return { ...effect, before: effect.after, after: effect.before } as Effect;
  return { ...effect, kind: OPPOSITES[effect.kind] } as Effect;
}
