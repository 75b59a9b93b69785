import { rowData } from '../../protocol/messages/row-text';
import type { DataSet } from '../../model/data-set';
import type { DataTable } from '../../model/data-table';
import { requireValid } from '../../model/violations';
import { applyDifferences } from './apply-differences';
import { compare, type Comparison, type Difference } from './compare';
import { differenceList } from './difference-list';
import { keyFor, pairedTables, type TablePair } from '../../operations/parts/table-pairs';
import { ArgumentError } from '../../values/errors';
import { isNamedAsKey } from '../../values/names';
import { counted, quoted } from '../../values/wording';
import { field, isTicked, type ResolvedTable, type Situation } from '../parts/fields';
import { headingsOf, PREVIEW_ROWS, type PreviewGrid, type PreviewLine } from '../parts/preview';
import { deleteReportingCascades } from '../parts/cascades';
import { defineTool, type ToolOutcome } from '../parts/tool';
import { type SideNames, schemaDifferences } from './schema-differences';

/** How my table differs from the other table, which is taken as the earlier version. */
interface Compared extends Comparison {
  readonly name: string;
  readonly mine: DataTable | null;
  /** The differences of schema again, as the window words them. */
  readonly remarks: readonly string[];
  /** The position of its first difference among those of all tables. */
  readonly start: number;
}

const OTHER_AND_THIS: SideNames = { first: 'the other table', second: 'this one', secondAfterFirst: 'this one' };
const TONES = { Added: 'added', Removed: 'removed', Changed: 'changed' } as const;
const OPPOSITES = { Added: 'Removed', Removed: 'Added', Changed: 'Changed' } as const;

export const compareTool = defineTool({
  name: 'compare',
  menu: { label: 'Compare…', group: 'tables' },
  title: 'Compare',
  undo: 'Apply Differences',
  submit: () => 'Take theirs for the ticked',
  worksOn: 'tables',
  fields: {
    other: field.table({
      label: 'Other table',
      offersOwnFile: true,
      needs: 'Choose the table or file to compare with.',
    }),
    key: field.columns({
      label: 'Match rows by',
      placeholder: 'The primary key',
      propose: likelyKey,
      help: 'the columns to match rows by, if not the primary key',
    }),
    ignore: field.columns({ label: 'Ignore', help: 'columns that do not count' }),
    taken: field.ticks({ help: 'the rows that OUT is to have as OTHER has them' }),
  },
  verb: {
    name: 'diff',
    help: 'list how FILE differs from OTHER; exits with 1 if it does',
    examples: ['yesterday.csv today.csv --key Id --ignore UpdatedAt'],
    takesOtherFirst: true,
  },
  run(context, { other: given, key, ignore, taken }) {
    const other = given as ResolvedTable;
    const pairs = context.allTables ? pairedTables(other.set, context.set) : [[other.table, context.table] as const];
    const compared = compareAll(pairs, key, ignore);
    if (!taken) return listing(compared, context.howTo('key'));
    const isWanted = isTicked(taken);
    const wanted = ({ mine, differences, start }: Compared): [DataTable, Difference[]][] =>
      mine
        ? [[mine, differences.filter((_, at) => isWanted(start + at)).map((difference) => reversed(mine, difference))]]
        : [];
    return takeOver(context.set, compared.flatMap(wanted));
  },
});

/** A lone table without a key, as from CSV, mostly has its key in the first column. */
function likelyKey({
  schema,
  table: {
    keys,
    columns: [{ name }],
  },
}: Situation): string[] {
  return schema.tables.length === 1 && keys.length === 0 && isNamedAsKey(name) ? [name] : [];
}

function compareAll(pairs: readonly TablePair[], key: string[], ignore: string[]): Compared[] {
  const has = (pair: TablePair, name: string): boolean => pair.some((table) => table?.columns.contains(name));
  const unknown = [...key, ...ignore].find((name) => !pairs.some((pair) => has(pair, name)));
  if (unknown !== undefined) throw new ArgumentError(`No table has a column ${quoted(unknown)}.`);
  let count = 0;
  return pairs.map((pair) => {
    const [theirs, mine] = pair;
    const start = count;
    if (!theirs || !mine) return { ...loneTable(pair), start };
    const ignored = ignore.filter((name) => has(pair, name));
    const comparison = compare(theirs, mine, { key: keyFor(theirs, key, pairs.length), ignore: ignored });
    const remarks = schemaDifferences(theirs, mine, ignored, OTHER_AND_THIS);
    count += comparison.differences.length;
    return { ...comparison, name: theirs.name, mine, remarks, start };
  });
}

