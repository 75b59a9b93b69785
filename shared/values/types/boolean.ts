import type { Decimal } from '../decimal';
import { ConversionError } from '../errors';
import { cannotConvert, naturalOrder, type ValueType } from '../value-type';
import { quoted } from '../wording';

export const BOOLEAN: ValueType<boolean> = {
  name: 'Boolean',
  family: 'boolean',
  parse(text) {
    const word = text.trim().toLowerCase();
    if (word === 'true' || word === '1') return true;
    if (word === 'false' || word === '0') return false;
    throw new ConversionError(`${quoted(text)} is neither true nor false.`);
  },
  format: String,
  dotNetText: (value) => (value ? 'True' : 'False'),
  convert(value, from) {
    if (from.name === 'String') return BOOLEAN.parse(value as string);
    if (from.family === 'decimal') return (value as Decimal).units !== 0;
    if (from.family === 'integer' || from.family === 'float' || from.name === 'Boolean') return Number(value) !== 0;
    throw cannotConvert(from, 'Boolean');
  },
  compare: naturalOrder,
  key: (value) => value,
};
