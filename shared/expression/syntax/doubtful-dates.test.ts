import { expect, test } from 'vitest';
import { doubtfulDates } from './doubtful-dates';

test.each([
  ["Day < '01/09/2026'", ['#2026-09-01#']],
  ["Day IN (#1.9.26 10:30#, '2-3-2024')", ['#2026-09-01#', '#2024-03-02#']],
  ["Day IN (#1/31/2026#, #5/5/2026#, '2026-01-09') AND [#1/2/2026#] = 'it''s #1/2/2026#'", []],
])('%s may mean %j', (source, meant) => {
  expect(doubtfulDates(source).map(({ advice }) => advice.split(' ').at(-1))).toEqual(meant);
});
