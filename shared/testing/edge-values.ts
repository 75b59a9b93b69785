import fc from 'fast-check';
import { DataSet, parseValue } from '..';

/** For each type, everyday values and those at the edges of the quick ways. */
export const EDGE_TEXTS = {
  Byte: ['0', '1', '200', '255'],
  Int16: ['0', '-3', '181', '32767', '-32768'],
  Int32: ['0', '1', '-1', '7', '46341', '2147483647', '-2147483648'],
  UInt32: ['0', '5', '4294967295'],
  Int64: ['0', '-2', '94906267', '9007199254740991', '9007199254740993', '-9223372036854775808'],
  UInt64: ['0', '3', '18446744073709551615'],
  Decimal: [
    '-2.25',
    '0.00',
    '0',
    '1.5',
    '1.50',
    '-0.05',
    '7',
    '900719925474099.1',
    '0.000000000000001',
    '0.0000000000000000000000000001',
    '79228162514264337593543950335',
  ],
  Double: [
    '0',
    '-0',
    '0.1',
    '1.5',
    '-7',
    '123.456',
    '0.0001',
    '0.00009',
    '999999999.999999',
    '1E+20',
    '0.30000000000000004',
    'NaN',
    'INF',
    '-INF',
  ],
  Single: ['0', '0.1', '1.5'],
  DateTime: [
    '2020-01-01',
    '1969-12-31T23:59:59',
    '2020-01-01T00:00:00.5',
    '2020-01-01T00:00:00.0000001',
    '2020-01-01T00:00:00+02:00',
  ],
  DateTimeOffset: ['2020-01-01T00:00:00Z', '2020-01-01T01:00:00+02:00'],
  TimeSpan: ['PT1S', '-P1D'],
  Boolean: ['true', 'false'],
  String: ['', ' ', ' a', 'a', 'A', 'a ', '7', 'a & <b>', 'é😀', 'two\nlines', 'a text of more than thirteen letters'],
};

export const edgeTypes = fc.constantFrom(...Object.keys(EDGE_TEXTS));

/** Gives a value of a type, or null, for each call. A seed makes large tables cheap to generate and to shrink. */
export function edgePicker(seed) {
  let state = seed;
  const below = (limit) => Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
  const pick = (type, most = Infinity) => {
    const texts = EDGE_TEXTS[type].slice(0, most);
    const text = texts[below(texts.length + 1)];
    return text === undefined ? null : parseValue(text, type);
  };
  return { below, pick };
}

/** A table with columns A, B, C and so on, in a set of its own. `most` keeps to the first, tamer values. */
export function edgeTable(types, count, seed, most) {
  const { pick } = edgePicker(seed);
  const table = new DataSet().tables.add('T');
  types.forEach((type, at) => table.columns.add(String.fromCharCode(65 + at), type));
  table.load(Array.from({ length: count }, () => types.map((type) => pick(type, most))));
  return table;
}

export function runs(usual) {
  return { seed: 1, numRuns: Math.max(usual, Number(process.env.PROPERTY_RUNS ?? 0)) };
}

/** What `work` gives, or the word `fails`. */
export function outcome(work) {
  try {
    return work();
  } catch (error) {
    if (error.constructor === TypeError || error.constructor === RangeError) throw error;
    return 'fails';
  }
}
