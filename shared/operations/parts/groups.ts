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
  /** The group of each row of a block, which starts at a position among the rows. Blocks must come in their order. */
  private readonly groupsOf: (block: Int32Array, start: number) => Int32Array;
  /** There are no more groups than this. */
  private readonly most: number;
  private readonly found: number[] = [];
  private isWhole = false;
  private numbers: Int32Array | undefined;
  private members: { starts: Int32Array; ordered: Int32Array } | undefined;

  constructor(
    readonly rows: RowList,
    columns: readonly DataColumn[],
  ) {
    const vector = columns.length === 1 ? columns[0].store.vector : undefined;
    if (vector instanceof TextVector) {
      // Going by a text's code is quicker than keeping each row's number, and one pass can find groups and add up.
      this.groupsOf = vector.oncePerText(textSearcher(vector, columns[0].table.store.collation, this.found));
      this.most = Math.min(rows.length, vector.codeCount);
    } else {
      const numbers = this.numbered(byBlock(searcher(columns, this.found)));
      this.groupsOf = (_block, start) => numbers.subarray(start);
      this.most = this.found.length;
    }
  }

  /** Each group's first row. Groups are numbered as they first appear. */
  get firsts(): number[] {
    if (!this.isWhole) forEachBlock(this.rows, this.groupsOf);
    this.isWhole = true;
    return this.found;
  }

  sumsOf(vector: Vector): Sums {
    const sums = new Sums(vector, this.rows, this.most, this.groupsOf);
    this.isWhole = true;
    return sums;
  }

  /** For each of the rows, the number of its group. */
  get groupOf(): Int32Array {
    return this.numbers ?? this.numbered(this.groupsOf);
  }

  /** A group's rows, in the order that they came in. */
  membersOf(group: number): Int32Array {
    const { starts, ordered } = (this.members ??= sortedByGroup(idsOf(this.rows), this.groupOf, this.firsts.length));
    pulse(starts[group + 1] - starts[group]);
    return ordered.subarray(starts[group], starts[group + 1]);
  }

  private numbered(groupsOf: Grouping['groupsOf']): Int32Array {
    const numbers = new Int32Array(this.rows.length);
    forEachBlock(this.rows, (block, start) => numbers.set(groupsOf(block, start), start));
    this.isWhole = true;
    return (this.numbers = numbers);
  }
}

/** Gives a row the number of its group, and adds it to `firsts` if it starts one. */
function searcher(columns: readonly DataColumn[], firsts: number[]): (row: number) => number {
  if (columns.length === 0) return (row) => (firsts.length === 0 ? firsts.push(row) - 1 : 0);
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

/** As `searcher`. A dictionary keeps each key's hash, so it grows quicker than an index of rows. */
function textSearcher(vector: TextVector, collation: Collation, firsts: number[]): (row: number) => number {
  const keys = new Dictionary();
  const numbers = [undefined] as (number | undefined)[];
  return (row) => {
    const text = vector.get(row);
    const key = text === null ? null : (vector.type.key(text, collation) as string);
    return (numbers[key === null ? 0 : keys.codeOf(key, 0, key.length, true)] ??= firsts.push(row) - 1);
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
