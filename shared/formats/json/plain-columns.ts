import type { ColumnDescription } from '../../model/transfer/description';
import type { DataColumn } from '../../model/data-column';
import { KEPT_SPELLING, textsOf } from '../../model/schema/column-spelling';
import { evidenceOf } from '../../values/reading/column-evidence';
import { applyNameHints } from '../../values/reading/name-hints';
import type { Spelling } from '../../values/reading/spelling';
import { FORMAT_PROPERTY } from '../../values/reading/typing';
import { DateTime } from '../../values/time/date-time';
import { ConversionError } from '../../values/errors';
import { parseExactly } from '../../values/type-list';
import { BOOLEAN } from '../../values/types/boolean';
import { DECIMAL } from '../../values/types/decimal';
import { DOUBLE } from '../../values/types/floats';
import { INT32, INT64, UINT64 } from '../../values/types/integers';
import { STRING } from '../../values/types/text';
import { DATE_TIME } from '../../values/types/times';
import type { Value, ValueType } from '../../values/value-type';
import type { SpeltCells } from './row-shapes';
import type { ScalarKind } from './syntax/tokenizer';
import { pulse } from '../../storage/pace';
import { createVector } from '../../storage/vectors/create-vector';
import type { Vector } from '../../storage/vectors/vector';
import { FastCells } from '../text/fast-cells';
import { UNRECOGNISED } from '../../values/reading/text-shapes';
import type { Decimal } from '../../values/decimal';
import { CellTexts } from './cell-texts';
import { KEPT_JSON } from './kept';

export type CellKind = ScalarKind | 'literal';

const CANDIDATES: Record<CellKind, readonly ValueType[]> = {
  boolean: [BOOLEAN],
  number: [INT32, INT64, UINT64, DECIMAL, DOUBLE],
  string: [DATE_TIME, STRING],
  literal: [],
  null: [],
};

/** A column's vector, or a function that writes its values into the one that the table has. */
export type ColumnValues = Vector | ((target: Vector) => void);

/** A column with fewer values than one in so many rows is sparse. */
const SPARSE_ROWS = 16;
const FIRST_ROWS = 64;

/**
 * The values found under one name, as text until all have been seen and a type can be chosen.
 * Each has a slot, which is its row until the column proves sparse. From then on values follow each other without gaps.
 */
export class PlainColumn {
  /** The first slot that is not its row, and the rows from there on. */
  private packed: { start: number; rows: number[] } | undefined;
  private readonly cells = new CellTexts();
  private listed: (string | undefined)[] | undefined;
  private end = 0;
  private kind: CellKind | undefined;
  /** The slots whose kind is not that of the first. */
  private otherKinds: Map<number, CellKind> | undefined;
  private nulls = 0;
  private count = 0;

  constructor(readonly path: readonly string[]) {}

  /** How many rows spell it out. */
  get mentions(): number {
    return this.count + this.nulls;
  }

  get isEmptyList(): boolean {
    return this.count > 0 && this.holdsOnly('[]');
  }

  /** Once all have been put. */
  private get texts(): (string | undefined)[] {
    return (this.listed ??= this.cells.all(this.end));
  }

  /** JSON has no NaN or infinity, so Json.NET and Rowhouse write them as text. */
  private get isNumbersAndNaN(): boolean {
    return this.texts.every((text, slot) => {
      const kind = this.otherKinds?.get(slot) ?? this.kind;
      return text === undefined || kind === 'number' || (kind === 'string' && /^(NaN|-?Infinity)$/.test(text));
    });
  }

  /** Whether it has nothing but nulls and this text, which a list or object of the same name accounts for. */
  holdsOnly(literal: string): boolean {
    return (
      this.kind === undefined ||
      (this.kind === 'literal' && this.texts.every((text) => text === undefined || text === literal))
    );
  }

  put(row: number, kind: CellKind, text: string): void {
    if (kind === 'null') {
      this.nulls++;
      return;
    }
    this.kind ??= kind;
    if (row > FIRST_ROWS + this.count * SPARSE_ROWS) this.packed ??= { start: this.end, rows: [] };
    const slot = this.packed ? this.end : row;
    this.packed?.rows.push(row);
    if (kind !== this.kind) (this.otherKinds ??= new Map()).set(slot, kind);
    this.cells.put(slot, text, kind === 'number');
    this.end = Math.max(this.end, slot + 1);
    this.count++;
  }

  private rowOf(slot: number): number {
    const { packed } = this;
    return packed && slot >= packed.start ? packed.rows[slot - packed.start] : slot;
  }

  private writing(valueAt: (slot: number) => Value): ColumnValues {
    return (target) => {
      pulse(this.end);
      for (let slot = 0; slot < this.end; slot++) target.set(this.rowOf(slot), valueAt(slot));
    };
  }

  /** A vector by slot can serve the table as it is while slots are rows. */
  private handingOver(vector: Vector): ColumnValues {
    return this.packed ? this.writing((slot) => vector.get(slot)) : vector;
  }

