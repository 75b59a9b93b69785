import { type Clock, invariantText, shortText, zoneText } from '../time/clock';
import { parseInvariantClock } from '../time/clock-parsing';
import { DateTime, DateTimeOffset } from '../time/date-time';
import { ConversionError } from '../errors';
import { TimeSpan } from '../time/time-span';
import { AssumedUtc } from '../time/time-zones';
import { cannotConvert, type Key, type ValueType } from '../value-type';
import { quoted } from '../wording';

export const DATE_TIME: ValueType<DateTime> = {
  name: 'DateTime',
  family: 'time',
  parse: (text) => DateTime.parse(text),
  format: (value) => value.toString(),
  display: shortText,
  dotNetText: invariantText,
  convert(value, from) {
    if (from.name === 'DateTime') return value as DateTime;
    if (from.name !== 'String') throw cannotConvert(from, 'DateTime');
    const { ms, subTicks, zone } = invariantClock(value as string);
    return new DateTime(ms, subTicks, zone);
  },
  compare: (a, b) => a.compare(b),
  key: (value) => timeKey(value.ms, value.subTicks),
};

export const DATE_TIME_OFFSET: ValueType<DateTimeOffset> = {
  name: 'DateTimeOffset',
  family: 'time',
  parse: (text) => DateTimeOffset.parse(text),
  format: (value) => value.toString(),
  display: shortText,
  dotNetText: (value) => `${invariantText(value)} ${zoneText(value.offsetMinutes)}`,
  convert(value, from) {
    if (from.name === 'DateTimeOffset') return value as DateTimeOffset;
    if (from.name !== 'DateTime' && from.name !== 'String') throw cannotConvert(from, 'DateTimeOffset');
    const clock = from.name === 'String' ? invariantClock(value as string) : (value as Clock);
    return clock.zone === null ? new AssumedUtc(clock.ms, clock.subTicks, 0) : DateTimeOffset.ofClock(clock);
  },
  compare: (a, b) => a.compare(b),
  key: (value) => timeKey(value.utcMs, value.subTicks),
};

export const TIME_SPAN: ValueType<TimeSpan> = {
  name: 'TimeSpan',
  family: 'time',
  parse: (text) => TimeSpan.parse(text),
  format: (value) => value.toDuration(),
  display: (value) => value.toString(),
  dotNetText: (value) => value.toString(),
  convert(value, from) {
    if (from.name === 'TimeSpan') return value as TimeSpan;
    if (from.name === 'String') return TimeSpan.parse(value as string);
    if (from.name === 'Int32' || from.name === 'Int64') return new TimeSpan(BigInt(value as number | bigint));
    throw cannotConvert(from, 'TimeSpan');
  },
  compare: (a, b) => a.compare(b),
  key: (value) => value.ticks,
};

function timeKey(ms: number, subTicks: number): Key {
  return subTicks === 0 ? ms : `${ms}+${subTicks}`;
}

function invariantClock(text: string): Clock {
  const clock = parseInvariantClock(text);
  if (!clock) throw new ConversionError(`${quoted(text)} is not a date. Write it as 2024-01-31, or month first.`);
  return clock;
}
