import type { Collation } from '../values/collation';
import { ExpressionError } from '../values/errors';
import { OBJECT, type Typed, typedOf } from '../values/types/object';
import type { Present, Value, ValueType } from '../values/value-type';
import { located } from './literals';
import type { Reference } from './tree';
import type { NumberBlock } from '../storage/vectors/number-block';
import type { RowList } from '../storage/row-list';

/**
 * A compiled expression. Where the type differs from row to row, as in `IsNull(Price, 0)`,
 * `type` is null and `evaluate` gives a Typed, or null.
 */
export interface Operand {
  readonly type: ValueType | null;
  readonly evaluate: (row: number) => Value;
  /** It reads no row. */
  readonly constant?: boolean;
  /** Where present, evaluates a function of this operand once for each distinct text. */
  readonly perText?: (compute: (text: string) => Value) => (row: number) => Value;
  /** Where present, starts a pass over many rows in blocks, during which no data may change. */
  readonly numbers?: () => BlockReader;
  /** Likewise, for a condition. */
  readonly sieve?: () => Sieve;
}

/** The block that it gives is valid until its next call. */
export type BlockReader = (rows: Int32Array) => NumberBlock;

/** Moves the rows that pass to the front, in their order, and returns how many there are. */
export type Sieve = (rows: Int32Array) => number;

/** The rows that an aggregate covers, and their values. */
export interface Group {
  readonly type: ValueType;
  readonly valueAt: (row: number) => Value;
  /** Gives undefined where it has no quick way. */
  readonly sumOf?: (rows: RowList) => Value | undefined;
  /** The sums of every row's group at once, which is quicker than one group at a time. */
  readonly sums?: () => BlockReader;
  readonly rowsFor: (row: number) => RowList;
  /** Where every row has the same group: a number that changes when the group's values may have. */
  readonly revision?: () => number;
}

/** Gives an expression its columns. */
export interface Scope {
  /** The expression is a check rule. */
  readonly isRule?: boolean;
  readonly collation: Collation;
  column(reference: Reference): Operand;
  group(reference: Reference): Group;
}

/** An operator or function, settled for the types of its arguments. It never sees a null. */
export interface Operation {
  readonly type: ValueType;
  readonly apply: (...values: Present[]) => Value;
}

export const NULL_OPERAND: Operand = { type: null, evaluate: () => null, constant: true };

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

export function typedReader({ type, evaluate }: Operand): (row: number) => Typed | null {
  if (!type) return evaluate as (row: number) => Typed | null;
  return (row) => {
    const value = evaluate(row);
    return value === null ? null : { type, value };
  };
}

/** As in .NET, types that do not go together are an error only once two values meet. */
export function refused(reason: string, at: number, type: ValueType = OBJECT): Operation {
  return {
    type,
    apply() {
      throw new ExpressionError(reason, at);
    },
  };
}

/** Applies an operation that gives null if any argument is null. */
export function applied(operands: Operand[], at: number, settle: (...types: ValueType[]) => Operation): Operand {
  const constant = operands.every((operand) => operand.constant);
  const types = operands.map((operand) => operand.type);
  if (types.includes(null) || operands.length > 2) return appliedByRow(operands, at, settle, constant);

  const { type, apply } = settle(...(types as ValueType[]));
  const guarded = (a: Value, b: Value): Value => {
    if (a === null || b === null) return null;
    try {
      return apply(a, b);
    } catch (error) {
      throw located(error, at);
    }
  };
  const first = operands[0].evaluate;
  const second = operands[1]?.evaluate ?? ((): Value => true);
  if (constant) return { type, constant, evaluate: once(() => guarded(first(0), second(0))) };
  if (operands[0].perText && (operands.length === 1 || operands[1].constant)) {
    return { type, evaluate: operands[0].perText((text) => guarded(text, second(0))) };
  }
  return { type, evaluate: (row) => guarded(first(row), second(row)) };
}

function appliedByRow(
  operands: Operand[],
  at: number,
  settle: (...types: ValueType[]) => Operation,
  constant: boolean,
): Operand {
  const readers = operands.map(typedReader);
  const settled = new Map<string, Operation>();
  const evaluate = (row: number): Typed | null => {
    const values = readers.map((read) => read(row));
    if (!values.every((value) => value !== null)) return null;
    const signature = values.map(({ type }) => type.name).join();
    if (!settled.has(signature)) settled.set(signature, settle(...values.map(({ type }) => type)));
    const { type, apply } = settled.get(signature) as Operation;
    try {
      const value = apply(...values.map((typed) => typed.value));
      return value === null ? null : { type, value };
    } catch (error) {
      throw located(error, at);
    }
  };
  return { type: null, constant, evaluate };
}

/** Converts values to a type. A constant is converted once. */
export function converter(from: ValueType, to: ValueType, constant?: boolean): (value: Present) => Present {
  if (from === to) return (value) => value;
  if (!constant) return (value) => to.convert(value, from);
  let converted: Present | undefined;
  return (value) => (converted ??= to.convert(value, from));
}

export function once<T>(compute: () => T): () => T {
  let result: { value: T } | undefined;
  return () => (result ??= { value: compute() }).value;
}
