import { ConversionError } from '../errors';
import { cannotConvert, naturalOrder, type ValueType } from '../value-type';
import { quoted } from '../wording';

const GROUPS = /^([\da-f]{8})(-?)([\da-f]{4})\2([\da-f]{4})\2([\da-f]{4})\2([\da-f]{12})$/;

export const GUID: ValueType<string> = {
  name: 'Guid',
  family: 'other',
  parse(text) {
    const bare = text.trim().replace(/^\{(.*)\}$|^\((.*)\)$/, '$1$2');
    const match = GROUPS.exec(bare.toLowerCase());
    if (!match) throw new ConversionError(`${quoted(text)} is not a Guid, which has 32 hexadecimal digits.`);
    return match[2] ? match[0] : [match[1], ...match.slice(3)].join('-');
  },
  format: (value) => value,
  convert(value, from) {
    if (from.name === 'Guid' || from.name === 'String') return GUID.parse(value as string);
    throw cannotConvert(from, 'Guid');
  },
  compare: naturalOrder,
  key: (value) => value,
};
