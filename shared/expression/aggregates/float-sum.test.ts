import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FloatSum } from './float-sum';
import { RowTree } from './row-tree';

const ROWS = 3000;
const TERMS = {
  rising: (at) => (at % 1000) / 7,
  falling: (at) => -at * 0.1,
  wandering: (at) => Math.sin(at * at) * 100,
  // On a large sum, each of these is a tie.
  ties: (at) => (at === 0 ? 2 ** 52 + 2 ** 40 : (at % 5) + 0.5),
  'ties of Singles': (at) => (at === 0 ? 2 ** 23 + 2 ** 15 : (at % 5) + 0.5),
  'at a power of two': (at) => (at === 0 ? 2 ** 53 - 900 : (at % 3) - 0.5),
};

function know(node) {
  node.cached ??= {};
  node.nodes.forEach(know);
}

test.each(Object.entries(TERMS))('a sum that follows changes has the bits of adding in order: %s', (_, termOf) => {
  const term = fc.oneof(
    { arbitrary: fc.integer({ min: -300, max: 300 }).map((tenths) => tenths / 10), weight: 30 },
    fc.constantFrom(null, undefined, 1e15, -1e15, Infinity, NaN, -0),
  );
  const changes = fc.array(fc.tuple(fc.nat(ROWS - 1), term), { minLength: 60, maxLength: 60 });
  fc.assert(
    fc.property(changes, fc.boolean(), (edits, isSingle) => {
      const round = isSingle ? Math.fround : Number;
      const terms = Array.from({ length: ROWS }, (_, at) => round(termOf(at)));
      const leaves = [];
      const tree = new RowTree(Int32Array.from(terms.keys()), leaves, (row) => row);
      const sum = new FloatSum((row) => terms[row], isSingle);
      for (const [row, value] of edits) {
        RowTree.remove(leaves, row);
        terms[row] = value && round(value);
        if (value !== undefined) tree.insert(row);
        know(tree.root);
        expect(sum.of(tree.root)).toBe(terms.reduce((total, one) => round(total + (one ?? 0)), 0));
      }
    }),
    { seed: 1, numRuns: 40 },
  );
});
