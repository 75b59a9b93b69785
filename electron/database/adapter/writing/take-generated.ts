import type { DataRow } from '../../../../shared/model/data-row';
import { changeLoaded } from '../../../../shared/model/rows/load-row';
import type { Cells } from '../../../../shared/model/rows/versions';
import { foreignKeysTo } from '../../../../shared/model/schema/constraints';
import { identical } from '../../../../shared/values/type-list';
import { ADDED } from '../../../../shared/storage/row-state';

/** Gives a row the database's values. Its children follow a new key whatever their rule, since the old key only stood in. */
export function takeGenerated(row: DataRow, cells: Cells): void {
  const { table, id } = row;
  const changed = new Map([...cells].filter(([column, value]) => !identical(row.get(column), value)));
  if (changed.size === 0) return;
  renumberClashingRows(row, changed);
  const children = [...foreignKeysTo(table), ...table.childRelations].flatMap(({ link }) =>
    link.parentColumns.some((column) => changed.has(column))
      ? link.childrenOf(id).map((child) => [link, link.child.table.rowWithId(child)] as const)
      : [],
  );
  table.workspace.withoutRowChecks(() => {
    changeLoaded(row, changed);
    for (const [{ parentColumns, childColumns }, child] of children)
      takeGenerated(child, new Map(childColumns.map((column, at) => [column, row.get(parentColumns[at])])));
  });
}

/** If a row's generated key is the provisional key of another new row, gives that row a fresh number, so that their children stay apart. */
export function renumberClashingRows(row: DataRow, cells: Cells): void {
  const { store } = row.table;
  for (const [column, value] of cells) {
    if (!column.autoIncrement || value === null) continue;
    column.counter.notice(value);
    for (const id of store.index([column.store]).findAll([column.store.keyOf(value, store.collation)])) {
      if (id !== row.id && store.stateOf(id) === ADDED)
        takeGenerated(row.table.rowWithId(id), new Map([[column, column.counter.take()]]));
    }
  }
}
