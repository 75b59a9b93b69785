import fc from 'fast-check';
import { expect, test } from 'vitest';
import { edgeTable, runs } from '../../testing/edge-values';
import { DOUBLE } from '../../values/types/floats';
import { numberRange } from './extremes';

test('the range that is found by blocks is that of the finite values, also after its end is deleted', () => {
  const types = fc.constantFrom('Int32', 'Int64', 'UInt64', 'Decimal', 'Double');
  const sizes = fc.constantFrom(0, 3, 2500);
  const property = fc.property(types, sizes, fc.nat(), fc.constantFrom(2, 7, Infinity), (type, count, seed, most) => {
    const table = edgeTable([type], count, seed, most);
    const column = table.columns.get(0);
    const sizeOf = (row) => (row.isNull(0) ? NaN : DOUBLE.convert(row.get(0), column.valueType));
    for (let round = 0; round < 2; round++) {
      const numbers = table.select().map(sizeOf).filter(Number.isFinite);
      const range = numberRange(column);
      expect(range.least + 0).toEqual(Math.min(...numbers) + 0);
      expect(range.most + 0).toEqual(Math.max(...numbers) + 0);
      for (const row of table.select()) if (sizeOf(row) === range.most) row.delete();
    }
  });
  fc.assert(property, runs(80));
});
