import { KEPT_JSON } from '../../../../formats/json/kept';
import { ROW_SHAPES, type SpeltCells } from '../../../../formats/json/row-shapes';
import type { DataColumn } from '../../../../model/data-column';
import { isNumeric } from '../../../../values/value-type';
import { NO_ROW } from '../../../../operations/parts/result-table';
import type { TableMerge } from '../table-merge';

/**
 * In plain JSON, a column that has both numbers and texts is held as text, and each cell remembers its kind.
 * This gives the merged cells the kind that they had in the version which they came from.
 * @param myNumbers My columns that were numeric before the merge.
 */
export function keepJsonKinds(merge: TableMerge, myNumbers: ReadonlySet<DataColumn>): void {
  const { table, tables } = merge;
  if (!tables.theirs || !ROW_SHAPES.has(table) || !ROW_SHAPES.has(tables.theirs)) return;
  const { journal } = table.workspace;
  for (const column of table.columns) {
    const theirs = tables.theirs.columns.tryGet(column.name);
    if (!theirs || column.dataType !== 'String' || column.isComputed) continue;
    const hasNumbers = myNumbers.has(column) || isNumeric(theirs.valueType) || KEPT_JSON.mixed in theirs.annotations;
    if (!hasNumbers || KEPT_JSON.literal in column.annotations) continue;
    journal.assign(column, 'annotations', { ...column.annotations, [KEPT_JSON.mixed]: 'true' });
    const bare = bareCellsOf(column);
    const theirBare = bareCellsOf(theirs);
    for (const match of merge.matches) {
      const row = merge.rowOf(match);
      const text = row === NO_ROW ? null : (column.store.vector.get(row) as string | null);
      if (text === null) continue;
      const isMine = match.theirs === NO_ROW || merge.valueIn('mine', match, column) === text;
      if (isMine && !myNumbers.has(column)) continue;
      const isBare = isMine || isNumeric(theirs.valueType) || match.theirs in theirBare;
      journal.assign<Partial<SpeltCells>, number>(bare, row, isBare ? text : undefined);
    }
  }
}

/** By row, the cells that were no strings in the file. */
function bareCellsOf({ table, name, annotations }: DataColumn): SpeltCells {
  const spelt = ROW_SHAPES.get(table)?.stored.spelt ?? {};
  const path = (annotations[KEPT_JSON.path] as string | undefined) ?? JSON.stringify([name]);
  return (spelt[path] ??= {});
}
