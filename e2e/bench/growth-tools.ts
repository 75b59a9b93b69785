import * as rowhouse from '../../shared';
import type { Job } from './growth';

const { DataSet } = rowhouse;

/** A word of letters alone, different for each number. */
function word(number: number): string {
  const codes: number[] = [];
  for (let rest = Math.imul(number, 2654435761) >>> 0; codes.length === 0 || rest > 0; rest = Math.floor(rest / 26))
    codes.unshift(97 + (rest % 26));
  return String.fromCharCode(...codes);
}

/** Nine in ten rows have one town and one boss, and the rest form one long chain of bosses. */
function staff(size: number, isKeyed = true): rowhouse.DataTable {
  const table = new DataSet().tables.add('Staff');
  for (const name of ['Serial', 'Boss', 'Name', 'Town'])
    table.columns.add(name, name === 'Name' || name === 'Town' ? 'String' : 'Int32');
  const rowAt = (id: number): rowhouse.Value[] => [
    id,
    id === 0 ? null : id % 10 ? 0 : id - 10,
    ` ${word(id)} lee`,
    id % 10 ? 'Paris' : word(id),
  ];
  table.load(
    Array.from({ length: size }, (_, id) => rowAt(id)),
    true,
  );
  if (isKeyed) table.dataSet?.relations.add(null, (table.primaryKey = [table.columns.get(0)]), table.columns.get(1));
  return table;
}

function on(work: (table: rowhouse.DataTable) => unknown): Job {
  return (size) => work.bind(null, staff(size));
}

function merging(isKeyed: boolean, edit: (mine: rowhouse.DataTable, theirs: rowhouse.DataTable) => unknown): Job {
  return (size) => {
    const [base, mine, theirs] = [0, 1, 2].map(() => staff(size, isKeyed));
    edit(mine, theirs);
    const [own, ...others] = [mine, theirs, base].map(({ dataSet }) => dataSet as rowhouse.DataSet);
    return () => rowhouse.mergeThreeWays(own, others[0], others[1], { prefer: 'theirs' });
  };
}

function editBoth(mine: rowhouse.DataTable, theirs: rowhouse.DataTable): void {
  rowhouse.updateWhere(mine, 'Serial % 2 = 0', 'Town', "'Mine'");
  rowhouse.updateWhere(theirs, 'Serial % 3 = 0', 'Town', "'Theirs'");
}

export const TOOL_JOBS: Record<string, Job> = {
  clean: on((table) => rowhouse.clean(table, ['Name'], { spaces: 'trim', case: 'proper' })),
  'near-duplicates': on((table) => rowhouse.nearDuplicates(table, 'Name')),
  'remove duplicates': on((table) => rowhouse.removeDuplicates(table, ['Town'])),
  split: on((table) => rowhouse.splitColumn(table, 'Name', ' ', ['First', 'Last'])),
  unpivot: on((table) => rowhouse.unpivot(table, ['Serial'])),
  'move to a parent': on((table) => rowhouse.moveToParent(table, ['Town'], 'Towns')),
  extract: on((table) => rowhouse.extract(table, 'Serial = 0')),
  search: on((table) => [...rowhouse.search(table, 'paris')]),
  'INSERT statements': on((table) => rowhouse.rowsAsText(table, 'insert')),
  'three-way merge': merging(true, editBoth),
  'the same without a key': merging(false, editBoth),
  'the same, restoring a chain': merging(true, (mine, theirs) => {
    mine.rows.find(10)?.delete();
    theirs.rows.add([-1, theirs.rows.count - 10]);
  }),
};
