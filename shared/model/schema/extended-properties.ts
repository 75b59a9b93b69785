import { exchangeEntry } from '../../storage/journal';
import type { Workspace } from '../workspace';
import { requireText } from '../../values/arguments';
import type { Stated } from '../typed-rows';
import { ArgumentError } from '../../values/errors';
import { quoted } from '../../values/wording';

/**
 * Named values of your own on a set, table, column, constraint or relation. Files keep their texts, and so does iterating.
 * @example column.extendedProperties.set('Unit', 'kg')
 */
export class ExtendedProperties implements Iterable<[string, string]> {
  /** @internal Each owner has a map of its own, here and in `typed`. */
  entries = new Map<string, string>();
  /** @internal The values that are no strings, each for as long as its text is the entry. */
  typed: Map<string, { text: string; value: unknown }> | undefined;
  private readonly owner: { workspace: Workspace };
  private readonly changed?: (name: string) => void;
  private readonly loaded?: () => void;

  /** @internal */
  constructor(owner: { workspace: Workspace }, changed?: (name: string) => void, loaded?: () => void) {
    this.owner = owner;
    this.changed = changed;
    this.loaded = loaded;
  }

  get count(): number {
    return this.entries.size;
  }

  /** What was set, of the type that it had. From a file, it is a string. */
  get<T = string>(name: string): Stated<T> | undefined {
    const text = this.entries.get(name);
    const typed = this.typed?.get(name);
    return (typed && typed.text === text ? typed.value : text) as Stated<T> | undefined;
  }

  has(name: string): boolean {
    return this.entries.has(name);
  }

  set(name: string, value: unknown): void {
    if (this.has(requireText(name, "A property's name")) && this.get<unknown>(name) === value) return;
    const text = textOf(value);
    const { workspace } = this.owner;
    // Rowhouse reads its own as the texts that files have.
    const typed = typeof value === 'string' || name.startsWith('Rowhouse_') ? undefined : { text, value };
    workspace.atomically(() => {
      if (typed || this.typed) workspace.journal.assignEntry((this.typed ??= new Map()), name, typed);
      let other: string | undefined = text;
      workspace.changeSchema(() => (other = exchangeEntry(this.entries, name, other)));
      this.loaded?.();
      this.changed?.(name);
    });
  }

  /** As `set`, for a name that is new. */
  add(name: string, value: unknown): void {
    if (this.has(name)) throw new ArgumentError(`There is a property ${quoted(name)} already.`);
    this.set(name, value);
  }

  delete(name: string): void {
    if (!this.has(name)) return;
    // An undo must bring it back in its place, which a map cannot do.
    this.owner.workspace.atomically(() => {
      this.load([...this].filter(([other]) => other !== name));
      this.changed?.(name);
    });
  }

  [Symbol.iterator](): Iterator<[string, string]> {
    return [...this.entries].values();
  }

  /** @internal Takes all of them at once, unchecked. */
  load(entries: Iterable<readonly [string, string]>): void {
    this.owner.workspace.atomically(() => {
      this.owner.workspace.assign(this as ExtendedProperties, 'entries', new Map(entries));
      this.loaded?.();
    });
  }
}

function textOf(value: unknown): string {
  if (value instanceof Date) return value.toJSON();
  // An object without a prototype has no text of its own.
  return typeof value === 'object' && value && !('toString' in value) ? '' : String(value);
}
