import type { Workspace } from '../workspace';

/**
 * Named texts of your own on a set, table, column, constraint or relation. Files keep them.
 * @example column.extendedProperties.set('Unit', 'kg')
 */
export class ExtendedProperties implements Iterable<[string, string]> {
  /** @internal */
  entries: ReadonlyMap<string, string> = new Map();
  private readonly owner: { workspace: Workspace };
  private readonly changed?: (name: string) => void;

  /** @internal */
  constructor(owner: { workspace: Workspace }, changed?: (name: string) => void) {
    this.owner = owner;
    this.changed = changed;
  }

  get count(): number {
    return this.entries.size;
  }

  get(name: string): string | undefined {
    return this.entries.get(name);
  }

  has(name: string): boolean {
    return this.entries.has(name);
  }

  set(name: string, text: string): void {
    if (this.get(name) !== text) this.replace(name, new Map(this.entries).set(name, String(text)));
  }

  delete(name: string): void {
    if (this.has(name)) this.replace(name, new Map([...this].filter(([other]) => other !== name)));
  }

  [Symbol.iterator](): Iterator<[string, string]> {
    return this.entries.entries();
  }

  /** @internal Takes all of them at once, unchecked. */
  load(entries: Iterable<readonly [string, string]>): void {
    this.owner.workspace.assign(this as ExtendedProperties, 'entries', new Map(entries));
  }

  private replace(name: string, entries: Map<string, string>): void {
    this.owner.workspace.atomically(() => {
      this.load(entries);
      this.changed?.(name);
    });
  }
}
