/**
 * The order of a table's row ids. Removed rows keep their place, so that an undo finds it again.
 * Until a row is inserted in the middle, the order is that of the ids and takes no memory.
 */
export class RowOrder {
  /** The first `count` ids in their order, with a gap where the last went in. Any later ids follow in their own. */
  private slots = new Int32Array(0);
  /** By id. */
  private slotOf = new Int32Array(0);
  private count = 0;
  private gapStart = 0;
  private gapLength = 0;

  get isById(): boolean {
    return this.count === 0;
  }

  idAt(rank: number): number {
    return rank < this.count ? this.slots[rank < this.gapStart ? rank : rank + this.gapLength] : rank;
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
    if (id >= this.count) return id;
    const slot = this.slotOf[id];
    return slot < this.gapStart ? slot : slot - this.gapLength;
  }

  move(id: number, to: number): void {
    const last = Math.max(id, to);
    if (this.gapLength === 0 || last + this.gapLength >= this.slots.length) this.layOut(last + 1);
    // The newest row, on its way in or out, is no reason to take the gap to the end.
    const isNewest = id === last && id >= this.count - 1;
    while (this.count <= last - Number(isNewest)) this.put(this.count, this.count++ + this.gapLength);
    if (id < this.count) {
      this.moveGap(this.rankOf(id));
      this.gapLength++;
      this.count--;
    }
    if (isNewest && to === id) return;
    this.moveGap(to);
    this.put(id, this.gapStart++);
    this.gapLength--;
    this.count++;
  }

  private put(id: number, slot: number): void {
    this.slots[slot] = id;
    this.slotOf[id] = slot;
  }

  private moveGap(rank: number): void {
    const { slots, gapLength } = this;
    for (; this.gapStart > rank; this.gapStart--) this.put(slots[this.gapStart - 1], this.gapStart - 1 + gapLength);
    for (; this.gapStart < rank; this.gapStart++) this.put(slots[this.gapStart + gapLength], this.gapStart);
  }

  /** With room in the gap and at the end. */
  private layOut(needed: number): void {
    const ids = Int32Array.from({ length: this.count }, (_, rank) => this.idAt(rank));
    const size = Math.max(needed, this.count);
    const room = 16 + (size >> 3);
    [this.slots, this.slotOf] = [new Int32Array(size + 2 * room), new Int32Array(size + 2 * room)];
    this.gapLength = room;
    ids.forEach((id, rank) => this.put(id, rank < this.gapStart ? rank : rank + room));
  }
}
