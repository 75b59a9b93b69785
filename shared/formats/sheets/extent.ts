import { pulse } from '../../storage/pace';
import { counted, quoted } from '../../values/wording';
import { type Cell, columnLetters } from './workbook';

/** A few cells beyond a gap this wide are no part of the table. */
const WIDEST_GAP = 50;
const TALLEST_GAP = 1000;
const MOST_STRAYS = 5;

interface Placed {
  readonly line: number;
  readonly cell: Cell;
}

interface Tally {
  count: number;
  readonly first: Placed[];
}

interface ColumnTally extends Tally {
  readonly formats: Map<string | undefined, { count: number }>;
  /** The last that it had, which the next cell mostly has too. */
  format?: string;
  uses?: { count: number };
}

/** Sees a sheet's cells, and finds where its table is. */
export class Extent {
  private readonly columns = new Array<ColumnTally | undefined>();
  /** The rows since the last tall gap. */
  private tail: Tally = { count: 0, first: [] };
  private lastLine = 0;
  /** How many cells have values, and how many rows have such cells. */
  count = 0;
  rowCount = 0;

  see(line: number, cells: readonly Cell[]): void {
    if (line - this.lastLine > TALLEST_GAP) this.tail = { count: 0, first: [] };
    this.lastLine = line;
    this.rowCount++;
    pulse(cells.length);
    for (const cell of cells) {
      const own: ColumnTally = (this.columns[cell.column] ??= { count: 0, first: [], formats: new Map() });
      if (own.count++ < MOST_STRAYS) own.first.push({ line, cell });
      if (this.tail.count++ < MOST_STRAYS) this.tail.first.push({ line, cell });
      this.count++;
      if (cell.kind !== 'exact') continue;
      if (!own.uses || own.format !== cell.format) {
        own.format = cell.format;
        own.uses = own.formats.get(cell.format) ?? { count: 0 };
        own.formats.set(cell.format, own.uses);
      }
      own.uses.count++;
    }
  }

  /** The sheet's columns that are read, each with its commonest format, and the last line. A wide gap is closed. */
  settle(): { columns: number[]; formats: (string | undefined)[]; lastLine: number; warnings: string[] } {
    const isFew = (count: number): boolean => count <= MOST_STRAYS && count * 2 < this.count;
    const below = isFew(this.tail.count) ? this.tail.first : [];
    const lastLine = (below.at(0)?.line ?? Infinity) - 1;
    const blocks: number[][] = [];
    for (const [column, own] of this.columns.entries()) {
      if (!own || (own.count === own.first.length && own.first.every(({ line }) => line > lastLine))) continue;
      const block = blocks.at(-1);
      if (block && column - block[block.length - 1] <= WIDEST_GAP)
        while (block[block.length - 1] < column) block.push(block[block.length - 1] + 1);
      else blocks.push([column]);
    }
    const isStray = (block: number[]): boolean =>
      isFew(block.reduce((sum, column) => sum + (this.columns[column]?.count ?? 0), 0));
    const kept = blocks.every(isStray) ? blocks : blocks.filter((block) => !isStray(block));
    const beside = blocks
      .filter((block) => !kept.includes(block))
      .flat()
      .flatMap((column) => this.columns[column]?.first ?? []);
    const strays = [...beside.filter(({ line }) => line <= lastLine), ...below];
    const listed = strays
      .slice(0, MOST_STRAYS)
      .map(({ line, cell }) => `${columnLetters(cell.column)}${line} ${quoted(cell.text)}`);
    const columns = kept.flat();
    return {
      columns,
      formats: columns.map(
        (column) => [...(this.columns[column]?.formats ?? [])].sort((a, b) => b[1].count - a[1].count).at(0)?.[0],
      ),
      lastLine,
      warnings:
        strays.length > 0
          ? [`Left out ${counted(strays.length, 'cell')} far from the table: ${listed.join(', ')}.`]
          : [],
    };
  }
}
