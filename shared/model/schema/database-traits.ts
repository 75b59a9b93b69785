import { Collation } from '../../values/collation';
import type { ReadableColumn } from '../showing/readable-column';

// What a column keeps of the database that it was filled from, so that values mean here what they mean there.

export const TIME_ZONE_PROPERTY = 'Rowhouse_TimeZone';
export const IGNORES_CASE_PROPERTY = 'Rowhouse_IgnoresCase';

/** The time zone of a time that is put into the column without an offset. Undefined means UTC. */
export function timeZoneOf({ extendedProperties, dataType }: ReadableColumn): string | undefined {
  return dataType === 'DateTimeOffset' ? extendedProperties.get(TIME_ZONE_PROPERTY) : undefined;
}

/** How an expression compares the column's text, if that differs from its table's collation. */
export function ownCollationOf({ extendedProperties }: ReadableColumn): Collation | undefined {
  return extendedProperties.has(IGNORES_CASE_PROPERTY) ? Collation.IGNORE_CASE : undefined;
}
