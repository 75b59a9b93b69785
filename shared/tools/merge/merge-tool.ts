import type { DataColumn } from '../../model/data-column';
import type { DataSet } from '../../model/data-set';
import { DataTable } from '../../model/data-table';
import { mergeByKey } from './merge-by-key';
import { keyFor, pairedTables } from '../../operations/parts/table-pairs';
import { parentsFirst } from '../../operations/parts/table-order';
import type { Side } from '../../protocol/messages/conflicts';
import { type KnownConflict, Referee } from './three-way/conflicts';
import { mergeSets } from './three-way/merge-three-ways';
import { keepJsonKinds } from './three-way/surroundings/json-kinds';
import { mergeSurroundings } from './three-way/surroundings/merge-surroundings';
import { eachVersion } from './three-way/versions';
import { ArgumentError } from '../../values/errors';
import { isNumeric, type Value } from '../../values/value-type';
import { counted } from '../../values/wording';
import { field, type ResolvedTable } from '../parts/fields';
import { gridOf, originalsOf, type PreviewGrid } from '../parts/preview';
import { defineTool, type ToolContext, type ToolOutcome } from '../parts/tool';

const TONES = { Conflict: 'removed', Updated: 'changed', Deleted: 'removed', Added: 'added' } as const;

interface MergedRow {
  readonly kind: keyof typeof TONES;
  readonly row: number;
  readonly formerValues?: ReadonlyMap<DataColumn, Value>;
}

/** The field that names each version's file. */
const FIELD_OF = { base: 'base', mine: undefined, theirs: 'other' };

export const mergeTool = defineTool({
  name: 'merge',
  menu: { label: 'Merge…', group: 'tables' },
  title: 'Merge into this document',
  undo: 'Merge',
  submit: () => 'Merge',
  worksOn: 'tables',
  fields: {
    other: field.table({ label: 'Other table', needs: 'Choose the table or file to merge in.' }),
    base: field.file({
      label: 'Version that both began from',
      placeholder: 'None',
      help: 'the version that both began from: merge what OTHER has changed since, cell by cell',
    }),
    key: field.columns({
      label: 'Match rows by',
      placeholder: 'The primary key',
      help: 'the columns to match rows by, if not the primary key',
    }),
    preserveChanges: field.flag({
      label: 'In a conflict, keep my changes',
      propose: () => true,
      when: ({ base }) => !base,
      help: "without --base: keep FILE's pending changes where OTHER disagrees with them",
    }),
    prefer: field.choice(
      { neither: 'Ask me', mine: 'Mine wins', theirs: 'Theirs wins' },
      { label: 'In a conflict', when: ({ base }) => !!base, help: 'with --base: the side that wins a conflict' },
    ),
    /** The winner of single conflicts, by their ids. */
    winners: field.pairs(),
  },
  missing: ({ base, prefer, preserveChanges }) =>
    base
      ? preserveChanges
        ? 'With a base, say which side wins with --prefer.'
        : undefined
      : prefer === 'neither'
        ? undefined
        : 'A side can be preferred only with --base.',
  verb: {
    help: "bring OTHER's rows, columns and tables into FILE; with --base, exits with 1 and writes nothing at a conflict",
    examples: ['prices.csv update.csv merged.csv --key Code', 'mine.xml theirs.xml merged.xml --base base.xml'],
    needsOut: true,
    versionsWith: 'base',
  },
  run(context, { other, base, key, preserveChanges, prefer, winners }) {
    if (!base) return twoWays(context, other as ResolvedTable, { key, preserveChanges });
    const chosen = new Map(winners as [string, Side][]);
    const referee = new Referee((id) => chosen.get(id) ?? (prefer === 'neither' ? undefined : prefer));
    return threeWays(context, other as ResolvedTable, base, key, referee);
  },
});

