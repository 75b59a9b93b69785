import type { BlockReader, Operand } from '../../expression/operand';
import { NOT_FOUND } from '../../storage/indexes/hash-index';
import { HAS_CURRENT } from '../../storage/row-state';
import { Sums } from '../../storage/sums';
import { BLOCK_ROWS } from '../../storage/row-list';
import { NumberBlock } from '../../storage/vectors/number-block';
import type { Key } from '../../values/value-type';
import type { DataColumn } from '../data-column';
import { isNullKey, type Link } from '../schema/link';
import { pulse } from '../../storage/pace';
import { TextVector } from '../../storage/vectors/text-vector';
import type { Vector } from '../../storage/vectors/vector';
import { ExpressionError } from '../../values/errors';
import type { DataTable } from '../data-table';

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

/** Works an expression out into a vector, for a block of rows at a time. */
export function blockFiller(
  { evaluate, numbers, perText }: Operand,
  vector: Vector,
  place: string,
  table: DataTable,
): (rows: Int32Array) => void {
  const readBlock = numbers?.();
  const texts = vector instanceof TextVector ? vector : undefined;
  // With `codeAt`, each distinct text enters the vector's dictionary once, and is not looked up for every row.
  const codeAt = texts && perText?.((text) => texts.codeFor(text));
  return (rows) => {
    if (texts && codeAt) {
      for (const row of rows) texts.setCode(row, (evaluateInRow(place, table, row, codeAt) as number | null) ?? 0);
      return;
    }
    const block = readBlock?.(rows);
    for (let at = 0; at < rows.length; at++) {
      const isSetFromBlock =
        block && !Number.isNaN(block.units[at]) && vector.setParts(rows[at], block.units[at], block.scales[at]);
      if (!isSetFromBlock) vector.set(rows[at], evaluateInRow(place, table, rows[at], evaluate));
    }
  };
}

/** Evaluates a formula for a row, and adds the formula's place and the row's number to any error. */
export function evaluateInRow<T>(place: string, table: DataTable, row: number, evaluate: (row: number) => T): T {
  pulse();
  try {
    return evaluate(row);
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    throw new ExpressionError(
      `${place} fails in row ${table.store.positionOf(row) + 1}: ${error.reason}`,
      error.position,
    );
  }
}