  /** The narrowest type that holds every value exactly. Where the kinds are mixed, the values are text.
   * @param spelt Gets the cells that the type alone would not write back as they are, when they are asked for. */
  settle(
    name: string,
    rowCount: number,
    spelt: SpeltCells,
    detectsTypes: boolean,
  ): { description: ColumnDescription; values: ColumnValues } {
    const { cells } = this;
    const isPlain = this.kind === 'number' && !cells.hasOthers;
    const candidates = this.otherKinds
      ? this.isNumbersAndNaN
        ? [DOUBLE]
        : []
      : this.kind
        ? CANDIDATES[this.kind]
        : [STRING];
    const fitted = isPlain
      ? cells.numbers
      : firstFitting(this.texts, detectsTypes ? candidates : candidates.filter((one) => one !== DATE_TIME));
    const type = isPlain && !cells.hasFractions ? INT32 : fitted?.type;
    const annotations: Record<string, string> = {};
    const hasTexts = [this.kind, ...(this.otherKinds?.values() ?? [])].includes('string');
    if (!type) annotations[hasTexts ? KEPT_JSON.mixed : KEPT_JSON.literal] = 'true';
    if (this.path.length !== 1 || this.path[0] !== name) annotations[KEPT_JSON.path] = JSON.stringify(this.path);
    if (this.nulls === 0 && this.count < rowCount) annotations[KEPT_JSON.omitsNull] = 'true';
    if (cells.hasWholes && (type === DECIMAL || type === DOUBLE)) annotations[KEPT_JSON.bareWholes] = 'true';
    if (isPlain) {
      const whole = (slot: number): Value =>
        ((cells.numbers.get(slot) as Decimal | null)?.units as number | undefined) ?? null;
      return {
        description: { name, type: cells.hasFractions ? 'Decimal' : 'Int32', annotations },
        values: cells.hasFractions ? this.handingOver(cells.numbers) : this.writing(whole),
      };
    }
    const spelling = type === STRING && detectsTypes ? spellingOfStrings(name, () => this.texts) : undefined;
    if (spelling) {
      Object.assign(annotations, { [KEPT_JSON.quoted]: 'true', [KEPT_SPELLING]: spelling.notation });
      const properties: [string, string][] | undefined = spelling.format
        ? [[FORMAT_PROPERTY, spelling.format]]
        : undefined;
      const valueAt = (slot: number): Value => spelling.read(this.texts[slot] ?? '') ?? null;
      return {
        description: { name, type: spelling.type.name, annotations, properties },
        values: this.writing(valueAt),
      };
    }
    const valueAt = (slot: number): Value => {
      const text = this.texts[slot];
      if (text === undefined) return null;
      const plain = fitted?.get(slot) ?? null;
      if (plain !== null) return plain;
      const kind = this.otherKinds?.get(slot) ?? this.kind;
      const value = type ? type.parse(text) : text;
      if (type ? kind === 'number' && type.format(value) !== text : hasTexts && kind !== 'string')
        spelt[this.rowOf(slot)] = text;
      return value;
    };
    return {
      description: { name, type: type?.name ?? 'String', annotations },
      values: type === STRING ? this.handingOver(cells.others) : this.writing(valueAt),
    };
  }
}

/** A program that quotes a plain number or `true` means text. Any other spelling counts if it gives every string back. */
function spellingOfStrings(name: string, texts: () => Iterable<string | null | undefined>): Spelling | undefined {
  const { spelling, hasShortYears } = applyNameHints(name, evidenceOf(texts()).verdict({}, '.'));
  const { type, notation } = spelling;
  if (type === STRING || notation === '' || hasShortYears || (type === BOOLEAN && !notation.startsWith('{')))
    return undefined;
  for (const text of texts()) {
    pulse();
    if (typeof text !== 'string') continue;
    const value = spelling.read(text);
    if (value === undefined || spelling.write(value) !== text) return undefined;
  }
  return spelling;
}

export function isWrittenAsText({ annotations }: DataColumn): boolean {
  return KEPT_JSON.quoted in annotations;
}

/** Whether a column of text would have another type once it has been written and read again. */
export function readsAsTyped(column: DataColumn): boolean {
  const { dataType, annotations } = column;
  const isText = dataType === 'String' && !(KEPT_JSON.literal in annotations || KEPT_JSON.mixed in annotations);
  return isText && spellingOfStrings(column.name, () => textsOf(column)) !== undefined;
}

/** The first type that holds all the texts, as a vector with those values that are written back just as they came. */
function firstFitting(texts: readonly (string | undefined)[], types: readonly ValueType[]): Vector | undefined {
  for (const type of types) {
    const vector = createVector(type, texts.length);
    const plain = new FastCells(vector);
    const isHeld = (text: string | undefined, row: number): boolean =>
      text === undefined || (text !== '' && plain.read(text, 0, text.length, row) !== UNRECOGNISED) || fits(text, type);
    pulse(texts.length);
    if (type === STRING || texts.every(isHeld)) return vector;
  }
  return undefined;
}

function fits(text: string, type: ValueType): boolean {
  pulse();
  if (type === DATE_TIME && !/^\d{4}-\d\d-\d\dT\d\d:/.test(text)) return false;
  if (type === DECIMAL && /[eIN]/i.test(text)) return false;
  try {
    return type === DATE_TIME ? DateTime.parse(text).toString() === text : parseExactly(text, type) !== null;
  } catch (error) {
    if (error instanceof ConversionError) return false;
    throw error;
  }
}
