import { attempt } from '../../../../shared/values/reading/spelling';
import { convertLosslessly } from '../../../../shared/model/schema/column-type-change';
import { DateTime } from '../../../../shared/values/time/date-time';
import { Decimal } from '../../../../shared/values/decimal';
import { ConversionError } from '../../../../shared/values/errors';
import { parseExactly, typeNamed } from '../../../../shared/values/type-list';
import { BYTES } from '../../../../shared/values/types/bytes';
import { DOUBLE } from '../../../../shared/values/types/floats';
import { INT64 } from '../../../../shared/values/types/integers';
import { isNumeric, type TypeName, type Value } from '../../../../shared/values/value-type';
import { countOf, epochLabel, timeOf } from '../../../../shared/values/reading/dates/epochs';
import type { SourceColumn, Stored } from '../../adapter/provider';
import { fastIsoMs } from '../../../../shared/values/time/clock-parsing';
import { POWERS_OF_TEN } from '../../../../shared/values/decimal';
import { LETTER_T } from '../../../../shared/values/time/clock-parsing';

/** SQLite keeps this many digits of a number that is not an integer. */
const EXACT_DIGITS = 15;

const SPACE = 32;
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
  return (
    text.length <= EXACT_DIGITS ||
    isInteger(text) ||
    text.replace(/\D/g, '').replace(/^0+|0+$/g, '').length <= EXACT_DIGITS
  );
}

function isInteger(text: string): boolean {
  return /^-?\d+$/.test(text) && (text.length < 19 || BigInt.asIntN(64, BigInt(text)) === BigInt(text));
}

/** What SQLite turns a value into where it can, by its own rules for a declared type. */
const affinityOf = perDeclaration((declared): 'text' | 'none' | 'real' | 'number' => {
  if (/INT/i.test(declared)) return 'number';
  if (/CHAR|CLOB|TEXT/i.test(declared)) return 'text';
  // In a STRICT table, ANY converts nothing.
  if (/BLOB|^(ANY)?$/i.test(declared)) return 'none';
  return /REAL|FLOA|DOUB/i.test(declared) ? 'real' : 'number';
});

const scaleOf = perDeclaration((declared) => Number(/,\s*(\d+)\s*\)/.exec(declared)?.[1] ?? 0));

/** A database has few declared types, and each is asked about for every value. */
function perDeclaration<T>(compute: (declared: string) => T): (declared: string) => T {
  const known = new Map<string, T>();
  return (declared) => {
    const answer = known.get(declared);
    if (answer !== undefined) return answer;
    const computed = compute(declared);
    known.set(declared, computed);
    return computed;
  };
}

/** A number as a Decimal of that many places or a few more, or undefined if it needs more. */
function shortDecimal(stored: number, places: number): Decimal | undefined {
  for (let scale = places; scale <= EXACT_DIGITS && scale <= places + 4; scale++) {
    const units = Math.round(stored * POWERS_OF_TEN[scale]);
    if (Math.abs(units) < 1e15 && units / POWERS_OF_TEN[scale] === stored) return Decimal.ofParts(units + 0, scale);
  }
  return undefined;
}

export function decode(stored: Stored, type: TypeName, column: SourceColumn): Value | undefined {
  if (typeof stored === 'string') {
    if (type === 'String') return stored;
    const ms = type === 'DateTime' ? fastIsoMs(stored, 0, stored.length, stored[10] === 'T' ? LETTER_T : SPACE) : NaN;
    if (!Number.isNaN(ms)) return new DateTime(ms, 0, null);
  } else if (typeof stored === 'bigint' ? type === 'Int64' : typeof stored === 'number' && type === 'Double')
    return stored;
  const isNumber = typeof stored === 'number' || typeof stored === 'bigint';
  return (
    (isNumber && type === 'Decimal' && shortDecimal(Number(stored), scaleOf(column.declared))) ||
    converted(stored, type, column)
  );
}

/** Decodes any value. `decode` has shortcuts for the usual cases. */
function converted(stored: Stored, type: TypeName, { declared, epoch }: SourceColumn): Value | undefined {
  if (stored === null) return null;
  if (stored instanceof Uint8Array) {
    if (type === 'Byte[]') return stored;
    return type === 'String' ? BYTES.format(stored) : undefined;
  }
  if (type === 'String') return String(stored);
  if (type === 'Boolean') return stored === 1n || stored === 0n ? stored === 1n : undefined;
  const valueType = typeNamed(type);
  if (typeof stored === 'string') {
    const isExpected = isNumeric(valueType)
      ? /^DECIMAL_TEXT/i.test(declared) && type === 'Decimal'
      : type !== 'Byte[]' && (!type.startsWith('DateTime') || /^\d{4}-\d\d-\d\d/.test(stored));
    return isExpected ? attempt(() => parseExactly(stored, valueType)) : undefined;
  }
  if (epoch && type === 'DateTime') return timeOf(Number(stored), epoch);
  if (!isNumeric(valueType)) return undefined;
  const scale = scaleOf(declared);
  const value = attempt(() =>
    typeof stored === 'bigint' ? convertLosslessly(stored, INT64, valueType) : parseExactly(String(stored), valueType),
  );
  // SQLite drops the zeros that NUMERIC(10,2) promises.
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
  if (typeof value === 'number' && affinityOf(declared) !== 'text') {
    if (type === 'Double' && !Number.isNaN(value)) return value;
    if (valueType.family === 'integer' && affinityOf(declared) !== 'real') return BigInt(value);
  }
  const isShortFraction =
    value instanceof Decimal && value.scale > 0 && value.scale <= EXACT_DIGITS && Math.abs(Number(value.units)) < 1e15;
  if (isShortFraction && affinityOf(declared) !== 'text') return Number(value.units) / POWERS_OF_TEN[value.scale];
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
  const isExact = text.length <= EXACT_DIGITS || attempt(() => parseExactly(text, DOUBLE)) !== undefined;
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

/** A date is spelt like the column's other dates, as far as that loses nothing. */
function storedDate(text: string, { declared, sample }: Target): string {
  if (text.length === 19 && !sample && declared === 'DATETIME') return text.replace('T', ' ');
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
