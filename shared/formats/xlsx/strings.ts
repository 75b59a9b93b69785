import type { Tag } from '../xml/syntax/tags';
import type { XmlHandler } from '../xml/syntax/tokenizer';
import { unescapeCell } from './cell-text';

/** Gathers the text of each string item. A styled string comes in runs, and phonetic hints are not part of it. */
export class StringCollector implements XmlHandler {
  readonly found: string[] = [];
  private readonly path: string[] = [];
  private current = '';

  constructor(private readonly item: string) {}

  open({ local }: Tag): void {
    this.path.push(local);
  }

  text(text: string): void {
    if (this.path.at(-1) === 't' && !this.path.includes('rPh')) this.current += text;
  }

  close(): void {
    if (this.path.pop() !== this.item) return;
    this.found.push(unescapeCell(this.current));
    this.current = '';
  }
}
