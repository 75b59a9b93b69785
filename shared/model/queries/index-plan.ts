import { comparisonType } from '../../expression/comparison';
import { compile } from '../../expression/compile';
import { typedReader } from '../../expression/operand';
import { type ComparisonOperator, type Node, referencesOf } from '../../expression/syntax/tree';
import { firstWhere } from '../../storage/lists';
import { LiveRows } from '../../storage/live-rows';
import { HAS_CURRENT } from '../../storage/row-state';
import { compareRows, type SortKey, sortRows } from '../../storage/ordering/sort-rows';
import { compareValues } from '../../storage/vectors/vector';
import { DataError } from '../../values/errors';
import type { Present } from '../../values/value-type';
import { resolve } from '../computed/binding';
import { TableScope } from '../computed/table-scope';
import { ownCollationOf } from '../schema/database-traits';
import type { DataColumn } from '../data-column';
import type { DataTable } from '../data-table';
import { perSchema } from '../per-schema';
import type { ColumnKey } from '../schema/link';

/** `column operator value`, with the value in the column's own type. */
interface Test {
  readonly column: DataColumn;
  readonly operator: ComparisonOperator;
  readonly value: Present;
}

const MIRRORED: Record<ComparisonOperator, ComparisonOperator> = {
  '=': '=',
  '<>': '<>',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};

/** The keys that a table's constraints and relations give it indexes on. */
const keysOf = perSchema((table: DataTable): ColumnKey[] => [
  ...table.constraints.items.map(({ key }) => key),
  ...table.childRelations.map(({ link }) => link.parent),
  ...table.parentRelations.map(({ link }) => link.child),
]);

/** Building an index costs about as much as this many scans. */
const SCANS_BEFORE_INDEX = 8;

/** How often a column that is in no key has been scanned for one value. */
const scansOf = perSchema((_column: DataColumn) => ({ count: 0 }));

/** A column's current rows in its order: the index for range tests, built when one first needs it. */
const sortedBy = perSchema(({ table: { store }, store: values }: DataColumn): LiveRows => {
  const keys = (): SortKey[] => [{ vector: values.vector, descending: false }];
  return new LiveRows(store, {
    run: () => sortRows(store.rowsIn(HAS_CURRENT), keys(), store.collation),
    includes: (row) => (store.stateOf(row) & HAS_CURRENT) !== 0,
    compare: (a, b) => compareRows(keys(), a, b, store.collation),
  });
});

/** Uses indexes to find a superset of the current rows that pass a filter. Null if only a scan will do. */
export function candidateRows(table: DataTable, filter: Node): ArrayLike<number> | null {
  if (filter.kind === 'or') return union(filter.operands, (operand) => candidateRows(table, operand));
  if (filter.kind === 'in') {
    return union(filter.items, (item) => {
      const test = testOf(table, filter.operand, '=', item);
      return test && shortest(indexed(table, [test]));
    });
  }
  const terms = filter.kind === 'and' ? filter.operands : [filter];
  const tests = terms.flatMap((term) => {
    if (term.kind !== 'comparison') return [];
    return (
      testOf(table, term.left, term.operator, term.right) ??
      testOf(table, term.right, MIRRORED[term.operator], term.left) ??
      []
    );
  });
  const nested = terms.filter((term) => term !== filter && term.kind !== 'comparison');
  return shortest([...indexed(table, tests), ...nested.map((term) => candidateRows(table, term))]);
}

function indexed(table: DataTable, tests: Test[]): ArrayLike<number>[] {
  const equal = new Map(tests.filter(({ operator }) => operator === '=').map(({ column, value }) => [column, value]));
  const covered = keysOf(table).filter(({ columns }) => columns.every((column) => equal.has(column)));
  if (covered.length > 0)
    return covered.map((key) => key.index().findAll(key.read((column) => equal.get(column) ?? null)));
  const leading = new Set(keysOf(table).map(({ columns }) => columns[0]));
  const ranged = tests.filter(({ column, operator }) => leading.has(column) && operator !== '<>');
  if (ranged.length === 0) return byOftenAsked(equal);
  return [...new Set(ranged.map(({ column }) => column))].map((column) =>
    range(
      column,
      ranged.filter((test) => test.column === column),
    ),
  );
}

/** As in .NET, a column that is in no key gets an index too, but here only after it has been scanned often enough. */
function byOftenAsked(equal: ReadonlyMap<DataColumn, Present>): number[][] {
  for (const [column, value] of equal) {
    const scans = scansOf(column);
    scans.count++;
    if (scans.count <= SCANS_BEFORE_INDEX) continue;
    const { store } = column.table;
    return [store.index([column.store]).findAll([column.store.keyOf(value, store.collation)])];
  }
  return [];
}

function range(column: DataColumn, tests: Test[]): Int32Array {
  const rows = sortedBy(column).current();
  let start = 0;
  let end = rows.length;
  for (const { operator, value } of tests) {
    const order = (at: number): number =>
      compareValues(column.valueType, column.store.vector.get(rows.at(at)), value, column.table.store.collation);
    const firstEqual = firstWhere(rows.length, (at) => order(at) >= 0);
    const firstAbove = firstWhere(rows.length, (at) => order(at) > 0);
    if (operator !== '<' && operator !== '<=') start = Math.max(start, operator === '>' ? firstAbove : firstEqual);
    if (operator !== '>' && operator !== '>=') end = Math.min(end, operator === '<' ? firstEqual : firstAbove);
  }
  return rows.subarray(start, Math.max(start, end));
}

function testOf(table: DataTable, left: Node, operator: ComparisonOperator, right: Node): Test | null {
  if (left.kind !== 'column' || left.reference.reach !== 'row' || referencesOf(right).length > 0) return null;
  const { column } = resolve(table, left.reference);
  // An index compares text as the table does.
  if (ownCollationOf(column)) return null;
  const type = column.valueType;
  try {
    const given = typedReader(compile(right, new TableScope(table)))(0);
    if (!given || type.family === 'boolean') return null;
    const comparedIn = comparisonType({ type, constant: false }, { type: given.type, constant: true });
    const bothWhole = type.family === 'integer' && given.type.family === 'integer';
    const agrees = comparedIn === type || bothWhole || (type.name === 'Guid' && operator === '=');
    return comparedIn && agrees ? { column, operator, value: type.convert(given.value, given.type) } : null;
  } catch (error) {
    // The scan will meet the same fault and report it, if a row gets that far.
    if (error instanceof DataError) return null;
    throw error;
  }
}

function union(nodes: readonly Node[], rowsOf: (node: Node) => ArrayLike<number> | null): number[] | null {
  const found = new Set<number>();
  for (const node of nodes) {
    const rows = rowsOf(node);
    if (!rows) return null;
    for (let at = 0; at < rows.length; at++) found.add(rows[at]);
  }
  return [...found];
}

function shortest(lists: (ArrayLike<number> | null)[]): ArrayLike<number> | null {
  return lists.reduce((best, list) => (list && (!best || list.length < best.length) ? list : best), null);
}
