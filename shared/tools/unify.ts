import { DataTable } from '../model/data-table';
import { fingerprintOf, type NearDuplicates, nearDuplicates, unify } from '../operations/near-duplicates';
import { ArgumentError } from '../values/errors';
import { counted, quoted } from '../values/wording';
import { field, isText, isTicked, isWritable, type Ticks } from './parts/fields';
import { gridOf } from './parts/preview';
import { defineTool, type ToolOutcome } from './parts/tool';

const LISTED_VALUES = 20;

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
    help: 'list values that are probably one value spelt in several ways; with OUT, unify them',
    examples: ['people.csv --column Town', 'people.csv tidy.csv --column Town --except 2 --as 3=Köln'],
  },
  run({ rows, resolver }, { column, typos, groups }) {
    const find = (): NearDuplicates[] => nearDuplicates(rows, column, { typos });
    if (!groups) return listing(find());
    const chosen = resolver.remember('groups', () => ticked(find(), groups));
    const count = unify(rows, column, chosen);
    const message = `${counted(chosen.length, 'group')} unified, which changed ${counted(count, 'row')}.`;
    return { message, count, notes: guessesIn(chosen) };
  },
});

/** A typo may be another word, and a command line shows no list to tick. */
function guessesIn(groups: readonly NearDuplicates[]): string[] {
  const guesses = groups.flatMap(({ values, unified }) =>
    values
      .filter(({ value }) => fingerprintOf(value) !== fingerprintOf(values[0].value))
      .map(({ value }) => `${quoted(value)} for ${quoted(unified)}`),
  );
  const rest = guesses.length > LISTED_VALUES ? ` and ${guesses.length - LISTED_VALUES} more` : '';
  return guesses.length > 0 ? [`Taken as typos: ${guesses.slice(0, LISTED_VALUES).join(', ')}${rest}.`] : [];
}

function ticked(found: readonly NearDuplicates[], ticks: Ticks): NearDuplicates[] {
  const [isWanted, texts] = [isTicked(ticks), new Map(ticks.texts)];
  const unknown = [...ticks.positions, ...texts.keys()].find((at) => at >= found.length);
  if (unknown !== undefined)
    throw new ArgumentError(`There is no group ${unknown + 1}: ${counted(found.length, 'group')} were found.`);
  return found
    .map(({ values, unified }, at) => ({ values, unified: texts.get(at) ?? unified }))
    .filter((_, at) => isWanted(at));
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
    result,
    grids: () => [gridOf(result, undefined, (at) => ({ label: '', tick: at, alternatives: alternativesAt(at) }))],
  };
}
