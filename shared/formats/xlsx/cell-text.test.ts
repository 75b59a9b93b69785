import fc from 'fast-check';
import { expect, test } from 'vitest';
import { escapeCell, unescapeCell } from './cell-text';

test('any text comes back from its escapes', () => {
  const pieces = fc.constantFrom('_', 'x', '_x0041', '_x005F', '0041', '\u0001', '\r', '\ud800', '\uffff', 'a');
  const texts = fc.array(pieces).map((chosen) => chosen.join(''));
  fc.assert(
    fc.property(texts, (text) => {
      expect(unescapeCell(escapeCell(text))).toBe(text);
    }),
    { seed: 1, numRuns: 2000, examples: [['_x0041\u0001']] },
  );
});
