import { expect, test } from 'vitest';
import { applyCorrections, mistakesIn } from './mistakes';

test.each([
  ['First & " " & Last', "Concat(First, ' ', Last)"],
  ['If(a&Len(b&"c") = 1, "x"&2+3, 0)', "If(Concat(a, Len(Concat(b, 'c'))) = 1, Concat('x', 2+3), 0)"],
  ['=a&200*10%+5', 'Concat(a, 200*0.1+5)'],
  ['DATEDIF(a, b, "Y")', "DateDiff(a, b, 'Y')"],
  ['"Unit Price" > 2 & Fee < 1', '[Unit Price] > 2 AND Fee < 1'],
  ['Name == "O\'Neil"', "Name = 'O''Neil'"],
  ['Born > 2001-02-03 || Born < 1/2/1990', 'Born > #2001-02-03# OR Born < #1/2/1990#'],
  ['=Round(Fee * 7.5%; 2)', 'Round(Fee * 0.075, 2)'],
  ["[a & b] + '\"&' + #2001-02-03# + 7 % 2", "[a & b] + '\"&' + #2001-02-03# + 7 % 2"],
])('%s is corrected to %s', (source, expected) => {
  expect(
    applyCorrections(
      source,
      mistakesIn(source, (name) => name === 'Unit Price'),
    ),
  ).toBe(expected);
});

test.each([
  ['Sum(C1:C3) + C2', ['C1:C3', 'C2']],
  ['1 < Qty <= 5 AND a <> b', ['<=']],
  ['Q1 + Parent(R1).A1 + Log10(2)', []],
])('%s has mistakes with no correction', (source, expected) => {
  const found = mistakesIn(source, (name) => name === 'Q1');
  expect(found.map(({ start, end }) => source.slice(start, end))).toEqual(expected);
});
