import { createVector } from '../../storage/vectors/create-vector';
import type { Vector } from '../../storage/vectors/vector';
import { DECIMAL } from '../../values/types/decimal';
import { STRING } from '../../values/types/text';
import { FastCells } from '../text/fast-cells';
import { FRACTION, UNRECOGNISED, WHOLE } from '../../values/reading/text-shapes';

/** The texts of a column's cells, in vectors. A string for each cell would keep the garbage collector busier than the parser. */
export class CellTexts {
  /** The numbers that a Decimal gives back letter for letter. */
  readonly numbers: Vector = createVector(DECIMAL, 0);
  readonly others: Vector = createVector(STRING, 0);
  hasFractions = false;
  hasWholes = false;
  hasOthers = false;
  private readonly fast = new FastCells(this.numbers);
  private capacity = 0;

  put(row: number, text: string, isNumber: boolean): void {
    if (row >= this.capacity) this.reserve(Math.max(16, row * 2));
    const kind = isNumber ? this.fast.read(text, 0, text.length, row) : UNRECOGNISED;
    this.hasFractions ||= kind === FRACTION;
    this.hasWholes ||= isNumber && kind !== FRACTION && (kind === WHOLE || !/[.eE]/.test(text));
    this.hasOthers ||= kind === UNRECOGNISED;
    if (kind === UNRECOGNISED) this.others.set(row, text);
  }

  /** By row, with nothing for a null. */
  all(rowCount: number): (string | undefined)[] {
    this.reserve(rowCount);
    const texts = new Array<string | undefined>(rowCount);
    for (let row = 0; row < rowCount; row++) texts[row] = (this.others.get(row) ?? this.numbers.get(row))?.toString();
    return texts;
  }

  private reserve(capacity: number): void {
    this.capacity = Math.max(this.capacity, capacity);
    for (const vector of [this.numbers, this.others]) vector.reserve(this.capacity);
  }
}
