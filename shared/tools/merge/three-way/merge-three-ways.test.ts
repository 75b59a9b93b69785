import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DataSet, History, mergeThreeWays, readCsv, readXml, writeJson, writeXml } from '../../..';
import { check, rowsOf, tableOf } from '../../../testing/random-tables';
import { cellsOf, shop, textOf } from '../../../testing/sets';

const sides = fc.constantFrom('mine', 'theirs');
const three = (arbitrary) => fc.tuple(arbitrary, arbitrary, arbitrary);
const byId = (rows) => rows.toSorted((a, b) => a[0] - b[0]);

test('merges keyed rows as a look at each cell would', () => {
  const version = fc.array(fc.option(fc.tuple(fc.constantFrom('a', 'A', null), fc.nat(1)), { freq: 3 }), {
    minLength: 4,
    maxLength: 4,
  });
  check(three(version), sides, (versions, prefer) => {
    let conflictCount = 0;
    const pick = (base, mine, theirs, onConflict) => {
      const [b, m, t] = [base, mine, theirs].map((one) => JSON.stringify(one));
      return m === t || t === b ? mine : m === b ? theirs : onConflict();
    };
    const expected = [0, 1, 2, 3].flatMap((id) => {
      const [base, mine, theirs] = versions.map((rows) => rows[id]);
      let isConflict = false;
      const winner = (one, other) => ((isConflict = true), prefer === 'mine' ? one : other);
      const row = pick(base, mine, theirs, () =>
        base && mine && theirs
          ? base.map((cell, at) => pick(cell, mine[at], theirs[at], () => winner(mine[at], theirs[at])))
          : winner(mine, theirs),
      );
      conflictCount += Number(isConflict);
      return row ? [[id, ...row]] : [];
    });
    const [base, mine, theirs] = versions.map((rows) => {
      const table = tableOf(rows.flatMap((row, id) => (row ? [[id, ...row]] : [])));
      table.primaryKey = ['Team'];
      return table.dataSet;
    });
    const before = textOf(writeJson(mine));
    if (conflictCount > 0) {
      expect(mergeThreeWays(mine, theirs, base).isMerged).toBe(false);
      expect(textOf(writeJson(mine))).toEqual(before);
    }
    expect(mergeThreeWays(mine, theirs, base, { prefer }).conflicts).toHaveLength(conflictCount);
    expect(byId(rowsOf(mine.tables.get(0)))).toEqual(expected);
  });
});

test('leaves every constraint whole, whichever side wins, in one step of undo', () => {
  const edit = fc.tuple(fc.constantFrom('delete', 'add', 'name', 'boss', 'renumber'), fc.nat(7), fc.nat(7));
  const staffAfter = (edits) => {
    const table = tableOf(
      [
        [0, 'n0', null],
        [1, 'n1', 0],
        [2, 'n2', 1],
        [3, 'n3', null],
      ],
      { Id: 'Int32', Name: 'String', Boss: 'Int32' },
    );
    table.primaryKey = ['Id'];
    table.columns.get('Name').unique = true;
    table.dataSet.relations.add(null, table.primaryKey, table.columns.get('Boss'));
    for (const [kind, id, other] of edits) {
      const [row, boss] = [id, other].map((one) => table.rows.find(one));
      const isFree = table.select(`Name = 'n${other}'`).length === 0;
      if (kind === 'delete') row?.delete();
      if (kind === 'add' && !row && isFree) table.rows.add([id, `n${other}`, table.select().at(-1)?.get('Id') ?? null]);
      if (kind === 'name' && isFree) row?.set('Name', `n${other}`);
      if (kind === 'boss' && boss) row?.set('Boss', other);
      if (kind === 'renumber' && !boss && row?.get('Boss') !== id) row?.set('Id', other);
    }
    return table;
  };
  check(fc.array(edit), fc.array(edit), sides, (myEdits, theirEdits, prefer) => {
    const [base, mine, theirs] = [[], myEdits, theirEdits].map(staffAfter);
    const history = new History(mine.dataSet);
    const before = textOf(writeJson(mine.dataSet));
    mergeThreeWays(mine.dataSet, theirs.dataSet, base.dataSet, { prefer });
    expect(mine.getViolations()).toEqual([]);
    if (myEdits.length === 0) expect(byId(rowsOf(mine))).toEqual(byId(rowsOf(theirs)));
    history.undo();
    expect(textOf(writeJson(mine.dataSet))).toEqual(before);
    expect(history.undoLabel).toBe(null);
  });
});

