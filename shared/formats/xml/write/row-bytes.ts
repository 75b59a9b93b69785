import type { DataColumn } from '../../../model/data-column';
import { BLOCK_ROWS, type RowList } from '../../../storage/row-list';
import { NumberBlock } from '../../../storage/vectors/number-block';
import type { Vector } from '../../../storage/vectors/vector';
import { isoText } from '../../../values/clock';
import { Encoded, Utf8Buffer } from '../../text/utf8-buffer';
import type { WriteProgress } from '../../write-progress';
import { holdsMarkup, KEPT } from '../schema/annotations';
import type { RowMarkup } from './row-markup';

/** The printable ASCII characters that need no escape. */
const AS_THEY_ARE = Uint8Array.from({ length: 127 }, (_, code) =>
  Number(code >= 32 && !'&<>'.includes(String.fromCharCode(code))),
);
/** A Double of up to this many places is written from its digits, as long as there are at most 15 in all. */
const DOUBLE_PLACES = 6;
const REMEMBERED_DATES = 1 << 14;

/** Writes the elements of one column. Values that are not plain get the markup of `RowMarkup`. */
class CellBytes {
  private readonly kind: 'text' | 'exact' | 'double' | 'date' | 'other';
  private readonly vector: Vector;
  private readonly block = new NumberBlock();
  private readonly dates = new Map<number, Encoded>();
  private readonly open: Encoded;
  private readonly close: Encoded;

  constructor(
    column: DataColumn,
    open: string,
    close: string,
    private readonly markup: (row: number) => string,
  ) {
    const { name, family } = column.valueType;
    const isDate = name === 'DateTime' && [undefined, 'dateTime'].includes(column.annotations[KEPT.xsdType]);
    if (name === 'String') this.kind = holdsMarkup(column) ? 'other' : 'text';
    else if (family === 'integer' || family === 'decimal') this.kind = 'exact';
    else this.kind = name === 'Double' ? 'double' : isDate ? 'date' : 'other';
    this.vector = column.store.vector;
    [this.open, this.close] = [new Encoded(open), new Encoded(close)];
  }

  prepare(rows: Int32Array): void {
    this.vector.readBlock(rows, this.block);
  }

  write(out: Utf8Buffer, at: number, row: number): void {
    const start = out.length;
    out.encoded(this.open);
    if (this.writePlain(out, at, row)) return out.encoded(this.close);
    out.length = start;
    const text = this.markup(row);
    if (text !== '') out.text(text);
  }

  private writePlain(out: Utf8Buffer, at: number, row: number): boolean {
    const { kind } = this;
    if (kind === 'text') {
      const text = this.vector.get(row) as string | null;
      return text !== null && text.charCodeAt(0) > 32 && out.ascii(text, AS_THEY_ARE);
    }
    const units = this.block.units[at];
    if (kind === 'other' || Number.isNaN(units)) return false;
    if (kind === 'double') return writeDouble(out, units);
    if (kind === 'exact') out.numeral(units, this.block.scales[at]);
    else this.writeDate(out, units);
    return true;
  }

  private writeDate(out: Utf8Buffer, ms: number): void {
    // In minutes the key is mostly a small integer, which a map finds quicker.
    const known = this.dates.get(ms / 60_000);
    if (known) return out.encoded(known);
    const text = isoText({ ms, subTicks: 0, zone: null });
    if (this.dates.size < REMEMBERED_DATES && ms % 60_000 === 0) this.dates.set(ms / 60_000, new Encoded(text));
    out.ascii(text, AS_THEY_ARE);
  }
}

function writeDouble(out: Utf8Buffer, value: number): boolean {
  const size = Math.abs(value);
  if (!(size >= 1e-4 && size < 1e9)) return false;
  for (let scale = 0, factor = 1; scale <= DOUBLE_PLACES; scale++, factor *= 10) {
    const units = Math.round(value * factor);
    if (units / factor !== value) continue;
    out.numeral(units, scale);
    return true;
  }
  return false;
}

/**
 * The rows of a table that has only elements and no nesting, as UTF-8. It is what `RowMarkup` gives, made quicker.
 * @param extra The attributes of every row's element.
 */
export function* rowBytes(
  markup: RowMarkup,
  rows: RowList,
  extra: string,
  indent: string,
  progress: WriteProgress,
): Generator<Uint8Array> {
  const out = new Utf8Buffer();
  const cells = markup.cellsAt(indent).map(({ column, open, close, part }) => new CellBytes(column, open, close, part));
  const [open, close] = [new Encoded(`${indent}${markup.start}${extra}>`), new Encoded(`${indent}</${markup.name}>`)];
  /** Returns how far into the block it got before the buffer was full. */
  const writeRows = (block: Int32Array, from: number): number => {
    let at = from;
    for (; at < block.length && !out.isFull; at++) {
      out.encoded(open);
      const start = out.length;
      for (let place = 0; place < cells.length; place++) cells[place].write(out, at, block[at]);
      if (out.length > start) out.encoded(close);
      else {
        out.length -= open.length;
        out.text(markup.element(block[at], extra, indent, false));
      }
    }
    progress.rows += at - from;
    return at;
  };
  for (let start = 0; start < rows.length; start += BLOCK_ROWS) {
    const block = rows.subarray(start, start + BLOCK_ROWS);
    for (const cell of cells) cell.prepare(block);
    for (let at = writeRows(block, 0); out.isFull; at = writeRows(block, at)) yield out.take();
  }
  yield out.take();
}
