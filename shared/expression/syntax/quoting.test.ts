import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DataTable, quoteLikePattern, quoteName, quoteValue } from '../..';

const awkward = fc.string({ unit: fc.constantFrom(...'ab\'[]\\*%#`"(),.=<'), minLength: 1, maxLength: 8 });

test('a quoted name, value or pattern means just that text', () => {
  const property = fc.property(awkward, awkward, (name, text) => {
    const table = new DataTable();
    table.columns.add(name);
    table.load([[text], [`x${text}y`], ['z']]);
    expect(table.select(`${quoteName(name)} = ${quoteValue(text)}`)).toHaveLength(1);
    expect(table.select(`${quoteName(name)} LIKE ${quoteLikePattern(text, 'contains')}`)).toHaveLength(2);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
