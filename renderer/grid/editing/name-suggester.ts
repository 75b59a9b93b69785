import { createStore } from 'zustand';
import type { ParentChoice } from '../../../shared/protocol/requests';
import { ask } from '../../ipc/connection';
import type { ShownColumn } from '../shown-columns';

/** A parent to choose. Without `parent`, the offer to add a parent of the typed name. */
export interface Suggestion {
  readonly label: string;
  readonly parent?: ParentChoice;
}

interface Suggestions {
  /** The text that the items were found for. */
  readonly text: string;
  readonly items: Suggestion[];
  /** -1 for none, and then the text counts as it was typed. */
  readonly highlightedIndex: number;
}

const NONE: Suggestions = { text: '', items: [], highlightedIndex: -1 };
const MOST_SHOWN = 7;

/** The parents whose names fit what is being typed into a foreign key. */
export class NameSuggester {
  readonly store = createStore<Suggestions>(() => NONE);
  private latestText = '';

  async suggest({ reference, hasNames }: ShownColumn, text: string): Promise<void> {
    this.latestText = text;
    const name = text.trim();
    // A number is a key, and a list would only take the arrow keys away.
    if (!reference || !hasNames || /^(=|[-\d.,]*$)/.test(name)) return this.close();
    const parents = await ask('parentChoices', { relation: reference.name, search: name, isByName: true });
    if (this.latestText !== text) return;
    const isExact = parents.some((parent) =>
      [parent.name, ...parent.keys].some((known) => known?.toLowerCase() === name.toLowerCase()),
    );
    const offer =
      isExact || reference.childColumns.length > 1 ? [] : [{ label: `Add “${name}” to ${reference.parentTable}` }];
    const items = [...parents.slice(0, MOST_SHOWN).map((parent) => ({ label: parent.summary, parent })), ...offer];
    this.store.setState({ text, items, highlightedIndex: parents.length === 1 ? 0 : -1 });
  }

  close(): void {
    this.latestText = '';
    if (this.store.getState() !== NONE) this.store.setState(NONE, true);
  }

  /** A list that is still for an earlier text chooses nothing. */
  chosenFor(text: string): Suggestion | undefined {
    const suggestions = this.store.getState();
    return suggestions.text === text ? suggestions.items[suggestions.highlightedIndex] : undefined;
  }
}
