import { Dictionary } from '../../storage/vectors/dictionary';
import type { Collation } from '../../values/collation';
import type { DataColumn } from '../../model/data-column';
import { HashIndex } from '../../storage/indexes/hash-index';
import { TextVector } from '../../storage/vectors/text-vector';
import type { Vector } from '../../storage/vectors/vector';
import { Sums } from '../../storage/sums';
import { pulse } from '../../storage/pace';
import { BLOCK_ROWS, forEachBlock, idsOf, type RowList } from '../../storage/row-list';

/** Rows belong together when the columns are equal as in a key: null equals null, and text follows `caseSensitive`. */
export class Grouping {
  /**
   * Gives the group of each row in a block, which starts at position `start` among the rows. Blocks must come in order.
   */
  private readonly groupsOf: (block: Int32Array, start: number) => Int32Array;
  private readonly maxGroups: number;
  private readonly firstRows: number[] = [];
  private hasSeenAllRows = false;
  private groupNumbers: Int32Array | undefined;
  private members: { starts: Int32Array; ordered: Int32Array } | undefined;

  constructor(
    readonly rows: RowList,
    columns: readonly DataColumn[],
  ) {
    const vector = columns.length === 1 ? columns[0].store.vector : undefined;
    if (vector instanceof TextVector) {
      // Looking a group up by the text's code is quicker than storing a number for each row, and lets one pass both
      // find the groups and add them up.
      this.groupsOf = vector.oncePerText(textGroupFinder(vector, columns[0].table.store.collation, this.firstRows));
      this.maxGroups = Math.min(rows.length, vector.codeCount);
    } else {
      const numbers = this.numberRows(byBlock(groupFinder(columns, this.firstRows)));
      this.groupsOf = (_block, start) => numbers.subarray(start);
      this.maxGroups = this.firstRows.length;
    }
  }

  /** Each group's first row. Groups are numbered as they first appear. */
  get firsts(): number[] {
    if (!this.hasSeenAllRows) forEachBlock(this.rows, this.groupsOf);
    this.hasSeenAllRows = true;
    return this.firstRows;
  }

  sumsOf(vector: Vector): Sums {
    const sums = new Sums(vector, this.rows, this.maxGroups, this.groupsOf);
    this.hasSeenAllRows = true;
    return sums;
  }

  /** For each of the rows, the number of its group. */
  get groupOf(): Int32Array {
    return this.groupNumbers ?? this.numberRows(this.groupsOf);
  }

  /** A group's rows, in the order that they came in. */
  membersOf(group: number): Int32Array {
    this.members ??= sortedByGroup(idsOf(this.rows), this.groupOf, this.firsts.length);
    const { starts, ordered } = this.members;
    pulse(starts[group + 1] - starts[group]);
    return ordered.subarray(starts[group], starts[group + 1]);
  }

  private numberRows(groupsOf: Grouping['groupsOf']): Int32Array {
    const numbers = new Int32Array(this.rows.length);
    forEachBlock(this.rows, (block, start) => numbers.set(groupsOf(block, start), start));
    this.hasSeenAllRows = true;
    this.groupNumbers = numbers;
    return numbers;
  }
}

/** Returns a function that gives a row's group number, and appends the row to `firsts` if it starts a new group. */
function groupFinder(columns: readonly DataColumn[], firsts: number[]): (row: number) => number {
  if (columns.length === 0) {
    return (row) => {
      if (firsts.length === 0) firsts.push(row);
      return 0;
    };
  }
  const { collation, idCount } = columns[0].table.store;
  const seen = new HashIndex(
    columns.map(({ store }) => store),
    'Current',
    collation,
    0,
  );
  const numbers = new Int32Array(idCount);
  return (row) => {
    const first = seen.findOrAdd(row);
    if (first === row) numbers[row] = firsts.push(row) - 1;
    return numbers[first];
  };
}

/**
 * Like `groupFinder`, for one text column. A dictionary keeps each key's hash, so it grows quicker than an index of
 * rows.
 */
function textGroupFinder(vector: TextVector, collation: Collation, firsts: number[]): (row: number) => number {
  const keys = new Dictionary();
  const numbers = [undefined] as (number | undefined)[];
  return (row) => {
    const text = vector.get(row);
    const key = text === null ? null : (vector.type.key(text, collation) as string);
    const code = key === null ? 0 : keys.codeOf(key, 0, key.length, true);
    numbers[code] ??= firsts.push(row) - 1;
    return numbers[code];
  };
}

function byBlock(numberOf: (row: number) => number): Grouping['groupsOf'] {
  const groups = new Int32Array(BLOCK_ROWS);
  return (block) => {
    for (let at = 0; at < block.length; at++) groups[at] = numberOf(block[at]);
    return groups.subarray(0, block.length);
  };
}

function sortedByGroup(
  rows: Int32Array,
  groupOf: Int32Array,
  count: number,
): { starts: Int32Array; ordered: Int32Array } {
  const starts = new Int32Array(count + 2);
  for (let at = 0; at < groupOf.length; at++) starts[groupOf[at] + 2]++;
  for (let at = 2; at < starts.length; at++) starts[at] += starts[at - 1];
  const ordered = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) ordered[starts[groupOf[at] + 1]++] = rows[at];
  return { starts, ordered };
}
