import { expect, test } from 'vitest';
import { ConversionError, DataTable, formatValue, parseValue } from '..';

test.each([
  ['SByte', '-128', '-129'],
  ['Byte', '255', '256'],
  ['Int16', '32767', '32768'],
  ['UInt16', '65535', '-1'],
  ['Int32', '-2147483648', '2147483648'],
  ['UInt32', '4294967295', '4294967296'],
  ['Int64', '9223372036854775807', '9223372036854775808'],
  ['UInt64', '18446744073709551615', '18446744073709551616'],
  ['Single', '0.1', 'tenth'],
  ['Double', '0.30000000000000004', '1..2'],
  ['Decimal', '79228162514264337593543950335', '79228162514264337593543950336'],
  ['Decimal', '0.0000000000000000000000000010', 'NaN'],
  ['Boolean', 'true', 'perhaps'],
  ['Char', 'é', 'ab'],
  ['DateTime', '9999-12-31T23:59:59.9999999', '2023-02-29'],
  ['DateTimeOffset', '2024-02-29T01:02:03.0000001-03:30', '2024-01-01T00:00:00+15:00'],
  ['TimeSpan', 'P10675199DT2H48M5.4775807S', 'P10675200D'],
  ['Guid', '01234567-89ab-cdef-0123-456789abcdef', '0123'],
  ['Byte[]', 'AP8=', '!'],
])('%s stores %s exactly, and refuses %s', (type, text, refused) => {
  const table = new DataTable();
  table.columns.add('Value', type);
  expect(formatValue(table.rows.add([parseValue(text, type)]).get(0), type)).toBe(text);
  expect(() => parseValue(refused, type)).toThrow(ConversionError);
});
