import { firstWhere } from '../../storage/lists';

/** Finds the items of a list by name, and their positions. It follows single changes at a cost that does not grow with the list. */
export class NameIndex<T extends { readonly name: string }> {
  /** Ranks grow with the position, and stay when an item goes. */
  private readonly entries = new Map<T, { readonly rank: number; name: string }>();
  private readonly exact = new Map<string, T>();
  private readonly anyCase = new Map<string, T[]>();
  private highest: Map<string, number> | undefined;
  private nextRank = 0;

  constructor(items: readonly T[]) {
    for (const item of items) this.add(item);
  }

  has(item: T): boolean {
    return this.entries.has(item);
  }

  /** @param list The items as they are now. */
  positionOf(item: T, list: readonly T[]): number {
    const rank = this.entries.get(item)?.rank;
    if (rank === undefined) return -1;
    if (list[rank] === item) return rank;
    return firstWhere(list.length, (at) => (this.entries.get(list[at])?.rank as number) >= rank);
  }

  /** At the end. */
  add(item: T): void {
    this.entries.set(item, { rank: this.nextRank++, name: item.name });
    this.enterName(item);
  }

  remove(item: T): void {
    this.dropName(item);
    this.entries.delete(item);
  }

  renamed(item: T): void {
    const entry = this.entries.get(item);
    if (!entry) return;
    this.dropName(item);
    entry.name = item.name;
    this.enterName(item);
  }

  named(name: string): T | undefined {
    return this.exact.get(name);
  }

  /** The items that have the name in any case. */
  alike(name: string): readonly T[] {
    return this.anyCase.get(name.toLowerCase()) ?? [];
  }

  /** Among names such as `Column7`. */
  highestAfter(stem: string): number {
    if (!this.highest) {
      this.highest = new Map();
      for (const lower of this.anyCase.keys()) this.count(lower);
    }
    return this.highest.get(stem.toLowerCase()) ?? 0;
  }

  private enterName(item: T): void {
    const lower = item.name.toLowerCase();
    const rankOf = (one: T): number => this.entries.get(one)?.rank as number;
    this.exact.set(item.name, item);
    this.anyCase.set(
      lower,
      [...this.alike(lower), item].sort((a, b) => rankOf(a) - rankOf(b)),
    );
    this.count(lower);
  }

  private dropName(item: T): void {
    const name = this.entries.get(item)?.name as string;
    const others = this.alike(name).filter((other) => other !== item);
    this.exact.delete(name);
    if (others.length > 0) this.anyCase.set(name.toLowerCase(), others);
    else this.anyCase.delete(name.toLowerCase());
    this.highest = undefined;
  }

  private count(lower: string): void {
    const [, stem, number] = (this.highest && /^([a-z]+)(\d{1,9})$/.exec(lower)) ?? [];
    if (stem) this.highest?.set(stem, Math.max(this.highestAfter(stem), Number(number)));
  }
}
