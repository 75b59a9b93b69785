import { fractionText } from './clock';
import { ConversionError } from '../errors';
import { quoted } from '../wording';
import { requireInstance, requireNumber, requireText, wrongArgument } from '../arguments';

const TICKS_PER_SECOND = 10_000_000n;
const DURATION =
  /^(-)?P(?=.)(?:(\d{1,9})Y)?(?:(\d{1,9})M)?(?:(\d{1,10})D)?(?:T(?=.)(?:(\d{1,12})H)?(?:(\d{1,12})M)?(?:(\d{1,12})(?:\.(\d*))?S)?)?$/;
const CLOCK_FORM = /^(-)?(?:(\d{1,8})\.)?([01]?\d|2[0-3]):([0-5]?\d)(?::([0-5]?\d)(?:\.(\d{1,7}))?)?$/;

interface Parts {
  sign: string;
  days: number;
  hours: number;
  minutes: number;
  seconds: number;
  ticks: number;
}

/**
 * A length of time, exact to 100 ns.
 * @example TimeSpan.parse('PT36H').toString() // '1.12:00:00'
 */
export class TimeSpan {
  /** @param ticks Units of 100 ns, within 64 bits. */
  constructor(readonly ticks: bigint) {
    if (typeof ticks !== 'bigint') throw wrongArgument('The ticks', 'a bigint', ticks);
    if (BigInt.asIntN(64, ticks) !== ticks) throw new ConversionError('The duration is too long for a TimeSpan.');
  }

  /** Reads `1.02:03:04.5` or the XML duration `P1DT2H3M4.5S`. */
  static parse(text: string): TimeSpan {
    const clock = CLOCK_FORM.exec(requireText(text, 'The text').trim());
    if (clock) return ofParts(clock[1], BigInt(clock[2] ?? 0), clock.slice(3));
    const duration = DURATION.exec(text.trim());
    if (!duration) throw new ConversionError(`${quoted(text)} is not a duration. Write it as 02:30 or 1.02:30:00.`);
    // .NET counts 365 days to a year or twelve months, and 30 to each month left over.
    const [years, months, days] = duration.slice(2, 5).map((part) => BigInt(part ?? 0));
    return ofParts(duration[1], (years + months / 12n) * 365n + (months % 12n) * 30n + days, duration.slice(5));
  }

  static fromDays(count: number): TimeSpan {
    return ofUnits(count, 864_000_000_000);
  }

  static fromHours(count: number): TimeSpan {
    return ofUnits(count, 36_000_000_000);
  }

  static fromMinutes(count: number): TimeSpan {
    return ofUnits(count, 600_000_000);
  }

  static fromSeconds(count: number): TimeSpan {
    return ofUnits(count, 10_000_000);
  }

  static fromMilliseconds(count: number): TimeSpan {
    return ofUnits(count, 10_000);
  }

  get days(): number {
    return Number(this.ticks / 864_000_000_000n);
  }

  get hours(): number {
    return Number((this.ticks / 36_000_000_000n) % 24n);
  }

  get minutes(): number {
    return Number((this.ticks / 600_000_000n) % 60n);
  }

  get seconds(): number {
    return Number((this.ticks / TICKS_PER_SECOND) % 60n);
  }

  get totalDays(): number {
    return Number(this.ticks) / 864_000_000_000;
  }

  get totalHours(): number {
    return Number(this.ticks) / 36_000_000_000;
  }

  get totalMinutes(): number {
    return Number(this.ticks) / 600_000_000;
  }

  get totalSeconds(): number {
    return Number(this.ticks) / 10_000_000;
  }

  get totalMilliseconds(): number {
    return Number(this.ticks) / 10_000;
  }

  add(other: TimeSpan): TimeSpan {
    return new TimeSpan(this.ticks + ticksOf(other));
  }

  subtract(other: TimeSpan): TimeSpan {
    return new TimeSpan(this.ticks - ticksOf(other));
  }

  compare(other: TimeSpan): number {
    return Math.sign(Number(this.ticks - ticksOf(other)));
  }

  /** Makes `<` and `>` work. Any other conversion gives the value's text. */
  [Symbol.toPrimitive](hint: string): string | number {
    return hint === 'number' ? this.totalMilliseconds : this.toString();
  }

  /** .NET's usual form: `1.02:03:04.5000000`. */
  toString(): string {
    const { sign, days, hours, minutes, seconds, ticks } = this.parts();
    const time = [hours, minutes, seconds].map((part) => String(part).padStart(2, '0')).join(':');
    return `${sign}${days ? `${days}.` : ''}${time}${ticks ? `.${String(ticks).padStart(7, '0')}` : ''}`;
  }

  /** The XML duration: `P1DT2H3M4.5S`. */
  toDuration(): string {
    const { sign, days, hours, minutes, seconds, ticks } = this.parts();
    const secondsText = seconds || ticks ? `${seconds}${fractionText(ticks)}S` : '';
    const time = `${hours ? `${hours}H` : ''}${minutes ? `${minutes}M` : ''}${secondsText}`;
    return days ? `${sign}P${days}D${time && `T${time}`}` : `${sign}PT${time || '0S'}`;
  }

  toJSON(): string {
    return this.toString();
  }

  private parts(): Parts {
    const size = this.ticks < 0n ? -this.ticks : this.ticks;
    const seconds = Number(size / TICKS_PER_SECOND);
    return {
      sign: this.ticks < 0n ? '-' : '',
      days: Math.floor(seconds / 86_400),
      hours: Math.floor(seconds / 3600) % 24,
      minutes: Math.floor(seconds / 60) % 60,
      seconds: seconds % 60,
      ticks: Number(size % TICKS_PER_SECOND),
    };
  }
}

function ofParts(sign: string | undefined, days: bigint, time: (string | undefined)[]): TimeSpan {
  const [hours = '0', minutes = '0', seconds = '0', fraction = ''] = time;
  const wholeSeconds = ((days * 24n + BigInt(hours)) * 60n + BigInt(minutes)) * 60n + BigInt(seconds);
  const ticks = wholeSeconds * TICKS_PER_SECOND + BigInt(fraction.padEnd(7, '0').slice(0, 7));
  return new TimeSpan(sign ? -ticks : ticks);
}

function ticksOf(span: TimeSpan): bigint {
  return requireInstance(span, TimeSpan, 'TimeSpan').ticks;
}

/** Converts the whole units apart from the fraction, since their ticks may be more than a number holds exactly. */
function ofUnits(count: number, ticksEach: number): TimeSpan {
  const whole = Math.trunc(requireNumber(count, 'A count'));
  return new TimeSpan(BigInt(whole) * BigInt(ticksEach) + BigInt(Math.round((count - whole) * ticksEach)));
}
