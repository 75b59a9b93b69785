import { expect, test } from 'vitest';
import { joinsAfter } from './joins';

const relation = (parentTable, parentColumns, childTable, childColumns) => ({
  parentTable,
  parentColumns,
  childTable,
  childColumns,
});
const SCHEMA = {
  tables: ['Order', 'Order Lines', 'Staff'].map((name) => ({ name })),
  relations: [
    relation('Order', ['Year', 'No'], 'Order Lines', ['Year', 'Order']),
    relation('Staff', ['Id'], 'Staff', ['Boss']),
  ],
};
const joins = (sql) => joinsAfter(sql, SCHEMA, (word) => /^(order|join|left)$/i.test(word));

test('a join follows a relation from the tables so far, under their aliases', () => {
  expect(joins('from "order" AS o left join ')).toEqual([
    '"Order Lines" ON "Order Lines".Year = o.Year AND "Order Lines"."Order" = o.No',
  ]);
  expect(joins('FROM "Order" JOIN "Order Lines" l ON true JOIN ')).toEqual([]);
  expect(joins('FROM Staff JOIN ')).toEqual([
    'Staff parent ON parent.Id = Staff.Boss',
    'Staff child ON child.Boss = Staff.Id',
  ]);
});
