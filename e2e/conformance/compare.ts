import { isDeepStrictEqual } from 'node:util';
import { Decimal, type TypeName } from '../../shared';
import type { ColumnSnapshot, RowSnapshot, SetSnapshot, TableSnapshot, Text } from './notation';
import { textOf, valueOf } from './snapshot';

const AGGREGATE_TOLERANCE = 1e-12;

export class Mismatch extends Error {}

export function expectSame(place: string, actual: unknown, expected: unknown): void {
  const plain = (value: unknown): unknown => JSON.parse(JSON.stringify(value ?? null));
  if (isDeepStrictEqual(plain(actual), plain(expected))) return;
  throw new Mismatch(`${place}: expected ${JSON.stringify(expected)}, got ${JSON.stringify(actual)}`);
}

/** A computed Decimal need only be equal in value, and a computed float close. */
export function expectSameValue(place: string, actual: Text, expected: Text, type: TypeName, computed: boolean): void {
  if (actual === expected) return;
  if (actual === null || expected === null || type === 'Object') return expectSame(place, actual, expected);
  if (computed && type === 'Decimal' && Decimal.parse(actual).equals(Decimal.parse(expected))) return;
  const isFloat = type === 'Double' || type === 'Single';
  if (
    computed &&
    isFloat &&
    Math.abs(Number(actual) - Number(expected)) <= AGGREGATE_TOLERANCE * Math.abs(Number(expected))
  )
    return;
  expectSame(place, actual, textOf(valueOf(expected, type), type));
}

/** @param order The names of the columns in which the expected rows have their values. */
export function expectSameRows(table: TableSnapshot, order: string[], expected: RowSnapshot[]): void {
  const rows = table.rows ?? [];
  expectSame(
    `${table.name} row states`,
    rows.map(({ state }) => state),
    expected.map(({ state }) => state),
  );
  const places = order.map((name) => table.columns.findIndex((column) => column.name === name));
  rows.forEach((row, at) => {
    const place = `${table.name} row ${at}`;
    expectSame(`${place} errors`, [row.error, row.columnErrors], [expected[at].error, expected[at].columnErrors]);
    for (const version of ['current', 'original'] as const) {
      expected[at][version]?.forEach((text, position) => {
        const { name, type, expression } = table.columns[places[position]];
        expectSameValue(
          `${place} ${version} ${name}`,
          row[version]?.[places[position]] ?? null,
          text,
          type,
          !!expression,
        );
      });
    }
  });
}

/** The order of tables, relations and constraints is free, and so is the place of a Hidden column. */
export function expectSameSet(actual: SetSnapshot, expected: SetSnapshot): void {
  const outline = ({ tables, relations = [], ...rest }: SetSnapshot): unknown => ({
    ...rest,
    tables: tables.map(({ name }) => name).sort(),
    relations: byName(relations),
  });
  expectSame('the set', outline(actual), outline(expected));
  for (const wanted of expected.tables) {
    const table = actual.tables.find(({ name }) => name === wanted.name) as TableSnapshot;
    const [own, theirs] = [table, wanted].map(({ columns }) => hiddenLast(columns));
    expectSame(
      `${table.name} columns`,
      own.map(({ name }) => name),
      theirs.map(({ name }) => name),
    );
    own.forEach((column, at) => expectSame(`${table.name}.${column.name}`, column, theirs[at]));
    expectSame(`${table.name} keys`, keysOf(table), keysOf(wanted));
    expectSameRows(
      table,
      wanted.columns.map(({ name }) => name),
      wanted.rows ?? [],
    );
  }
}

function keysOf({ properties, primaryKey, uniques = [], foreignKeys = [] }: TableSnapshot): unknown {
  return { properties, primaryKey, uniques: uniques.map(String).sort(), foreignKeys: byName(foreignKeys) };
}

function hiddenLast(columns: ColumnSnapshot[]): ColumnSnapshot[] {
  return [
    ...columns.filter(({ mapping }) => mapping !== 'Hidden'),
    ...byName(columns.filter(({ mapping }) => mapping === 'Hidden')),
  ];
}

function byName<T extends { name: string }>(items: T[]): T[] {
  return items.toSorted((a, b) => (a.name < b.name ? -1 : 1));
}
