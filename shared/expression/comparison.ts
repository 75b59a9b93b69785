import type { Collation } from '../values/collation';
import { ConversionError } from '../values/errors';
import { BOOLEAN } from '../values/types/boolean';
import { DECIMAL } from '../values/types/decimal';
import { GUID } from '../values/types/guid';
import { INT32 } from '../values/types/integers';
import { STRING } from '../values/types/text';
import { isNumeric, type Key, naturalOrder, type Present, type ValueType } from '../values/value-type';
import { once, type Operand, typedReader } from './operand';
import { applyOperation, converter, type Operation, failingOperation } from './operation';
import { blockComparison, TESTS } from './blocks';
import { binary, promotedType, type Side, sideOf } from './promotion';
import type { ComparisonOperator } from './syntax/tree';

/** The type in which two operands are compared, or null if .NET does not compare them. */
export function comparisonType(left: Side, right: Side): ValueType | null {
  const types = [left.type, right.type];
  if (types.includes(GUID)) {
    if (types.includes(STRING)) return STRING;
    return left.type === right.type ? GUID : null;
  }
  const promoted = promotedType(left, right);
  const type = promoted && comparedAs(promoted);
  return type === DECIMAL && types.some(({ name }) => name === 'Char') ? null : type;
}

export function compileComparison(
  operator: ComparisonOperator,
  a: Operand,
  b: Operand,
  collation: Collation,
  at: number,
): Operand {
  const result = binary(a, b, at, (left, right) => comparison(operator, left, right, collation, at));
  const type = a.type && b.type && comparisonType(sideOf(a, a.type), sideOf(b, b.type));
  return { ...result, blockFilter: type ? blockComparison(operator, [a, b], type, result.evaluate) : undefined };
}

function comparison(
  operator: ComparisonOperator,
  left: Side,
  right: Side,
  collation: Collation,
  at: number,
): Operation {
  const type = comparisonType(left, right);
  const isEquality = operator === '=' || operator === '<>';
  if (!type || (type === BOOLEAN && !isEquality)) {
    return failingOperation(`'${operator}' cannot compare ${left.type.name} with ${right.type.name}`, at, BOOLEAN);
  }
  // .NET fails on such a pair too. The usual cause is a date written without its # signs.
  if (type.name === 'DateTime' && [left, right].some((side) => isNumeric(side.type)))
    return failingOperation(
      `'${operator}' cannot compare a date with a number. Write a date as #2024-01-31#`,
      at,
      BOOLEAN,
    );
  const test = TESTS[operator];
  if (left.type.family === 'integer' && right.type.family === 'integer') {
    return { type: BOOLEAN, apply: (a, b) => test(naturalOrder(a as number, b as number)) };
  }
  const first = converter(left.type, type, left.constant);
  const second = converter(right.type, type, right.constant);
  return { type: BOOLEAN, apply: (a, b) => test(type.compare(first(a), second(b), collation)) };
}

/** Whether a value is among some constants, which are converted to its type. It takes one hash look-up. */
export function membership(operand: Operand, items: Operand[], collation: Collation, at: number): Operand {
  return applyOperation([operand], at, (operandType) => {
    const type = comparedAs(operandType);
    if (!type) return failingOperation(`IN does not work on ${operandType.name}`, at, BOOLEAN);
    const widen = converter(operandType, type);
    const list = once(() => keysOf(items, type, collation));
    const apply = (value: Present): boolean => {
      const { keys, fault } = list();
      const found = keys.has(type.key(widen(value), collation));
      if (!found && fault) throw fault;
      return found;
    };
    return { type: BOOLEAN, apply };
  });
}

/** .NET goes through the list in order, so an item that does not convert matters only if none before it matched. */
function keysOf(items: Operand[], type: ValueType, collation: Collation): { keys: Set<Key>; fault?: ConversionError } {
  const keys = new Set<Key>();
  try {
    for (const item of items) {
      const typed = typedReader(item)(0);
      if (!typed) continue;
      const isStrict = type === GUID || type.name === 'DateTimeOffset' || (type === BOOLEAN && typed.type !== STRING);
      if (isStrict && typed.type !== type)
        throw new ConversionError(`IN cannot compare ${type.name} with ${typed.type.name}.`);
      keys.add(type.key(type.convert(typed.value, typed.type), collation));
    }
    return { keys };
  } catch (error) {
    if (error instanceof ConversionError) return { keys, fault: error };
    throw error;
  }
}

/** Integers are compared in a wider type, so a value beyond a column's range is unequal rather than an error. */
function comparedAs(type: ValueType): ValueType | null {
  if (['UInt32', 'Int64', 'UInt64'].includes(type.name)) return DECIMAL;
  if (type.family === 'integer' || type.name === 'Char') return INT32;
  return ['TimeSpan', 'Byte[]', 'Object'].includes(type.name) ? null : type;
}
