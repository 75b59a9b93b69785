import type { ReadableColumn } from '../../model/showing/readable-column';
import { chunksOfRows, FastBytes, printableBut } from '../text/fast-bytes';
import { Encoded, type Utf8Buffer } from '../text/utf8-buffer';
import type { WriteProgress } from '../write-progress';
import type { CellStyles } from './cell-styles';
import { DATE_FORMAT, GENERAL, LONGEST_TEXT, MOST_PLACES, placesFormat } from './sheet-cells';
import { columnLetters } from '../sheets/workbook';
import { EPOCH_1900, FIRST_TRUE_SERIAL, MS_PER_DAY } from '../../values/time/clock';

const AS_THEY_ARE = printableBut('&<>_');
const [ROW, ROW_OPEN, ROW_END, VALUE_END, TEXT_END] = ['<row r="', '">', '</row>', '</v></c>', '</t></is></c>'].map(
  (text) => new Encoded(text),
);

/** Writes the everyday cells of a column, as `cellXml` would. */
class SheetCells {
  readonly fast: FastBytes;
  private readonly start: Encoded;
  /** From the address to the value, by the places of a number. */
  private readonly middles: (Encoded | undefined)[] = [];

  constructor(
    column: ReadableColumn,
    letters: string,
    private readonly format: string | undefined,
    private readonly styles: CellStyles,
  ) {
    this.fast = new FastBytes(column.store.vector, AS_THEY_ARE);
    this.start = new Encoded(`<c r="${letters}`);
  }

  /** After false, what it has written is to be dropped. */
  write(out: Utf8Buffer, at: number, row: number, line: number): boolean {
    const { kind, block } = this.fast;
    const units = block.units[at];
    const places = kind === 'exact' ? block.scales[at] : 0;
    const serial = kind === 'date' ? (units - EPOCH_1900) / MS_PER_DAY : 0;
    if (kind === 'other' || (kind !== 'text' && !(Math.abs(units) < 1e15 && places <= MOST_PLACES))) return false;
    if (kind === 'date' && !(Number.isInteger(serial) && serial >= FIRST_TRUE_SERIAL)) return false;
    out.encoded(this.start);
    out.numeral(line, 0);
    out.encoded((this.middles[places] ??= this.middle(places)));
    const before = out.length;
    if (kind === 'date') out.numeral(serial, 0);
    else if (!this.fast.write(out, at, row) || out.length - before > LONGEST_TEXT) return false;
    out.encoded(kind === 'text' ? TEXT_END : VALUE_END);
    return true;
  }

  private middle(places: number): Encoded {
    const {
      fast: { kind },
      styles,
    } = this;
    if (kind === 'text') return new Encoded(`" s="${styles.idOf('@')}" t="inlineStr"><is><t>`);
    const own = kind === 'date' ? DATE_FORMAT : kind === 'double' ? GENERAL : placesFormat(places);
    return new Encoded(`" s="${styles.idOf(this.format ?? own)}"><v>`);
  }
}

/** The rows of a sheet without colours, as UTF-8. `cellAt` gives the markup of any cell. */
export function sheetBytes(
  { rows, columns }: { rows: Int32Array; columns: readonly ReadableColumn[] },
  formats: readonly (string | undefined)[],
  styles: CellStyles,
  progress: WriteProgress,
  cellAt: (place: number, row: number, line: number) => string,
): Generator<Uint8Array> {
  const cells = columns.map((column, at) => new SheetCells(column, columnLetters(at), formats[at], styles));
  return chunksOfRows(
    rows,
    cells.map(({ fast }) => fast),
    progress,
    (out, at, row, position) => {
      const line = position + 2;
      out.encoded(ROW);
      out.numeral(line, 0);
      out.encoded(ROW_OPEN);
      for (let place = 0; place < cells.length; place++) {
        const start = out.length;
        if (cells[place].write(out, at, row, line)) continue;
        out.length = start;
        if (!columns[place].store.vector.isNull(row)) out.text(cellAt(place, row, line));
      }
      out.encoded(ROW_END);
    },
  );
}
