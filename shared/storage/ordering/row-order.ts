import { IdList } from './id-list';

/** A row's move from one rank in the order to another. */
export type Move = readonly [row: number, from: number, to: number];

/** The moves that take some moves back. */
export function reversedMoves(moves: readonly Move[]): Move[] {
  return moves.map(([row, from, to]): Move => [row, to, from]).reverse();
}

/**
 * The order of a table's row ids. Removed rows keep their place, so that an undo finds it again.
 * Until a row is inserted in the middle, the order is that of the ids and takes no memory.
 */
export class RowOrder {
  /** The ids from zero up to some, in their order. Any later ids follow in their own. */
  private readonly moved = new IdList();

  get isById(): boolean {
    return this.moved.length === 0;
  }

  idAt(rank: number): number {
    return rank < this.moved.length ? this.moved.at(rank) : rank;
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
    return id < this.moved.length ? this.moved.positionOf(id) : id;
  }

  /** The moves that make this order out of the order of the ids. */
  moves(): Move[] {
    const rebuilt = new RowOrder();
    const moves: Move[] = [];
    for (let rank = 0; rank < this.moved.length; rank++) {
      const id = this.idAt(rank);
      if (rebuilt.idAt(rank) === id) continue;
      moves.push([id, rebuilt.rankOf(id), rank]);
      rebuilt.move(id, rank);
    }
    return moves;
  }

  move(id: number, to: number): void {
    const { moved } = this;
    while (moved.length <= Math.max(id, to)) moved.insert(moved.length, moved.length);
    moved.remove(moved.positionOf(id));
    moved.insert(to, id);
  }
}
