import { RE2JS, RE2JSException, RE2JSSyntaxException } from 're2js';
import { LimitError } from '../../values/errors';
import { formattedText } from '../../values/formatted-text';
import { BOOLEAN } from '../../values/types/boolean';
import { DECIMAL } from '../../values/types/decimal';
import { INT32 } from '../../values/types/integers';
import { STRING } from '../../values/types/text';
import type { Present } from '../../values/value-type';
import { counted, quoted } from '../../values/wording';
import type { Operand } from '../operand';
import { applyOperation } from '../operation';
import { asType, resultType, withFixedType } from '../result-type';
import type { Call, ExpressionFunction } from './entry';
import { withUnicodeWords } from './patterns';

/** Far above any cell, and low enough that nested functions cannot fill the memory. */
const LONGEST_TEXT = 10_000_000;
const LONGEST_PATTERN = 10_000;
const SPACE: Operand = { type: STRING, constant: true, evaluate: () => ' ' };
const SURROGATE = /[\ud800-\udfff]/;

export const TEXT_FUNCTIONS: readonly ExpressionFunction[] = [
  rewriting('Upper', (text) => text.toUpperCase(), 'In capitals.', ["Upper('Köln')", 'KÖLN']),
  rewriting('Lower', (text) => text.toLowerCase(), 'In small letters.', ["Lower('ABC')", 'abc']),
  rewriting(
    'Proper',
    (text) => text.toLowerCase().replace(/(?<![\p{L}\p{M}])\p{L}/gu, (letter) => letter.toUpperCase()),
    'A capital after anything that is no letter, and small letters otherwise.',
    ["Proper('mary-ANN lee')", 'Mary-Ann Lee'],
  ),
  {
    name: 'Left',
    parameters: ['text', 'count?'],
    help: 'The first characters, or the first one.',
    example: ["Left('Rowhouse', 3)", 'Row'],
    compile: ([text, count], call) =>
      call.apply(STRING, [call.text(text), atLeast(0, count, call)], (subject: string, most: number) =>
        sliceCharacters(subject, 0, most),
      ),
  },
  {
    name: 'Right',
    parameters: ['text', 'count?'],
    help: 'The last characters, or the last one.',
    example: ["Right('Rowhouse', 5)", 'house'],
    compile: ([text, count], call) =>
      call.apply(STRING, [call.text(text), atLeast(0, count, call)], (subject: string, most: number) =>
        most === 0 ? '' : sliceCharacters(subject, -most),
      ),
  },
  {
    name: 'Mid',
    parameters: ['text', 'start', 'count'],
    help: 'Some characters from a position, counting from 1.',
    example: ["Mid('Rowhouse', 4, 2)", 'ho'],
    compile: ([text, start, count], call) =>
      call.apply(
        STRING,
        [call.text(text), atLeast(1, start, call), atLeast(0, count, call)],
        (subject: string, from: number, most: number) => sliceCharacters(subject, from - 1, from - 1 + most),
      ),
  },
  {
    name: 'Characters',
    parameters: ['text'],
    help: 'How many characters there are. An emoji is one, where Len counts two.',
    example: ["Characters('a😀')", '2'],
    compile: ([text], call) => call.apply(INT32, [call.text(text)], characterCount),
  },
  {
    name: 'Find',
    parameters: ['wanted', 'text', 'start?'],
    help: 'The position of one text in another, minding case. Null if it is not there.',
    example: ["Find('o', 'Rowhouse', 3)", '5'],
    compile: ([wanted, text, start], call) =>
      call.apply(
        INT32,
        [call.text(text), call.text(wanted), atLeast(1, start, call)],
        (subject: string, piece: string, from: number) => {
          const at =
            from > characterCount(subject) + 1
              ? -1
              : subject.indexOf(piece, sliceCharacters(subject, 0, from - 1).length);
          return at < 0 ? call.nothingFound() : characterCount(subject.slice(0, at)) + 1;
        },
      ),
  },
  {
    name: 'Substitute',
    parameters: ['text', 'old', 'new', 'which?'],
    help: 'Puts one text in place of another, minding case: everywhere, or only the first, second or later time.',
    example: ["Substitute('1-2-3', '-', '/', 2)", '1-2/3'],
    compile: (operands, call) =>
      call.apply(
        STRING,
        [
          ...operands.slice(0, 3).map((operand) => call.text(operand)),
          operands[3] ? atLeast(1, operands[3], call) : call.whole(undefined),
        ],
        substitute,
      ),
  },
  {
    name: 'Concat',
    parameters: ['value…'],
    help: "Joins values as text. Unlike '+', it passes over nulls.",
    example: ["Concat('No. ', 7, null)", 'No. 7'],
    compile(given, call) {
      const operands = given.map((operand) => call.text(operand));
      const evaluate = (row: number): string =>
        operands.reduce((text, operand) => withinLimit(text + ((operand.evaluate(row) as string | null) ?? '')), '');
      return { type: STRING, constant: given.every(({ constant }) => constant), evaluate };
    },
  },
  {
    name: 'SplitPart',
    parameters: ['text', 'separator', 'which'],
    help: 'One of the parts between separators, counting from 1, or from -1 at the end. Empty if there are fewer.',
    example: ["SplitPart('a@b.org', '@', 2)", 'b.org'],
    compile: ([text, separator, which], call) =>
      call.apply(
        STRING,
        [call.text(text), call.text(separator), call.whole(which)],
        (subject: string, by: string, place: number) => {
          if (place === 0) throw call.fault('counts from 1, or from -1');
          return (by === '' ? [subject] : subject.split(by)).at(place > 0 ? place - 1 : place) ?? '';
        },
      ),
  },
  {
    name: 'PadLeft',
    parameters: ['text', 'width', 'filling?'],
    help: 'Fills up to a width from the left, with spaces unless given. Longer text stays whole.',
    example: ["PadLeft(42, 5, '0')", '00042'],
    compile: ([text, width, filling = SPACE], call) =>
      call.apply(
        STRING,
        [call.text(text), atLeast(0, width, call), call.text(filling)],
        (subject: string, least: number, fill: string) => {
          const lacking = Math.max(0, requireLength(least) - characterCount(subject));
          return (
            sliceCharacters(fill.repeat(fill === '' ? 0 : Math.ceil(lacking / characterCount(fill))), 0, lacking) +
            subject
          );
        },
      ),
  },
  {
    name: 'Text',
    parameters: ['value', 'format'],
    help: "A number, date or time in one of Excel's formats, in English.",
    example: ["Text(1234.5, '#,##0.00') + Text(#2024-03-09#, ' mmm yyyy')", '1,234.50 Mar 2024'],
    compile([given, format], call) {
      const type = resultType(given);
      const operands = [type ? asType(given, type, call.at) : given, call.text(format)];
      const text = applyOperation(operands, call.at, (valueType) => ({
        type: STRING,
        apply: (value: Present, pattern: Present) => formattedText(value, valueType, pattern as string),
      }));
      return withFixedType(text, STRING);
    },
  },
  {
    name: 'Value',
    parameters: ['text'],
    help: 'The number that a text spells, with a decimal point. Null for empty text and words such as n/a.',
    example: ["Value('$1,200.50')", '1200.50'],
    compile: ([text], call) =>
      resultType(text) ? call.number(text) : asType(call.number(call.text(text)), DECIMAL, call.at),
  },
  {
    name: 'RegexMatch',
    parameters: ['text', 'pattern'],
    help: 'Whether some part of the text matches a pattern. Start it with (?i) to ignore case.',
    example: [String.raw`RegexMatch('AB-12', '^[A-Z]+-\d+$')`, 'true'],
    compile([text, pattern], call) {
      const regex = patternReader(pattern, call);
      return call.apply(BOOLEAN, [call.text(text), call.text(pattern)], (subject: string, source: string) =>
        regex(source).matcher(subject).find(),
      );
    },
  },
  {
    name: 'RegexExtract',
    parameters: ['text', 'pattern', 'group?'],
    help: 'The first match, or one of its groups in brackets. Null if there is none.',
    example: [String.raw`RegexExtract('Order 17 of 20', '(\d+) of', 1)`, '17'],
    compile([text, pattern, group], call) {
      const regex = patternReader(pattern, call);
      return call.apply(
        STRING,
        [call.text(text), call.text(pattern), call.whole(group)],
        (subject: string, source: string, which: number) => {
          const matcher = regex(source).matcher(subject);
          if (which < 0 || which > matcher.groupCount()) throw call.fault(`has no group ${which} in its pattern`);
          return matcher.find() ? matcher.group(which) : call.nothingFound();
        },
      );
    },
  },
  {
    name: 'RegexReplace',
    parameters: ['text', 'pattern', 'replacement'],
    help: 'Replaces every match. In the replacement, $1 is the first group and $$ a dollar sign.',
    example: [String.raw`RegexReplace('Lee, Ann', '(\w+), (\w+)', '$2 $1')`, 'Ann Lee'],
    compile(operands, call) {
      const regex = patternReader(operands[1], call);
      return call.apply(
        STRING,
        operands.map((operand) => call.text(operand)),
        (subject: string, source: string, replacement: string) => {
          const matcher = regex(source).matcher(subject);
          const groupText = (placeholder: string, digit: string): string => {
            if (digit === '$') return digit;
            return Number(digit) > matcher.groupCount() ? placeholder : (matcher.group(Number(digit)) ?? '');
          };
          let result = '';
          let done = 0;
          for (; matcher.find(); done = matcher.end())
            result = withinLimit(
              result + subject.slice(done, matcher.start()) + replacement.replace(/\$([\d$])/g, groupText),
            );
          return result + subject.slice(done);
        },
      );
    },
  },
];

