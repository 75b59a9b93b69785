import { DataSet } from '../../model/data-set';
import { withCode } from '../../model/warning-codes';
import { doubtText } from '../../values/reading/column-evidence';
import { counted, quoted } from '../../values/wording';
import type { SkipReason } from './body';
import type { TablePlan } from './plan';
import type { RowSource } from './row-source';
import type { SourceRow } from './source-row';

interface SkippedLines {
  readonly first: number;
  last: number;
  readonly reason: SkipReason;
  readonly text: string;
}

const LISTED = 20;
const REASON_TEXTS: Record<SkipReason, string> = {
  above: 'above the table',
  blank: 'blank',
  comment: 'comment',
  repeatedHeader: 'repeated header',
  below: 'below the table',
};

/** Everything about a reading that the user should be told. */
export class ReadingReport {
  private readonly skipped: SkippedLines[] = [];
  private readonly badLines: { row: number; message: string }[] = [];
  private readonly notes: string[] = [];
  private moreSkipped = 0;
  private moreBad = 0;

  skip({ line, text }: SourceRow, reason: SkipReason): void {
    const previous = this.skipped.at(-1);
    const continues =
      previous?.last === line - 1 &&
      (previous.reason === reason || (reason === 'blank' && previous.reason === 'below'));
    if (continues) previous.last = line;
    else if (this.skipped.length < LISTED)
      this.skipped.push({ first: line, last: line, reason, text: text.slice(0, 200) });
    else this.moreSkipped++;
  }

  total(line: number, howTo: (option: string) => string): void {
    const at = this.skipped.findIndex(({ first }) => first === line);
    if (at >= 0 && this.skipped[at].last === line) this.skipped.splice(at, 1);
    this.notes.push(`Line ${line} is a total, so it is a footer and no row.${howTo('totalRow')}`);
  }

  /** Faults are found column by column, and listed row by row. */
  bad(row: number, message: string): void {
    const { badLines } = this;
    badLines.splice(badLines.findLastIndex((other) => other.row <= row) + 1, 0, { row, message });
    this.moreBad += badLines.splice(LISTED).length;
  }

  /** Blank lines at the very end are too ordinary to mention. */
  dropTrailingBlanks(lastRowLine: number): void {
    const last = this.skipped.at(-1);
    if (last?.reason === 'blank' && last.first > lastRowLine) this.skipped.pop();
  }

  /** @param howTo Names the way to give an option, where the reader has one. */
  messages({ layout, options }: RowSource, plan: TablePlan, set: DataSet, howTo: (option: string) => string): string[] {
    const messages: string[] = [];
    if ((layout.headerRows ?? 1) > 1 && options.headerRows === undefined)
      messages.push(`The names take ${layout.headerRows} lines, which were joined.${howTo('headerRows')}`);
    if (layout.unitsRow && options.unitsRow === undefined)
      messages.push(`The line below the names has units, which were put into the captions.${howTo('unitsRow')}`);
    if (!layout.header && options.header === undefined)
      messages.push(
        `Line ${layout.startLine} looks like data, so the file was read as having no header.${howTo('header')}`,
      );
    for (const { first, last, reason, text: sample } of this.skipped) {
      const lines = first === last ? `Line ${first} was` : `Lines ${first} to ${last} were`;
      messages.push(
        `${lines} skipped (${REASON_TEXTS[reason]})${reason === 'blank' || !sample.trim() ? '.' : `: ${quoted(sample)}`}`,
      );
    }
    if (this.moreSkipped > 0)
      messages.push(`${counted(this.moreSkipped, 'more line')} ${this.moreSkipped > 1 ? 'were' : 'was'} skipped.`);
    if (layout.trim && options.trim === undefined)
      messages.push(`The spaces that pad the values were removed.${howTo('trim')}`);
    for (const { name, include, question, hasShortYears, hasOpenUnit, countedAs } of plan.columns) {
      if (!include) continue;
      if (countedAs) messages.push(`The numbers of ${quoted(name)} were read as ${countedAs}.`);
      if (question) {
        const message = `${quoted(name)} was kept as text, because ${quoted(question.example)} could have ${doubtText(question.about)}.${howTo(question.about)}`;
        messages.push(withCode(set, message, { kind: 'columnInDoubt' }));
      }
      if (hasOpenUnit)
        messages.push(
          `${quoted(name)} was kept as text, since it may be minutes and seconds. As TimeSpan it would be hours and minutes.`,
        );
      if (hasShortYears) messages.push(`${quoted(name)} has two-digit years, which were read as 1950 to 2049.`);
    }
    messages.push(...this.notes, ...this.badLines.map(({ message }) => message));
    if (this.moreBad > 0)
      messages.push(
        `${counted(this.moreBad, 'more line')} ${this.moreBad > 1 ? 'have' : 'has'} a fault, and ${this.moreBad > 1 ? 'are' : 'is'} marked.`,
      );
    return messages;
  }
}
