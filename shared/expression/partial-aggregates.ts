import { firstWhere } from '../storage/lists';
import type { Collation } from '../values/collation';
import { Decimal } from '../values/decimal';
import { DECIMAL } from '../values/types/decimal';
import type { Value } from '../values/value-type';
import { aggregator, valuesOf } from './aggregates';
import type { Group } from './operand';
import type { AggregateName } from './tree';

const PART_ROWS = 512;

/** What the rows of a group are stored in. */
export interface ChangingRows {
  readonly changes: { readonly revision: number; since(revision: number): Set<number> | null };
  rankOf(row: number): number;
}

/**
 * Keeps an aggregate of a long list of rows in parts, so that an edit costs the part that it is in. That is done only
 * where the order of working makes no difference. It gives undefined where the long way must be taken.
 */
export function inParts(
  name: AggregateName,
  group: Group,
  collation: Collation,
): (rows: Int32Array) => Value | undefined {
  const { type, store } = group;
  const isExact = type.family === 'integer' || type.family === 'decimal';
  const [own, known] = [
    aggregator(name, type, collation),
    new WeakMap<Int32Array, { revision: number; parts: Value[] }>(),
  ];
  if (name === 'Avg' && isExact && own) {
    const [sumOf, countOf] = [inParts('Sum', group, collation), inParts('Count', group, collation)];
    return (rows) => {
      const [sum, count] = [sumOf(rows), countOf(rows) as number];
      if (sum instanceof Decimal) return sum.divide(Decimal.from(count));
      return typeof sum === 'bigint' ? type.convert(Decimal.from(sum / BigInt(count)), DECIMAL) : sum;
    };
  }
  const whole = own && aggregator(name === 'Count' ? 'Sum' : name, own.type, collation);
  if (!store || !own || !whole || !(['Count', 'Min', 'Max'].includes(name) || (name === 'Sum' && isExact)))
    return () => undefined;
  const partOf = (rows: Int32Array, part: number): Value | undefined => {
    const some = rows.subarray(part * PART_ROWS, (part + 1) * PART_ROWS);
    if (name !== 'Sum') return own.reduce(valuesOf(some, group.valueAt));
    return group.sumOf?.(some, true) ?? (some.every((row) => group.valueAt(row) === null) ? null : undefined);
  };
  return (rows) => {
    if (rows.length < 4 * PART_ROWS) return undefined;
    const { revision = -Infinity, parts = [] } = known.get(rows) ?? {};
    const touched = store.changes.since(revision);
    const placeOf = (row: number): number =>
      firstWhere(rows.length, (at) => store.rankOf(rows[at]) >= store.rankOf(row));
    const stale = touched
      ? Array.from(touched, placeOf).flatMap((at) => (at < rows.length ? Math.floor(at / PART_ROWS) : []))
      : Array.from({ length: Math.ceil(rows.length / PART_ROWS) }, (_, part) => part);
    known.delete(rows);
    for (const part of new Set(stale)) {
      const value = partOf(rows, part);
      if (value === undefined) return undefined;
      parts[part] = value;
    }
    known.set(rows, { revision: store.changes.revision, parts });
    const result = whole.reduce(valuesOf([...parts.keys()], (part) => parts[part]));
    // A sum that long may have been rounded, at another place than one by one.
    if (name === 'Sum' && result instanceof Decimal && typeof result.units === 'bigint') return undefined;
    return name === 'Count' ? Number(result) : result;
  };
}
