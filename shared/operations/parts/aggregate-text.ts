import { addsAsSingles, aggregator, valuesOf } from '../../expression/aggregates/aggregates';
import type { DataColumn } from '../../model/data-column';
import type { DataTable } from '../../model/data-table';
import { ArgumentError } from '../../values/errors';
import { DECIMAL } from '../../values/types/decimal';
import { DOUBLE } from '../../values/types/floats';
import { INT32 } from '../../values/types/integers';
import { STRING } from '../../values/types/text';
import { displayText, isNumeric, type Present, type Value, type ValueType } from '../../values/value-type';
import { quoted, suggestion } from '../../values/wording';
import { Sums } from '../../storage/sums';
import type { Vector } from '../../storage/vectors/vector';
import type { Grouping } from './groups';

export interface Aggregate {
  readonly type: ValueType;
  of(rows: Int32Array): Value;
  /** Set where the aggregate is simply the sum of this vector, which can be computed for all groups in one pass. */
  readonly summed?: Vector;
}

/** Gives null if the aggregate does not work on the column's type. */
type AggregateMaker = (column: DataColumn) => Aggregate | null;

function nonNullValues({ store: { vector } }: DataColumn, rows: Int32Array): Present[] {
  const values: Present[] = [];
  valuesOf(rows, (row) => vector.get(row))((value) => values.push(value));
  return values;
}

function asInExpressions(name: 'Sum' | 'Avg' | 'Min' | 'Max'): AggregateMaker {
  return ({ valueType, store: { vector }, table }) => {
    // An expression's Avg cuts the mean of integers to an integer, and its Sum of Singles drifts over many rows.
    const isSingle = addsAsSingles(name, valueType);
    let type = valueType;
    if (isSingle) type = DOUBLE;
    else if (name === 'Avg' && valueType.family === 'integer') type = DECIMAL;
    const reducer = aggregator(name, type, table.store.collation);
    const valueAt = (row: number): Value => {
      const value = vector.get(row);
      return value === null || type === valueType ? value : type.convert(value, valueType);
    };
    return (
      reducer && {
        type: isSingle ? valueType : reducer.type,
        of(rows) {
          const value = reducer.reduce(valuesOf(rows, valueAt));
          return isSingle && value !== null ? valueType.convert(value, DOUBLE) : value;
        },
        summed: name === 'Sum' && Sums.canAdd(valueType) ? vector : undefined,
      }
    );
  };
}

/** Computes the variance from the distances to the mean, which stays exact for large values that lie close together. */
function fromVariance(finish: (variance: number) => number): AggregateMaker {
  return (column) => {
    const of = (rows: Int32Array): Value => {
      const numbers = nonNullValues(column, rows).map((value) => DOUBLE.convert(value, column.valueType));
      const mean = numbers.reduce((sum, number) => sum + number, 0) / numbers.length;
      return numbers.length < 2
        ? null
        : finish(numbers.reduce((sum, number) => sum + (number - mean) ** 2, 0) / (numbers.length - 1));
    };
    return isNumeric(column.valueType) ? { type: DOUBLE, of } : null;
  };
}

function atEnd(place: 0 | -1): AggregateMaker {
  return ({ valueType, store }) => ({
    type: valueType,
    of: (rows) => (rows.length > 0 ? store.vector.get(rows.at(place) as number) : null),
  });
}

const MAKERS: Record<string, AggregateMaker> = {
  Sum: asInExpressions('Sum'),
  Avg: asInExpressions('Avg'),
  Min: asInExpressions('Min'),
  Max: asInExpressions('Max'),
  Count: ({ store }) => ({
    type: INT32,
    of: (rows) => rows.reduce((count, row) => count + Number(!store.vector.isNull(row)), 0),
  }),
  DistinctCount: ({ store, table }) => ({
    type: INT32,
    of(rows) {
      const keys = new Set(Array.from(rows, (row) => store.vector.keyAt(row, table.store.collation)));
      keys.delete(null);
      return keys.size;
    },
  }),
  StDev: fromVariance(Math.sqrt),
  Var: fromVariance((variance) => variance),
  First: atEnd(0),
  Last: atEnd(-1),
  Join: (column) => ({
    type: STRING,
    of: (rows) =>
      nonNullValues(column, rows)
        .map((value) => displayText(column.valueType, value))
        .join(', ') || null,
  }),
};

/** Gives an aggregate's value for each group. */
export function byGroup({ of, summed }: Aggregate, grouping: Grouping): (group: number) => Value {
  const sums = summed && grouping.rows.length > 0 ? grouping.sumsOf(summed) : undefined;
  return (group) => sums?.valueOf(group) ?? of(grouping.membersOf(group));
}

export const AGGREGATE_NAMES = Object.keys(MAKERS);

const AGGREGATE = /^\s*(\w+)\s*\(\s*(?:\[((?:\\.|[^\]\\])*)\]|(.*?))\s*\)(?:\s+AS\s+(.+?))?\s*$/is;

/** Reads `Sum(Age)`, `Avg([Unit Price]) AS Mean` or `Count(*)`. */
export function parseAggregate(table: DataTable, text: string): Aggregate & { readonly name: string } {
  const [, given, bracketed, bare, alias]: (string | undefined)[] = AGGREGATE.exec(text) ?? [];
  if (!given)
    throw new ArgumentError(`${quoted(text)} is not an aggregate. Write one as Sum(Price), or Sum(Price) AS Total.`);
  const kind = AGGREGATE_NAMES.find((name) => name.toLowerCase() === given.toLowerCase());
  if (!kind)
    throw new ArgumentError(
      `There is no aggregate ${quoted(given)}.${suggestion(given, AGGREGATE_NAMES) || ` Use one of ${AGGREGATE_NAMES.join(', ')}.`}`,
    );
  if (kind === 'Count' && (bare === '*' || bare === ''))
    return { name: alias ?? 'Count', type: INT32, of: (rows) => rows.length };
  const column = table.columns.get(bare ?? bracketed?.replace(/\\(.)/gs, '$1') ?? '');
  const aggregate = MAKERS[kind](column);
  if (!aggregate)
    throw new ArgumentError(`${kind} does not work on ${quoted(column.name)}, which is ${column.dataType}.`);
  return { ...aggregate, name: alias ?? `${kind}(${column.name})` };
}
