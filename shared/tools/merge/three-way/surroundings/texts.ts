import { NO_ROW } from '../../../../operations/parts/result-table';
import type { Side } from '../../../../protocol/messages/conflicts';
import type { Referee } from '../conflicts';
import type { TableMerge } from '../table-merge';
import { eachVersion, type Three, type Version } from '../versions';

/** Some text of a file that is in no table, such as a title or a comment. */
export interface Passage {
  readonly table: string;
  readonly subject: string;
  readonly texts: Three<string>;
}

const TAKEN = 'Their changes to the text around the rows, such as titles and comments, are merged too.';

/** Whether the merged file gets their text. Where both sides changed it, that is a conflict. */
export function takesTheirText(passage: Passage, referee: Referee): boolean {
  const { base, mine, theirs } = eachVersion((version) => passage.texts[version].replace(/\r\n?/g, '\n').trim());
  if (theirs === base || theirs === mine) return false;
  if (mine !== base) return settle(passage, 'Both changed it.', referee) === 'theirs';
  if (!referee.notes.includes(TAKEN)) referee.notes.push(TAKEN);
  return true;
}

export function settle({ table, subject, texts }: Passage, reason: string, referee: Referee): Side {
  const cells = [{ column: 'Text', ...eachVersion((version) => texts[version].trim() || null) }];
  return referee.settle(`${table} ${subject}`, { table, subject, reason, cells, missingIn: [] });
}

/**
 * For text that goes with rows: the rows whose text is to be theirs, by its id in the merged table and in theirs.
 * @param textAt Is not asked about a row that a version lacks.
 */
export function rowsTakingTheirs(
  merge: TableMerge,
  what: string,
  textAt: (version: Version, row: number) => string,
  referee: Referee,
): { mine: number; theirs: number }[] {
  return merge.matches.flatMap((match, at) => {
    const texts = eachVersion((version) => (match[version] === NO_ROW ? '' : textAt(version, match[version])));
    if (texts.theirs === texts.base) return [];
    const passage = { table: merge.table.name, subject: `${what} row ${at + 1}`, texts };
    const mine = match.mine === NO_ROW ? merge.rowOf(match) : match.mine;
    return takesTheirText(passage, referee) && mine !== NO_ROW ? { mine, theirs: match.theirs } : [];
  });
}
