import type { DataTable } from '../../../model/data-table';
import { nestedChildren } from '../write/layout';
import type { NestedPlace } from '../xml-form';

/** What has been seen so far inside one element. */
export interface Siblings {
  /** The ordinal of the latest cell, or -1. */
  lastOrdinal: number;
  /** The tables of the rows inside the element, in the order of their first rows. */
  tables: DataTable[] | undefined;
}

/** The ordinals of the cells between which a nested table's rows have always stood. */
interface Bounds {
  after: number;
  before: number;
}

/** Learns in which order a file has its elements. A save writes cells by column and rows by table, each in one place. */
export class ElementOrder {
  private isIrregular = false;
  private readonly bounds = new Map<DataTable, Map<DataTable, Bounds>>();

  /** Whether a save will have every element in the order that it was read in. */
  get survivesSave(): boolean {
    const all = [...this.bounds.values()].flatMap((byChild) => [...byChild.values()]);
    return !this.isIrregular && all.every(({ after, before }) => after < before);
  }

  /** The nested tables whose rows stand before a cell of their parent. .NET puts all nested rows last. */
  get places(): NestedPlace[] {
    return [...this.bounds].flatMap(([parent, byChild]) =>
      [...byChild]
        .filter(([, { before }]) => before < Infinity)
        .map(([child, { before }]) => ({
          parent: parent.name,
          child: child.name,
          before: parent.columns.get(before).name,
        })),
    );
  }

  noteCell(siblings: Siblings, parent: DataTable, ordinal: number): void {
    if (ordinal < siblings.lastOrdinal) this.isIrregular = true;
    siblings.lastOrdinal = ordinal;
    if (!siblings.tables) return;
    for (const child of siblings.tables) {
      const bounds = this.boundsOf(parent, child);
      bounds.before = Math.min(bounds.before, ordinal);
    }
  }

  /** @param parent Undefined for a row that is not nested in another. */
  noteRow(siblings: Siblings, parent: DataTable | undefined, table: DataTable): void {
    if (parent) {
      const bounds = this.boundsOf(parent, table);
      bounds.after = Math.max(bounds.after, siblings.lastOrdinal);
    }
    const previous = siblings.tables?.at(-1);
    if (previous === table) return;
    siblings.tables ??= [];
    const isBack = siblings.tables.includes(table);
    if (isBack || (previous && !this.isIrregular && !comesAfter(table, previous, parent))) this.isIrregular = true;
    if (!isBack) siblings.tables.push(table);
  }

  private boundsOf(parent: DataTable, child: DataTable): Bounds {
    let byChild = this.bounds.get(parent);
    if (!byChild) {
      byChild = new Map<DataTable, Bounds>();
      this.bounds.set(parent, byChild);
    }
    let bounds = byChild.get(child);
    if (!bounds) {
      bounds = { after: -1, before: Infinity };
      byChild.set(child, bounds);
    }
    return bounds;
  }
}

function comesAfter(table: DataTable, previous: DataTable, parent: DataTable | undefined): boolean {
  const order = parent
    ? nestedChildren(parent).map(({ childTable }) => childTable)
    : (table.dataSet?.tables.items ?? []);
  return order.indexOf(table) > order.indexOf(previous);
}
