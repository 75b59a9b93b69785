import { counted } from '../../../../shared/values/wording';
import type { SourceColumn, Stored } from '../../adapter/provider';
import { moneyFormat, moneyNumeral } from './money';

const SECOND_PLACES = 6;
const NAME_BYTES = 63;
const OFFSET = /:\d\d(\.\d+)? ?(Z|[-+]\d\d(:?\d\d)?)$/;
/** The length in seconds of the last field that an interval is declared with. Hours are never made into days. */
const INTERVAL_UNITS: Record<string, number> = {
  year: Infinity,
  month: Infinity,
  day: Infinity,
  hour: 3600,
  minute: 60,
};

type Target = Pick<SourceColumn, 'declared' | 'sample' | 'maxLength'>;

/** What the server does to a value that it takes but cannot keep, as words that follow the column's name. */
export function roundingOf(stored: Stored, column: Target): string | undefined {
  if (stored === null) return undefined;
  const text = stored as string;
  return numberRounding(text, column) ?? timeRounding(text, column.declared) ?? truncation(text, column);
}

function numberRounding(text: string, { declared, sample }: Target): string | undefined {
  if (declared === 'real' || declared === 'double precision') {
    const digits = significantDigits(text).length;
    const kept = declared === 'real' ? Math.fround(Number(text)) : Number(text);
    if (digits === 0 || !Number.isFinite(kept)) return undefined;
    const isKept = significantDigits(kept.toPrecision(Math.min(digits, 100))) === significantDigits(text);
    return isKept ? undefined : `keeps about ${declared === 'real' ? 7 : 15} digits`;
  }
  const isMoney = declared === 'money';
  const scale = isMoney ? moneyFormat(sample).places : Number(/^numeric\(\d+,(-?\d+)\)$/.exec(declared)?.[1]);
  const numeral = isMoney && scale > 0 ? moneyNumeral(text, sample) : text;
  if (!(decimalPlaces(numeral) > scale)) return undefined;
  return scale < 0 ? `keeps multiples of 1${'0'.repeat(-scale)}` : `keeps ${counted(scale, 'decimal place')}`;
}

function significantDigits(numeral: string): string {
  return numeral.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');
}

/** The place of the last digit that is not zero: 2 for 1.50e-1, and -2 for 300. */
function decimalPlaces(numeral: string): number {
  const [, whole = '', fraction = '', exponent = '0'] =
    /^\s*[-+]?(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?\s*$/i.exec(numeral) ?? [];
  const digits = (whole + fraction).replace(/0+$/, '');
  return digits === '' ? -Infinity : digits.length - whole.length - Number(exponent);
}

function timeRounding(text: string, declared: string): string | undefined {
  if (declared === 'date')
    return /[T ][0:.]*[1-9]/.test(text.replace(/(?<=:\d\d)[-+].*/, '')) ? 'keeps no time of day' : undefined;
  const [, kind, lastField, precision] =
    /^(timestamp|time|interval)(?: (?:\w+ to )?(\w+))??(?:\((\d+)\))?(?: with|$)/.exec(declared) ?? [];
  if (!kind) return undefined;
  if (declared.endsWith('without time zone') && OFFSET.test(text) && !/(Z|[-+]00(:?00)?)$/.test(text))
    return 'keeps no offset';
  const clock = /^-?(\d+):(\d\d):([\d.]+)$/.exec(text);
  if (clock && lastField in INTERVAL_UNITS) {
    const seconds = Number(clock[1]) * 3600 + Number(clock[2]) * 60 + Number(clock[3]);
    return seconds % INTERVAL_UNITS[lastField] === 0 ? undefined : `keeps whole ${lastField}s`;
  }
  return secondsRounding(text, Number(precision ?? SECOND_PLACES));
}

export function secondsRounding(text: string, kept = SECOND_PLACES): string | undefined {
  const places = /\.(\d*[1-9])/.exec(text)?.[1].length ?? 0;
  return places > kept ? `keeps ${counted(kept, 'decimal place')} of a second` : undefined;
}

/** Other text that is too long is refused by the server. */
function truncation(text: string, { declared, maxLength }: Target): string | undefined {
  if (declared === 'name' && Buffer.byteLength(text) > NAME_BYTES) return `keeps ${NAME_BYTES} bytes`;
  if (declared === '"char"' && Buffer.byteLength(text) > 1 && !/^\\[0-7]{3}$/.test(text)) return 'keeps 1 byte';
  if (maxLength === undefined || text.length <= maxLength || !declared.startsWith('character varying'))
    return undefined;
  return /^ +$/.test([...text].slice(maxLength).join('')) ? `keeps ${counted(maxLength, 'character')}` : undefined;
}
