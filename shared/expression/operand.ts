import type { Collation } from '../values/collation';
import { ConversionError, ExpressionError } from '../values/errors';
import { type Typed, typedOf } from '../values/types/object';
import type { Value, ValueType } from '../values/value-type';
import type { Reference } from './syntax/tree';
import type { NumberBlock } from '../storage/vectors/number-block';
import type { TextVector } from '../storage/vectors/text-vector';
import type { RowList } from '../storage/row-list';
import type { Families } from './aggregates/partial-aggregates';

/**
 * A compiled expression. Where the type differs from row to row, as in `IsNull(Price, 0)`,
 * `type` is null and `evaluate` gives a Typed, or null.
 */
export interface Operand {
  readonly type: ValueType | null;
  /** Where `type` is null: the types that the values can have, if they are known. */
  readonly types?: readonly ValueType[];
  readonly evaluate: (row: number) => Value;
  /** Whether the value is the same for every row. */
  readonly constant?: boolean;
  /** How this operand's text is compared, if that differs from the scope's collation. */
  readonly collation?: Collation;
  /** Where present, evaluates a function of this operand once for each distinct text. */
  readonly perText?: (compute: (text: string) => Value) => (row: number) => Value;
  /** Where present, the value depends only on the row's text in this vector. */
  readonly texts?: () => TextVector;
  /** Where present, starts a pass over many rows in blocks, during which no data may change. */
  readonly numbers?: () => BlockReader;
  /** Where present, starts such a pass for a condition. */
  readonly blockFilter?: () => BlockFilter;
}

/** Reads a block of rows. The result is valid only until the next call. */
export type BlockReader = (rows: Int32Array) => NumberBlock;

/** Moves the rows that pass to the front, in their order, and returns how many there are. */
export type BlockFilter = (rows: Int32Array) => number;

/** The rows that an aggregate covers, and their values. */
export interface Group {
  readonly type: ValueType;
  readonly valueAt: (row: number) => Value;
  /** A fast path for the sum of some rows. It gives undefined where it does not apply. */
  readonly sumOf?: (rows: RowList, isPart?: boolean) => Value | undefined;
  /** The sums of every row's group at once, which is quicker than one group at a time. */
  readonly sums?: () => BlockReader;
  readonly rowsFor: (row: number) => RowList;
  /** Where the groups are the current children of stored rows. */
  readonly families?: Families;
  /** Where every row has the same group: a number that changes when the group's values may have. */
  readonly revision?: () => number;
}

/** Gives an expression its columns. */
export interface Scope {
  readonly collation: Collation;
  column(reference: Reference): Operand;
  group(reference: Reference): Group;
  /** For an aggregate whose expression has these references. */
  descend(references: readonly Reference[], at: number): Descent;
  /** In milliseconds on this computer's clock. */
  now(): number;
}

/** The rows below a row that an aggregate of an expression covers. */
export interface Descent {
  /** The operands of this scope read the row that is being visited, whatever row is passed to them. */
  readonly scope: Scope;
  forEach(row: number, visit: () => void): void;
  /** Call this after compiling all the operands. Undefined if they read anything but the columns of one child. */
  children(): Children | undefined;
}

export interface Children extends Pick<Group, 'rowsFor'> {
  readonly families: Families;
  /** Makes the operands read this child. */
  visit(child: number): void;
}

export const NULL_OPERAND: Operand = { type: null, types: [], evaluate: () => null, constant: true };

/** Wraps a column's reader. The values of an Object column each have their own type. */
export function columnOperand(type: ValueType, read: (row: number) => Value): Operand {
  if (type.name !== 'Object') return { type, evaluate: read };
  return {
    type: null,
    evaluate(row) {
      const value = read(row);
      return value === null ? null : typedOf(value);
    },
  };
}

export function possibleTypes({ type, types }: Operand): readonly ValueType[] | undefined {
  return type ? [type] : types;
}

export function typedReader({ type, evaluate }: Operand): (row: number) => Typed | null {
  if (!type) return evaluate as (row: number) => Typed | null;
  return (row) => {
    const value = evaluate(row);
    return value === null ? null : { type, value };
  };
}

export function once<T>(compute: () => T): () => T {
  let result: { value: T } | undefined;
  return () => {
    result ??= { value: compute() };
    return result.value;
  };
}

/** The result of `work`, or undefined if it throws an ExpressionError or a ConversionError. */
export function unlessItFails<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof ExpressionError || error instanceof ConversionError) return undefined;
    throw error;
  }
}
