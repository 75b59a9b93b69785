import { ArgumentError } from '../../values/errors';
import { quoted, suggestion } from '../../values/wording';
import type { Workspace } from '../workspace';
import { optionalText, requireIterable, requireText } from '../../values/arguments';
import { type CollectionChangeEvent, Listeners } from '../events';
import { oneOf } from '../options';

/** Tables, columns, constraints or relations. A name is found in any case, unless two differ by case alone. */
export abstract class NamedCollection<T extends { readonly name: string }> implements Iterable<T> {
  /** @internal Replaced, never changed. */
  items: readonly T[] = [];
  private found = new Map<string, T>();
  private foundRevision = 0;
  private listeners: Listeners<{ collectionChanged: CollectionChangeEvent<T> }> | undefined;

  /** @internal */
  protected abstract readonly noun: string;
  /** @internal */
  protected abstract readonly owner: { readonly workspace: Workspace; readonly name: string };

  get count(): number {
    return this.items.length;
  }

  /** By name or position. Throws if there is none; `tryGet` does not. */
  get(which: string | number | T): T {
    const item = this.tryGet(which);
    if (item) return item;
    throw new ArgumentError(this.whyMissing(typeof which === 'object' ? which?.name : which));
  }

  tryGet(which: string | number | T): T | null {
    if (typeof which === 'number') return this.items[which] ?? null;
    const name = typeof which === 'string' ? which : (which as T | null)?.name;
    if (typeof name !== 'string') return null;
    const revision = this.owner.workspace.schemaRevision;
    if (this.foundRevision !== revision) [this.found, this.foundRevision] = [new Map(), revision];
    const item = this.found.get(name) ?? this.search(name);
    return typeof which === 'string' || item === which ? item : null;
  }

  contains(which: string | T): boolean {
    return this.tryGet(which) !== null;
  }

  /** The position, or -1. */
  indexOf(which: string | T | null): number {
    return this.items.indexOf(this.tryGet(which as T) as T);
  }

  canRemove(which: string | T): boolean {
    const item = this.tryGet(which);
    return item !== null && this.dependentsOf(item).length === 0;
  }

  /** Refuses, naming them, while other things depend on it. */
  remove(which: string | T): void {
    const item = this.get(which);
    const dependents = this.dependentsOf(item);
    if (dependents.length > 0) {
      throw new ArgumentError(`The ${this.noun} ${quoted(item.name)} is still needed by ${dependents.join(', ')}.`);
    }
    this.owner.workspace.atomically(() => this.discard(item));
  }

  removeAt(position: number): void {
    this.remove(this.get(position));
  }

  /** Adds all of them, or none. */
  addRange(items: Iterable<T>): void {
    this.owner.workspace.atomically(() =>
      [...requireIterable(items, 'What is added')].forEach((item) => this.add(item)),
    );
  }

  /** Removes all of them, or none while something else depends on one. */
  clear(): void {
    this.owner.workspace.atomically(() => {
      // What the last of them need is free once those have gone.
      for (let before = Infinity; this.count > 0;) {
        if (this.count === before) this.removeAt(0);
        before = this.count;
        for (const item of this.items.toReversed()) if (this.canRemove(item)) this.discard(item);
      }
    });
  }

  /** Returns the function that stops listening. */
  on(name: 'collectionChanged', listener: (event: CollectionChangeEvent<T>) => void): () => void {
    return (this.listeners ??= new Listeners()).add(oneOf(['collectionChanged'], name, 'An event'), listener);
  }

  [Symbol.iterator](): Iterator<T> {
    return this.items.values();
  }

  /** @internal */
  abstract add(item: T): T;

  /** @internal */
  abstract dependentsOf(item: T): string[];

  /** @internal */
  discard(item: T): void {
    this.replace(this.items.filter((other) => other !== item));
    this.announce('Remove', item);
  }

  /** @internal */
  announce(action: 'Add' | 'Remove', element: T): T {
    this.listeners?.emit('collectionChanged', { action, element });
    return element;
  }

  /** @internal */
  replace(items: readonly T[]): void {
    this.owner.workspace.assign(this as NamedCollection<T>, 'items', items);
  }

  /** @internal Checks that a name is free, and returns it. */
  claim(name: string, renamed?: T): string {
    if (optionalText(name, `The name of a ${this.noun}`) === '')
      throw new ArgumentError(`A ${this.noun} needs a name.`);
    if (!this.items.some((item) => item.name === name && item !== renamed)) return name;
    throw new ArgumentError(`${quoted(this.owner.name)} already has a ${this.noun} named ${quoted(name)}.`);
  }

  /** @internal The name if one is given, or else `Column1`, `Column2` and so on, after the highest in use. */
  nameFor(name: string | null | undefined, stem: string): string {
    if (name) return this.claim(name);
    const numbered = new RegExp(`^${stem}(\\d{1,9})$`, 'i');
    return stem + (this.items.reduce((top, item) => Math.max(top, Number(numbered.exec(item.name)?.[1] ?? 0)), 0) + 1);
  }

  /** @internal */
  whyMissing(which: string | number): string {
    const owner = this.owner.name ? quoted(this.owner.name) : 'The table';
    if (typeof which !== 'number') requireText(which, `The name of a ${this.noun}`);
    if (typeof which === 'number') return `${owner} has no ${this.noun} at position ${which}.`;
    const alike = this.alike(which).map((item) => quoted(item.name));
    if (alike.length > 1) return `${owner} has ${alike.join(' and ')}, so ${quoted(which)} must match one exactly.`;
    if (alike.length === 1) return `That ${this.noun} ${quoted(which)} is not the one in ${owner}.`;
    const names = this.items.map((item) => item.name);
    return `${owner} has no ${this.noun} ${quoted(which)}.${suggestion(which, names)}`;
  }

  private search(name: string): T | null {
    const exact = this.items.find((item) => item.name === name);
    const candidates = exact ? [exact] : this.alike(name);
    if (candidates.length !== 1) return null;
    this.found.set(name, candidates[0]);
    return candidates[0];
  }

  private alike(name: string): T[] {
    const lower = name.toLowerCase();
    return this.items.filter((item) => item.name.toLowerCase() === lower);
  }
}