function rewriting(
  name: string,
  rewrite: (text: string) => string,
  help: string,
  example: ExpressionFunction['example'],
): ExpressionFunction {
  return {
    name,
    parameters: ['text'],
    help,
    example,
    compile: ([text], call) => call.apply(STRING, [call.text(text)], rewrite),
  };
}

/** A whole-number argument with a lower bound. An omitted argument is 1. */
function atLeast(least: number, operand: Operand | undefined, call: Call): Operand {
  const whole = call.whole(operand, 1);
  return call.apply(INT32, [whole], (count: number) => {
    if (count < least) throw call.fault(least === 0 ? 'cannot take a negative count' : 'counts from 1');
    return Math.min(count, INT32.max);
  });
}

/** Slices by code points, so that no emoji is cut in half. */
function sliceCharacters(text: string, start: number, end?: number): string {
  return SURROGATE.test(text) ? [...text].slice(start, end).join('') : text.slice(start, end);
}

function characterCount(text: string): number {
  return SURROGATE.test(text) ? [...text].length : text.length;
}

function substitute(text: string, old: string, replacement: string, which: number): string {
  const parts = old === '' ? [text] : text.split(old);
  if (which > 0)
    return which >= parts.length ? text : parts.slice(0, which).join(old) + replacement + parts.slice(which).join(old);
  if (replacement.length > old.length)
    requireLength(text.length + (parts.length - 1) * (replacement.length - old.length));
  return parts.join(replacement);
}

