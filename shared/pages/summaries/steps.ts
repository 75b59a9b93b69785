import { BLOCK_ROWS } from '../../storage/row-list';
import { reach } from '../../storage/pace';

/** Work that can be put down between its steps, so that an edit need not wait for it. */
export type Steps<T> = Generator<void, T>;

/** Visits a block of rows in each step. */
export function* eachBlock(rows: Int32Array, visit: (block: Int32Array, start: number) => void): Steps<void> {
  for (let start = 0; start < rows.length; start += BLOCK_ROWS) {
    reach(start, rows.length, BLOCK_ROWS);
    visit(rows.subarray(start, start + BLOCK_ROWS), start);
    yield;
  }
}

export function finished<T>(steps: Steps<T>): T {
  for (;;) {
    const { done, value } = steps.next();
    if (done) return value;
  }
}
