import type { Collation } from '../values/collation';
import { ConversionError, ExpressionError } from '../values/errors';
import { OBJECT, type Typed, typedOf } from '../values/types/object';
import type { Present, Value, ValueType } from '../values/value-type';
import { located } from './syntax/literals';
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
  /** Where `type` is null: those that its values can have, if that is known. */
  readonly types?: readonly ValueType[];
  readonly evaluate: (row: number) => Value;
  /** It reads no row. */
  readonly constant?: boolean;
  /** How its text is compared, if not as the scope's is. */
  readonly collation?: Collation;
  /** Where present, evaluates a function of this operand once for each distinct text. */
  readonly perText?: (compute: (text: string) => Value) => (row: number) => Value;
  /** Where present, its value depends only on a row's text there. */
  readonly texts?: () => TextVector;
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
  /** Its operands read the row that is being visited, whichever they are asked for. */
  readonly scope: Scope;
  forEach(row: number, visit: () => void): void;
  /** For operands that are all compiled. Undefined if they read anything but the columns of one child. */
  children(): Children | undefined;
}

export interface Children extends Pick<Group, 'rowsFor'> {
  readonly families: Families;
  /** Makes the operands read this one. */
  visit(child: number): void;
}

/** An operator or function, settled for the types of its arguments. It never sees a null. */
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
  if (types.includes(null)) return appliedByRow(operands, at, settle, constant);

  const operation = settle(...(types as ValueType[]));
  const { type } = operation;
  // The further arguments are gathered into the second, so that the usual case makes no list.
  const apply: Operation['apply'] =
    operands.length > 2 ? (a, rest) => operation.apply(a, ...(rest as Present[])) : operation.apply;
  const guarded = (a: Value, b: Value): Value => {
    if (a === null || b === null) return null;
    try {
      return operands.length === 1 ? apply(a) : apply(a, b);
    } catch (error) {
      throw located(error, at);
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

/** What an operation can give, for each way in which its operands' types can meet. */
function outcomes(operands: readonly Operand[], settle: (...types: ValueType[]) => Operation): ValueType[] | undefined {
  const lists = operands.map(possibleTypes);
  if (!lists.every((list) => list !== undefined)) return undefined;
  const meetings = lists.reduce<ValueType[][]>(
    (known, list) => known.flatMap((types) => list.map((type) => [...types, type])),
    [[]],
  );
  return [...new Set(meetings.map((types) => settle(...types).type))].filter((type) => type !== OBJECT);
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
  return { type: null, types: outcomes(operands, settle), constant, evaluate };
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

/** Undefined where an expression fails. */
export function unlessItFails<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof ExpressionError || error instanceof ConversionError) return undefined;
    throw error;
  }
}
