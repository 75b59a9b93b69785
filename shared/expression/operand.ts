import type { Collation } from '../values/collation';
import { ConversionError, ExpressionError } from '../values/errors';
import { OBJECT, type Typed, typedOf } from '../values/types/object';
import type { Present, Value, ValueType } from '../values/value-type';
import { withPosition } from './syntax/literals';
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

/** An operator or function, specialised for the types of its arguments. It is never given a null. */
export interface Operation {
  readonly type: ValueType;
  readonly apply: (...values: Present[]) => Value;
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

/** As in .NET, types that do not go together are an error only once two values meet. */
export function failingOperation(reason: string, at: number, type: ValueType = OBJECT): Operation {
  return {
    type,
    apply() {
      throw new ExpressionError(reason, at);
    },
  };
}

/** Applies an operation that gives null if any argument is null. */
export function applyOperation(
  operands: Operand[],
  at: number,
  specialise: (...types: ValueType[]) => Operation,
): Operand {
  const constant = operands.every((operand) => operand.constant);
  const types = operands.map((operand) => operand.type);
  if (types.includes(null)) return applyWithRowTypes(operands, at, specialise, constant);

  const operation = specialise(...(types as ValueType[]));
  const { type } = operation;
  // The further arguments are gathered into the second, so that the usual case makes no list.
  const apply: Operation['apply'] =
    operands.length > 2 ? (a, rest) => operation.apply(a, ...(rest as Present[])) : operation.apply;
  const guarded = (a: Value, b: Value): Value => {
    if (a === null || b === null) return null;
    try {
      return operands.length === 1 ? apply(a) : apply(a, b);
    } catch (error) {
      throw withPosition(error, at);
    }
  };
  const first = operands[0].evaluate;
  const second = operands.length > 2 ? gathered(operands.slice(1)) : (operands[1]?.evaluate ?? ((): Value => true));
  if (constant) return { type, constant, evaluate: once(() => guarded(first(0), second(0))) };
  const { perText, texts } = operands[0];
  if (!perText || !operands.slice(1).every((operand) => operand.constant))
    return { type, evaluate: (row) => guarded(first(row), second(row)) };
  const ofText = (text: string): Value => guarded(text, second(0));
  const further: Operand['perText'] = (compute) =>
    perText((text) => {
      const value = ofText(text);
      return value === null ? null : compute(value as string);
    });
  return { type, evaluate: perText(ofText), texts, perText: type.name === 'String' ? further : undefined };
}

/** Reads the values of several operands as a list, or as null if any is. */
function gathered(operands: readonly Operand[]): Operand['evaluate'] {
  return (row) => {
    const values = operands.map(({ evaluate }) => evaluate(row));
    return values.includes(null) ? null : values;
  };
}

/** The types that an operation can give, over every combination of its operands' possible types. */
function outcomes(
  operands: readonly Operand[],
  specialise: (...types: ValueType[]) => Operation,
): ValueType[] | undefined {
  const lists = operands.map(possibleTypes);
  if (!lists.every((list) => list !== undefined)) return undefined;
  const combinations = lists.reduce<ValueType[][]>(
    (known, list) => known.flatMap((types) => list.map((type) => [...types, type])),
    [[]],
  );
  return [...new Set(combinations.map((types) => specialise(...types).type))].filter((type) => type !== OBJECT);
}

function applyWithRowTypes(
  operands: Operand[],
  at: number,
  specialise: (...types: ValueType[]) => Operation,
  constant: boolean,
): Operand {
  const readers = operands.map(typedReader);
  const bySignature = new Map<string, Operation>();
  const evaluate = (row: number): Typed | null => {
    const values = readers.map((read) => read(row));
    if (!values.every((value) => value !== null)) return null;
    const signature = values.map(({ type }) => type.name).join();
    if (!bySignature.has(signature)) bySignature.set(signature, specialise(...values.map(({ type }) => type)));
    const { type, apply } = bySignature.get(signature) as Operation;
    try {
      const value = apply(...values.map((typed) => typed.value));
      return value === null ? null : { type, value };
    } catch (error) {
      throw withPosition(error, at);
    }
  };
  return { type: null, types: outcomes(operands, specialise), constant, evaluate };
}

/** Converts values to a type. A constant is converted once. */
export function converter(from: ValueType, to: ValueType, constant?: boolean): (value: Present) => Present {
  if (from === to) return (value) => value;
  if (!constant) return (value) => to.convert(value, from);
  let converted: Present | undefined;
  return (value) => {
    converted ??= to.convert(value, from);
    return converted;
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
