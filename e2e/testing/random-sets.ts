import fc from 'fast-check';
import { DataSet, parseValue } from '../../shared';

const whole = (bits, isSigned) =>
  fc.bigInt(isSigned ? -(2n ** (bits - 1n)) : 0n, 2n ** (isSigned ? bits - 1n : bits) - 1n).map(String);
const text = fc.string({ unit: fc.constantFrom(...'aZ é😀<>&"\'\\\t\n\r\u0001]'), maxLength: 6 });
const clock = fc
  .tuple(
    fc.date({ min: new Date('0001-01-03'), max: new Date('9999-12-29'), noInvalidDate: true }),
    fc.constantFrom('', '0001'),
  )
  .map(([date, ticks]) => date.toISOString().slice(0, -1) + ticks);
const zoned = (...zones) => fc.tuple(clock, fc.constantFrom(...zones)).map((parts) => parts.join(''));
const float = (numbers) => numbers.map((number) => String(number).replace('Infinity', 'INF'));

const TEXTS = {
  Boolean: fc.boolean().map(String),
  Byte: whole(8n, false),
  SByte: whole(8n, true),
  Int16: whole(16n, true),
  UInt16: whole(16n, false),
  Int32: whole(32n, true),
  UInt32: whole(32n, false),
  Int64: whole(64n, true),
  UInt64: whole(64n, false),
  Single: float(fc.float()),
  Double: float(fc.double()),
  Decimal: fc.tuple(whole(60n, true), fc.constantFrom('', '.0', '.250', '.000000001')).map((parts) => parts.join('')),
  Char: fc.constantFrom('a', '<', 'é'),
  String: text,
  DateTime: zoned('', 'Z', '+05:30'),
  DateTimeOffset: zoned('+00:00', '-08:00'),
  TimeSpan: fc
    .tuple(fc.constantFrom('', '-'), fc.integer({ min: 1, max: 1e9 }))
    .map(([sign, seconds]) => `${sign}PT${seconds}.0000001S`),
  Guid: fc.uuid(),
  // .NET reads an original value of no bytes as null, in its own DiffGrams too.
  'Byte[]': fc.uint8Array({ minLength: 1, maxLength: 5 }).map((bytes) => Buffer.from(bytes).toString('base64')),
};

const ROWS = 4;
const name = fc.string({ unit: fc.constantFrom(...'ab é1_x:/.'), minLength: 1, maxLength: 5 });
const column = fc.constantFrom(...Object.keys(TEXTS)).chain((type) =>
  fc.record({
    type: fc.constant(type),
    name,
    mapping: fc.constantFrom('Element', 'Element', 'Attribute'),
    caption: fc.option(name, { nil: undefined }),
    cells: fc.array(fc.option(TEXTS[type]), { minLength: ROWS * 2, maxLength: ROWS * 2 }),
  }),
);
const table = fc.record({
  name,
  columns: fc.array(column, { maxLength: 4 }),
  isNumbered: fc.boolean(),
  link: fc.constantFrom('none', 'flat', 'nested'),
  rule: fc.constantFrom('Cascade', 'SetNull'),
  fates: fc.array(fc.constantFrom('keep', 'modify', 'delete', 'add', 'fault'), { maxLength: ROWS }),
});

/** Data sets with every type, awkward names and text, relations, and unless `isSettled` pending changes and errors. */
export function randomSets(isSettled) {
  return fc
    .record({
      tables: fc.array(table, { minLength: 1, maxLength: 3 }),
      namespace: fc.constantFrom('', 'urn:example'),
      note: name,
    })
    .map((plan) => build(plan, isSettled));
}

function build({ tables, namespace, note }, isSettled) {
  const set = new DataSet('Random');
  set.namespace = namespace;
  set.extendedProperties.set('Note', note);
  const valuesAt = (columns, at) =>
    columns.map(({ type, cells }) => (cells[at] === null ? null : parseValue(cells[at], type)));
  for (const [at, plan] of tables.entries()) {
    const made = set.tables.add(`${plan.name}T${at}`);
    made.primaryKey = made.columns.add('Key', 'Int32', { autoIncrement: plan.isNumbered, autoIncrementSeed: 100 });
    const owner = made.columns.add('Owner', 'Int32');
    plan.columns.forEach((one, place) =>
      made.columns.add(`${one.name}${place}`, one.type, { columnMapping: one.mapping, caption: one.caption }),
    );
    made.columns.add('Required', 'Int32', { allowNull: false, defaultValue: 7 });
    made.columns.add('Optional', 'String', { defaultValue: 'usual' });
    made.columns.add('Twice', 'Int32', 'Key * 2');
    const parent = at > 0 && plan.link !== 'none' ? set.tables.get(at - 1) : undefined;
    if (parent) set.relations.add(`Link${at}`, parent.primaryKey, owner).nested = plan.link === 'nested';
    if (parent) made.constraints.foreignKeys[0].deleteRule = plan.rule;
    plan.fates.forEach((_, row) =>
      made.rows.add([
        row,
        parent?.rows.count ? 0 : null,
        ...valuesAt(plan.columns, row),
        row,
        row % 2 ? null : 'given',
      ]),
    );
  }
  set.acceptChanges();
  if (!isSettled) {
    for (const [at, { fates, columns }] of [...tables.entries()].reverse()) {
      for (const [place, row] of [...set.tables.get(at).rows].entries()) {
        if (fates[place] === 'modify') row.setValues([place, row.get('Owner'), ...valuesAt(columns, ROWS + place)]);
        if (fates[place] === 'delete') row.delete();
        if (fates[place] === 'add') row.setAdded();
        if (fates[place] === 'fault') row.setColumnError('Key', (row.rowError = note));
      }
    }
  }
  return set;
}
