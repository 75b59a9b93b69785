import { type Clock, MS_PER_DAY } from './clock';
import { DateTimeOffset } from './date-time';
import { ConversionError } from '../errors';
import { quoted } from '../wording';

const MS_PER_MINUTE = 60_000;
/** A fixed offset as POSIX writes it, such as `UTC+3` or `<-03>3`. There, plus is west. */
const POSIX_OFFSET = /^(?:<[^>]*>|[A-Za-z]{3,})?([-+]?)(\d\d?)(?::(\d\d))?$/;

/** A time that was given without an offset. It counts as UTC, unless it goes into a column that has a time zone. */
export class AssumedUtc extends DateTimeOffset {}

/** Milliseconds east of UTC at an instant. */
type Offsets = (utcMs: number) => number;

const offsetsByZone = new Map<string, Offsets>();

/**
 * A time as the clocks of a zone show it, unless it has an offset of its own. As in PostgreSQL, an hour that the
 * clocks repeat has the later offset, and one that they skip the earlier.
 */
export function inTimeZone(clock: Clock, timeZone: string): DateTimeOffset {
  if (clock.zone !== null && !(clock instanceof AssumedUtc)) return DateTimeOffset.ofClock(clock);
  const offsetAt = offsetsByZone.get(timeZone) ?? offsetsOf(timeZone);
  offsetsByZone.set(timeZone, offsetAt);
  const later = offsetAt(clock.ms + MS_PER_DAY);
  const utcMs = clock.ms - (offsetAt(clock.ms - later) === later ? later : offsetAt(clock.ms - MS_PER_DAY));
  const offset = offsetAt(utcMs);
  // Before zones were agreed, an offset had seconds, which a DateTimeOffset lacks.
  const shown = offset % MS_PER_MINUTE === 0 ? offset : 0;
  return DateTimeOffset.ofClock({ ms: utcMs + shown, subTicks: clock.subTicks, zone: shown / MS_PER_MINUTE });
}

function offsetsOf(timeZone: string): Offsets {
  const fixed = POSIX_OFFSET.exec(timeZone);
  if (fixed) return () => 0 - offsetMs(fixed);
  try {
    const format = new Intl.DateTimeFormat('en', { timeZone, timeZoneName: 'longOffset' });
    return (utcMs) => offsetMs(/GMT([-+−])(\d\d):(\d\d)(?::(\d\d))?/.exec(format.format(utcMs)) ?? []);
  } catch {
    throw new ConversionError(
      `The time zone ${quoted(timeZone)} is not known here. Give the time an offset, such as +01:00.`,
    );
  }
}

function offsetMs([, sign, hours = '0', minutes = '0', seconds = '0']: readonly (string | undefined)[]): number {
  const size = (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds)) * 1000;
  return sign === '-' || sign === '−' ? 0 - size : size;
}
