import { firstWhere } from '../storage/lists';
import type { Collation } from '../values/collation';
import { Decimal } from '../values/decimal';
import { DECIMAL } from '../values/types/decimal';
import type { Value } from '../values/value-type';
import { aggregator, valuesOf } from './aggregates';
import type { Group } from './operand';
import type { AggregateName } from './tree';

const PART_ROWS = 128;
/** How many parts make one of the next level. */
const BRANCHES = 8;

/** What the rows of a group are stored in. */
export interface ChangingRows {
  readonly changes: { readonly revision: number; since(revision: number): Set<number> | null };
  rankOf(row: number): number;
}

/**
 * Keeps an aggregate of a long list of rows as a tree of parts, so that an edit costs the parts that it is in. That is done only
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
    new WeakMap<Int32Array, { revision: number; levels: Value[][] }>(),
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
  const joined = (below: Value[], place: number): Value | undefined => {
    const parts = below.slice(place * BRANCHES, (place + 1) * BRANCHES);
    const value = whole.reduce(valuesOf([...parts.keys()], (at) => parts[at]));
    // A sum that long may have been rounded, at another place than one by one.
    return name === 'Sum' && value instanceof Decimal && typeof value.units === 'bigint' ? undefined : value;
  };
  return (rows) => {
    if (rows.length < BRANCHES * PART_ROWS) return undefined;
    const { revision = -Infinity, levels = [[]] } = known.get(rows) ?? {};
    const touched = store.changes.since(revision);
    const placeOf = (row: number): number =>
      firstWhere(rows.length, (at) => store.rankOf(rows[at]) >= store.rankOf(row));
    const stale = touched
      ? Array.from(touched, placeOf).flatMap((at) => (at < rows.length ? Math.floor(at / PART_ROWS) : []))
      : Array.from({ length: Math.ceil(rows.length / PART_ROWS) }, (_, part) => part);
    known.delete(rows);
    let places = new Set(stale);
    for (let level = 0; level === 0 || levels[level - 1].length > 1; level++) {
      for (const place of places) {
        const value = level === 0 ? partOf(rows, place) : joined(levels[level - 1], place);
        if (value === undefined) return undefined;
        (levels[level] ??= [])[place] = value;
      }
      places = new Set(Array.from(places, (place) => Math.floor(place / BRANCHES)));
    }
    known.set(rows, { revision: store.changes.revision, levels });
    const [result] = levels[levels.length - 1];
    return name === 'Count' ? Number(result) : result;
  };
}
