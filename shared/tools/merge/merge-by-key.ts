import type { DataColumn } from '../../model/data-column';
import type { DataRow } from '../../model/data-row';
import type { DataTable } from '../../model/data-table';
import { namesOf } from '../../model/transfer/description';
import { sameItems } from '../../storage/lists';
import { ADDED, DELETED } from '../../storage/row-state';
import { ArgumentError } from '../../values/errors';
import { identical } from '../../values/type-list';
import { quoted } from '../../values/wording';
import { applyDifferences } from '../compare/apply-differences';
import { compare, type Difference } from '../compare/compare';
import { Grouping } from '../../operations/parts/groups';
import { rowFinder } from '../../operations/parts/matching';
import { columnsNamed } from '../../operations/parts/result-table';
import { currentRows } from '../../operations/parts/rows';
import { checkArguments } from '../../model/arguments/check-arguments';
import { isBlankCell } from '../../operations/parts/blanks';

export interface MergeByKeyOptions {
  /** The columns to match rows by. The default is the primary key of either table. */
  key?: readonly string[];
  /** In a conflict, keeps the target's pending change. The row's other cells are still updated. */
  preserveChanges?: boolean;
  /** Lets two rows whose keys are both blank match each other. By default that is refused. */
  matchBlanks?: boolean;
}

/** The rows and columns of the target that `mergeByKey` affected. */
export interface MergeReport {
  readonly added: readonly DataRow[];
  readonly updated: readonly DataRow[];
  /** Rows that the source marks as deleted. */
  readonly deleted: readonly DataRow[];
  /** Rows with a pending change that the source disagrees with, whichever side won. */
  readonly conflicts: readonly DataRow[];
  readonly newColumns: readonly DataColumn[];
}

/**
 * Brings another table's rows and columns into a table, as pending changes. Unlike `DataTable.merge` it needs no
 * primary key, converts types that fit, and leaves rows that agree Unchanged.
 * @example mergeByKey(prices, update, { key: ['Code'], preserveChanges: true }).conflicts
 */
export function mergeByKey(target: DataTable, source: DataTable, options: MergeByKeyOptions = {}): MergeReport {
  checkArguments({ target, source, options }, 'table', 'table', 'object');
  const { key, preserveChanges = false, matchBlanks = false } = options;
  const names = key?.length ? key : namesOf(target.primaryKey.length > 0 ? target.primaryKey : source.primaryKey);
  if (names.length === 0)
    throw new ArgumentError(`${quoted(target.name)} has no primary key. Choose the columns to match its rows by.`);
  const ownKeys = uniqueKey(target, names);
  const theirKeys = uniqueKey(source, names);
  return target.workspace.atomically(() => {
    const missing = source.columns.items.filter(({ name }) => !target.columns.tryGet(name));
    const newColumns = missing.map(({ name, dataType }) => target.columns.add(name, dataType));
    const conflicts: DataRow[] = [];
    const updated: DataRow[] = [];
    const deleted: DataRow[] = [];
    const findDeleted = rowFinder(ownKeys, target.store.rowsIn(DELETED), theirKeys);
    const findTheirDeleted = rowFinder(theirKeys, source.store.rowsIn(DELETED), ownKeys);

    const settle = (difference: Difference): Difference[] => {
      const { first: mine, second: theirs } = difference;
      if (!mine) {
        const [id] = findDeleted((theirs as DataRow).id) as (number | undefined)[];
        if (id !== undefined) conflicts.push(target.rowWithId(id));
        return id !== undefined && preserveChanges ? [] : [difference];
      }
      if (!theirs && findTheirDeleted(mine.id).length === 0) return [];
      if (theirs && !matchBlanks) refuseBlankKey(ownKeys, mine, theirs);
      const differing = difference.columns.filter((name) => !target.columns.get(name).isComputed);
      const isMine = (name: string): boolean =>
        !newColumns.includes(target.columns.get(name)) &&
        (mine.storedState === ADDED || !identical(mine.get(name, 'Original'), mine.get(name)));
      const isConflict = theirs ? differing.some(isMine) : mine.rowState !== 'Unchanged';
      const columns = preserveChanges ? differing.filter((name) => !isMine(name)) : differing;
      if (isConflict) conflicts.push(mine);
      if (theirs ? columns.length === 0 : isConflict && preserveChanges) return [];
      if (theirs) updated.push(mine);
      else deleted.push(mine);
      return [{ ...difference, columns }];
    };
    const firstNew = target.store.idCount;
    applyDifferences(target, compare(target, source, { key: names }).differences.flatMap(settle));
    const added = Array.from({ length: target.store.idCount - firstNew }, (_, at) => target.rowWithId(firstNew + at));
    return { added, updated, deleted, conflicts, newColumns };
  });
}

/**
 * Refuses to match two rows by a blank key, since they need not be one row. In a primary key, a blank is a real value.
 */
function refuseBlankKey(key: readonly DataColumn[], mine: DataRow, theirs: DataRow): void {
  if (sameItems(key, mine.table.primaryKey) || !key.every((column) => isBlankCell(column, mine.id))) return;
  const place = ({ table, id }: DataRow): number => table.store.positionOf(id) + 1;
  throw new ArgumentError(
    `Row ${place(mine)} of ${quoted(mine.table.name)} and row ${place(theirs)} of the other table both have no ${namesOf(key).join(', ')}, so they cannot be matched. Give them one, or match by other columns.`,
  );
}

function uniqueKey(table: DataTable, names: readonly string[]): DataColumn[] {
  const columns = columnsNamed(table, names);
  const rows = currentRows(table);
  const { groupOf, firsts } = new Grouping(rows, columns);
  const at = rows.findIndex((row, position) => firsts[groupOf[position]] !== row);
  if (at < 0) return columns;
  const first = table.store.positionOf(firsts[groupOf[at]]) + 1;
  const second = table.store.positionOf(rows[at]) + 1;
  throw new ArgumentError(
    `Rows ${first} and ${second} of ${quoted(table.name)} have the same ${names.join(', ')}, so rows cannot be matched by that.`,
  );
}
