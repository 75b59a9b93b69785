import { createStore } from 'zustand';
import type { ParentChoice } from '../../../shared/protocol/requests';
import { ask } from '../../ipc/connection';
import type { ShownColumn } from '../shown-columns';

/** Without a parent, it is the offer to add one of that name. */
export interface Suggestion {
  readonly label: string;
  readonly parent?: ParentChoice;
}

interface Suggestions {
  /** What they are for. */
  readonly text: string;
  readonly items: readonly Suggestion[];
  /** -1 for none, and then the text counts as it was typed. */
  readonly active: number;
}

const NONE: Suggestions = { text: '', items: [], active: -1 };
const MOST_SHOWN = 7;

/** The parents whose names fit what is being typed into a foreign key. */
export class NameSuggester {
  readonly store = createStore<Suggestions>(() => NONE);
  private wanted = '';

  async follow({ reference, hasNames }: ShownColumn, text: string): Promise<void> {
    this.wanted = text;
    const name = text.trim();
    // A number is a key, and a list would only take the arrow keys away.
    if (!reference || !hasNames || /^(=|[-\d.,]*$)/.test(name)) return this.close();
    const parents = await ask('parentChoices', { relation: reference.name, search: name, isByName: true });
    if (this.wanted !== text) return;
    const isExact = parents.some((one) =>
      [one.name, ...one.keys].some((own) => own?.toLowerCase() === name.toLowerCase()),
    );
    const offer =
      isExact || reference.childColumns.length > 1 ? [] : [{ label: `Add “${name}” to ${reference.parentTable}` }];
    const items = [...parents.slice(0, MOST_SHOWN).map((parent) => ({ label: parent.summary, parent })), ...offer];
    this.store.setState({ text, items, active: parents.length === 1 ? 0 : -1 });
  }

  close(): void {
    this.wanted = '';
    if (this.store.getState() !== NONE) this.store.setState(NONE, true);
  }

  /** False if there is no list to move in. */
  move(step: number): boolean {
    const { items, active } = this.store.getState();
    if (items.length > 0) this.store.setState({ active: Math.max(-1, Math.min(items.length - 1, active + step)) });
    return items.length > 0;
  }

  /** A list that is still for an earlier text chooses nothing. */
  chosenFor(text: string): Suggestion | undefined {
    const { text: own, items, active } = this.store.getState();
    return own === text ? items[active] : undefined;
  }
}