test.each([
  ['mine', ['Ann'], ['Ann', 'Ann']],
  ['theirs', ['Ann', 'Bob'], ['Ann', 'Ann', 'Bob', 'Bob']],
])('a new child of a deleted parent is a conflict, and with %s winning', (prefer, names, buyers) => {
  const base = shop();
  const mine = shop();
  const theirs = shop();
  mine.customers.rows.find(2).delete();
  theirs.orders.rows.add([4, 2, '9']);
  const { conflicts } = mergeThreeWays(mine.set, theirs.set, base.set, { prefer });
  expect(conflicts).toMatchObject([{ table: 'Orders', subject: 'Id=4', missingIn: ['mine'] }]);
  expect(cellsOf(mine.customers, 'Name')).toEqual(names);
  expect(cellsOf(mine.orders, 'Buyer')).toEqual(buyers);
});

test('takes their tables, columns, relations and settings, and keeps mine', () => {
  const base = shop();
  const mine = shop();
  const theirs = shop();
  mine.customers.columns.add('Town');
  mine.customers.rows.add([3, 'Cy']);
  theirs.customers.columns.add('Vip', 'Boolean', { defaultValue: false, allowNull: false });
  theirs.customers.rows.find(1).set('Vip', true);
  theirs.customers.columns.get('Name').maxLength = 9;
  theirs.orders.columns.remove('Buyer');
  const notes = theirs.set.tables.add('Notes');
  theirs.set.relations.add('Noted', theirs.orders.primaryKey, notes.columns.add('Order', 'Int32'));
  notes.columns.add('Price', 'Decimal', 'Parent.Price');
  notes.rows.add([2]);
  expect(mergeThreeWays(mine.set, theirs.set, base.set)).toMatchObject({ isMerged: true, conflicts: [] });
  expect(cellsOf(mine.customers, 'Vip')).toEqual(['true', 'false', 'false']);
  expect(mine.customers.columns.contains('Town')).toBe(true);
  expect(mine.orders.columns.contains('Buyer')).toBe(false);
  expect(mine.customers.columns.get('Name').maxLength).toBe(9);
  expect(cellsOf(mine.set.tables.get('Notes'), 'Price')).toEqual(['4.00']);
  expect(mine.set.relations.get('Noted').childKeyConstraint).not.toBeNull();
});

async function merged(texts, options) {
  const [base, mine, theirs] = await Promise.all(
    texts.map(async (text) => (await readCsv(text.replaceAll(' ', '\n'), { header: true })).dataSet),
  );
  const { conflicts } = mergeThreeWays(mine, theirs, base, options);
  return conflicts.length > 0 ? conflicts.map(({ reason }) => reason).join() : rowsOf(mine.tables.get(0)).join(' ');
}

