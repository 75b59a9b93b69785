import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DataSet, DataTable, DataView, group, History, updateWhere } from '..';
import { cellsOf } from '../testing/sets';

// The ways that are taken only for many rows, each against the plain way.

function family(count) {
  const set = new DataSet();
  const parent = set.tables.add('P');
  const child = set.tables.add('C');
  parent.primaryKey = parent.columns.add('Id', 'Int32');
  set.relations.add(parent.primaryKey, child.columns.add('P', 'Int32'));
  child.columns.add('Price', 'Decimal');
  child.columns.add('Size', 'Int16');
  parent.load([[0], [1]]);
  child.load(Array.from({ length: count }, (_, at) => [at % 2, at < 2000 ? null : `${at % 91}.5`, at % 77]));
  return { set, parent, child };
}

test('aggregates of many children follow edits, failures and undo', () => {
  const { set, parent, child } = family(17_000);
  const calls = ['Sum', 'Avg', 'Count', 'Min', 'Max'].flatMap((name) => [`${name}(Price)`, `${name}(Size)`]);
  const columns = calls.map((call) => parent.columns.add(null, 'Decimal', call.replace('(', '(Child.')));
  const history = new History(set);
  const steps = [
    () => child.rows.get(0).set('Price', '-7.125'),
    () => child.rows.get(16_999).setValues({ Price: null, Size: 900 }),
    () => child.rows.get(3).set('P', 0),
    () => child.rows.insertAt([1, '79228162514264337593543950', -5], 9),
    () => history.undo(),
    () => expect(() => set.transaction(() => (child.rows.get(4).set('Size', 999), parent.rows.add([0])))).toThrow(),
    () => child.rows.get(0).delete(),
    () => child.rows.get(2).set('Size', -1),
  ];
  for (const step of steps) {
    step();
    for (const id of [0, 1])
      expect(columns.map((column) => String(parent.rows.get(id).get(column)))).toEqual(
        calls.map((call) => String(child.compute(call, `P = ${id}`))),
      );
  }
});

test('aggregates follow children that come, go and move, as those worked out one by one do', () => {
  const { set, parent, child } = family(2600);
  child.columns.add('Name');
  child.columns.add('Weight', 'Double', 'Size / 7 + IsNull(Price, 0)');
  child.columns.add('Light', 'Single', 'Size / 7');
  child.columns.add('Rate', 'Decimal', 'Size * 1000000.0123456789');
  const calls = ['Sum', 'Avg', 'Count', 'Min', 'Max', 'StDev', 'Var'].flatMap((name) => [
    ...['Price', 'Weight', 'Light', 'Rate'].map((column) => `${name}(Child.${column})`),
    `${name}(Child.Price * Child.Size, Child.Size > 3)`,
  ]);
  // A part of the parent's makes the same value, but rules out the tree.
  const pairs = [...calls, 'Min(Child.Name)'].map((call) => [
    parent.columns.add(null, 'String', call),
    parent.columns.add(
      null,
      'String',
      call.replace(/(, .*)?\)$/, (_, test) => `${test ? `${test} AND` : ','} Id >= 0)`),
    ),
  ]);
  const history = new History(set);
  const prices = [null, '0', '0.0', '99.50', '99.5', '-1.125', '0.0000000000000000000001', '900000000000000'];
  const steps = [
    (row, id) => row.set('P', id),
    (row, id, price) => row.setValues({ Price: price, Name: 'aA'[id] }),
    (row, id, price) => child.rows.insertAt([id, price, 5, 'aA'[id]], child.rows.indexOf(row)),
    (_row, id, price) => set.transaction(() => Array.from({ length: 70 }, () => child.rows.add([id, price, 4]))),
    (row) => child.rows.remove(row),
    () => history.undo(),
  ];
  const choices = fc.tuple(fc.constantFrom(...steps), fc.nat(2500), fc.nat(1), fc.constantFrom(...prices));
  for (const [step, position, id, price] of fc.sample(choices, { seed: 1, numRuns: 60 })) {
    step(child.rows.get(position), id, price);
    for (const row of parent.rows)
      expect(pairs.map(([quick]) => row.get(quick))).toEqual(pairs.map(([, slow]) => row.get(slow)));
  }
});

