import type { DataColumn } from '../../model/data-column';
import type { DataRow } from '../../model/data-row';
import type { DataTable } from '../../model/data-table';
import { oneOf } from '../../model/arguments/options';
import type { Decimal } from '../../values/decimal';
import { ArgumentError } from '../../values/errors';
import { coerce, describeValue, identical } from '../../values/type-list';
import { DECIMAL } from '../../values/types/decimal';
import { DOUBLE } from '../../values/types/floats';
import { isNumeric, type Present, type Value, type ValueType } from '../../values/value-type';
import { counted } from '../../values/wording';
import {
  Axis,
  comparePositions,
  distance,
  isFinite,
  type Position,
  toNumber,
} from '../../operations/parts/lookup-axis';
import { addFilledColumn, columnsNamed, resultTable, tableOfRows } from '../../operations/parts/result-table';
import { currentRows, type Rows, tableOf } from '../../operations/parts/rows';
import { checkArguments } from '../../model/arguments/check-arguments';

const LOOKUP_MODES = ['interpolate', 'exact', 'nearest', 'below', 'above'] as const;
/** What a lookup gives between two rows: interpolated values, no answer, or the nearest, lower or higher row. */
export type LookupMode = (typeof LOOKUP_MODES)[number];

export interface LookupResult {
  /** One row in the table's columns, or null if there is no answer. */
  readonly result: DataTable | null;
  /** The row that was found, or the two that were interpolated between. */
  readonly rows: readonly DataRow[];
  /** What was found, or why nothing was. */
  readonly message: string;
}

/** The places of the rows found: none for a miss, one for a row, and two to interpolate between. */
interface Found {
  readonly places: number[];
  describe(): string;
}

/**
 * Finds a value in a number or date column. Between two rows, `interpolate` works out every numeric column.
 * Where a row that it needs shares its key with another, there is no answer.
 * @example lookup(growth, 'Length', '46.8').result.rows.get(0).get('M')
 */
export function lookup(source: Rows, column: string, value: Value, mode: LookupMode = 'interpolate'): LookupResult {
  checkArguments({ source, column }, 'rows', 'text');
  const table = tableOf(source);
  const axis = new Axis(table.columns.get(column), source);
  if (!isFinite(coerce(value, axis.type))) throw new ArgumentError('Give a value to look up.');
  const wanted = coerce(value, axis.type) as Present;
  const { places, describe } = find(axis, wanted, mode);
  const ids = places.map((place) => axis.rows[place]);
  const between = (): DataTable =>
    resultTable(
      table,
      1,
      table.columns.items.map((other) => ({
        name: other.name,
        type: interpolatedType(other),
        valueAt: () => (other === axis.column ? wanted : valueOf(axis, places, wanted, other)),
      })),
    );
  let result: DataTable | null = null;
  if (ids.length === 1) result = tableOfRows(table, ids);
  else if (ids.length === 2) result = between();
  return { result, rows: ids.map((id) => table.rowWithId(id)), message: describe() };
}

export interface FillOptions {
  /** The table to look in. */
  table: DataTable;
  /** The number or date column of `table` to look in. */
  column: string;
  /** The columns of `table` to copy into the target. */
  take: readonly string[];
  /** What to give for a value between two rows. The default is `interpolate`. */
  mode?: LookupMode;
}

/**
 * Looks up each row's value in another table, and adds what is found as new columns.
 * Returns the number of rows that got no answer.
 * @example fillByLookup(babies, 'Length', { table: growth, column: 'Length', take: ['M'] })
 */
export function fillByLookup(target: DataTable, key: string, options: FillOptions): number {
  checkArguments({ target, key, options }, 'table', 'text', 'object');
  return fillFromRows(target, key, options.table, options);
}

/** @internal */
export function fillFromRows(
  target: DataTable,
  key: string,
  within: Rows,
  { column, take, mode = 'interpolate' }: Omit<FillOptions, 'table'>,
): number {
  const table = tableOf(within);
  const axis = new Axis(table.columns.get(column), within);
  const { store, valueType } = target.columns.get(key);
  const rows = currentRows(target);
  const wanted = Array.from(rows, (row) => store.vector.get(row)).map((value) =>
    isFinite(value) ? axis.type.convert(value as Present, valueType) : null,
  );
  const found = wanted.map((value) => (value === null ? [] : find(axis, value, mode).places));
  target.workspace.atomically(() => {
    for (const source of columnsNamed(table, take)) {
      const type = mode === 'interpolate' ? interpolatedType(source) : source.valueType;
      addFilledColumn(target, rows, {
        name: source.name,
        type,
        valueAt: (at) => valueOf(axis, found[at], wanted[at] as Present, source, type),
      });
    }
  });
  return found.filter((places) => places.length === 0).length;
}

