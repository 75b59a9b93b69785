import { ConversionError } from '../../../values/errors';
import { findType } from '../../../values/type-list';
import { boxed, OBJECT, typedOf } from '../../../values/types/object';
import type { Value, ValueType } from '../../../values/value-type';
import { quoted } from '../../../values/wording';
import { type Json, JsonNumber, jsonText } from '../syntax/tree';

/** A value is a JSON number only where every JSON reader keeps it exact, and otherwise its invariant text. */
export function cellJson(value: Value, type: ValueType): string {
  if (value === null) return 'null';
  if (type.name === 'Object')
    return `{"type":"${typedOf(value).type.name}","value":${JSON.stringify(OBJECT.format(value))}}`;
  const isBare = typeof value === 'boolean' || (Number.isFinite(value) && !Object.is(value, -0));
  return isBare ? type.format(value) : JSON.stringify(type.format(value));
}

export function cellValue(json: Json, type: ValueType): Value {
  if (json === null) return null;
  if (type.name === 'Object' && json instanceof Map) {
    const named = findType(String(json.get('type')));
    const value = named && named !== OBJECT ? cellValue(json.get('value') ?? null, named) : null;
    if (named && value !== null) return boxed({ type: named, value });
  }
  if (typeof json !== 'object') return type.parse(String(json));
  if (json instanceof JsonNumber) return type.parse(json.text);
  throw new ConversionError(`${quoted(jsonText(json))} is not a value of type ${type.name}.`);
}
