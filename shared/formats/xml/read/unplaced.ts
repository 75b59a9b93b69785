import type { DataColumn } from '../../../model/data-column';
import { setErrorAt } from '../../../model/rows/row-errors';
import { DETACHED } from '../../../storage/row-state';
import { counted } from '../../../values/wording';
import { COMMENTS } from '../xml-form';

const REPORTED = 20;

/** Tallies the data that the schema has no place for, so that none is dropped in silence. */
export class Unplaced {
  total = 0;
  /** Features of the file that are not data and that a save cannot keep. They are reported only when saving. */
  readonly unkept = new Set<string>();
  private readonly blanks: { column: DataColumn; row: number; line: number }[] = [];
  private readonly kinds = new Map<string, { count: number; line: number }>();

  constructor(private readonly lineNow: () => number) {}

  /** @param what Such as `<Colour> in <Part>`. */
  note(what: string): void {
    this.total++;
    const tally = this.kinds.get(what);
    if (tally) tally.count++;
    else if (this.kinds.size < REPORTED) this.kinds.set(what, { count: 1, line: this.lineNow() });
  }

  /** For a comment or processing instruction in a place where a save cannot keep it. */
  noteRemark(): void {
    this.unkept.add(COMMENTS);
  }

  noteBlank(column: DataColumn, row: number): void {
    this.blanks.push({ column, row, line: this.lineNow() });
  }

  /** Marks the blank cells with errors, and returns a warning. Call it once the rows are in their tables. */
  markBlanks(): string[] {
    for (const { column, row, line } of this.blanks)
      if (column.table.store.stateOf(row) !== DETACHED)
        setErrorAt(column.table, row, column, `Line ${line}: this was empty, which is no ${column.dataType}.`);
    const first = this.blanks.at(0);
    return first
      ? [
          `Line ${first.line}: ${first.column.path} is ${first.column.dataType}, but is empty. Read as null and marked: ${counted(this.blanks.length, 'cell')}.`,
        ]
      : [];
  }

  warnings(): string[] {
    const reported = [...this.kinds].map(([what, { count, line }]) => {
      return `Line ${line}: the schema has no place for ${what}, so it is in no table${count > 1 ? ` (${counted(count, 'time')})` : ''}.`;
    });
    const rest = this.total - [...this.kinds.values()].reduce((sum, { count }) => sum + count, 0);
    return rest > 0 ? [...reported, `${counted(rest, 'more value')} had no place in the schema.`] : reported;
  }
}
