import { quoted } from '../../values/wording';
import { CHARACTERS_PER_CELL, repeatsTooMuch, tooManyRepeats } from '../cell-limits';
import type { Tag } from '../xml/syntax/tags';
import type { XmlHandler } from '../xml/syntax/tokenizer';
import { anyAttribute, countIn } from './xml-sheets';

export const MOST_SPACES = 32_767;

/** Counts the values that an OpenDocument file repeats, without making them. Empty cells are repeated for free. */
export class OdsRepeats implements XmlHandler {
  private readonly stack: Tag[] = [];
  private sheet = '';
  private line = 1;
  /** The depth of the open cell, or -1. */
  private cellDepth = -1;
  private characters = 0;
  /** The open row's cells as they are read, and as the file spells them out. */
  private rowCells = 0;
  private rowWritten = 0;
  private repeated = 0;
  private written = 0;
  private worst = { repeated: 0, place: '' };

  open(tag: Tag): void {
    const depth = this.stack.push(tag) - 1;
    if (this.cellDepth >= 0) {
      if (tag.local === 's') this.spaces(Math.min(MOST_SPACES, countIn(tag, 'c', 1)));
    } else if (tag.local === 'table-cell') {
      this.cellDepth = depth;
      this.characters = 0;
    } else if (tag.local === 'table') {
      this.sheet = anyAttribute(tag, 'name') ?? 'Sheet';
      this.line = 1;
    }
  }

  text(text: string): void {
    if (this.isInValue) this.characters += text.length;
  }

  close(): void {
    const tag = this.stack.pop() as Tag;
    if (this.stack.length === this.cellDepth) this.endCell(tag);
    else if (tag.local === 'table-row' && this.cellDepth < 0) this.endRow(tag);
  }

  requireFew(): void {
    if (repeatsTooMuch(this.repeated, this.written)) throw tooManyRepeats(this.worst.place);
  }

  /** A comment has paragraphs too, deeper down. */
  private get isInValue(): boolean {
    return this.cellDepth >= 0 && this.stack[this.cellDepth + 1]?.local === 'p';
  }

  /** A run of spaces is a repetition by itself, which the file has not spelt out. */
  private spaces(count: number): void {
    if (!this.isInValue) return;
    this.characters += count;
    this.rowWritten -= Math.floor(count / CHARACTERS_PER_CELL);
  }

  private endCell(tag: Tag): void {
    this.cellDepth = -1;
    let { characters } = this;
    for (const { local, value } of tag.attributes) if (local.endsWith('value')) characters += value.length;
    if (characters === 0) return;
    const weight = 1 + Math.floor(characters / CHARACTERS_PER_CELL);
    this.rowWritten += weight;
    this.rowCells += weight * countIn(tag, 'number-columns-repeated', 1);
  }

  private endRow(tag: Tag): void {
    const rows = countIn(tag, 'number-rows-repeated', 1);
    const repeated = Math.max(0, this.rowCells * rows - this.rowWritten);
    if (repeated > this.worst.repeated)
      this.worst = { repeated, place: `Row ${this.line} of the sheet ${quoted(this.sheet)}` };
    this.repeated += repeated;
    this.written += this.rowWritten;
    this.line += rows;
    this.rowCells = 0;
    this.rowWritten = 0;
  }
}