test.each([
  ['a column named as a key', 'Id,a,b 1,x,x 2,x,x', 'Id,a,b 2,y,x 1,x,x', 'Id,a,b 1,x,x 2,x,z', '2,y,z 1,x,x'],
  ['a first cell that is unique', 'n,a,b p,x,x q,x,x', 'n,a,b q,y,x p,x,x', 'n,a,b q,x,z p,x,x', 'q,y,z p,x,x'],
  ['likeness', 'n,a,b p,x,x p,y,y', 'n,a,b p,x,x p,v,y', 'n,a,b p,x,x p,y,w', 'p,x,x p,v,w'],
  ['place', 'n,a p,x q,y', 'n,a p,x r,y', 'n,a p,x s,y', 'Both changed it.'],
  ['equal rows', 'n,a p,x p,x p,x', 'n,a p,x p,x', 'n,a p,x p,x p,x q,y', 'p,x p,x q,y'],
  ['a place that another has taken', 'n,a,b p,x,1 q,y,2', 'n,a,b p,x,1 q,y,9', 'n,a,b p,x,1 z,y,2', 'Both changed it.'],
  ['a lone record', 'a,b 1,x', 'a,b 1,y', 'a,b 2,x', '2,y'],
  ['a code with leading zeros', 'Id,a 1,12 2,2', 'Id,a 1,7 2,2', 'Id,a 1,12 2,00501', '1,7 2,00501'],
  ['a key with leading zeros', 'Code,a 7,x', 'Code,a 7,y', 'Code,a 7,x 007,z', '7,y 007,z'],
  ['a wider type', 'Id,a 1,1 2,2', 'Id,a 1,7 2,2', 'Id,a 1,1 2,2.5', '1,7 2,2.5'],
  ['text among numbers', 'Id,a 1,1 2,2', 'Id,a 1,7 2,2', 'Id,a 1,1 2,two', '1,7 2,two'],
  [
    'a removed column that I changed',
    'Id,a,b 1,x,x',
    'Id,a,b 1,x,y',
    'Id,a 1,x',
    'I changed values in it, and they removed it.',
  ],
  [
    'a removed column that they changed',
    'Id,a,b 1,x,x',
    'Id,a 1,x',
    'Id,a,b 1,x,y',
    'I removed it, and they changed values in it.',
  ],
])('merges files without a schema: %s', async (_name, base, mine, theirs, expected) => {
  expect(await merged([base, mine, theirs])).toBe(expected);
});

test('reads their text as my column is spelt', async () => {
  const [base, mine, theirs] = await Promise.all(
    ['1,n\n2,n', '1,y\n2,n', '1,n\n2,n\n3,n'].map(async (rows) => (await readCsv(`Id,Done\n${rows}`)).dataSet),
  );
  mergeThreeWays(mine, theirs, base);
  expect(cellsOf(mine.tables.get(0), 'Done')).toEqual(['true', 'false', 'false']);
});

test('refuses a key that repeats, and text among dates', async () => {
  await expect(merged(['k,a 1,x', 'k,a 1,x', 'k,a 1,x 1,y'], { key: ['k'] })).rejects.toThrow(
    'In their version, two rows',
  );
  await expect(merged(['Id,d 1,2024-01-31', 'Id,d 1,2024-01-31', 'Id,d 1,soon'])).rejects.toThrow(
    "Their value 'soon' in row 1",
  );
});

test('keeps nested rows with their parents, whose made-up keys differ in each file', async () => {
  const box = (name, ...items) =>
    `<Box name="${name}">${items.map((item) => `<Item kind="${item}" />`).join('')}</Box>`;
  const read = async (...boxes) => (await readXml(`<Store>${boxes.join('')}</Store>`)).dataSet;
  const base = await read(box('a', 'x'), box('b', 'y'));
  const mine = await read(box('b', 'y', 'mine'), box('m', 'v'));
  const theirs = await read(box('t', 'w'), box('a', 'x'), box('b', 'y', 'theirs'));
  expect(mergeThreeWays(mine, theirs, base).conflicts).toEqual([]);
  expect(textOf(writeXml(mine, 'data')).replace(/>\s+</g, '><')).toContain(
    box('b', 'y', 'mine', 'theirs') + box('m', 'v') + box('t', 'w'),
  );
});

test('keeps the children of a parent whose deletion has lost, and takes their caseSensitive', () => {
  const base = shop();
  const mine = shop();
  const theirs = shop();
  mine.customers.rows.find(1).delete();
  theirs.customers.rows.find(1).set('Name', 'Anne');
  theirs.set.caseSensitive = true;
  mergeThreeWays(mine.set, theirs.set, base.set, { prefer: 'theirs' });
  expect(cellsOf(mine.orders, 'Buyer').sort()).toEqual(['Anne', 'Anne', 'Bob']);
  expect(mine.set.caseSensitive).toBe(true);
});

test('takes an empty base as one from which both added everything', () => {
  const mine = shop();
  const theirs = shop();
  theirs.orders.rows.add([4, 2, '9']);
  expect(mergeThreeWays(mine.set, theirs.set, new DataSet()).conflicts).toEqual([]);
  expect(cellsOf(mine.orders, 'Id')).toEqual(['1', '2', '3', '4']);
});
