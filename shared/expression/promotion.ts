import { typeNamed } from '../values/type-list';
import type { IntegerType } from '../values/types/integers';
import { isNumeric, type TypeName, type ValueType } from '../values/value-type';
import type { Operand } from './operand';
import { applyOperation, type Operation } from './operation';

/** The operand whose type is later in this list lends its type to the operation. */
const PRECEDENCE: readonly TypeName[] = [
  'Char',
  'String',
  'Boolean',
  'SByte',
  'Byte',
  'Int16',
  'UInt16',
  'Int32',
  'UInt32',
  'Int64',
  'UInt64',
  'Decimal',
  'Single',
  'Double',
  'TimeSpan',
  'DateTime',
  'DateTimeOffset',
];

export interface Side {
  readonly type: ValueType;
  /** Whether the operand is the same for every row. */
  readonly constant: boolean;
}

/** The higher of two types, or null if either has no place in the order. */
export function higherType(left: ValueType, right: ValueType): ValueType | null {
  const leftRank = PRECEDENCE.indexOf(left.name);
  const rightRank = PRECEDENCE.indexOf(right.name);
  if (leftRank < 0 || rightRank < 0) return null;
  if ((left.name === 'DateTimeOffset') !== (right.name === 'DateTimeOffset')) return null;
  return leftRank > rightRank ? left : right;
}

/** The type to which two operands are converted for an operation, or null if there is none. */
export function promotedType(left: Side, right: Side): ValueType | null {
  const higher = higherType(left.type, right.type);
  if (!higher || !isNumeric(left.type) || !isNumeric(right.type) || isSigned(left.type) === isSigned(right.type))
    return higher;
  // With one signed and one unsigned operand, a constant takes the other's type, even if it has a fraction. Otherwise
  // the result widens to hold both.
  if (left.constant !== right.constant) return left.constant ? right.type : left.type;
  if (isSigned(higher)) return higher;
  return higher.name === 'UInt64' ? null : typeNamed(PRECEDENCE[PRECEDENCE.indexOf(higher.name) + 1]);
}

function isSigned(type: ValueType): boolean {
  return type.family !== 'integer' || (type as IntegerType).signed;
}

export function binary(a: Operand, b: Operand, at: number, settle: (left: Side, right: Side) => Operation): Operand {
  return applyOperation([a, b], at, (first, second) => settle(sideOf(a, first), sideOf(b, second)));
}

export function sideOf({ constant = false }: Operand, type: ValueType): Side {
  return { type, constant };
}
