import type { DataColumn } from '../../../model/data-column';
import type { DataTable } from '../../../model/data-table';
import { appendTo } from '../../../storage/lists';
import type { Extra, XmlExtras } from '../extras';

/** The extras of one element, each given out once as the writer passes its place. */
export class ExtraQueue {
  readonly attributes: string;
  private readonly left: Set<Extra>;
  /** The extras by the column or table that follows them. The next to be written is the last in its list. */
  private readonly waiting = new Map<DataColumn | DataTable, Extra[]>();

  constructor(items: readonly Extra[], tables: XmlExtras['tables']) {
    this.attributes = items.map(({ kind, markup }) => (kind === 'attribute' ? markup : '')).join('');
    this.left = new Set(items.filter(({ kind }) => kind !== 'attribute'));
    const byRow = [...this.left].sort((a, b) => (a.beforeRow?.row ?? 0) - (b.beforeRow?.row ?? 0));
    for (const extra of byRow.reverse()) {
      const { inside, beforeColumn, beforeRow } = extra;
      const column = inside && beforeColumn !== undefined ? tables[inside.table].columns[beforeColumn] : undefined;
      const next = beforeRow ? tables[beforeRow.table].table : column;
      if (next) appendTo(this.waiting, next, extra);
    }
  }

  /** The extras that stand before a cell or a row, including any that stood before rows that have been deleted. */
  before(next: DataColumn | DataTable, indent: string, row = 0): string {
    const list = this.waiting.get(next) ?? [];
    let text = '';
    while (list.length > 0 && (list[list.length - 1].beforeRow?.row ?? 0) <= row) {
      const extra = list.pop() as Extra;
      this.left.delete(extra);
      text += indent + extra.markup;
    }
    return text;
  }

  /** The extras that stand last, and those whose place no longer exists. */
  rest(indent: string): string {
    return Array.from(this.left, ({ markup }) => indent + markup).join('');
  }
}

/** Finds the extras of each element that is written. */
export class ExtraWriter {
  /** The extras of the data set's element. */
  readonly root: ExtraQueue;
  private readonly tables: XmlExtras['tables'];
  private readonly byRow = new Map<DataTable, Map<number, Extra[]>>();

  constructor({ items, tables }: XmlExtras) {
    this.tables = tables;
    this.root = new ExtraQueue(
      items.filter(({ inside }) => !inside),
      tables,
    );
    for (const extra of items) {
      const { inside, beforeRow } = extra;
      if (inside) appendTo(this.rowsOf(inside.table), inside.row, extra);
      if (beforeRow) this.rowsOf(beforeRow.table);
    }
  }

  /** Whether any extra stands in or before a row of the table. */
  concerns(table: DataTable): boolean {
    return this.byRow.has(table);
  }

  inside(table: DataTable, row: number): ExtraQueue | undefined {
    const items = this.byRow.get(table)?.get(row);
    return items && new ExtraQueue(items, this.tables);
  }

  private rowsOf(number: number): Map<number, Extra[]> {
    const { table } = this.tables[number];
    const rows = this.byRow.get(table) ?? new Map<number, Extra[]>();
    this.byRow.set(table, rows);
    return rows;
  }
}
