import { grown } from './vectors/vector';

/**
 * The order of a table's row ids. Removed rows keep their place, so that an undo finds it again.
 * Until a row is inserted in the middle, the order is that of the ids and takes no memory.
 */
export class RowOrder {
  /** The first ids in their order; any later ids follow in their own. */
  private sequence: Int32Array = new Int32Array(0);
  private ranks: Int32Array | null = null;

  get isById(): boolean {
    return this.sequence.length === 0;
  }

  idAt(rank: number): number {
    return rank < this.sequence.length ? this.sequence[rank] : rank;
  }

  /** Writes the ids between two ranks whose state is in a mask into `rows` from `start` on, and returns where it ended. */
  pick(from: number, to: number, stateOf: Uint8Array, mask: number, rows: Int32Array, start: number): number {
    let at = start;
    for (let rank = from; rank < to; rank++) {
      const id = this.idAt(rank);
      if (stateOf[id] & mask) rows[at++] = id;
    }
    return at;
  }

  rankOf(id: number): number {
    if (id >= this.sequence.length) return id;
    if (!this.ranks) {
      this.ranks = new Int32Array(this.sequence.length);
      for (let rank = 0; rank < this.sequence.length; rank++) this.ranks[this.sequence[rank]] = rank;
    }
    return this.ranks[id];
  }

  move(id: number, to: number): void {
    const from = this.rankOf(id);
    const known = this.sequence.length;
    this.sequence = grown(this.sequence, Math.max(from, to) + 1);
    for (let rank = known; rank < this.sequence.length; rank++) this.sequence[rank] = rank;
    if (to < from) this.sequence.copyWithin(to + 1, to, from);
    else this.sequence.copyWithin(from, from + 1, to + 1);
    this.sequence[to] = id;
    this.ranks = null;
  }
}
