import { Collation } from '../../../shared/values/collation';
import { typeNamed } from '../../../shared/values/type-list';
import type { TypeName, Value } from '../../../shared/values/value-type';
import { asDeclared, type ColumnMapping } from './mapping';
import type { Provider, Stored } from './provider';

// Texts by which a cell of the data set and one of the database are matched, however each is spelt.

/** A value is matched in the column's declared type where that can hold it, since a file without a schema has only text. */
export function keyOfValue(one: ColumnMapping, value: Value): string {
  const declared = asDeclared(one, value);
  return declared === undefined || !one.source.type
    ? textOf(value, one.column.dataType)
    : textOf(declared, one.source.type);
}

export function keyOfStored(provider: Provider, one: ColumnMapping, stored: Stored): string {
  const { column, source } = one;
  const own = provider.decode(stored, column.dataType, source);
  if (own !== undefined) return keyOfValue(one, own);
  return source.type ? textOf(provider.decode(stored, source.type, source), source.type) : '';
}

function textOf(value: Value | undefined, type: TypeName): string {
  return value === null || value === undefined ? '' : String(typeNamed(type).key(value, Collation.MATCH_CASE));
}