/** The comparison for a table that only one file has. */
function loneTable([theirs, mine]: TablePair): Omit<Compared, 'start'> {
  return {
    name: ((theirs ?? mine) as DataTable).name,
    mine,
    key: [],
    differences: [],
    warnings: [],
    schemaDifferences: [`The table is only in the ${theirs ? 'first' : 'second'} file.`],
    remarks: [`The table is only in ${theirs ? 'the other file' : 'this one'}.`],
  };
}

function listing(compared: readonly Compared[], howToGiveKey: string): ToolOutcome {
  const differing = compared.filter(({ differences }) => differences.length > 0);
  const result = differenceList(compared.map((comparison) => [comparison.name, comparison]));
  const all = differing.flatMap(({ differences }) => differences);
  const countOf = (wanted: Difference['kind']): number => all.filter(({ kind }) => kind === wanted).length;
  let message = `${counted(countOf('Added'), 'row')} added, ${countOf('Removed')} removed and ${countOf('Changed')} changed.`;
  if (result.rows.count === 0) message = 'No differences.';
  else if (differing.length === 0) message = 'The rows are the same.';
  return {
    message,
    notes: differing.flatMap(({ warnings, key }) =>
      warnings.map((text) => (key.length > 0 ? text : `${text} Give one ${howToGiveKey}.`)),
    ),
    remarks: compared.flatMap(({ name, remarks }) => remarks.map((text) => `${name}: ${text}`)),
    result,
    isNegative: result.rows.count > 0,
    grids: () => differing.map(gridOfDifferences),
  };
}

/** Removals go last, so that a cascade takes no child that is about to get another parent. */
function takeOver(
  { workspace, tables }: DataSet,
  chosen: readonly (readonly [DataTable, Difference[]])[],
): ToolOutcome {
  const take = (removals: boolean): void => {
    for (const [table, all] of chosen)
      applyDifferences(
        table,
        all.filter(({ kind }) => (kind === 'Removed') === removals),
      );
  };
  const removed = new Map(chosen.map(([table, all]) => [table, all.filter(({ kind }) => kind === 'Removed').length]));
  const cascades = workspace.withoutRowChecks(() => {
    take(false);
    return deleteReportingCascades(tables.items, removed, () => take(true));
  });
  requireValid(tables, 'Those differences cannot be taken over');
  return { ...takenOver(chosen.reduce((sum, [, { length }]) => sum + length, 0)), ...cascades };
}

function takenOver(count: number): ToolOutcome {
  return { message: `${counted(count, 'difference')} taken over as pending changes.`, count };
}

function reversed(mine: DataTable, { kind, first, second, columns }: Difference): Difference {
  const myNames = columns.map((name) => mine.columns.get(name).name);
  return { kind: OPPOSITES[kind], first: second, second: first, columns: myNames };
}

function gridOfDifferences({ mine, differences, start }: Compared): PreviewGrid {
  const table = mine as DataTable;
  const lineOf = ({ kind, first, second, columns }: Difference, at: number): PreviewLine => {
    const theirs = first && rowData(first.table, first.id).cells;
    const myCells = second && rowData(second.table, second.id).cells;
    const theirCell = (name: string): string | null => theirs?.[first?.table.columns.indexOf(name) ?? -1] ?? null;
    const originals = Object.fromEntries(columns.map((name) => [table.columns.indexOf(name), theirCell(name)]));
    return {
      label: kind,
      tone: TONES[kind],
      tick: start + at,
      cells: myCells ?? table.columns.items.map(({ name }) => theirCell(name)),
      originals,
    };
  };
  return {
    title: table.name,
    columns: headingsOf(table),
    lines: differences.slice(0, PREVIEW_ROWS).map(lineOf),
    lineCount: differences.length,
  };
}
