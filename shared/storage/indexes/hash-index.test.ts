import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../testing/edge-values';
import { Collation } from '../../values/collation';
import { typeNamed } from '../../values/type-list';
import { ColumnStore } from '../column-store';
import { HashIndex } from './hash-index';

const ROWS = 60;

test('an index finds just the rows that were added and not removed', () => {
  const key = fc.oneof(
    fc.nat(5),
    fc.nat(40).map((step) => step * 64),
    fc.integer(),
    fc.constant(null),
  );
  const keys = fc.oneof(
    ...[key, fc.nat(7), fc.nat(30)].map((one) => fc.array(one, { minLength: ROWS, maxLength: ROWS })),
  );
  const property = fc.property(keys, fc.array(fc.nat(ROWS - 1), { size: 'large' }), (values, toggles) => {
    const column = new ColumnStore(typeNamed('Int32'));
    column.vector.reserve(ROWS);
    values.forEach((value, row) => column.vector.set(row, value));
    const index = new HashIndex([column], 'Current', Collation.IGNORE_CASE, 0);
    const present = new Set();
    for (const row of toggles) {
      if (present.delete(row)) index.remove(row);
      else index.add((present.add(row), row));
    }
    for (const value of values)
      expect(new Set(index.findAll([value]))).toEqual(new Set([...present].filter((row) => values[row] === value)));
    const distinct = new Set([...present].map((row) => values[row]));
    const visited = [];
    index.everyKey((row) => visited.push(values[row]) > 0);
    expect(visited.sort()).toEqual([...distinct].sort());
    expect(index.duplicates).toBe(present.size - distinct.size);
  });
  fc.assert(property, runs(200));
});
