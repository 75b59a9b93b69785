import { TimeSpan } from '../../time/time-span';
import { TIME_SPAN } from '../../types/times';
import { meridiemText } from './date-writing';
import { attempt, type Spelling } from '../spelling';

/** How a column writes its clock times or durations. Files store it, so it may only gain optional members. */
export interface TimeStyle {
  padsHours?: boolean;
  hasSeconds?: boolean;
  /** A sample, such as `.250`. */
  fraction?: string;
  /** A sample, such as ` PM`. */
  half?: string;
  /** A day and a half is 1.12:00:00, as .NET has it, and not 36:00:00. */
  hasDays?: boolean;
  /** Some value is negative or at least 24 hours, so the values are durations. */
  isLong?: boolean;
}

const TIME = /^(-)?(?:(\d{1,8})\.(?=\d\d:\d\d:))?(\d{1,6}):([0-5]\d)(?::([0-5]\d)([.,]\d{1,7})?)?(\s?[AP]\.?M\.?)?$/i;
const TICKS_PER_SECOND = 10_000_000n;
const SECONDS_PER_DAY = 86_400;

export function readTime(text: string): TimeSpan | undefined {
  const [, sign, days = '0', given, minutes, seconds = '0', fraction = '.', half] = TIME.exec(text) ?? [];
  if (!given || (half && (sign || days !== '0' || Number(given) > 12))) return undefined;
  const hours = half ? (Number(given) % 12) + (/p/i.test(half) ? 12 : 0) : Number(given);
  const whole = Number(days) * SECONDS_PER_DAY + (hours * 60 + Number(minutes)) * 60 + Number(seconds);
  const ticks = BigInt(whole) * TICKS_PER_SECOND + BigInt(fraction.slice(1).padEnd(7, '0'));
  return attempt(() => new TimeSpan(sign ? -ticks : ticks));
}

/** Follows a column's values to see whether they are all clock times or durations. */
export class TimeEvidence {
  fits = true;
  private readonly style: TimeStyle = {};
  /** Some value is written as no score or ratio would be. */
  private isSurelyTime = false;
  private isInFives = true;
  private hasOtherHours = false;
  /** Some value, such as 45:03, may as well be minutes and seconds. */
  private hasDoubt = false;

  accepts(text: string): boolean {
    return readTime(text) !== undefined;
  }

  see(text: string): void {
    if (!this.accepts(text)) {
      this.fits = false;
      return;
    }
    const [, sign, days, hours, minutes, seconds, fraction, half] = TIME.exec(text) as RegExpExecArray;
    const { style } = this;
    if (hours.length === 1) style.padsHours = false;
    else if (hours.startsWith('0')) style.padsHours ??= true;
    if (seconds) style.hasSeconds = true;
    if (days) style.hasDays = true;
    if (sign || Number(hours) >= 24) style.isLong = true;
    style.fraction ??= fraction?.replace(/\d/g, '0');
    style.half ??= half && meridiemText(half, 0);
    this.isSurelyTime ||= !!seconds || !!half || /^0./.test(hours) || minutes.startsWith('0');
    this.isInFives &&= Number(minutes) % 5 === 0;
    this.hasOtherHours ||= hours !== '1';
    this.hasDoubt ||= !seconds && Number(hours) > 24;
  }

  /** Undefined if the values may be scores, such as 21:19, or ratios, such as 1:50. */
  spelling(): Spelling | undefined {
    const isLikely = (this.isSurelyTime || (this.isInFives && this.hasOtherHours)) && !this.hasDoubt;
    return this.fits && isLikely ? this.spellingAnyway() : undefined;
  }

  spellingAnyway(): Spelling {
    return timeSpelling({ ...this.style, padsHours: this.style.padsHours ?? !this.style.half });
  }
}

export function timeSpelling(style: TimeStyle): Spelling {
  const { padsHours, hasSeconds, fraction, half, hasDays, isLong } = style;
  const hours = padsHours ? 'hh' : 'h';
  const seconds = hasSeconds ? `:ss${fraction?.replace(',', '.').slice(0, 4) ?? ''}` : '';
  return {
    type: TIME_SPAN,
    notation: JSON.stringify(style),
    format: hasDays ? undefined : `${isLong ? `[${hours}]` : hours}:mm${seconds}${half && !isLong ? ' AM/PM' : ''}`,
    read: (text) => readTime(text) ?? attempt(() => TimeSpan.parse(text)),
    write: (value) => writeTime(value as TimeSpan, style),
  };
}

function writeTime({ ticks }: TimeSpan, style: TimeStyle): string {
  const size = ticks < 0n ? -ticks : ticks;
  const whole = Number(size / TICKS_PER_SECOND);
  const twoDigits = (number: number): string => String(Math.floor(number)).padStart(2, '0');
  const hasDays = (style.hasDays && whole >= SECONDS_PER_DAY) || whole >= 3600 * 10 ** 6;
  const half = ticks >= 0n && whole < SECONDS_PER_DAY ? style.half : undefined;
  const hours = Math.floor((hasDays ? whole % SECONDS_PER_DAY : whole) / 3600);
  const shown = String(half ? hours % 12 || 12 : hours).padStart(style.padsHours || hasDays ? 2 : 1, '0');
  const digits = String(size % TICKS_PER_SECOND)
    .padStart(7, '0')
    .replace(/0+$/, '')
    .padEnd((style.fraction?.length ?? 1) - 1, '0');
  const seconds = style.hasSeconds || hasDays || digits || whole % 60 > 0 ? `:${twoDigits(whole % 60)}` : '';
  const start = `${ticks < 0n ? '-' : ''}${hasDays ? `${Math.floor(whole / SECONDS_PER_DAY)}.` : ''}`;
  const fraction = digits && (style.fraction?.[0] ?? '.') + digits;
  return `${start}${shown}:${twoDigits((whole / 60) % 60)}${seconds}${fraction}${meridiemText(half ?? '', hours)}`;
}
