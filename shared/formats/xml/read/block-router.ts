import { DIFFGRAM } from '../syntax/names';
import { hasName, type Tag } from '../syntax/tags';
import type { XmlHandler } from '../syntax/tokenizer';

type BlockKind = 'data' | 'before' | 'errors';

function blockKindOf(tag: Tag): BlockKind {
  if (hasName(tag, 'before', DIFFGRAM)) return 'before';
  return hasName(tag, 'errors', DIFFGRAM) ? 'errors' : 'data';
}

/** Passes each block of a diffgr:diffgram element to a handler of its own. */
export class BlockRouter implements XmlHandler {
  private depth = 0;
  private inner: XmlHandler | undefined;

  /** @param onStrayRemark Is called for a comment or processing instruction that no block's handler takes. */
  constructor(
    private readonly handlerFor: (block: BlockKind) => XmlHandler | undefined,
    private readonly onStrayRemark?: () => void,
  ) {}

  open(tag: Tag): void {
    this.depth++;
    if (this.depth === 2) this.inner = this.handlerFor(blockKindOf(tag));
    if (this.depth >= 2) this.inner?.open(tag);
  }

  text(text: string, isCData: boolean): void {
    if (this.depth >= 2) this.inner?.text(text, isCData);
  }

  leaf(tag: Tag, source: string, start: number, end: number): boolean {
    return this.depth >= 2 && !!this.inner?.leaf?.(tag, source, start, end);
  }

  skipsBlanks(): boolean {
    return this.depth >= 2 && !!this.inner?.skipsBlanks?.();
  }

  remark(start: number, end: number): void {
    if (this.depth >= 2 && this.inner?.remark) this.inner.remark(start, end);
    else this.onStrayRemark?.();
  }

  close(): void {
    if (this.depth >= 2) this.inner?.close();
    this.depth--;
  }
}
