import type { ColumnValues } from '../storage/column-store';
import { BLOCK_ROWS, countingFrom } from '../storage/row-list';
import { createVector } from '../storage/vectors/create-vector';
import { NumberBlock } from '../storage/vectors/number-block';
import { TextVector } from '../storage/vectors/text-vector';
import type { Vector } from '../storage/vectors/vector';
import { identical, typeNamed } from '../values/type-list';
import { boxed, typedOf } from '../values/types/object';
import type { Present, TypeName, Value, ValueType } from '../values/value-type';

const CACHED_CODES = 8192;

/** One column's cells in some rows, by their positions among those rows. The empty object is all null. */
export interface Cells extends PackedValues {
  /** The original values of the cells that have changed since the last accept. */
  readonly originals?: PackedValues & { readonly positions: Int32Array };
  readonly lostOriginals?: readonly (readonly [position: number, text: string])[];
}

/** Values without an object for each. A value is in `units` and `scales` if it fits there, or else has a text, or else is null. */
interface PackedValues {
  /** As in a NumberBlock. NaN marks a value that is not here. */
  readonly units?: Float64Array;
  readonly scales?: Uint8Array;
  /** Positions in `texts`, counted from 1. Zero marks a value that is not here. */
  readonly codes?: Int32Array;
  readonly texts?: readonly string[];
}

/** One cell. `original` is undefined where it is the same as `value`. */
export interface Cell {
  readonly value: Value;
  readonly original?: Value;
  readonly lostOriginal?: string;
}

export function cellAt({ vector, originals, lostOriginals }: ColumnValues, row: number): Cell {
  return { value: vector.get(row), original: originals.get(row), lostOriginal: lostOriginals?.get(row) };
}

export function isSameCell(first: Cell, second: Cell): boolean {
  if (!identical(first.value, second.value) || first.lostOriginal !== second.lostOriginal) return false;
  if (first.original === undefined || second.original === undefined) return first.original === second.original;
  return identical(first.original, second.original);
}

/** Packs some rows of a column, without making an object for each value. */
export function packColumn({ vector, originals, lostOriginals }: ColumnValues, rows: Int32Array): Cells {
  const values = packValues(vector, rows);
  if (originals.size === 0 && !lostOriginals?.size) return values;
  const positions: number[] = [];
  const lost: [number, string][] = [];
  for (let at = 0; at < rows.length; at++) {
    if (originals.has(rows[at])) positions.push(at);
    const text = lostOriginals?.get(rows[at]);
    if (text !== undefined) lost.push([at, text]);
  }
  const originalValues = positions.map((at) => originals.get(rows[at]) as Value);
  return {
    ...values,
    ...(positions.length > 0 && {
      originals: { ...packList(vector.type, originalValues), positions: new Int32Array(positions) },
    }),
    ...(lost.length > 0 && { lostOriginals: lost }),
  };
}

export function packCells(type: ValueType, count: number, cellFor: (position: number) => Cell): Cells {
  const column = { vector: createVector(type, count), originals: new Map(), lostOriginals: new Map() };
  for (let position = 0; position < count; position++) {
    const { value, original, lostOriginal } = cellFor(position);
    column.vector.set(position, value);
    if (original !== undefined) column.originals.set(position, original);
    if (lostOriginal !== undefined) column.lostOriginals.set(position, lostOriginal);
  }
  return packColumn(column, countingFrom(0, new Int32Array(count)));
}

export function originalsIn({ originals }: Cells, type: ValueType): [position: number, original: Value][] {
  if (!originals) return [];
  return unpackList(originals, type, originals.positions.length).map((value, at) => [originals.positions[at], value]);
}

export function unpackList(packed: PackedValues, type: ValueType, count: number): Value[] {
  const vector = createVector(type, count);
  unpackValues(packed, vector, countingFrom(0, new Int32Array(count)));
  return Array.from({ length: count }, (_, position) => vector.get(position));
}

