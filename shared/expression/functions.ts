import { ConversionError, ExpressionError } from '../values/errors';
import type { TimeSpan } from '../values/time-span';
import { findType, VALUE_TYPES } from '../values/type-list';
import { INT32 } from '../values/types/integers';
import { STRING } from '../values/types/text';
import { cannotConvert, type Present, type Value, type ValueType } from '../values/value-type';
import { quoted, suggestion } from '../values/wording';
import { condition } from './logic';
import { applied, NULL_OPERAND, type Operand, type Operation, refused, typedReader } from './operand';
import { AGGREGATE_NAMES } from './tree';

interface ExpressionFunction {
  readonly name: string;
  readonly parameters: readonly string[];
  compile(operands: Operand[], at: number): Operand;
}

/** What .NET counts as white space, which is not quite what `String.trim` does. */
const SPACE = /\p{White_Space}/u;

export const FUNCTIONS: readonly ExpressionFunction[] = [
  {
    name: 'Len',
    parameters: ['text'],
    compile: (operands, at) => applied(operands, at, (type) => onText('Len', type, at, INT32, (text) => text.length)),
  },
  {
    name: 'Trim',
    parameters: ['text'],
    compile: (operands, at) => applied(operands, at, (type) => onText('Trim', type, at, STRING, trim)),
  },
  {
    name: 'Substring',
    parameters: ['text', 'start', 'length'],
    compile: (operands, at) =>
      applied(operands, at, (text, start, length) =>
        text === STRING && start.family === 'integer' && length.family === 'integer'
          ? {
              type: STRING,
              apply: (a, b, c) => substring(a as string, INT32.convert(b, start), INT32.convert(c, length)),
            }
          : refused('Substring needs a String and two whole numbers', at),
      ),
  },
  {
    name: 'IsNull',
    parameters: ['value', 'replacement'],
    compile: (operands) =>
      either(operands, operands, (first, second) => (row) => {
        // Unlike IIF, .NET works out both, so a fault in the replacement always shows.
        const replacement = second(row);
        return first(row) ?? replacement;
      }),
  },
  {
    name: 'IIF',
    parameters: ['condition', 'ifTrue', 'ifFalse'],
    compile(operands, at) {
      const test = condition(operands[0], at);
      return either(operands, operands.slice(1), (first, second) => (row) => (test(row) ? first(row) : second(row)));
    },
  },
  {
    name: 'Convert',
    parameters: ['value', 'type'],
    compile: ([operand, typeName], at) => converted(operand, namedType(typeName, at), at),
  },
];

/** .NET has none of these. It never works out a rule, so there they do no harm. */
const RULE_FUNCTIONS: readonly ExpressionFunction[] = [
  {
    name: 'Characters',
    parameters: ['text'],
    compile: (operands, at) =>
      applied(operands, at, (type) => onText('Characters', type, at, INT32, (text) => [...text].length)),
  },
];

export function call(name: string, operands: Operand[], at: number, isRule = false): Operand {
  const found = (isRule ? [...FUNCTIONS, ...RULE_FUNCTIONS] : FUNCTIONS).find(
    (candidate) => candidate.name.toLowerCase() === name.toLowerCase(),
  );
  if (!found) {
    const near = suggestion(name, [...FUNCTIONS.map((known) => known.name), ...AGGREGATE_NAMES]);
    throw new ExpressionError(`There is no function ${quoted(name)}${near && `.${near}`}`, at);
  }
  if (operands.length !== found.parameters.length) {
    throw new ExpressionError(`${found.name} is written ${found.name}(${found.parameters.join(', ')})`, at);
  }
  return found.compile(operands, at);
}

/** The Convert function, which also fits a computed column's result to the column. */
export function converted(operand: Operand, to: ValueType, at: number): Operand {
  if (to.name === 'Object' || operand.type === to) return operand;
  const result = applied([operand], at, (from) => ({ type: to, apply: (value) => convertValue(value, from, to) }));
  if (result.type) return result;
  const read = typedReader(result);
  return { type: to, constant: result.constant, evaluate: (row) => read(row)?.value ?? null };
}

function convertValue(value: Present, from: ValueType, to: ValueType): Present {
  if (from.name === 'DateTime' && to.name === 'DateTimeOffset') throw cannotConvert(from, to.name);
  return from.name === 'TimeSpan' && to === STRING ? (value as TimeSpan).toDuration() : to.convert(value, from);
}

function namedType(operand: Operand, at: number): ValueType {
  const name = operand.constant ? typedReader(operand)(0)?.value : undefined;
  if (typeof name !== 'string') throw new ExpressionError("Convert needs a type name, such as 'System.Int32'", at);
  const type = name.startsWith('System.') ? findType(name.slice('System.'.length)) : undefined;
  if (type) return type;
  const full = name.includes('.') ? name : `System.${name}`;
  const near = suggestion(
    full,
    VALUE_TYPES.map((known) => `System.${known.name}`),
  );
  throw new ExpressionError(`There is no type ${quoted(name)}${near && `.${near}`}`, at);
}

type Reader = (row: number) => Value;

/** A result taken from one of two operands. It has a fixed type only if they agree on it. */
function either(all: Operand[], [first, second]: Operand[], choose: (a: Reader, b: Reader) => Reader): Operand {
  const constant = all.every((operand) => operand.constant);
  const agree = first.type === second.type || first === NULL_OPERAND || second === NULL_OPERAND;
  if (agree) return { type: first.type ?? second.type, constant, evaluate: choose(first.evaluate, second.evaluate) };
  return { type: null, constant, evaluate: choose(typedReader(first), typedReader(second)) };
}

function onText(
  name: string,
  given: ValueType,
  at: number,
  type: ValueType,
  apply: (text: string) => Value,
): Operation {
  if (given !== STRING) return refused(`${name} needs a String, not ${given.name}`, at, type);
  return { type, apply: (text) => apply(text as string) };
}

function trim(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && SPACE.test(text[start])) start++;
  while (end > start && SPACE.test(text[end - 1])) end--;
  return text.slice(start, end);
}

function substring(text: string, start: number, length: number): string | null {
  if (start < 1) throw new ConversionError('Substring counts from 1.');
  if (length < 0) throw new ConversionError('Substring cannot take a negative length.');
  if (length === 0) return '';
  return start - 1 > text.length ? null : text.slice(start - 1, start - 1 + length);
}
