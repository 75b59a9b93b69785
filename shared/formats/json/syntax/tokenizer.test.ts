import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../../../testing/edge-values';
import { JsonTokenizer } from './tokenizer';

function eventsOf(chunks) {
  const seen = [];
  const note = (...event) => void seen.push(event);
  const tokenizer = new JsonTokenizer({ open: note, key: note, scalar: note, close: note });
  try {
    for (const chunk of chunks) tokenizer.write(chunk);
    tokenizer.end();
  } catch (error) {
    note(error.line, error.reason.replace(/^.* stands where/s, ''));
  }
  return seen;
}

test('a member taken at one stroke gives what its tokens do one by one', () => {
  const values = [
    '0',
    '-0',
    '01',
    '1.',
    '1.50',
    '1e3',
    '-',
    'null',
    'nul',
    'true',
    '""',
    '"a,"',
    '"\\""',
    '"\t"',
    '[]',
  ];
  const members = fc.tuple(
    fc.constantFrom('"a"', '""', '"a:"', '"\\n"'),
    fc.constantFrom(':', ': ', ':  ', ' :', ':\n'),
    fc.constantFrom(...values),
    fc.constantFrom(',', ',', ', ', ' ,', '\r\n,', '}\n{', '', ']'),
  );
  fc.assert(
    fc.property(fc.array(members, { maxLength: 4 }), (list) => {
      const text = `{${list.flat().join('')}"z":1}`;
      // A space before each colon rules the quick way out.
      const spaced = `{${list.map(([name, ...rest]) => `${name} ${rest.join('')}`).join('')}"z" :1}`;
      expect(eventsOf([text])).toEqual(eventsOf([spaced]));
    }),
    runs(1000),
  );
});
