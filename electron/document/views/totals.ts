import type { TotalKind } from '../../../shared/pages/grids/totals';
import type { DataTable } from '../../../shared/model/data-table';
import { readableColumn } from '../../../shared/model/showing/parent-columns';
import { canTotal, measure } from '../../../shared/pages/summaries/measure';
import { eachBlock, type Steps } from '../../../shared/pages/summaries/steps';
import { HAS_CURRENT } from '../../../shared/storage/row-state';
import { displayText } from '../../../shared/values/value-type';

/** Some columns' totals over some rows, as cells would show them. */
export function* totalsOf(
  table: DataTable,
  wanted: readonly { column: string; kind: TotalKind }[],
  shown: Int32Array,
): Steps<(string | null)[]> {
  const current = new Int32Array(shown.length);
  let count = 0;
  yield* eachBlock(shown, (block) => {
    for (const row of block) if (table.store.stateOf(row) & HAS_CURRENT) current[count++] = row;
  });
  const cells = {
    rows: current.subarray(0, count),
    cellOf: new Int32Array(count),
    count: 1,
    collation: table.store.collation,
  };
  const texts: (string | null)[] = [];
  for (const { column, kind } of wanted) {
    const { vector } = readableColumn(table, column).store;
    const found = canTotal(kind, vector.type) ? yield* measure(kind, vector, cells) : undefined;
    const total = found?.of([0]) ?? null;
    texts.push(found && total !== null ? displayText(found.type, total) : null);
  }
  return texts;
}
