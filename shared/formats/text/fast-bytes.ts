import { BLOCK_ROWS, type RowList } from '../../storage/row-list';
import type { WriteProgress } from '../write-progress';
import { NumberBlock } from '../../storage/vectors/number-block';
import type { Vector } from '../../storage/vectors/vector';
import { isoText } from '../../values/time/clock';
import { Encoded, Utf8Buffer } from './utf8-buffer';

/** A Double of up to this many places is written from its digits, as long as there are at most 15 in all. */
const DOUBLE_PLACES = 6;
const REMEMBERED_DATES = 1 << 14;

/** Fewer are not worth the buffers of the quick way. */
export const FEW_ROWS = 200;

/** The printable ASCII characters but for those that a format escapes. */
export function printableBut(escaped: string): Uint8Array {
  return Uint8Array.from({ length: 127 }, (_, code) =>
    Number(code >= 32 && !escaped.includes(String.fromCharCode(code))),
  );
}

const PRINTABLE = printableBut('');

/** Writes a column's everyday values in their invariant spelling, straight from its vector, making no string on the way. */
export class FastBytes {
  readonly kind: 'text' | 'exact' | 'double' | 'date' | 'other';
  readonly block = new NumberBlock();
  private readonly dates = new Map<number, Encoded>();

  /** @param allowed From `printableBut`. */
  constructor(
    private readonly vector: Vector,
    private readonly allowed: Uint8Array,
    private readonly dateText = (ms: number): string => isoText({ ms, subTicks: 0, zone: null }),
  ) {
    const { name, family } = vector.type;
    const kinds = { String: 'text', Double: 'double', DateTime: 'date' } as const;
    this.kind =
      family === 'integer' || family === 'decimal'
        ? 'exact'
        : name in kinds
          ? kinds[name as keyof typeof kinds]
          : 'other';
  }

  prepare(rows: Int32Array): void {
    this.vector.readBlock(rows, this.block);
  }

  /** False, with nothing written, for a null and any other value that needs the long way. */
  write(out: Utf8Buffer, at: number, row: number): boolean {
    const { kind } = this;
    if (kind === 'text') {
      const text = this.vector.get(row) as string | null;
      return (
        text !== null &&
        text.charCodeAt(0) > 32 &&
        text.charCodeAt(text.length - 1) > 32 &&
        out.ascii(text, this.allowed)
      );
    }
    const units = this.block.units[at];
    if (kind === 'other' || Number.isNaN(units)) return false;
    if (kind === 'double') return writeDouble(out, units);
    if (kind === 'exact') out.numeral(units, this.block.scales[at]);
    else this.writeDate(out, units);
    return true;
  }

  /** Whether the number that `write` has just written for a cell has no point. */
  isWhole(at: number): boolean {
    return this.kind === 'double' ? Number.isInteger(this.block.units[at]) : this.block.scales[at] === 0;
  }

  private writeDate(out: Utf8Buffer, ms: number): void {
    // In minutes the key is mostly a small integer, which a map finds quicker.
    const known = this.dates.get(ms / 60_000);
    if (known) return out.encoded(known);
    const text = this.dateText(ms);
    if (this.dates.size < REMEMBERED_DATES && ms % 60_000 === 0) this.dates.set(ms / 60_000, new Encoded(text));
    if (!out.ascii(text, PRINTABLE)) out.text(text);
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

/** Writes a cell, given its position in the block and its row. */
export interface CellBytes {
  prepare(rows: Int32Array): void;
  write(out: Utf8Buffer, at: number, row: number): void;
}

/**
 * Writes a value that has a fast form between two fixed texts, and for any other value whatever `whole` gives.
 * @param afterWhole Takes the place of `after` for a number that has no point.
 */
export function cellBytes(
  fast: FastBytes | undefined,
  before: string,
  after: string,
  whole: (row: number) => string,
  afterWhole?: string,
): CellBytes {
  const open = new Encoded(before);
  const close = new Encoded(after);
  const closeWhole = afterWhole === undefined ? undefined : new Encoded(afterWhole);
  return {
    prepare: (rows) => fast?.prepare(rows),
    write(out, at, row) {
      const start = out.length;
      out.encoded(open);
      if (fast?.write(out, at, row)) return out.encoded(closeWhole && fast.isWhole(at) ? closeWhole : close);
      out.length = start;
      const text = whole(row);
      if (text !== '') out.text(text);
    },
  };
}

/** Goes through rows in blocks, for which the cells are prepared, and gives the bytes in chunks. */
export function* chunksOfRows(
  rows: RowList,
  cells: readonly Pick<CellBytes, 'prepare'>[],
  progress: WriteProgress,
  writeRow: (out: Utf8Buffer, at: number, row: number, position: number) => void,
): Generator<Uint8Array> {
  const out = new Utf8Buffer();
  /** Returns how far into the block it got before the buffer was full. */
  const writeRows = (block: Int32Array, start: number, from: number): number => {
    let at = from;
    for (; at < block.length && !out.isFull; at++) writeRow(out, at, block[at], start + at);
    progress.rows += at - from;
    return at;
  };
  for (let start = 0; start < rows.length; start += BLOCK_ROWS) {
    const block = rows.subarray(start, start + BLOCK_ROWS);
    for (const cell of cells) cell.prepare(block);
    for (let at = writeRows(block, start, 0); out.isFull; at = writeRows(block, start, at)) yield out.take();
  }
  yield out.take();
}