/** Writes straight into rows of a vector that are still null. */
export function unpackValues(
  { units, scales, codes, texts = [] }: PackedValues,
  vector: Vector,
  rows: Int32Array,
): void {
  for (let at = 0; units && at < rows.length; at++) {
    if (!Number.isNaN(units[at])) vector.setParts(rows[at], units[at], scales ? scales[at] : 0);
  }
  if (!codes) return;
  if (vector instanceof TextVector) {
    const ownCodes = [0, ...texts.map((text) => vector.codeFor(text))];
    for (let at = 0; at < rows.length; at++) vector.setCode(rows[at], ownCodes[codes[at]]);
    return;
  }
  const values = texts.map((text) => storedValue(text, vector.type));
  for (let at = 0; at < rows.length; at++) if (codes[at] !== 0) vector.set(rows[at], values[codes[at] - 1]);
}

/** A value's exact text. In an Object column, the name of the value's own type comes first. */
export function storedText(value: Present, type: ValueType): string {
  return type.name === 'Object' ? `${typedOf(value).type.name} ${type.format(value)}` : type.format(value);
}

export function storedValue(text: string, type: ValueType): Present {
  if (type.name !== 'Object') return type.parse(text);
  const space = text.indexOf(' ');
  const ownType = typeNamed(text.slice(0, space) as TypeName);
  return boxed({ type: ownType, value: ownType.parse(text.slice(space + 1)) });
}

function packList(type: ValueType, values: readonly Value[]): PackedValues {
  const vector = createVector(type, values.length);
  values.forEach((value, position) => vector.set(position, value));
  return packValues(vector, countingFrom(0, new Int32Array(values.length)));
}

function packValues(vector: Vector, rows: Int32Array): PackedValues {
  if (vector instanceof TextVector) return packTexts(vector, rows);
  const units = new Float64Array(rows.length);
  const scales = new Uint8Array(rows.length);
  const block = new NumberBlock(Math.min(rows.length, BLOCK_ROWS));
  for (let start = 0; start < rows.length; start += BLOCK_ROWS) {
    const some = rows.subarray(start, start + BLOCK_ROWS);
    vector.readBlock(some, block);
    units.set(block.units.subarray(0, some.length), start);
    scales.set(block.scales.subarray(0, some.length), start);
  }
  const codes = new Int32Array(rows.length);
  const codeByText = new Map<string, number>();
  let hasUnits = false;
  for (let at = 0; at < rows.length; at++) {
    if (!Number.isNaN(units[at])) hasUnits = true;
    else if (!vector.isNull(rows[at]))
      codes[at] = codeIn(codeByText, storedText(vector.get(rows[at]) as Present, vector.type));
  }
  return {
    ...(hasUnits && { units }),
    ...(hasUnits && vector.type.name === 'Decimal' && { scales }),
    ...(codeByText.size > 0 && { codes, texts: [...codeByText.keys()] }),
  };
}

/** The vector's own codes tell which texts are the same. A text that has dropped out of the cache is only listed again. */
function packTexts(vector: TextVector, rows: Int32Array): PackedValues {
  const codes = new Int32Array(rows.length);
  const texts: string[] = [];
  const cacheSize = Math.min(rows.length, CACHED_CODES);
  const cachedOwnCodes = new Int32Array(cacheSize);
  const cachedCodes = new Int32Array(cacheSize);
  for (let at = 0; at < rows.length; at++) {
    const ownCode = vector.codeAt(rows[at]);
    if (ownCode === 0) continue;
    const slot = ownCode % cacheSize;
    if (cachedOwnCodes[slot] !== ownCode) {
      cachedOwnCodes[slot] = ownCode;
      cachedCodes[slot] = texts.push(vector.get(rows[at]) as string);
    }
    codes[at] = cachedCodes[slot];
  }
  return texts.length > 0 ? { codes, texts } : {};
}

/** Numbers the different texts from 1, in the order in which they come. */
function codeIn(codes: Map<string, number>, text: string): number {
  const known = codes.get(text);
  if (known !== undefined) return known;
  codes.set(text, codes.size + 1);
  return codes.size;
}