test('an update of a whole column is what edits one by one are', () => {
  const [quick, slow] = [family(12_000), family(12_000)].map(({ set, parent, child }, isWatched) => {
    parent.columns.add('Total', 'Int32', 'Sum(Child.Size)');
    child.columns.get('Size').rules = { maximum: 70 + 6, outOfRange: 'Clamp' };
    child.rows.get(1).set('Size', 3);
    child.rows.get(2).delete();
    child.rows.add([0, 1, 1]);
    if (isWatched) child.on('rowChanged', () => undefined);
    const history = new History(set);
    const seen = [];
    const look = () =>
      seen.push([
        cellsOf(parent, 'Total'),
        Array.from(
          child.rows,
          (row) =>
            `${row.rowState} ${['Original', 'Current'].map((version) => row.hasVersion(version) && row.get('Size', version))}`,
        ).join(),
      ]);
    child.columns.get('Size').allowNull = false;
    expect(() => updateWhere(child, '', 'Size', 'IIF(Size = 70, null, 1)')).toThrow('needs a value');
    const steps = [
      () => updateWhere(child, 'Size > 0', 'Size', 'Size + 1'),
      () => set.acceptChanges(),
      () => history.undo(),
    ];
    for (const step of [...steps, () => history.undo(), () => history.redo(), () => set.rejectChanges()]) look(step());
    return seen;
  });
  expect(quick).toEqual(slow);
});

test('positions and a view follow rows that come and go anywhere', () => {
  const { child } = family(0);
  const view = new DataView(child, '', 'P');
  const list = [];
  for (let size = 0; size < 300; size++) {
    const at = (size * 7) % (list.length + 1);
    if (size % 3 === 2) child.rows.remove(list.splice(at % list.length, 1)[0]);
    else list.splice(at, 0, child.rows.insertAt([0, null, size], at));
    expect(list.every((row, place) => child.rows.get(place) === row && view.get(place).row === row)).toBe(true);
  }
});

test("a list that follows a view's events stays the same as the view", () => {
  const { set, child } = family(1300);
  const view = new DataView(child, 'Size < 70', 'Size DESC');
  const history = new History(set);
  const shown = () => Array.from(view, ({ row }) => row);
  const list = shown();
  // Reading halfway through a change must not lose where the row was.
  child.on('rowChanged', () => view.count);
  view.on('listChanged', ({ listChangedType: kind, newIndex, oldIndex }) => {
    expect(kind).not.toBe('Reset');
    if (kind !== 'ItemAdded') list.splice(kind === 'ItemMoved' ? oldIndex : newIndex, 1);
    if (kind !== 'ItemDeleted') list.splice(newIndex, 0, view.get(newIndex).row);
  });
  const steps = [
    (at, size) => child.rows.get(at).set('Size', size),
    (at, size) => set.transaction(() => [76, size].forEach((value) => child.rows.get(at).set('Size', value))),
    (at, size) => child.rows.insertAt([0, null, size], at),
    (at) => child.rows.removeAt(at),
    () => history.undo(),
  ];
  const choices = fc.tuple(fc.constantFrom(...steps), fc.nat(1200), fc.nat(76));
  for (const [step, at, size] of fc.sample(choices, { seed: 1, numRuns: 200 })) {
    step(at, size);
    const rows = child.select('Size < 70', 'Size DESC');
    for (const other of [list, shown()])
      expect(other.length === rows.length && other.every((row, place) => row === rows[place])).toBe(true);
  }
});

