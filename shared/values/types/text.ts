import { ConversionError } from '../errors';
import { cannotConvert, dotNetText, naturalOrder, type ValueType } from '../value-type';
import { quoted } from '../wording';
import { UINT16 } from './integers';

export const STRING: ValueType<string> = {
  name: 'String',
  family: 'text',
  parse: (text) => text,
  format: (value) => value,
  convert: (value, from) => dotNetText(from, value),
  compare: (a, b, collation) => collation.compare(a, b),
  key: (value, collation) => collation.key(value),
};

/** One UTF-16 code unit, compared by its number whatever the table's case setting. */
export const CHAR: ValueType<string> = {
  name: 'Char',
  family: 'text',
  parse(text) {
    if (text.length !== 1) throw new ConversionError(`${quoted(text)} is not exactly one character.`);
    return text;
  },
  format: (value) => value,
  convert(value, from) {
    if (from.family === 'text') return CHAR.parse(value as string);
    if (from.family === 'integer') return String.fromCharCode(UINT16.convert(value, from));
    throw cannotConvert(from, 'Char');
  },
  compare: naturalOrder,
  key: (value) => value,
};
