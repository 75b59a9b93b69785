import type { TextVector } from '../../storage/vectors/text-vector';
import type { Vector } from '../../storage/vectors/vector';
import { MS_PER_DAY } from '../../values/time/clock';
import { LETTER_T, fastIsoMs } from '../../values/time/clock-parsing';
import type { IntegerType } from '../../values/types/integers';
import { DateTime } from '../../values/time/date-time';
import { DATE, DATE_AND_TIME, FRACTION, UNRECOGNISED, TEXT, WHOLE } from '../../values/reading/text-shapes';
import type { Spelling } from '../../values/reading/spelling';
import { POWERS_OF_TEN } from '../../values/decimal';
import { LONGEST_SMALL_WHOLE, LONGEST_WHOLE } from '../../values/reading/numbers/numerals';

const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/** Which dates a file writes back as they came. */
export interface FastDates {
  /** Midnight is written as the date alone. */
  readonly omitsMidnight: boolean;
  /** The character between the date and a time in whole seconds, or NaN if times are not written so. */
  readonly gap: number;
}

/**
 * Reads the commonest spellings straight from a file's text into a vector, making no string or object on the way.
 * It takes only what would be written back letter for letter. All else is for the type's own parser.
 */
export class FastCells {
  private readonly kind: 'text' | 'whole' | 'decimal' | 'double' | 'date' | 'other';
  private readonly min: number = -Infinity;
  private readonly max: number = Infinity;

  constructor(
    private readonly vector: Vector,
    private readonly dates: FastDates = { omitsMidnight: false, gap: LETTER_T },
  ) {
    const { name, family } = vector.type;
    const kinds = { String: 'text', Decimal: 'decimal', Double: 'double', DateTime: 'date' } as const;
    this.kind = family === 'integer' ? 'whole' : name in kinds ? kinds[name as keyof typeof kinds] : 'other';
    if (family !== 'integer') return;
    this.min = Number((vector.type as IntegerType).min);
    this.max = Number((vector.type as IntegerType).max);
  }

  /** Sets a row from a stretch of text that is not empty, and says what that was. UNRECOGNISED leaves the row alone. */
  read(source: string, start: number, end: number, row: number): number {
    const { kind } = this;
    if (kind === 'text') {
      if (!isSolid(source.charCodeAt(start)) || !isSolid(source.charCodeAt(end - 1))) return UNRECOGNISED;
      (this.vector as TextVector).setSlice(row, source, start, end);
      return TEXT;
    }
    if (kind === 'date') return this.readDate(source, start, end, row);
    return kind === 'other' ? UNRECOGNISED : this.readNumber(source, start, end, row);
  }

  private readNumber(source: string, start: number, end: number, row: number): number {
    const first = source.charCodeAt(start) === MINUS ? start + 1 : start;
    if (end - start > LONGEST_WHOLE) return UNRECOGNISED;
    let units = 0;
    let point = end;
    for (let at = first; at < end; at++) {
      const digit = source.charCodeAt(at) - ZERO;
      if (digit >= 0 && digit <= 9) units = units * 10 + digit;
      else if (digit === POINT - ZERO && point === end && at < end - 1) point = at;
      else return UNRECOGNISED;
    }
    const digits = point - first;
    const scale = point === end ? 0 : end - point - 1;
    // A zero in front marks a code, and -0.0 is not written back as it came.
    if (digits === 0 || (source.charCodeAt(first) === ZERO && (digits > 1 || first > start))) return UNRECOGNISED;
    if (scale === 0 ? digits > LONGEST_SMALL_WHOLE : this.kind === 'whole') return UNRECOGNISED;
    if (first > start) units = -units;
    if (units < this.min || units > this.max) return UNRECOGNISED;
    if (this.kind === 'double' && scale > 0) {
      units /= POWERS_OF_TEN[scale];
      // A Double drops zeros at the end, and a small one is written with an exponent.
      if (source.charCodeAt(end - 1) === ZERO || Math.abs(units) < 1e-4) return UNRECOGNISED;
    }
    this.vector.setParts(row, units, scale);
    return scale === 0 ? WHOLE : FRACTION;
  }

  private readDate(source: string, start: number, end: number, row: number): number {
    const { omitsMidnight, gap } = this.dates;
    const hasTime = end - start > 10;
    const ms = fastIsoMs(source, start, end, gap);
    if (Number.isNaN(ms) || (hasTime ? omitsMidnight && ms % MS_PER_DAY === 0 : !omitsMidnight)) return UNRECOGNISED;
    this.vector.setParts(row, ms, 0);
    return hasTime ? DATE_AND_TIME : DATE;
  }
}

/** True only for characters that trimming leaves, and for nearly all of those. */
export function isSolid(code: number): boolean {
  return code < 127 ? code > 32 : code < 0x1680 ? code > 160 : code > 0x3000 && code !== 0xfeff;
}

const [MIDNIGHT, MORNING] = ['2001-02-03', '2001-02-03T04:05:00'].map((text) => DateTime.parse(text));

/** The quick reader for a vector, if this spelling agrees with it. */
export function fastCellsFor({ type, notation, write }: Spelling, vector: Vector): FastCells | undefined {
  if (type.name !== 'DateTime') return notation === '' ? new FastCells(vector) : undefined;
  const gap = /^2001-02-03(.)04:05:00$/.exec(write(MORNING))?.[1] ?? '';
  return new FastCells(vector, { omitsMidnight: write(MIDNIGHT) === '2001-02-03', gap: gap.charCodeAt(0) });
}
