import { attempt } from '../../../shared/formats/spelling/spelling';
import { convertLosslessly } from '../../../shared/model/schema/column-type-change';
import { Decimal } from '../../../shared/values/decimal';
import { ConversionError } from '../../../shared/values/errors';
import { parseExactly, typeNamed } from '../../../shared/values/type-list';
import { BYTES } from '../../../shared/values/types/bytes';
import { INT64 } from '../../../shared/values/types/integers';
import { isNumeric, type TypeName, type Value } from '../../../shared/values/value-type';
import type { SourceColumn, Stored } from '../provider';

/** SQLite keeps this many digits of a number that is not an integer. */
const EXACT_DIGITS = 15;

/** SQLite itself goes by fragments of a declared type, and so does this. The first that matches counts. */
const DECLARED: readonly [RegExp, TypeName][] = [
  [/^DECIMAL_TEXT/i, 'Decimal'],
  [/INT/i, 'Int64'],
  [/CHAR|CLOB|TEXT/i, 'String'],
  [/BLOB|BINARY/i, 'Byte[]'],
  [/REAL|FLOA|DOUB/i, 'Double'],
  [/^(BOOL|BIT$)/i, 'Boolean'],
  [/^DATETIMEOFFSET/i, 'DateTimeOffset'],
  [/^(DATE|TIMESTAMP)/i, 'DateTime'],
  [/^TIMESPAN/i, 'TimeSpan'],
  [/^(GUID|UUID|UNIQUEIDENTIFIER)/i, 'Guid'],
  [/^(NUM|DEC|MONEY)/i, 'Decimal'],
];

export function typeDeclaredAs(declared: string): TypeName | null {
  return DECLARED.find(([pattern]) => pattern.test(declared))?.[1] ?? null;
}

export function survivesAsNumber(text: string): boolean {
  if (/^-?\d+$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text)) return true;
  return text.replace(/\D/g, '').replace(/^0+|0+$/g, '').length <= EXACT_DIGITS;
}

export function decode(stored: Stored, type: TypeName, { declared }: SourceColumn): Value | undefined {
  if (stored === null) return null;
  if (stored instanceof Uint8Array)
    return type === 'Byte[]' ? stored : type === 'String' ? BYTES.format(stored) : undefined;
  if (type === 'String') return String(stored);
  if (typeof stored === 'bigint' && type === 'Int64') return stored;
  if (typeof stored === 'number' && type === 'Double') return stored;
  if (type === 'Boolean') return stored === 1n ? true : stored === 0n ? false : undefined;
  const valueType = typeNamed(type);
  if (typeof stored === 'string') {
    const isExpected = isNumeric(valueType)
      ? /^DECIMAL_TEXT/i.test(declared) && type === 'Decimal'
      : type !== 'Byte[]' && (!type.startsWith('DateTime') || /^\d{4}-\d\d-\d\d/.test(stored));
    return isExpected ? attempt(() => parseExactly(stored, valueType)) : undefined;
  }
  if (!isNumeric(valueType)) return undefined;
  const value = attempt(() =>
    typeof stored === 'bigint' ? convertLosslessly(stored, INT64, valueType) : parseExactly(String(stored), valueType),
  );
  // SQLite drops the zeros that NUMERIC(10,2) promises.
  const scale = Number(/,\s*(\d+)\s*\)/.exec(declared)?.[1] ?? 0);
  return value instanceof Decimal && scale > value.scale && scale <= EXACT_DIGITS
    ? value.add(Decimal.ofParts(0, scale))
    : value;
}

export function encode(
  value: Value,
  type: TypeName,
  { name, declared, sample }: Pick<SourceColumn, 'name' | 'declared' | 'sample'>,
): Stored {
  if (value === null || value instanceof Uint8Array) return value;
  if (typeof value === 'boolean') return value ? 1n : 0n;
  const valueType = typeNamed(type);
  const text = valueType.format(value);
  const refuse = (reason: string): never => {
    throw new ConversionError(`SQLite cannot hold this value of ${name}: ${reason}.`);
  };
  if (valueType.family === 'float')
    return Number.isNaN(value)
      ? refuse('it has no NaN')
      : type === 'Single' && Number.isFinite(value)
        ? Number(text)
        : (value as number);
  if (isNumeric(valueType)) {
    if (/TEXT|CHAR|CLOB/i.test(declared)) return text;
    if (!survivesAsNumber(text)) refuse(`${text} would be rounded to ${EXACT_DIGITS} digits`);
    return /^-?\d+$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text) ? BigInt(text) : Number(text);
  }
  if (text.includes('\0')) refuse('its driver cuts text short at a NUL character');
  if (type === 'Guid') return /[A-F]/.test(String(sample ?? '')) ? text.toUpperCase() : text;
  if (!type.startsWith('DateTime')) return text;
  const hasOnlyDates = typeof sample === 'string' ? sample.length === 10 : /^DATE$/i.test(declared);
  return hasOnlyDates && text.endsWith('T00:00:00')
    ? text.slice(0, 10)
    : String(sample).includes('T')
      ? text
      : text.replace('T', ' ');
}