function twoWays(
  context: ToolContext,
  other: ResolvedTable,
  options: { key: string[]; preserveChanges: boolean },
): ToolOutcome {
  const { set } = context;
  const pairs = context.allTables ? pairedTables(set, other.set) : [[context.table, other.table] as const];
  const order = parentsFirst(set.tables.items);
  const lines = [] as string[];
  const merged = new Map<DataTable, MergedRow[]>();
  for (const [target, source] of pairs.toSorted(
    ([a], [b]) => order.indexOf(a as DataTable) - order.indexOf(b as DataTable),
  )) {
    if (source && !target) lines.push(`${set.tables.add(source.copy()).name}: a new table.`);
    if (!source || !target) continue;
    const own = keyFor(target, options.key, pairs.length);
    if (!own && target.primaryKey.length + source.primaryKey.length === 0)
      throw new ArgumentError(`${target.name} has no key. Give one ${context.howTo('key')}.`);
    const { added, updated, deleted, conflicts, newColumns } = mergeByKey(target, source, { ...options, key: own });
    const disputed = new Set(conflicts);
    const kinds = [
      ['Conflict', conflicts],
      ['Updated', updated],
      ['Deleted', deleted],
      ['Added', added],
    ] as const;
    const rows = kinds.flatMap(([kind, all]) =>
      all.filter((row) => all === conflicts || !disputed.has(row)).map(({ id }) => ({ kind, row: id })),
    );
    const columns = newColumns.length > 0 ? ` New columns: ${newColumns.map(({ name }) => name).join(', ')}.` : '';
    merged.set(target, rows);
    if (rows.length + newColumns.length > 0 || pairs.length === 1)
      lines.push(`${target.name}: ${tally(added.length, updated.length, deleted.length, conflicts.length)}${columns}`);
  }
  return { message: lines.join('\n') || 'There is nothing to merge.', grids: () => gridsOf(merged) };
}

function threeWays(
  context: ToolContext,
  other: ResolvedTable,
  base: DataSet,
  key: string[],
  referee: Referee,
): ToolOutcome {
  const only = context.allTables ? undefined : ([context.table, other.table] as const);
  const myColumns = context.set.tables.items.flatMap(({ columns }) => columns.items);
  const myNumbers = new Set(myColumns.filter(({ valueType }) => isNumeric(valueType)));
  const merges = mergeSets({ base, mine: context.set, theirs: other.set }, referee, { key, only });
  const forms = eachVersion((version) => context.surroundingsOf(FIELD_OF[version]));
  const isOfWholeFiles = context.allTables || context.set.tables.count === 1;
  const mine = keepJsonKinds(forms, merges, myNumbers);
  const surroundings = isOfWholeFiles ? mergeSurroundings({ ...forms, mine }, merges, referee) : mine;
  const merged = new Map(merges.map((merge) => [merge.table, merge.outcome()]));
  const [added, updated, deleted] = ['Added', 'Updated', 'Deleted'].map(
    (wanted) => [...merged.values()].flat().filter(({ kind }) => kind === wanted).length,
  );
  const conflicts = referee.conflicts.filter(({ winner }) => !winner);
  const list = conflicts.length > 0 ? conflictList(conflicts) : undefined;
  return {
    message: tally(added, updated, deleted, referee.conflicts.length),
    notes: referee.notes,
    conflicts,
    surroundings,
    result: list,
    isNegative: !!list,
    grids: () => [...(list ? [gridOf(list)] : []), ...gridsOf(merged)],
  };
}

function tally(added: number, updated: number, deleted: number, conflicts: number): string {
  return `${counted(added, 'row')} added, ${updated} updated, ${deleted} deleted; ${counted(conflicts, 'conflict')}.`;
}

function gridsOf(merged: ReadonlyMap<DataTable, readonly MergedRow[]>): PreviewGrid[] {
  return [...merged]
    .filter(([, rows]) => rows.length > 0)
    .map(([table, rows]) =>
      gridOf(
        table,
        rows.map(({ row }) => row),
        (at) => ({
          label: rows[at].kind,
          tone: TONES[rows[at].kind],
          originals: originalsOf(rows[at].formerValues ?? []),
        }),
      ),
    );
}

function conflictList(conflicts: readonly KnownConflict[]): DataTable {
  const list = new DataTable('Conflicts');
  for (const name of ['Table', 'Key', 'Column', 'Base', 'Mine', 'Theirs', 'Conflict']) list.columns.add(name);
  const linesOf = ({ table, subject, reason, cells }: KnownConflict): (string | null)[][] =>
    cells.length === 0
      ? [[table, subject, null, null, null, null, reason]]
      : cells.map(({ column, base, mine, theirs }) => [table, subject, column, base, mine, theirs, reason]);
  list.load(conflicts.flatMap(linesOf), true);
  return list;
}
