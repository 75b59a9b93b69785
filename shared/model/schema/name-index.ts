/** Finds the items of a list by name, and their positions. */
export class NameIndex<T extends { readonly name: string }> {
  readonly positions = new Map<T, number>();
  private readonly exact = new Map<string, T>();
  private readonly anyCase = new Map<string, T[]>();
  private readonly highest = new Map<string, number>();

  /** @param revision Of the names that it was made from. */
  constructor(
    items: readonly T[],
    readonly revision: number,
  ) {
    for (const item of items) this.add(item);
  }

  add(item: T): void {
    const lower = item.name.toLowerCase();
    this.positions.set(item, this.positions.size);
    this.exact.set(item.name, item);
    this.anyCase.set(lower, [...this.alike(lower), item]);
    const [, stem, number] = /^([a-z]+)(\d{1,9})$/.exec(lower) ?? [];
    if (stem) this.highest.set(stem, Math.max(this.highestAfter(stem), Number(number)));
  }

  named(name: string): T | undefined {
    return this.exact.get(name);
  }

  /** Those that have the name in any case. */
  alike(name: string): readonly T[] {
    return this.anyCase.get(name.toLowerCase()) ?? [];
  }

  /** Among names such as `Column7`. */
  highestAfter(stem: string): number {
    return this.highest.get(stem.toLowerCase()) ?? 0;
  }
}
