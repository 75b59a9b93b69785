import { listed } from '../../formats/losses';
import { DataTable } from '../../model/data-table';
import { type NearDuplicates, nearDuplicates, unify, withoutTypos } from './near-duplicates';
import { ArgumentError } from '../../values/errors';
import { counted, quoted } from '../../values/wording';
import { field, isText, isTicked, isWritable, type Ticks } from '../parts/fields';
import { gridOf } from '../parts/preview';
import { defineTool, type ToolOutcome } from '../parts/tool';

const LISTED_VALUES = 20;
const TYPOS_MAY_BE_WORDS =
  'Values that are one letter apart may be different words. They are unified only in the groups that you choose one by one.';

export const unifyTool = defineTool({
  name: 'unify',
  menu: { label: 'Unify Near-Duplicate Values…', group: 'clean', context: 'column' },
  title: 'Near-duplicate values in {table}',
  undo: 'Unify Values',
  submit: () => 'Unify the ticked',
  worksOn: 'rows',
  fields: {
    column: field.column({
      label: 'Column',
      accepts: (column) => isText(column) && isWritable(column),
      needs: 'This table has no text column that can be changed.',
      help: 'the text column to look in',
    }),
    typos: field.flag({
      label: 'Also values that are one typo apart',
      initial: true,
      help: 'group only by case, accents, spaces, punctuation and word order',
    }),
    groups: field.ticks({
      placeholder: 'the value that a group is to have',
      help: 'the groups that OUT is to have unified',
    }),
  },
  verb: {
    help: 'list values that are probably one value spelt in several ways; with OUT, unify them, but typos only in the groups that --only or --as names',
    examples: ['people.csv --column Town', 'people.csv tidy.csv --column Town --only 1,3 --as 3=Köln'],
  },
  run({ rows }, { column, typos, groups }) {
    const found = nearDuplicates(rows, column, { typos });
    if (!groups) return listing(found);
    const { chosen, passedOver } = choose(found, groups);
    const count = unify(rows, column, chosen);
    const message = `${counted(chosen.length, 'group')} unified, which changed ${counted(count, 'row')}.`;
    return { message, count, notes: passedOver.length > 0 ? [passedOverNote(passedOver)] : [] };
  },
});

function hasTypos(group: NearDuplicates): boolean {
  return withoutTypos(group).length > 1;
}

/**
 * A typo may be another word, so it is unified only in a group that the user has named, and not as one of "all".
 * `passedOver` describes the other groups that have typos.
 */
function choose(found: readonly NearDuplicates[], ticks: Ticks): { chosen: NearDuplicates[]; passedOver: string[] } {
  const isWanted = isTicked(ticks);
  const texts = new Map(ticks.texts);
  const unknown = [...ticks.positions, ...texts.keys()].find((at) => at >= found.length);
  if (unknown !== undefined)
    throw new ArgumentError(`There is no group ${unknown + 1}: ${counted(found.length, 'group')} were found.`);
  const passedOver: string[] = [];
  const chosen = found.flatMap((group, at) => {
    if (!isWanted(at)) return [];
    if (!ticks.allBut || texts.has(at)) return { values: group.values, unified: texts.get(at) ?? group.unified };
    const parts = withoutTypos(group);
    if (parts.length > 1) passedOver.push(`${at + 1} (${listed(parts.map(({ unified }) => quoted(unified)))})`);
    return parts.filter(({ values }) => values.length > 1);
  });
  return { chosen, passedOver };
}

function passedOverNote(groups: readonly string[]): string {
  const rest = groups.length > LISTED_VALUES ? ` and ${groups.length - LISTED_VALUES} more` : '';
  const named = `${groups.length > 1 ? 'groups' : 'group'} ${groups.slice(0, LISTED_VALUES).join(', ')}${rest}`;
  return `Values that are one letter apart may be different words, so they stay apart in ${named}. To unify a group, name it with --only or --as.`;
}

function listing(found: readonly NearDuplicates[]): ToolOutcome {
  const result = new DataTable('Near-duplicates');
  for (const name of ['Group', 'Rows', 'Values', 'Unified'])
    result.columns.add(name, name === 'Group' || name === 'Rows' ? 'Int32' : 'String');
  // The quotes show spaces at the ends.
  const spellings = ({ values }: NearDuplicates): string =>
    values
      .slice(0, LISTED_VALUES)
      .map(({ value, count }) => `'${value}' (${count})`)
      .join(', ') + (values.length > LISTED_VALUES ? ` and ${values.length - LISTED_VALUES} more` : '');
  result.load(
    found.map((one, at) => [
      at + 1,
      one.values.reduce((sum, { count }) => sum + count, 0),
      spellings(one),
      one.unified,
    ]),
    true,
  );
  const alternativesAt = (at: number): string[] => found[at].values.slice(0, LISTED_VALUES).map(({ value }) => value);
  return {
    message:
      found.length === 0 ? 'No values look alike.' : `${counted(found.length, 'group')} of values that look alike.`,
    notes: found.some(hasTypos) ? [TYPOS_MAY_BE_WORDS] : [],
    result,
    grids: () => [
      gridOf(result, undefined, (at) => ({
        label: hasTypos(found[at]) ? 'Typo?' : '',
        tone: hasTypos(found[at]) ? 'changed' : undefined,
        tick: at,
        needsOwnTick: hasTypos(found[at]),
        alternatives: alternativesAt(at),
      })),
    ],
  };
}
