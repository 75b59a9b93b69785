import type { CellKind } from '../tabular/source-row';
import { pulse } from '../../storage/pace';
import type { Cell, RowTaker } from './workbook';

const KINDS: readonly CellKind[] = ['exact', 'loose', 'text', 'error'];
const CELLS_A_BLOCK = 1024;
/** A larger sheet is read from its file again. */
const MOST_BYTES = 512 * 2 ** 20;

/** Keeps a sheet's rows in little memory, since going through them again is many times quicker than parsing it again. */
export class CellCache {
  /** The numbers are each row's line and count of cells, and after those each cell's column, kind and length. */
  private blocks: { text: string; numbers: Int32Array }[] = [];
  private text = '';
  private numbers = new Int32Array(0);
  private length = 0;
  private bytes = 0;

  private get isWhole(): boolean {
    return this.bytes <= MOST_BYTES;
  }

  add(line: number, cells: readonly Cell[]): void {
    if (!this.isWhole) return;
    const needed = 2 + cells.length * 2;
    if (this.length + needed > this.numbers.length) this.endBlock(Math.max(needed, CELLS_A_BLOCK * 2));
    const { numbers } = this;
    numbers[this.length++] = line;
    numbers[this.length++] = cells.length;
    for (const { column, kind, text } of cells) {
      numbers[this.length++] = column * KINDS.length + (kind === 'exact' ? 0 : KINDS.indexOf(kind));
      numbers[this.length++] = text.length;
      this.text += text;
    }
  }

  /** The cells come without their formats. False if the sheet was too large to keep. */
  replay(take: RowTaker): boolean {
    this.endBlock(0);
    for (const { text, numbers } of this.blocks) {
      pulse(text.length);
      for (let at = 0, start = 0; at < numbers.length;) {
        const line = numbers[at++];
        const cells = new Array<Cell>(numbers[at++]);
        for (let place = 0; place < cells.length; place++, at += 2) {
          const column = (numbers[at] / KINDS.length) | 0;
          const kind = KINDS[numbers[at] - column * KINDS.length];
          const end = start + numbers[at + 1];
          cells[place] = { column, text: text.slice(start, end), kind, format: undefined };
          start = end;
        }
        if (!take(line, cells)) return true;
      }
    }
    return this.isWhole;
  }

  private endBlock(room: number): void {
    const { text } = this;
    // Reading a sum of strings makes it one, and lets the pieces go.
    text.charCodeAt(0);
    this.bytes += text.length * 2 + this.numbers.byteLength;
    if (this.isWhole) this.blocks.push({ text, numbers: this.numbers.subarray(0, this.length) });
    else this.blocks = [];
    this.text = '';
    this.numbers = new Int32Array(room);
    this.length = 0;
  }
}
