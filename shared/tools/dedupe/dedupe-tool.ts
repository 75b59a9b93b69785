import type { DataTable } from '../../model/data-table';
import type { Link } from '../../model/schema/link';
import { isNullKey } from '../../model/schema/link';
import { deleteWhere } from '../change-where/change-where';
import { type DuplicateOptions, DuplicateSets } from '../../operations/parts/duplicate-sets';
import { linksTo } from '../../operations/parts/links';
import { ChosenRows, type Rows, tableOf } from '../../operations/parts/rows';
import { oneOf } from '../../model/arguments/options';
import { NOT_FOUND } from '../../storage/indexes/hash-index';
import { ArgumentError } from '../../values/errors';
import { counted } from '../../values/wording';
import { field } from '../parts/fields';
import { MATCH_BLANKS } from '../parts/match-blanks';
import { gridOf, PREVIEW_ROWS, type PreviewGrid } from '../parts/preview';
import { defineTool } from '../parts/tool';
import { checkArguments } from '../../model/arguments/check-arguments';

type Keep = 'first' | 'last';

/** Each row to remove, with the row that stays in its place. */
type Replacements = ReadonlyMap<number, number>;

/** The children of one link that were moved to the rows that stay. */
interface Move {
  readonly childTable: DataTable;
  /** How many children were moved, by the removed row that they belonged to. */
  readonly counts: ReadonlyMap<number, number>;
}

/**
 * Deletes all but one of each set of rows that are equal in some columns, or in all if none are named. A blank in a
 * named column matches nothing. The children of a deleted row go over to the one that stays.
 * Returns the number of rows that were deleted.
 * @example removeDuplicates(customers, ['Email'], 'last')
 */
export function removeDuplicates(
  rows: Rows,
  by: readonly string[] = [],
  keep: Keep = 'first',
  options: DuplicateOptions = {},
): number {
  checkArguments({ rows, by, options }, 'rows', 'texts', 'object');
  const table = tableOf(rows);
  const sets = new DuplicateSets(rows, by, options);
  const replacements = surplusRows(sets, oneOf(['first', 'last'], keep, 'The row to keep'));
  table.workspace.atomically(() => remove(table, replacements));
  return replacements.size;
}

function surplusRows(sets: DuplicateSets, keep: Keep): Replacements {
  const replacements = new Map<number, number>();
  sets.representatives(keep).forEach((survivor, at) => {
    if (survivor !== sets.rows[at]) replacements.set(sets.rows[at], survivor);
  });
  return replacements;
}

function remove(table: DataTable, replacements: Replacements): Move[] {
  const moves = linksTo(table).map((link): Move => {
    const counts = new Map<number, number>();
    for (const [row, survivor] of replacements) {
      const count = moveChildren(link, row, survivor, replacements);
      if (count > 0) counts.set(row, count);
    }
    return { childTable: link.child.table, counts };
  });
  deleteWhere(new ChosenRows(table, Int32Array.from(replacements.keys())), '');
  return moves.filter(({ counts }) => counts.size > 0);
}

function moveChildren(link: Link, row: number, survivor: number, replacements: Replacements): number {
  const { parent, child, parentColumns, childColumns } = link;
  const index = parent.index();
  const keys = parent.at(row);
  // Without a constraint, the key may be another row's too, and the children are then that row's.
  if (isNullKey(keys) || index.following(index.find(keys)) !== NOT_FOUND) return 0;
  const children = link.childrenOf(row).filter((id) => child.table !== parent.table || !replacements.has(id));
  if (children.length > 0 && isNullKey(parent.at(survivor)))
    throw new ArgumentError(
      `Row ${parent.table.store.positionOf(survivor) + 1} has no ${parentColumns[0].name}, so it cannot take over the rows of ${child.table.name} that belong to its duplicate.`,
    );
  for (const id of children) {
    const childRow = child.table.rowWithId(id);
    childRow.beginEdit();
    try {
      childColumns.forEach((column, at) => childRow.set(column, parentColumns[at].store.vector.get(survivor)));
      childRow.endEdit();
    } finally {
      childRow.cancelEdit();
    }
  }
  return children.length;
}

function moveNote({ childTable, counts }: Move): string {
  const count = [...counts.values()].reduce((sum, moved) => sum + moved, 0);
  return `${counted(count, 'row')} of ${childTable.name} now ${count > 1 ? 'belong' : 'belongs'} to the rows that stay.`;
}

/**
 * Shows each row that stays, followed by those that it replaces. It is called before the removal, while all the rows
 * are there, and gives a function that adds what the removal has moved.
 */
function previewOfSets(table: DataTable, replacements: Replacements): (moves: readonly Move[]) => PreviewGrid {
  const staying = new Set(replacements.values());
  const sets = new Map([...staying].slice(0, PREVIEW_ROWS).map((survivor) => [survivor, [survivor]]));
  for (const [row, survivor] of replacements) sets.get(survivor)?.push(row);
  const rows = [...sets.values()].flat();
  const grid = gridOf(table, rows, (at) =>
    staying.has(rows[at]) ? { label: 'Stays', tone: 'added' } : { label: 'Removed', tone: 'removed' },
  );
  const movedFrom = (row: number, moves: readonly Move[]): string | undefined => {
    const moved = moves
      .filter(({ counts }) => counts.has(row))
      .map(({ childTable, counts }) => `${counted(counts.get(row) as number, 'row')} of ${childTable.name}`);
    return moved.length > 0 ? `hands over ${moved.join(', ')}` : undefined;
  };
  return (moves) => ({
    ...grid,
    lineCount: staying.size + replacements.size,
    lines: grid.lines.map((line, at) => ({ ...line, detail: movedFrom(rows[at], moves) })),
  });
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
    matchBlanks: MATCH_BLANKS,
  },
  verb: {
    help: 'delete all but one of each set of equal rows',
    examples: ['people.csv unique.csv --by Email --keep last'],
  },
  run({ table, rows }, { by, keep, matchBlanks }) {
    const sets = new DuplicateSets(rows, by, { matchBlanks });
    const replacements = surplusRows(sets, keep);
    const preview = previewOfSets(table, replacements);
    const moves = remove(table, replacements);
    const blanks = `${counted(sets.blankCount, 'row')} with a blank in ${by.join(' or ')} stay, since a blank matches nothing.`;
    return {
      notes: [...moves.map(moveNote), ...(sets.blankCount > 1 ? [blanks] : [])],
      message: `${counted(replacements.size, 'duplicate')} removed.`,
      count: replacements.size,
      grids: () => [preview(moves)],
    };
  },
});
