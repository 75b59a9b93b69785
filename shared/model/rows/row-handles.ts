import type { DataRow } from '../data-row';

/** Pages are large, because V8's garbage collector copies a smaller array twice before it leaves it in place. */
const PAGE_BITS = 15;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

/** The handles that have been asked for, by row id. They are in pages, so that the first costs little in a large table. */
export class RowHandles {
  private readonly pages: (DataRow | undefined)[][] = [];

  get(id: number): DataRow | undefined {
    const page = id >>> PAGE_BITS;
    return page < this.pages.length ? this.pages[page][id & PAGE_MASK] : undefined;
  }

  remember(row: DataRow): DataRow {
    const at = row.id >>> PAGE_BITS;
    const place = row.id & PAGE_MASK;
    while (this.pages.length <= at) this.pages.push([]);
    const page = this.pages[at];
    // Most tables are small, so the first page grows in steps.
    if (page.length <= place) page.length = Math.min(row.id * 2, PAGE_MASK) + 1;
    page[place] = row;
    return row;
  }

  forget(first: number, end: number): void {
    for (let id = first; id < end; id++) {
      if (this.get(id)) this.pages[id >>> PAGE_BITS][id & PAGE_MASK] = undefined;
    }
  }

  filter(test: (row: DataRow) => boolean): DataRow[] {
    return this.pages.flatMap((page) => page.filter((row): row is DataRow => row !== undefined && test(row)));
  }
}
