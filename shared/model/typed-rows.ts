import type { DateTime } from '../values/time/date-time';
import type { Decimal } from '../values/decimal';
import type { TimeSpan } from '../values/time/time-span';
import type { Value } from '../values/value-type';
import type { RowValues } from './rows/row-values';

// How a `Row` type narrows what a table takes and gives. None of this exists at run time.

/** The `Row` of a table whose columns the compiler does not know. */
export type AnyRow = object;

/** The `Tables` of a set, which gives each table's `Row` by its name. */
export type AnyTables = object;

export type KnownName<Named> = keyof Named & string;

/** The other ways to pick a member: the object, its position, or any name if the type knows no names. */
export type OtherRef<Named, Item> = Item | number | ([keyof Named] extends [never] ? string : never);

/** What a column of a type takes without loss. */
export type Input<T> = T extends Decimal
  ? Decimal | string | number | bigint
  : T extends DateTime
    ? T | Date | string
    : T extends TimeSpan
      ? T | string
      : T extends bigint
        ? bigint | number
        : T;

export type RowInput<Row> = [keyof Row] extends [never]
  ? RowValues | object
  : readonly (Value | undefined)[] | { readonly [K in keyof Row]?: Input<Row[K]> };

/** A value that can be passed as a separate argument of `rows.add`. */
export type Scalar = null | undefined | boolean | number | bigint | string | Date | Uint8Array | { toJSON(): string };

export type RowObject<Row> = [keyof Row] extends [never] ? Record<string, Value> : { [K in keyof Row]: Row[K] };

/** The type `T`, in a form that stops TypeScript from inferring it from where the result is assigned. */
export type Stated<T> = [T][T extends unknown ? 0 : never];

/** The `Row` type of a table that was made from objects of type `T`. */
export type StoredRow<T> = { -readonly [K in keyof T]-?: StoredValue<T[K]> };
type StoredValue<T> = T extends Date ? DateTime : T extends undefined ? null : T;
