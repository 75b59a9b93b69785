import { isBlankCell } from './blanks';
import { Grouping } from './groups';
import { columnsNamed } from './result-table';
import { currentRows, type Rows, tableOf } from './rows';

export interface DuplicateOptions {
  /**
   * Lets a blank (a null, or text of nothing but spaces) in a compared column match another blank. By default a blank
   * matches nothing.
   */
  matchBlanks?: boolean;
}

/** Sorts rows into sets that are equal in some columns, or in all if none are named. */
export class DuplicateSets {
  /** All the rows, in their order. */
  readonly rows: Int32Array;
  /** How many rows belong to no set because of a blank. */
  readonly blankCount: number;
  private readonly grouping: Grouping;
  /** By row id, the number of the row's set, or -1. */
  private readonly setOf: Int32Array;

  constructor(source: Rows, by: readonly string[], { matchBlanks = false }: DuplicateOptions) {
    const table = tableOf(source);
    const keys = by.length > 0 ? columnsNamed(table, by) : table.columns.items;
    // Rows that agree in every column are copies of each other, whatever they lack.
    const comparesWholeRows = new Set(keys).size === table.columns.count;
    this.rows = currentRows(source);
    const compared =
      matchBlanks || comparesWholeRows
        ? this.rows
        : this.rows.filter((row) => !keys.some((key) => isBlankCell(key, row)));
    this.blankCount = this.rows.length - compared.length;
    this.grouping = new Grouping(compared, keys);
    this.setOf = new Int32Array(table.store.idCount).fill(-1);
    this.grouping.groupOf.forEach((set, at) => {
      this.setOf[compared[at]] = set;
    });
  }

  /** For each of the rows, the row that represents its set. A row without duplicates represents itself. */
  representatives(keep: 'first' | 'last'): Int32Array {
    const { rows, setOf } = this;
    const bySet = Int32Array.from(this.grouping.firsts);
    if (keep === 'last') for (const row of rows) if (setOf[row] >= 0) bySet[setOf[row]] = row;
    return rows.map((row) => (setOf[row] < 0 ? row : bySet[setOf[row]]));
  }

  /** The rows that have a duplicate, each set together. */
  repeatedRows(): number[] {
    return this.grouping.firsts.flatMap((_, set) => {
      const members = this.grouping.membersOf(set);
      return members.length > 1 ? Array.from(members) : [];
    });
  }
}
