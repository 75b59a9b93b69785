import { ArgumentError } from '../../values/errors';
import { quoted, suggestion } from '../../values/wording';
import type { Workspace } from '../workspace';
import { optionalText, requireIterable, requireText } from '../../values/arguments';
import { type CollectionChangeEvent, Listeners } from '../events';
import { oneOf } from '../arguments/options';
import { NameIndex } from './name-index';

/** Tables, columns, constraints or relations. A name is found in any case, unless two differ by case alone. */
export abstract class NamedCollection<T extends { readonly name: string }> implements Iterable<T> {
  private list: T[] = [];
  /** Someone may hold the list, which is then copied before it is changed. */
  private isShared = false;
  private known: NameIndex<T> | undefined;
  private listeners: Listeners<{ collectionChanged: CollectionChangeEvent<T> }> | undefined;

  /** @internal */
  protected abstract readonly noun: string;
  /** @internal */
  protected abstract readonly owner: { readonly workspace: Workspace; readonly name: string };

  get count(): number {
    return this.list.length;
  }

  /** @internal It never changes. */
  get items(): readonly T[] {
    this.isShared = true;
    return this.list;
  }

  /** By name or position. Throws if there is none; `tryGet` does not. */
  get(which: string | number | T): T {
    const item = this.tryGet(which);
    if (item) return item;
    throw new ArgumentError(this.whyMissing(typeof which === 'object' ? which?.name : which));
  }

  tryGet(which: string | number | T): T | null {
    if (typeof which === 'number') return this.list[which] ?? null;
    const { index } = this;
    if (typeof which !== 'string') return index.has(which) ? which : null;
    const exact = index.named(which);
    if (exact) return exact;
    const alike = index.alike(which);
    return alike.length === 1 ? alike[0] : null;
  }

  contains(which: string | T): boolean {
    return this.tryGet(which) !== null;
  }

  /** The position, or -1. */
  indexOf(which: string | T | null): number {
    return this.index.positionOf(this.tryGet(which as T) as T, this.list);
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
    this.toggle(item, this.indexOf(item));
    this.announce('Remove', item);
  }

  /** @internal */
  announce(action: 'Add' | 'Remove', element: T): T {
    this.listeners?.emit('collectionChanged', { action, element });
    return element;
  }

  /** @internal */
  replace(items: readonly T[]): void {
    let other = [...items];
    this.owner.workspace.changeSchema(() => {
      [this.list, other, this.isShared, this.known] = [other, this.list, true, undefined];
    });
  }

  /** @internal `replace` for one more at the end, at a cost that does not grow with the list. */
  append(item: T): void {
    this.toggle(item, this.count);
  }

  /** @internal Nothing is checked or announced. */
  insert(item: T, position: number): void {
    this.toggle(item, position);
  }

  /** @internal After a rename during which two items may have had one name. */
  reindex(): void {
    this.owner.workspace.changeSchema(() => {
      this.known = undefined;
    });
  }

  /** @internal Undoably. The item may have left the collection. */
  rename<K extends string>(item: { readonly name: string }, target: Record<K, string>, key: K, name: string): void {
    this.owner.workspace.assign(target, key, name, () => this.known?.renamed(item as T));
  }

  /** @internal Those that have the name in any case. */
  alike(name: string): readonly T[] {
    return this.index.alike(name);
  }

  /** @internal Those of some that are in the collection, in its order. */
  among(some: Iterable<T>): T[] {
    const { index } = this;
    return [...some].filter((item) => index.has(item)).sort((a, b) => this.indexOf(a) - this.indexOf(b));
  }

  /** @internal Checks that a name is free, and returns it. */
  claim(name: string, renamed?: T): string {
    if (optionalText(name, `The name of a ${this.noun}`) === '')
      throw new ArgumentError(`A ${this.noun} needs a name.`);
    if ((this.index.named(name) ?? renamed) === renamed) return name;
    throw new ArgumentError(`${quoted(this.owner.name)} already has a ${this.noun} named ${quoted(name)}.`);
  }

  /** @internal The name if one is given, or else `Column1`, `Column2` and so on, after the highest in use. */
  nameFor(name: string | null | undefined, stem: string): string {
    if (name) return this.claim(name);
    return stem + (this.index.highestAfter(stem) + 1);
  }

  /** @internal */
  whyMissing(which: string | number): string {
    const owner = this.owner.name ? quoted(this.owner.name) : 'The table';
    if (typeof which !== 'number') requireText(which, `The name of a ${this.noun}`);
    if (typeof which === 'number') return `${owner} has no ${this.noun} at position ${which}.`;
    const alike = this.index.alike(which).map((item) => quoted(item.name));
    if (alike.length > 1) return `${owner} has ${alike.join(' and ')}, so ${quoted(which)} must match one exactly.`;
    if (alike.length === 1) return `That ${this.noun} ${quoted(which)} is not the one in ${owner}.`;
    const names = this.items.map((item) => item.name);
    return `${owner} has no ${this.noun} ${quoted(which)}.${suggestion(which, names)}`;
  }

  private get index(): NameIndex<T> {
    return (this.known ??= new NameIndex(this.list));
  }

  /** Takes an item from its position if it is there, and otherwise puts it there. */
  private toggle(item: T, position: number): void {
    this.owner.workspace.changeSchema(() => {
      if (this.isShared) {
        this.list = [...this.list];
        this.isShared = false;
      }
      if (this.list[position] === item) {
        // V8 drops the first item without moving the others.
        if (position === 0) this.list.shift();
        else this.list.splice(position, 1);
        return this.known?.remove(item);
      }
      if (position < this.count) this.known = undefined;
      this.list.splice(position, 0, item);
      this.known?.add(item);
    });
  }
}
