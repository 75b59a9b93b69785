import fs from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NO_FORM } from '../../../shared/formats/file-form';
import { Job } from '../../../electron/files/job';
import { openFile } from '../../../electron/files/reading/open-files';
import { planSave } from '../../../electron/files/saving/save-file';
import { DataError, DataSet, formatValue, parseValue } from '../../../shared';
import { convertLosslessly } from '../../../shared/model/schema/column-type-change';
import { sameValue } from '../../../shared/operations/parts/matching';
import { EDGE_TEXTS, runs } from '../../../shared/testing/edge-values';
import { typeNamed, VALUE_TYPES } from '../../../shared/values/type-list';
import { boxed } from '../../../shared/values/types/object';
import { workspace } from '../../testing/cli';

const MORE_TEXTS = {
  SByte: ['-128', '127'],
  UInt16: ['0', '65535'],
  Int64: ['999999999999999', '1000000000000000', '9223372036854775807'],
  Decimal: ['0.3333333333333333', '0.1234567890123456789', '100000000000000000000', '1.234', '-1234.567'],
  Double: ['6.626E-34', '1E-16', '5E-324', '1.7976931348623157E+308', '9.223372036854776E+18', '-0.9999999999999999'],
  Single: ['1E-45', '3.4028235E+38', '16777216', 'NaN', '-INF'],
  DateTime: ['0001-01-01', '1899-12-31T12:00:00', '1900-02-28', '9999-12-31T23:59:59.9999999', '2020-06-01T10:00:00Z'],
  TimeSpan: ['PT0S', 'PT0.0000001S', 'PT25H', 'P10675199DT2H48M5.4775807S'],
  Guid: ['00000000-0000-0000-0000-000000000000', '01234567-89ab-cdef-0123-456789abcdef'],
  Char: ['a', ' ', '7', '=', '\0', '\n'],
  'Byte[]': ['', 'AA==', 'AP8=', '1234'],
  String: [
    '007',
    '1.50',
    '1,5',
    'true',
    'NULL',
    '-',
    '2020-01-01',
    '=1+1',
    "'a",
    '"',
    '#',
    'a\r\nb',
    '\r',
    '\t',
    '\0',
    '\ufeffa',
    '\uffff',
    'x\ud800',
    '_x0041_',
  ],
};

const textsOf = (type) => [...(EDGE_TEXTS[type] ?? []), ...(MORE_TEXTS[type] ?? [])];
const valuesOf = (type) =>
  type === 'Object'
    ? ['Int64', 'Decimal', 'String', 'Boolean'].flatMap((inner) =>
        valuesOf(inner).map((value) => boxed({ type: typeNamed(inner), value })),
      )
    : textsOf(type).map((text) => parseValue(text, type));

/** It opens hundreds of files, which takes minutes under Wine. */
const SLOW_FILES_MS = 600_000;

const FORMATS = [
  ['a.xml', 'schema'],
  ['a.xml', 'diffgram'],
  ['a.xml', 'data'],
  ['a.json', 'rowhouse'],
  ['a.json', 'tables'],
  ['a.json', 'array'],
  ['a.jsonl'],
  ['a.csv'],
  ['a.tsv'],
  ['a.xlsx'],
  ['a.sqlite'],
];

/** A format with no types may give another one, which must hold the same value. */
function isSame(column, value, found, read) {
  if (value === null || read === null) return value === read;
  const wanted = column.dataType === 'Object' ? found : column;
  try {
    const mine = convertLosslessly(value, column.valueType, wanted.valueType);
    const theirs = convertLosslessly(read, found.valueType, wanted.valueType);
    return sameValue(wanted, mine, theirs);
  } catch (error) {
    if (error instanceof DataError) return false;
    throw error;
  }
}

async function changedInSilence(file, variant, type, values) {
  const set = new DataSet('S');
  const table = set.tables.add('T');
  table.columns.add('Row', 'Int32');
  const column = table.columns.add('V', type);
  table.load(values.map((value, at) => [at + 1, value]));
  set.acceptChanges();
  fs.rmSync(file, { force: true });
  const request = { set, path: file, previous: NO_FORM, options: { variant } };
  let plan;
  try {
    plan = planSave(request);
    await fs.promises.writeFile(
      file,
      plan.outputs[0].chunks({ rows: 0 }, () => undefined),
    );
  } catch (error) {
    if (error instanceof DataError) return [];
    throw error;
  }
  const back = (await openFile(file, {}, new Job())).dataSet.tables.get(0);
  expect(back.rows.count).toBe(values.length);
  // That a format has no types is no excuse for another value.
  const said = [...plan.notes, ...plan.losses.map(({ what }) => what)].filter(
    (text) => !text.startsWith('the types of'),
  );
  const found = back.columns.tryGet('V');
  const changed = [...table.rows].flatMap((row, at) => {
    const value = row.get(column);
    const read = found ? back.rows.get(at).get(found) : null;
    const shown = (one, { dataType }) => JSON.stringify(one === null ? null : formatValue(one, dataType));
    return isSame(column, value, found, read)
      ? []
      : `${type} ${shown(value, column)} became ${found?.dataType} ${shown(read, found ?? column)}`;
  });
  return said.some((text) => /\bT\b/.test(text)) ? [] : changed;
}

test.each(FORMATS)(
  'a value comes back equal from %s %s, or the writer says what it changed',
  async (name, variant) => {
    const file = workspace().at(name);
    const types = VALUE_TYPES.map((type) => type.name);
    const alone = types.flatMap((type) => valuesOf(type).map((value) => [type, [value]]));
    const together = fc
      .constantFrom(...types)
      .chain((type) =>
        fc.tuple(fc.constant(type), fc.array(fc.constantFrom(null, ...valuesOf(type)), { minLength: 2, maxLength: 4 })),
      );
    expect(new Set(alone.map(([type]) => type)).size).toBe(types.length);
    const faults = new Set();
    for (const [type, values] of [...alone, ...fc.sample(together, runs(120))])
      for (const fault of await changedInSilence(file, variant, type, values)) faults.add(fault);
    expect([...faults]).toEqual([]);
  },
  SLOW_FILES_MS,
);
