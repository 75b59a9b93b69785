import { type DateTime, DateTimeOffset } from '../../values/time/date-time';
import { ConversionError, ExpressionError } from '../../values/errors';
import type { TimeSpan } from '../../values/time/time-span';
import { findType, VALUE_TYPES } from '../../values/type-list';
import { INT32 } from '../../values/types/integers';
import { STRING } from '../../values/types/text';
import { DATE_TIME, DATE_TIME_OFFSET } from '../../values/types/times';
import { cannotConvert, type Present, type Value, type ValueType } from '../../values/value-type';
import { quoted, suggestion } from '../../values/wording';
import { condition } from '../logic';
import { NULL_OPERAND, type Operand, possibleTypes, typedReader } from '../operand';
import { applyOperation, type Operation, failingOperation } from '../operation';
import { withFixedType } from '../result-type';
import type { ExpressionFunction } from './entry';

/** What .NET counts as white space, which is not quite what `String.trim` does. */
const SPACE = /\p{White_Space}/u;

const ENTRIES: readonly ExpressionFunction[] = [
  {
    name: 'Len',
    parameters: ['text'],
    help: 'The length of a text.',
    example: ["Len('Tea')", '3'],
    compile: (operands, { at }) =>
      applyOperation(operands, at, (type) => onText('Len', type, at, INT32, (text) => text.length)),
  },
  {
    name: 'Trim',
    parameters: ['text'],
    help: "The text without spaces at its ends. Unlike Excel's, it keeps those inside.",
    example: ["Trim(' Tea ')", 'Tea'],
    compile: (operands, { at }) => applyOperation(operands, at, (type) => onText('Trim', type, at, STRING, trim)),
  },
  {
    name: 'Substring',
    parameters: ['text', 'start', 'length'],
    help: 'A part of a text, counting from 1.',
    example: ["Substring('Rowhouse', 4, 5)", 'house'],
    compile: (operands, { at }) =>
      applyOperation(operands, at, (text, start, length) =>
        text === STRING && start.family === 'integer' && length.family === 'integer'
          ? {
              type: STRING,
              apply: (a, b, c) => substring(a as string, INT32.convert(b, start), INT32.convert(c, length)),
            }
          : failingOperation('Substring needs a String and two whole numbers', at),
      ),
  },
  {
    name: 'IsNull',
    parameters: ['value', 'replacement'],
    help: 'The value, or the other if it is null.',
    example: ['IsNull(null, 0)', '0'],
    compile: (operands) =>
      either(operands, operands, (first, second) => (row) => {
        // Unlike with IIF, .NET evaluates both arguments, so an error in the replacement always shows.
        const replacement = second(row);
        return first(row) ?? replacement;
      }),
  },
  {
    name: 'IIF',
    parameters: ['condition', 'ifTrue', 'ifFalse'],
    help: 'One of two values.',
    example: ["IIF(1 > 2, 'yes', 'no')", 'no'],
    compile(operands, { at }) {
      const test = condition(operands[0], at);
      return either(operands, operands.slice(1), (first, second) => (row) => (test(row) ? first(row) : second(row)));
    },
  },
  {
    name: 'Convert',
    parameters: ['value', 'type'],
    help: 'The value as another type.',
    example: ["Convert('12', 'System.Int32') + 1", '13'],
    compile: ([operand, typeName], { at }) => convertOperand(operand, namedType(typeName, at), at),
  },
  {
    name: 'DateTimeOffset',
    parameters: ['date', 'hours', 'minutes'],
    help: 'A clock time with its offset from UTC.',
    example: ['DateTimeOffset(#2024-01-31 09:00#, 5, 30)', '2024-01-31 09:00 +05:30'],
    compile: (operands, { at }) =>
      applyOperation(operands, at, (date, hours, minutes) =>
        date === DATE_TIME && hours === INT32 && minutes === INT32
          ? { type: DATE_TIME_OFFSET, apply: (a, b, c) => withOffset(a as DateTime, b as number, c as number) }
          : failingOperation('DateTimeOffset needs a DateTime and two Int32 numbers', at),
      ),
  },
];

export const DOT_NET_FUNCTIONS = ENTRIES.map((entry): ExpressionFunction => ({ ...entry, isInDotNet: true }));

function withOffset(date: DateTime, hours: number, minutes: number): DateTimeOffset {
  const zone = hours * 60 + minutes;
  if (Math.abs(hours) > 14 || Math.abs(minutes) > 59 || Math.abs(zone) > 14 * 60)
    throw new ConversionError('An offset must lie between -14:00 and 14:00, with at most 59 minutes.');
  return DateTimeOffset.ofClock({ ms: date.ms, subTicks: date.subTicks, zone });
}

/** The Convert function, which also fits a computed column's result to the column. */
export function convertOperand(operand: Operand, to: ValueType, at: number): Operand {
  if (to.name === 'Object' || operand.type === to) return operand;
  return withFixedType(
    applyOperation([operand], at, (from) => ({ type: to, apply: (value) => convertValue(value, from, to) })),
    to,
  );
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
  throw new ExpressionError(`There is no type ${quoted(name)}${near && `.${near}`}`, at, 'misspelt');
}

type Reader = (row: number) => Value;

/** A result taken from one of two operands. It has a fixed type only if they agree on it. */
function either(all: Operand[], [first, second]: Operand[], choose: (a: Reader, b: Reader) => Reader): Operand {
  const constant = all.every((operand) => operand.constant);
  const agree = first.type === second.type || first === NULL_OPERAND || second === NULL_OPERAND;
  const firstTypes = possibleTypes(first);
  const secondTypes = possibleTypes(second);
  const types = firstTypes && secondTypes && [...new Set([...firstTypes, ...secondTypes])];
  if (agree)
    return { type: first.type ?? second.type, types, constant, evaluate: choose(first.evaluate, second.evaluate) };
  return { type: null, types, constant, evaluate: choose(typedReader(first), typedReader(second)) };
}

function onText(
  name: string,
  given: ValueType,
  at: number,
  type: ValueType,
  apply: (text: string) => Value,
): Operation {
  if (given !== STRING) return failingOperation(`${name} needs a String, not ${given.name}`, at, type);
  return { type, apply: (text) => apply(text as string) };
}

function trim(text: string): string {
  let start = 0;
  let end = text.length;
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
