import { LimitError } from '../values/errors';
import { LIMITS } from '../values/limits';
import { counted } from '../values/wording';

// Every cell of a table takes memory, but a file need not spell out its empty or repeated ones. These limits keep a
// small file from asking for a vast table.

/** A repeated text counts as one cell more for each so many characters. */
export const CHARACTERS_PER_CELL = 64;

function densityRule(): string {
  return `A file of more than ${counted(LIMITS.sparseCells, 'cell')} needs a value for one in ${LIMITS.cellsPerValue}.`;
}

export interface TableSize {
  readonly rows: number;
  readonly columns: number;
  /** The cells that the file spells out. */
  readonly values: number;
}

/** Adds up the cells of a file's tables, and refuses the file if nearly all of very many are empty. */
export class CellTally {
  private cells = 0;
  private values = 0;
  private largest = { name: '', rows: 0, columns: 0, values: 0 };

  /** @param advice A sentence on what to do about a refusal. */
  constructor(private readonly advice: string) {}

  add(name: string, size: TableSize): this {
    this.cells += size.rows * size.columns;
    this.values += size.values;
    if (emptyCellsOf(size) > emptyCellsOf(this.largest)) this.largest = { name, ...size };
    return this;
  }

  requireDenseEnough(): void {
    if (!isTooSparse(this.cells, this.values)) return;
    const { name, rows, columns, values } = this.largest;
    throw new LimitError(
      `${name} would have ${counted(rows, 'row')} of ${counted(columns, 'column')}, for only ${counted(values, 'value')}. ` +
        `${densityRule()} ${this.advice}`,
    );
  }
}

function emptyCellsOf({ rows, columns, values }: TableSize): number {
  return rows * columns - values;
}

export function isTooSparse(cells: number, values: number): boolean {
  return cells > LIMITS.sparseCells && cells > values * LIMITS.cellsPerValue;
}

/** For a reader that finds out as it goes. */
export function tooSparse(table: string): LimitError {
  return new LimitError(
    `Nearly all cells of ${table} are empty. ${densityRule()} Leave the unused columns out of its schema.`,
  );
}

export function repeatsTooMuch(repeated: number, values: number): boolean {
  return repeated > LIMITS.repeatedCells && repeated > values * LIMITS.cellsPerValue;
}

/** @param place Such as `Row 3 of the sheet 'Data'`. */
export function tooManyRepeats(place: string): LimitError {
  return new LimitError(
    `${place} repeats or merges cells too far: a file may fill ${counted(LIMITS.repeatedCells, 'cell')} that way, and a long text counts as several. ` +
      'Clear or unmerge those cells in a spreadsheet.',
  );
}
