import type { CsvForm } from '../../../../formats/csv/csv-form';
import { FieldSplitter } from '../../../../formats/csv/read/fields';
import type { DataColumn } from '../../../../model/data-column';
import { sameItems } from '../../../../storage/lists';
import { NO_ROW } from '../../../../operations/parts/result-table';
import type { Referee } from '../conflicts';
import type { TableMerge } from '../table-merge';
import { agree, eachVersion, type Three } from '../versions';
import { type Passage, rowsTakingTheirs, settle, takesTheirText } from './texts';

/** The base has no CSV form if it is in another format, or is empty. */
interface Forms extends Three<CsvForm | undefined> {
  readonly mine: CsvForm;
  readonly theirs: CsvForm;
}

/** Merges the lines of a CSV file that are not rows: those above, between and below the rows, and the units. */
export function mergeCsvLines(forms: Forms, merge: TableMerge, referee: Referee): CsvForm {
  const { mine, theirs } = forms;
  const inMyLineEnds = (text: string): string => text.replaceAll(theirs.lineEnd, mine.lineEnd);
  const takes = (subject: string, textOf: (form: CsvForm) => string): boolean => {
    const texts = eachVersion((version) => (forms[version] ? textOf(forms[version]) : ''));
    return takesTheirText({ table: merge.table.name, subject, texts }, referee);
  };
  const preamble = takes('the lines above the table', (form) => form.preamble) ? theirs.preamble : undefined;
  const footer = takes('the lines below the table', footerWithoutSums) ? theirFooter(forms) : undefined;

  const gaps = new Map(mine.gaps);
  const gapAt = (version: keyof Forms, row: number): string => forms[version]?.gaps.get(row) ?? '';
  if (theirs.gaps.size > 0 || forms.base?.gaps.size) {
    for (const rows of rowsTakingTheirs(merge, 'the lines above', gapAt, referee))
      gaps.set(rows.mine, inMyLineEnds(gapAt('theirs', rows.theirs)));
  }

  const columns = mine.plan.columns.map((plan, at) => {
    const column = mine.columns[at];
    return column && column.ordinal >= 0 ? { ...plan, unit: mergedUnit(forms, column, merge, referee) } : plan;
  });
  const hasNewUnits = columns.some(({ unit = '' }, at) => unit !== (mine.plan.columns[at].unit ?? ''));
  return {
    ...mine,
    ...(preamble !== undefined && { preamble: inMyLineEnds(preamble) }),
    ...(footer && { footer: inMyLineEnds(footer.footer), total: footer.total }),
    ...(hasNewUnits && { plan: { ...mine.plan, columns }, hasNewUnits }),
    gaps: new Map([...gaps].sort(([a], [b]) => a - b)),
  };
}

/** The footer without a total's sums, which follow from the rows and are added up again by the save. */
function footerWithoutSums(form: CsvForm): string {
  const { footer, total } = form;
  if (!total) return footer;
  const isSum = (field: number): boolean => total.sums.some((sum) => sum.field === field && sum.isRight);
  const { values } = new FieldSplitter(form).split(total.text);
  const texts = values.filter((value, field) => value.trim() !== '' && !isSum(field));
  return footer.replace(total.text, () => texts.join(' '));
}

/** A total of theirs can be taken only where its fields are under the same columns. */
function theirFooter({ mine, theirs }: Forms): Pick<CsvForm, 'footer' | 'total'> {
  const namesOf = ({ plan }: CsvForm): string[] => plan.columns.map(({ detectedName }) => detectedName);
  if (!theirs.total) return { footer: theirs.footer, total: undefined };
  const total = sameItems(namesOf(mine), namesOf(theirs)) ? theirs.total : mine.total;
  return { footer: theirs.footer.replace(theirs.total.text, () => total?.text ?? ''), total };
}

/**
 * Merges a column's unit. A new unit changes what the values mean, so it conflicts with values that the other side has
 * entered in the old unit.
 */
function mergedUnit(forms: Forms, column: DataColumn, merge: TableMerge, referee: Referee): string {
  const texts = eachVersion((version) => unitIn(forms[version], column.name));
  if (texts.mine === texts.theirs || !merge.tables.theirs?.columns.contains(column.name)) return texts.mine;
  const passage: Passage = { table: merge.table.name, subject: `the unit of ${column.name}`, texts };
  const winner = (): string => {
    // The unit is in the caption too, and a conflict over that has been settled already.
    if (texts.mine !== texts.base && texts.theirs !== texts.base)
      return column.caption === merge.tables.theirs?.columns.get(column.name).caption ? texts.theirs : texts.mine;
    const changer = texts.mine === texts.base ? 'theirs' : 'mine';
    const other = changer === 'mine' ? 'theirs' : 'mine';
    if (!hasNewValues(merge, other, column)) return texts[changer];
    const who = changer === 'mine' ? 'I changed it, and they have' : 'They changed it, and I have';
    const reason = `${who} entered values in the old one. A row that only the losing side has keeps its number.`;
    const side = settle(passage, reason, referee);
    for (const match of merge.matches)
      if (match[side] !== NO_ROW && merge.rowOf(match) !== NO_ROW) merge.take(match, side, [column]);
    return texts[side];
  };
  const unit = winner();
  column.caption = unit ? `${column.name} (${unit})` : column.name;
  return unit;
}

function unitIn(form: CsvForm | undefined, name: string): string {
  return form?.plan.columns[form.columns.findIndex((column) => column?.name === name)]?.unit ?? '';
}

function hasNewValues(merge: TableMerge, side: 'mine' | 'theirs', column: DataColumn): boolean {
  return merge.matches.some((match) => {
    const value = match[side] === NO_ROW ? null : merge.valueIn(side, match, column);
    return value !== null && !agree(column, value, merge.valueIn('base', match, column));
  });
}
