import type { Link } from '../model/schema/link';
import { isNullKey } from '../model/schema/link';
import { deleteWhere } from '../operations/change-where';
import { keysOf } from '../operations/distinct';
import { Grouping } from '../operations/parts/groups';
import { linksTo } from '../operations/parts/links';
import { ChosenRows, currentRows, type Rows, tableOf } from '../operations/parts/rows';
import { oneOf } from '../model/options';
import { NOT_FOUND } from '../storage/hash-index';
import { ArgumentError } from '../values/errors';
import { counted } from '../values/wording';
import { field } from './parts/fields';
import { gridOf } from './parts/preview';
import { defineTool } from './parts/tool';
import { checkArguments } from '../model/check-arguments';

type Keep = 'first' | 'last';

/** Each row to remove, with the one that stays in its place. */
type Replacements = ReadonlyMap<number, number>;

/**
 * Deletes all but one of each set of rows that are equal in some columns, or in all if none are named. The children
 * of a deleted row go over to the one that stays. Returns the number of rows that were deleted.
 * @example removeDuplicates(customers, ['Email'], 'last')
 */
export function removeDuplicates(rows: Rows, by: readonly string[] = [], keep: Keep = 'first'): number {
  checkArguments({ rows, by }, 'rows', 'texts');
  const replacements = surplusRows(rows, by, oneOf(['first', 'last'], keep, 'The row to keep'));
  tableOf(rows).workspace.atomically(() => remove(rows, replacements));
  return replacements.size;
}

function surplusRows(rows: Rows, by: readonly string[], keep: Keep): Replacements {
  const ids = keep === 'last' ? currentRows(rows).reverse() : currentRows(rows);
  const { firsts, groupOf } = new Grouping(ids, keysOf(tableOf(rows), by));
  const pairs = Array.from(ids, (row, at) => [row, firsts[groupOf[at]]] as const).filter(([row, kept]) => row !== kept);
  return new Map(keep === 'last' ? pairs.reverse() : pairs);
}

/** Returns what became of the children, as sentences. */
function remove(rows: Rows, replacements: Replacements): string[] {
  const table = tableOf(rows);
  const notes = linksTo(table).flatMap((link) => {
    const count = [...replacements].reduce((sum, [row, kept]) => sum + handOver(link, row, kept, replacements), 0);
    return count > 0
      ? `${counted(count, 'row')} of ${link.child.table.name} now ${count > 1 ? 'belong' : 'belongs'} to the rows that stay.`
      : [];
  });
  deleteWhere(new ChosenRows(table, Int32Array.from(replacements.keys())), '');
  return notes;
}

function handOver(link: Link, row: number, kept: number, replacements: Replacements): number {
  const { parent, child, parentColumns, childColumns } = link;
  const [index, keys] = [parent.index(), parent.at(row)];
  // Without a constraint, the key may be another row's too, and the children are then that row's.
  if (isNullKey(keys) || index.following(index.find(keys)) !== NOT_FOUND) return 0;
  const children = link.childrenOf(row).filter((id) => child.table !== parent.table || !replacements.has(id));
  if (children.length > 0 && isNullKey(parent.at(kept)))
    throw new ArgumentError(
      `Row ${parent.table.store.positionOf(kept) + 1} has no ${parentColumns[0].name}, so it cannot take over the rows of ${child.table.name} that belong to its duplicate.`,
    );
  for (const id of children) {
    const own = child.table.rowWithId(id);
    own.beginEdit();
    try {
      childColumns.forEach((column, at) => own.set(column, parentColumns[at].store.vector.get(kept)));
      own.endEdit();
    } finally {
      own.cancelEdit();
    }
  }
  return children.length;
}

/** @internal */
export const dedupeTool = defineTool({
  name: 'dedupe',
  menu: { label: 'Remove Duplicates…', group: 'clean' },
  title: 'Remove duplicates from {table}',
  undo: 'Remove Duplicates',
  submit: () => 'Remove',
  isDestructive: true,
  worksOn: 'ordered rows',
  fields: {
    by: field.columns({
      label: 'Equal in',
      placeholder: 'All columns',
      help: 'the columns that make rows equal, if not all',
    }),
    keep: field.choice(
      { first: 'The first row of each', last: 'The last row of each' },
      { label: 'Keep', help: 'the row of each set that stays' },
    ),
  },
  verb: {
    help: 'delete all but one of each set of equal rows',
    examples: ['people.csv unique.csv --by Email --keep last'],
  },
  run({ table, rows }, { by, keep }) {
    const replacements = surplusRows(rows, by, keep);
    const grid = gridOf(table, [...replacements.keys()], () => ({ label: 'Removed' }));
    const { size } = replacements;
    return {
      notes: remove(rows, replacements),
      message: `${counted(size, 'duplicate')} removed.`,
      count: size,
      grids: () => [grid],
    };
  },
});
