import { attempt } from '../../../shared/values/reading/spelling';
import { convertLosslessly } from '../../../shared/model/schema/column-type-change';
import type { DateTime } from '../../../shared/values/date-time';
import { Decimal } from '../../../shared/values/decimal';
import { ConversionError } from '../../../shared/values/errors';
import { parseExactly, typeNamed } from '../../../shared/values/type-list';
import { BYTES } from '../../../shared/values/types/bytes';
import { DOUBLE } from '../../../shared/values/types/floats';
import { INT64 } from '../../../shared/values/types/integers';
import { isNumeric, type TypeName, type Value } from '../../../shared/values/value-type';
import { countOf, epochLabel, timeOf } from '../../../shared/values/reading/epochs';
import type { SourceColumn, Stored } from '../provider';

/** SQLite keeps this many digits of a number that is not an integer. */
const EXACT_DIGITS = 15;

const NUMERAL = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i;
const DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(?:\.(\d+))?)?(.*)$/;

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
  return isInteger(text) || text.replace(/\D/g, '').replace(/^0+|0+$/g, '').length <= EXACT_DIGITS;
}

function isInteger(text: string): boolean {
  return /^-?\d+$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text);
}

/** What SQLite turns a value into where it can, by its own rules for a declared type. */
function affinityOf(declared: string): 'text' | 'none' | 'real' | 'number' {
  if (/INT/i.test(declared)) return 'number';
  if (/CHAR|CLOB|TEXT/i.test(declared)) return 'text';
  // In a STRICT table, ANY converts nothing.
  if (/BLOB|^(ANY)?$/i.test(declared)) return 'none';
  return /REAL|FLOA|DOUB/i.test(declared) ? 'real' : 'number';
}

export function decode(stored: Stored, type: TypeName, { declared, epoch }: SourceColumn): Value | undefined {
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
  if (epoch && type === 'DateTime') return timeOf(Number(stored), epoch);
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

type Target = Pick<SourceColumn, 'name' | 'declared' | 'sample' | 'epoch'>;

export function encode(value: Value, type: TypeName, column: Target): Stored {
  if (value === null || value instanceof Uint8Array) return value;
  if (type === 'Boolean') return value ? 1n : 0n;
  const { declared, sample, epoch } = column;
  const valueType = typeNamed(type);
  const text = valueType.format(value);
  if (isNumeric(valueType) && affinityOf(declared) === 'text') return text;
  if (valueType.family === 'float' && Number.isNaN(value)) refuse(column, 'it has no NaN');
  if (valueType.family === 'float')
    return type === 'Single' && Number.isFinite(value) ? Number(text) : (value as number);
  if (isNumeric(valueType)) return storedNumber(text, column);
  if (type === 'Guid') return /[A-F]/.test(String(sample ?? '')) ? text.toUpperCase() : text;
  if (!type.startsWith('DateTime')) return storedText(text, column);
  if (!epoch) return storedDate(text, column);
  const count = countOf(value as DateTime, epoch) ?? refuse(column, `${text} is finer than ${epochLabel(epoch)}`);
  return Number.isInteger(count) && !epoch.endsWith('Days') ? BigInt(count) : count;
}

function storedNumber(text: string, column: Target): Stored {
  if (isInteger(text) && affinityOf(column.declared) !== 'real') return BigInt(text);
  const isExact = attempt(() => parseExactly(text, DOUBLE)) !== undefined;
  return isExact ? Number(text) : refuse(column, `${text} would be rounded to ${Number(text)}`);
}

function storedText(text: string, column: Target): string {
  if (text.includes('\0')) refuse(column, 'its driver cuts text short at a NUL character');
  if (!text.isWellFormed()) refuse(column, 'it has half of a surrogate pair');
  const affinity = affinityOf(column.declared);
  if ((affinity === 'number' || affinity === 'real') && NUMERAL.test(text)) {
    const stored = affinity === 'number' && isInteger(text) ? String(BigInt(text)) : String(Number(text));
    if (stored !== text)
      refuse(
        column,
        `it is declared ${column.declared}, which would turn the text '${text}' into the number ${stored}`,
      );
  }
  return text;
}

/** Spelt like the column's other dates, as far as that loses nothing. */
function storedDate(text: string, { declared, sample }: Target): string {
  const [, day, time, fraction = '', zone] = DATE.exec(text) as RegExpExecArray;
  const like = typeof sample === 'string' ? DATE.exec(sample) : null;
  const hasOnlyDates = like ? !like[2] : /^DATE$/i.test(declared);
  if (hasOnlyDates && text.endsWith('T00:00:00')) return day;
  const digits = fraction.padEnd(like?.[3]?.length ?? 0, '0');
  const clock = like?.[2]?.length === 5 && !digits ? time.replace(/:00$/, '') : time;
  // Only UTC can be assumed of a time that names no zone.
  const usualZone = /^ ?(Z|\+00(:?00)?)$/.test(like?.[4] ?? '') ? like?.[4] : '';
  return `${day}${String(sample)[10] === 'T' ? 'T' : ' '}${clock}${digits && `.${digits}`}${zone || usualZone}`;
}

function refuse({ name }: Target, reason: string): never {
  throw new ConversionError(`SQLite cannot hold this value of ${name}: ${reason}.`);
}
