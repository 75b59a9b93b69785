import { CellTally, isTooSparse } from '../../cell-limits';
import type { Fields } from '../../tabular/source-row';

/** Refuses a file as soon as a long line among very many short ones would make a vast and empty table. */
export class RaggedLines {
  private rows = 0;
  private fields = 0;
  private columns = 0;
  private widestLine = 0;

  /** Empty fields at the end of a line make no columns. */
  widen({ values }: Fields, line: number): void {
    if (values.length <= this.columns) return;
    const columns = values.findLastIndex((value) => value !== '') + 1;
    if (columns <= this.columns) return;
    this.columns = columns;
    this.widestLine = line;
  }

  /** @param width The number of fields that each of the rows has. */
  add(rowCount: number, width: number): void {
    this.rows += rowCount;
    this.fields += rowCount * width;
    const { rows, columns, fields } = this;
    if (!isTooSparse(rows * columns, fields)) return;
    new CellTally(`Line ${this.widestLine} is far longer than the others. Mend it, or give the right separator.`)
      .add('The table up to here', { rows, columns, values: fields })
      .requireDenseEnough();
  }
}
