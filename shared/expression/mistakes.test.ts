import { expect, test } from 'vitest';
import { mended, mistakesIn } from './mistakes';

test.each([
  ['First & " " & Last', "First + ' ' + Last"],
  ['"Unit Price" > 2 & Paid', '[Unit Price] > 2 AND Paid'],
  ['Name == "O\'Neil"', "Name = 'O''Neil'"],
  ['Born > 2001-02-03 || Born < 1/2/1990', 'Born > #2001-02-03# OR Born < #1/2/1990#'],
  ['=Round(Fee * 7.5%; 2)', 'Round(Fee * 0.075, 2)'],
  ["[a & b] + '\"&' + #2001-02-03# + 7 % 2", "[a & b] + '\"&' + #2001-02-03# + 7 % 2"],
])('%s is mended to %s', (source, expected) => {
  expect(
    mended(
      source,
      mistakesIn(source, (name) => name === 'Unit Price'),
    ),
  ).toBe(expected);
});
