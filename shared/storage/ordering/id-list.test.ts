import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IdList } from './id-list';

test('runs of ids that come and go leave what splicing a list does', () => {
  const run = fc.tuple(fc.boolean(), fc.oneof(fc.constantFrom(0, Infinity), fc.nat(3000)), fc.nat(1200));
  fc.assert(
    fc.property(fc.constantFrom(0, 5, 512, 2000), fc.array(run, { maxLength: 12 }), (count, runs) => {
      const plain = Array.from({ length: count }, (_, at) => (at * 7) % count);
      const list = new IdList(Int32Array.from(plain));
      let next = count;
      for (const [comes, wanted, length] of runs) {
        for (let done = 0; done < length && (comes || plain.length > 0); done++) {
          const position = Math.min(wanted, plain.length - Number(!comes));
          if (comes) list.insert(position, next);
          else list.remove(position);
          plain.splice(position, Number(!comes), ...(comes ? [next++] : []));
        }
        expect(list.subarray(plain.length >> 1, Infinity).join()).toBe(plain.slice(plain.length >> 1).join());
      }
      const positions = new Map(plain.map((id, position) => [id, position]));
      const ids = Array.from({ length: next + 2 }, (_, id) => id - 1);
      expect(list.ids.join()).toBe(plain.join());
      expect(ids.map((id) => list.positionOf(id)).join()).toBe(ids.map((id) => positions.get(id) ?? -1).join());
    }),
    { seed: 1, numRuns: 100 },
  );
});
