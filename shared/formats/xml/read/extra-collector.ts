import type { DataSet } from '../../../model/data-set';
import type { DataTable } from '../../../model/data-table';
import type { Extra, RowPlace } from '../extras';
import { attribute } from '../syntax/escape';
import { decodeName } from '../syntax/names';
import type { Tag, XmlAttribute } from '../syntax/tags';
import { withDeclarations } from '../syntax/tree';
import type { Span, XmlFile } from './xml-file';

export interface ReadRow {
  readonly table: DataTable;
  readonly id: number;
}

/** An extra whose text is still in the file. */
interface PendingExtra {
  readonly kind: Extra['kind'];
  readonly name?: string;
  readonly span: Span;
  readonly markupOf: (text: string) => string;
  /** How many of the values that `Unplaced` has counted are inside this extra. */
  readonly values: number;
  readonly inside: ReadRow | undefined;
  beforeColumn?: number;
  beforeRow?: ReadRow;
}

/** Notes where a file's extras are while its rows are read, and fetches their text afterwards. */
export class ExtraCollector {
  /** Whether some extras are still waiting to be told what follows them. */
  isWaiting = false;
  private readonly found: PendingExtra[] = [];
  private readonly newIds = new Map<DataTable, ArrayLike<number>>();

  constructor(
    private readonly file: XmlFile,
    private readonly set: DataSet,
  ) {}

  get tagStart(): number {
    return this.file.tagSpan[0];
  }

  get values(): number {
    return this.found.reduce((sum, { values }) => sum + values, 0);
  }

  addRemark(span: Span, inside: ReadRow | undefined): void {
    this.found.push({ kind: 'remark', span, markupOf: (text) => text, values: 0, inside });
    this.isWaiting = true;
  }

  /** Call this at the element's end tag. The element replaces any extras that were found inside it. */
  addElement(tag: Tag, start: number, values: number, inside: ReadRow | undefined): void {
    while ((this.found.at(-1)?.span[0] ?? -1) >= start) this.found.pop();
    const namespace = (inside?.table ?? this.set).namespace;
    const markupOf = (text: string): string => withDeclarations(text, tag, namespace);
    const span: Span = [start, this.file.tagSpan[1]];
    this.found.push({ kind: 'element', name: decodeName(tag.local), span, markupOf, values, inside });
    this.isWaiting = true;
  }

  addAttribute({ name, value }: XmlAttribute, inside: ReadRow | undefined): void {
    const span: Span = [this.tagStart, this.tagStart];
    const markupOf = (): string => attribute(name, value);
    this.found.push({ kind: 'attribute', name: decodeName(name), span, markupOf, values: 1, inside });
  }

  /** Tells the latest extras of a row, or of the data set's element, which cell or row comes after them. */
  place(inside: ReadRow | undefined, next: Pick<PendingExtra, 'beforeColumn' | 'beforeRow'>): void {
    for (let at = this.found.length - 1; at >= 0; at--) {
      const extra = this.found[at];
      const isPlaced = extra.beforeColumn !== undefined || extra.beforeRow !== undefined;
      if (isPlaced || extra.kind === 'attribute' || extra.inside !== inside) break;
      Object.assign(extra, next);
    }
    this.isWaiting = false;
  }

  /** @param order The ids that a table's rows were read with, listed in the order of their new ids. */
  reorder(table: DataTable, order: readonly number[] | undefined): void {
    if (!order || this.found.length === 0) return;
    const ids = new Int32Array(order.length);
    order.forEach((id, position) => {
      ids[id] = position;
    });
    this.newIds.set(table, ids);
  }

  async extras(): Promise<Extra[]> {
    const texts = await this.file.textsAt(this.found.map(({ span }) => span));
    const numbers = new Map(this.set.tables.items.map((table, number) => [table, number]));
    const placeOf = ({ table, id }: ReadRow): RowPlace => ({
      table: numbers.get(table) as number,
      row: this.newIds.get(table)?.[id] ?? id,
    });
    return this.found.map(({ kind, name, markupOf, inside, beforeColumn, beforeRow }, at) => ({
      kind,
      name,
      markup: markupOf(texts[at]),
      inside: inside && placeOf(inside),
      beforeColumn,
      beforeRow: beforeRow && placeOf(beforeRow),
    }));
  }
}
