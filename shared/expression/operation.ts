// Applies an operator or a function to operands, with nulls, constants and types that vary by row taken care of.

import { ExpressionError } from '../values/errors';
import { OBJECT, type Typed } from '../values/types/object';
import type { Present, Value, ValueType } from '../values/value-type';
import { once, type Operand, possibleTypes, typedReader } from './operand';
import { withPosition } from './syntax/literals';

/** An operator or function, specialised for the types of its arguments. It is never given a null. */
export interface Operation {
  readonly type: ValueType;
  readonly apply: (...values: Present[]) => Value;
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
