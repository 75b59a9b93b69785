import type { DataColumn } from '../../model/data-column';
import { firstWhere } from '../../storage/lists';
import { sortRows } from '../../storage/ordering/sort-rows';
import type { DateTime } from '../../values/time/date-time';
import { Decimal } from '../../values/decimal';
import { ArgumentError } from '../../values/errors';
import { DECIMAL } from '../../values/types/decimal';
import { DOUBLE } from '../../values/types/floats';
import { isNumeric, type Present, type ValueType } from '../../values/value-type';
import { quoted } from '../../values/wording';
import { currentRows, type Rows } from './rows';

/** A place along a column: an exact Decimal, or a number for a column of floats. Dates count in milliseconds. */
export type Position = Decimal | number;

export function toNumber(position: Position): number {
  return typeof position === 'number' ? position : position.toNumber();
}

export function distance(from: Position, to: Position): Position {
  return typeof from === 'number' ? (to as number) - from : (to as Decimal).subtract(from);
}

export function comparePositions(a: Position, b: Position): number {
  return typeof a === 'number' ? a - (b as number) : a.compare(b as Decimal);
}

/** A number or date column, sorted for searching. Rows without a finite value are left out. */
export class Axis {
  /** The type that a searched value is read as. It is Decimal for integers, since the value may lie between two. */
  readonly type: ValueType;
  readonly rows: Int32Array;

  constructor(
    readonly column: DataColumn,
    source: Rows,
  ) {
    const { valueType, dataType, store, table } = column;
    if (!isNumeric(valueType) && !dataType.startsWith('DateTime')) {
      throw new ArgumentError(`A lookup needs a number or date column, and ${quoted(column.name)} is ${dataType}.`);
    }
    this.type = valueType.family === 'integer' ? DECIMAL : valueType;
    const rows = currentRows(source).filter((row) => isFinite(store.vector.get(row)));
    this.rows = sortRows(rows, [{ vector: store.vector, descending: false }], table.store.collation);
  }

  valueAt(place: number): Present {
    return this.type.convert(this.column.store.vector.get(this.rows[place]) as Present, this.column.valueType);
  }

  positionAt(place: number): Position {
    return this.positionOf(this.valueAt(place));
  }

  positionOf(value: Present): Position {
    if (isNumeric(this.type)) return this.type === DECIMAL ? (value as Decimal) : DOUBLE.convert(value, this.type);
    const { ms, utcMs, subTicks } = value as DateTime;
    return Decimal.from(this.type.name === 'DateTime' ? ms : utcMs).add(Decimal.ofParts(subTicks, 4));
  }

  /** The range of places whose rows are at a position. The end is exclusive. */
  placesAt(position: Position): [start: number, end: number] {
    const order = (place: number): number => comparePositions(this.positionAt(place), position);
    return [
      firstWhere(this.rows.length, (place) => order(place) >= 0),
      firstWhere(this.rows.length, (place) => order(place) > 0),
    ];
  }
}

export function isFinite(value: unknown): boolean {
  return value !== null && (typeof value !== 'number' || Number.isFinite(value));
}
