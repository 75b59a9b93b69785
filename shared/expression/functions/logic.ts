import { STRING } from '../../values/types/text';
import type { Value, ValueType } from '../../values/value-type';
import { compileComparison } from '../comparison';
import { condition } from '../logic';
import { NULL_OPERAND, type Operand, possibleTypes, unlessItFails } from '../operand';
import { asType, sharedType } from '../result-type';
import type { Call, ExpressionFunction } from './entry';

export const LOGIC_FUNCTIONS: readonly ExpressionFunction[] = [
  {
    name: 'If',
    parameters: ['condition', 'ifTrue', 'ifFalse?'],
    help: 'One of two values. A condition that is null counts as false, and a missing value is null.',
    example: ["If(7 > 5, 'many', 'few')", 'many'],
    compile([given, first, second = NULL_OPERAND], call) {
      const test = condition(given, call.at);
      const { type, operands, constant } = inCommonType([first, second], call);
      return {
        type,
        constant: constant && given.constant,
        evaluate: (row) => operands[test(row) ? 0 : 1].evaluate(row),
      };
    },
  },
  {
    name: 'Switch',
    parameters: ['value', 'case', 'result', 'case, result…?', 'otherwise?'],
    help: 'The result after the first case that equals the value. With true as the value, the cases are conditions.',
    example: ["Switch(2, 1, 'one', 2, 'two', 'more')", 'two'],
    compile([value, ...rest], call) {
      const cases = rest.filter((_, at) => at % 2 === 0 && at < rest.length - 1);
      const tests = cases.map((candidate) =>
        condition(compileComparison('=', value, candidate, call.scope.collation, call.at), call.at),
      );
      const { type, operands } = inCommonType(
        rest.filter((_, at) => at % 2 === 1 || at === rest.length - 1),
        call,
      );
      const evaluate = (row: number): Value => {
        const found = tests.findIndex((test) => test(row));
        const result = operands.at(found < 0 ? tests.length : found);
        return result ? result.evaluate(row) : call.nothingFound();
      };
      return { type, constant: [value, ...rest].every(({ constant }) => constant), evaluate };
    },
  },
  {
    name: 'Coalesce',
    parameters: ['value', 'value…'],
    help: 'The first value that is not null.',
    example: ['Coalesce(null, 2, 3)', '2'],
    compile(given, call) {
      const { type, operands, constant } = inCommonType(given, call);
      return {
        type,
        constant,
        evaluate: (row) => operands.reduce<Value>((found, { evaluate }) => found ?? evaluate(row), null),
      };
    },
  },
  {
    name: 'IfError',
    parameters: ['value', 'instead'],
    help: 'The value, or the other if working it out fails, divides by zero, or finds nothing.',
    example: ["IfError(Value('n/a'), 0)", '0'],
    guards: true,
    compile([given, instead], call) {
      const finite = given.type?.family === 'float' || !given.type ? requiringFinite(given, call) : given;
      const { type, operands, constant } = inCommonType([finite, instead], call);
      const evaluate = (row: number): Value => {
        const value = unlessItFails(() => operands[0].evaluate(row));
        return value === undefined ? operands[1].evaluate(row) : value;
      };
      return { type, constant, evaluate };
    },
  },
];

/** Whole numbers are divided as Doubles, so dividing them by zero gives an infinity and no error. */
function requiringFinite({ type, types, constant, evaluate }: Operand, call: Call): Operand {
  const checked = (row: number): Value => {
    const result = evaluate(row);
    const value = type ? result : (result as { value: Value } | null)?.value;
    if (typeof value === 'number' && !Number.isFinite(value)) throw call.fault('meets no number');
    return result;
  };
  return { type, types, constant, evaluate: checked };
}

/**
 * Converts operands to the one type that holds them all, which is text if there is no other.
 * @param mustCompare Refuses operands whose only common type is text, unless all of them are text.
 */
export function inCommonType(
  written: readonly Operand[],
  call: Call,
  mustCompare = false,
): { type: ValueType; operands: Operand[]; constant: boolean } {
  // Among numbers or dates, '' is how a spreadsheet says "no value".
  const isBlank = ({ type, constant, evaluate }: Operand): boolean =>
    type === STRING && !!constant && unlessItFails(() => evaluate(0)) === '';
  const kinds = written.flatMap((operand) => (isBlank(operand) ? [] : (possibleTypes(operand) ?? STRING)));
  const hasNoText = kinds.length > 0 && !kinds.includes(STRING);
  const given = written.map((operand) => (hasNoText && isBlank(operand) ? NULL_OPERAND : operand));
  const types = given.flatMap((operand) => possibleTypes(operand) ?? STRING);
  const type = types.length > 0 ? sharedType(types) : STRING;
  const other = types.find((candidate) => candidate !== STRING);
  if (mustCompare && type === STRING && other)
    throw call.fault(
      `cannot compare ${other.name} with ${(types.find((candidate) => candidate !== other) as ValueType).name}`,
    );
  return {
    type,
    operands: given.map((operand) => asType(operand, type, call.at)),
    constant: given.every(({ constant }) => constant),
  };
}
