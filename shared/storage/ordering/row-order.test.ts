import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RowOrder } from './row-order';

test('any moves give the order that splicing a list does', () => {
  const place = fc.oneof(fc.nat(4), fc.nat(59), fc.constant(-1));
  fc.assert(
    fc.property(fc.array(fc.tuple(place, place), { maxLength: 120, size: 'max' }), (moves) => {
      const order = new RowOrder();
      const list = Array.from({ length: 200 }, (_, id) => id);
      let newest = 60;
      for (const [given, wanted] of moves) {
        const id = given < 0 ? ++newest : given || newest;
        const to = wanted < 0 ? newest : wanted;
        order.move(id, to);
        list.splice(to, 0, ...list.splice(list.indexOf(id), 1));
      }
      expect(list.map((_, rank) => order.idAt(rank))).toEqual(list);
      expect(list.map((id) => order.rankOf(id))).toEqual([...list.keys()]);
    }),
    { seed: 1, numRuns: 300 },
  );
});
