import { reach } from './pace';

/** Small enough to stay in the processor's cache. */
export const BLOCK_ROWS = 2048;

const FEW_ROWS = 16;

/** Row ids in order. An Int32Array is one. */
export interface RowList {
  readonly length: number;
  /** A stretch that is no longer than a block is valid only until the next is asked for. */
  subarray(start: number, end: number): Int32Array;
}

/** The blocks of id ranges. A filter may thin one out, but nothing changes its order. */
const ascending = new WeakSet<ArrayBufferLike>();

/** The ids from zero up, which need no memory. */
export class IdRange implements RowList {
  private readonly block: Int32Array;

  constructor(readonly length: number) {
    this.block = new Int32Array(Math.min(length, BLOCK_ROWS));
    if (length > BLOCK_ROWS) ascending.add(this.block.buffer);
  }

  subarray(start: number, end: number): Int32Array {
    const count = Math.min(end, this.length) - start;
    return countingFrom(start, count <= BLOCK_ROWS ? this.block.subarray(0, count) : new Int32Array(count));
  }
}

/** Fills a list with `first` and the numbers after it. */
export function countingFrom(first: number, list: Int32Array): Int32Array {
  for (let at = 0; at < list.length; at++) list[at] = first + at;
  return list;
}

/** Whether a block is known to hold neighbouring ids, whose values can be copied in one piece. */
export function isRun(rows: Int32Array): boolean {
  return rows.length > FEW_ROWS && rows[rows.length - 1] - rows[0] === rows.length - 1 && ascending.has(rows.buffer);
}

export function idsOf(rows: RowList): Int32Array {
  return rows.subarray(0, rows.length);
}

export function forEachBlock(rows: RowList, visit: (block: Int32Array, start: number) => void): void {
  for (let start = 0; start < rows.length; start += BLOCK_ROWS) {
    const block = rows.subarray(start, start + BLOCK_ROWS);
    reach(start, rows.length, block.length);
    visit(block, start);
  }
}
