import type { DataRow } from '../../shared/model/data-row';
import { changeLoaded } from '../../shared/model/rows/load-row';
import type { Cells } from '../../shared/model/rows/versions';
import { foreignKeysTo } from '../../shared/model/schema/constraints';
import { identical } from '../../shared/values/type-list';

/** Gives a row the database's values. Its children follow a new key whatever their rule, since the old one only stood in. */
export function takeGenerated(row: DataRow, cells: Cells): void {
  const { table, id } = row;
  const changed = new Map([...cells].filter(([column, value]) => !identical(row.get(column), value)));
  if (changed.size === 0) return;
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
