import type { BlockReader } from '../../expression/operand';
import { NOT_FOUND } from '../../storage/indexes/hash-index';
import { HAS_CURRENT } from '../../storage/row-state';
import { Sums } from '../../storage/sums';
import { BLOCK_ROWS } from '../../storage/row-list';
import { NumberBlock } from '../../storage/vectors/number-block';
import type { Key } from '../../values/value-type';
import type { DataColumn } from '../data-column';
import { isNullKey, type Link } from '../schema/link';

export function blockReader({ store }: DataColumn): BlockReader {
  const block = new NumberBlock();
  return (rows) => {
    store.vector.readBlock(rows, block);
    return block;
  };
}

/** For parent rows, the sum of a column over their children. One pass over the children serves all of them. */
export function childSums(link: Link, column: DataColumn): BlockReader {
  let totals: NumberBlock | undefined;
  const block = new NumberBlock();
  block.units.fill(NaN);
  return (rows) => {
    // Parents that share a key share children too, and a few rows are quicker found by the index.
    if (!totals && (rows.length < BLOCK_ROWS || link.parent.index().duplicates > 0)) return block;
    totals ??= sumsByParent(link, column).totals;
    for (let at = 0; at < rows.length; at++) {
      block.units[at] = totals.units[rows[at]];
      block.scales[at] = totals.scales[rows[at]];
    }
    return block;
  };
}

function sumsByParent({ parent, child }: Link, column: DataColumn): Sums {
  const index = parent.index();
  const parents = new Int32Array(BLOCK_ROWS);
  const keys: Key[] = child.columns.map(() => null);
  return new Sums(column.store.vector, child.table.store.scan(HAS_CURRENT), parent.table.store.idCount, (rows) => {
    for (let at = 0; at < rows.length; at++) {
      child.readInto(keys, rows[at]);
      parents[at] = isNullKey(keys) ? NOT_FOUND : index.find(keys);
    }
    return parents;
  });
}
