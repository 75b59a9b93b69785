import { Decimal } from '../decimal';
import { ConversionError } from '../errors';
import { cannotConvert, type Key, type ValueType } from '../value-type';
import { quoted } from '../wording';
import { withoutGrouping } from './floats';

/** Up to 15 digits, distinct decimals have distinct nearest Doubles. */
export const DISTINCT_AS_DOUBLE = 1e15;

export const DECIMAL: ValueType<Decimal> = {
  name: 'Decimal',
  family: 'decimal',
  parse: (text) => Decimal.parse(text),
  format: (value) => value.toString(),
  convert(value, from) {
    if (from.family === 'decimal') return value as Decimal;
    if (from.family === 'integer') return Decimal.from(value as number | bigint);
    if (from.family === 'float') return Decimal.ofDigits(value as number, from.name === 'Single' ? 7 : 15);
    if (from.name === 'Boolean') return Decimal.from(Number(value));
    if (from.name === 'String') return convertText(value as string);
    throw cannotConvert(from, 'Decimal');
  },
  compare: (a, b) => a.compare(b),
  key: decimalKey,
};

function decimalKey(value: Decimal): Key {
  const isShort = ({ units }: Decimal): boolean => units > -DISTINCT_AS_DOUBLE && units < DISTINCT_AS_DOUBLE;
  const shortest = isShort(value) ? value : value.trimmed();
  return isShort(shortest) ? shortest.toNumber() : shortest.toString();
}

/** .NET's conversion takes grouping commas and a trailing sign, but no exponent. */
function convertText(text: string): Decimal {
  if (/e/i.test(text)) throw new ConversionError(`${quoted(text)} is not a decimal number.`);
  return Decimal.parse(withoutGrouping(text).replace(/^\s*([\d.]+)\s*([+-])\s*$/, '$2$1'));
}