test('a select that is repeated until it has an index follows changes as a scan does', () => {
  const { set, child } = family(2400);
  child.columns.add('Name');
  child.columns.add('Twice', 'Double', 'Size * 2');
  const history = new History(set);
  const steps = [
    (row, size) => row.setValues({ Size: size, Name: ['é', 'É ', 'e'][size % 3], Price: `${size}.500` }),
    (row) => row.delete(),
    (_row, size) => child.load([[0, `${size}.5`, size, 'É']]),
    (_row, size) => updateWhere(child, `Size < ${size}`, 'Size', 'Size + 1'),
    () => set.rejectChanges(),
    () => history.undo(),
  ];
  const choices = fc.tuple(fc.constantFrom(...steps), fc.nat(2000), fc.nat(5));
  for (const [step, at, size] of fc.sample(choices, { seed: 1, numRuns: 60 })) {
    step(child.select()[at], size);
    for (const filter of [
      `Size = ${size}`,
      `Twice = ${size * 2}`,
      `Price = ${size}.5`,
      "Name = 'é'",
      'Size IN (1, 2)',
    ]) {
      const [quick, slow] = [filter, `NOT (NOT (${filter}))`].map((one) => child.select(one).map(({ id }) => id));
      expect(quick).toEqual(slow);
    }
  }
});

test('a small load into a large table is checked, computed and undone as a large one is', () => {
  const { set, parent, child } = family(100);
  parent.columns.add('Count', 'Int32', 'Count(Child.P)');
  child.columns.add('Next', 'Int32', 'Size + 1');
  const history = new History(set);
  const seen = () => [child.rows.count, cellsOf(parent, 'Count'), child.compute('Max(Next)'), child.hasChanges()];
  expect(() => child.load([[1], [7]])).toThrow("Cannot load the rows into 'C'. Row 102 of C: No row of P has Id 7");
  child.load([[1, null, 500], [1]], false);
  expect(seen()).toEqual([102, ['50', '52'], 501, true]);
  history.undo();
  expect(seen()).toEqual([100, ['50', '50'], 77, false]);
});

test('a loop over the rows meets each that was there and still is, whatever it adds and removes', () => {
  const { child } = family(0);
  for (let size = 0; size < 200; size++) child.rows.insertAt([0, null, size], size >> 1);
  const atStart = Array.from({ length: 200 }, (_, at) => child.rows.get(at));
  const met = [];
  const removedAhead = new Set();
  const choices = fc.sample(fc.tuple(fc.nat(3), fc.nat(1000)), { seed: 1, numRuns: 200 });
  for (const row of child.rows) {
    const [kind, number] = choices[met.push(row) - 1];
    const other = child.rows.get(number % child.rows.count);
    if (kind === 0) child.rows.remove(row);
    if (kind === 1) child.rows.insertAt([0], number % child.rows.count);
    if (kind === 2 && !met.includes(other)) removedAhead.add(other);
    if (kind === 2) child.rows.remove(other);
  }
  expect(met.map((row) => atStart.indexOf(row))).toEqual(
    atStart.flatMap((row, at) => (removedAhead.has(row) ? [] : at)),
  );
});

test('many tests joined by AND leave out nulls, as a few do', () => {
  const { child } = family(100);
  child.rows.add([0, null, null]);
  const tests = Array.from({ length: 20 }, (_, size) => `Size <> ${size}`).join(' AND ');
  expect(child.select(tests).length).toBe(60);
  expect(child.select(`NOT (${tests})`).length).toBe(40);
});

test('a result and its source keep their own texts when either is edited', () => {
  const source = DataTable.from(['a', 'A ', null, 'b', ''].map((Name) => ({ Name })));
  const result = group(source, ['Name'], []);
  result.rows.get(0).set('Name', 'c');
  source.rows.get(3).set('Name', 'd');
  expect(cellsOf(source, 'Name')).toEqual(['a', 'A ', null, 'd', '']);
  expect(cellsOf(result, 'Name')).toEqual(['c', null, 'b', '']);
  expect([source, result].map((table) => table.select("Name IN ('C', 'D')").length)).toEqual([1, 1]);
});
