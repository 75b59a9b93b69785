import { ConversionError, ExpressionError } from '../../values/errors';
import { DECIMAL } from '../../values/types/decimal';
import { DOUBLE } from '../../values/types/floats';
import { INT32, INT64 } from '../../values/types/integers';
import { STRING } from '../../values/types/text';
import { DATE_TIME } from '../../values/types/times';
import type { ValueType } from '../../values/value-type';
import type { Token } from './tokens';
import type { Node } from './tree';

/** The first type that can hold a number is its type. As in .NET, `.5` is a Double and `0.5` a Decimal. */
export function numberLiteral({ text, start }: Token): Node {
  let exact: ValueType[] = [];
  if (!/^\.|e/i.test(text)) exact = text.includes('.') ? [DECIMAL] : [INT32, INT64];
  for (const type of exact) {
    try {
      return { kind: 'literal', type, value: type.parse(text), at: start };
    } catch (error) {
      if (!(error instanceof ConversionError)) throw error;
    }
  }
  return { kind: 'literal', type: DOUBLE, value: Number(text), at: start };
}

export function dateLiteral({ text, start }: Token): Node {
  try {
    return { kind: 'literal', type: DATE_TIME, value: DATE_TIME.convert(text, STRING), at: start };
  } catch (error) {
    throw withPosition(error, start);
  }
}

/** Gives a failed conversion its place in the expression. */
export function withPosition(error: unknown, at: number): unknown {
  return error instanceof ConversionError ? new ExpressionError(error.message.replace(/\.$/, ''), at) : error;
}