function find(axis: Axis, wanted: Present, mode: LookupMode): Found {
  const { name } = axis.column;
  const last = axis.rows.length - 1;
  const text = (place: number): string => describeValue(axis.valueAt(place), axis.type);
  const asked = (): string => `${name} ${describeValue(wanted, axis.type)}`;
  const miss = (describe: () => string): Found => ({ places: [], describe });
  if (last < 0) return miss(() => `${name} has no values.`);

  const position = axis.positionOf(wanted);
  const [start, end] = axis.placesAt(position);
  const below = start - 1;
  const above = end;
  const isInside = below >= 0 && above <= last;
  const isNearerBelow = (): boolean =>
    comparePositions(distance(axis.positionAt(below), position), distance(position, axis.positionAt(above))) <= 0;
  const choices: Record<LookupMode, () => number[]> = {
    exact: () => [],
    interpolate: () => [below, above],
    nearest() {
      const takesBelow = isInside ? isNearerBelow() : below >= 0;
      return [takesBelow ? below : above];
    },
    below: () => [below],
    above: () => [above],
  };
  const choose = choices[oneOf(LOOKUP_MODES, mode, 'The lookup mode')];
  const places = start < end ? [start] : choose();
  const range = (): string => `${asked()} is out of range: the table goes from ${text(0)} to ${text(last)}.`;
  if (places.length === 0) return miss(isInside ? () => `No row has ${asked()}.` : range);
  if (places.some((place) => place < 0 || place > last)) return miss(range);
  for (const place of places) {
    const [from, to] = axis.placesAt(axis.positionAt(place));
    if (to - from > 1)
      return miss(
        () =>
          `${counted(to - from, 'row')} have the duplicate key ${name} ${text(place)}, so there is no single answer.`,
      );
  }
  if (places.length === 2)
    return { places, describe: () => `Interpolated between ${name} ${text(below)} and ${text(above)}.` };
  const outside = (): string => (start === end && !isInside ? `${range()} ` : '');
  return {
    places,
    describe: () =>
      start < end
        ? `Exact match for ${asked()}.`
        : `${outside()}The ${mode === 'nearest' ? 'nearest row' : `next row ${mode}`} has ${name} ${text(places[0])}.`,
  };
}

function interpolatedType({ valueType }: DataColumn): ValueType {
  return valueType.family === 'integer' ? DECIMAL : valueType;
}

/**
 * A column's value at the places found. Between two rows, a value that is no number is given only if both rows agree.
 */
function valueOf(
  axis: Axis,
  places: number[],
  wanted: Present,
  column: DataColumn,
  type = interpolatedType(column),
): Value {
  const values = places.map((place) => column.store.vector.get(axis.rows[place]));
  if (values.length === 0 || values.includes(null)) return null;
  const [low, high = low] = (values as Present[]).map((value) =>
    type === column.valueType ? value : type.convert(value, column.valueType),
  );
  if (identical(low, high)) return low;
  if (!isNumeric(type)) return null;
  const from = axis.positionAt(places[0]);
  return interpolated(
    low,
    high,
    type,
    distance(from, axis.positionOf(wanted)),
    distance(from, axis.positionAt(places[1])),
  );
}

function interpolated(low: Present, high: Present, type: ValueType, part: Position, whole: Position): Value {
  if (type === DECIMAL && typeof part !== 'number') {
    const rise = (high as Decimal).subtract(low as Decimal);
    return (low as Decimal).add(rise.multiply(part).divide(whole as Decimal)).trimmed();
  }
  const from = DOUBLE.convert(low, type);
  const to = DOUBLE.convert(high, type);
  // Digits past the 15th are only the rounding of binary fractions.
  return type.convert(Number((from + ((to - from) * toNumber(part)) / toNumber(whole)).toPrecision(15)), DOUBLE);
}