function requireLength(length: number): number {
  if (length > LONGEST_TEXT)
    throw new LimitError(`A function gives a text of at most ${counted(LONGEST_TEXT, 'character')}.`);
  return length;
}

function withinLimit(text: string): string {
  requireLength(text.length);
  return text;
}

/** Compiles patterns with RE2, which never backtracks and so cannot hang. A constant pattern is checked at once. */
function patternReader(pattern: Operand, call: Call): (source: string) => RE2JS {
  let last: { source: string; regex: RE2JS } | undefined;
  const read = (source: string): RE2JS => {
    if (source.length > LONGEST_PATTERN)
      throw call.fault(`takes a pattern of at most ${counted(LONGEST_PATTERN, 'character')}`);
    try {
      if (last?.source !== source) last = { source, regex: RE2JS.compile(withUnicodeWords(source)) };
      return last.regex;
    } catch (error) {
      if (!(error instanceof RE2JSException)) throw error;
      throw call.fault(`cannot read the pattern ${quoted(source)}: ${patternProblem(source, error)}`);
    }
  };
  const fixed = pattern.constant ? call.text(pattern).evaluate(0) : null;
  if (fixed !== null) read(fixed as string);
  return read;
}

function patternProblem(source: string, error: RE2JSException): string {
  if (/\(\?<?[=!]|\\[1-9]/.test(source)) return 'it looks around or refers back, which is not supported';
  if (!(error instanceof RE2JSSyntaxException)) return error.message;
  const place = error.getPattern();
  return place ? `${error.getDescription()}: \`${place}\`` : error.getDescription();
}
