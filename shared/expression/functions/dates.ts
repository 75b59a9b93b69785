import { NumberBlock } from '../../storage/vectors/number-block';
import {
  DATE_UNITS,
  type DateUnit,
  dayOf,
  daysSinceMonday,
  isoWeekOf,
  monthEnd,
  monthOf,
  monthStart,
  plusUnits,
  startOf,
  timeOfDay,
  unitsBetween,
  yearOf,
} from '../../values/time/calendar';
import { MS_PER_DAY, TICKS_PER_MS } from '../../values/time/clock';
import { DateTime, DateTimeOffset } from '../../values/time/date-time';
import type { TimeSpan } from '../../values/time/time-span';
import { INT32, INT64 } from '../../values/types/integers';
import { DATE_TIME, TIME_SPAN } from '../../values/types/times';
import { quoted } from '../../values/wording';
import type { BlockReader, Operand } from '../operand';
import { resultType, withFixedType } from '../result-type';
import type { Call, ExpressionFunction } from './entry';

type Moment = DateTime | DateTimeOffset;

/** For each of Excel's ways to number the days: the first day's distance from Monday, and that day's number. */
const WEEKDAY_KINDS = new Map([
  [1, [6, 1]],
  [2, [0, 1]],
  [3, [0, 0]],
  ...[0, 1, 2, 3, 4, 5, 6].map((day): [number, number[]] => [11 + day, [day, 1]]),
]);

export const DATE_FUNCTIONS: readonly ExpressionFunction[] = [
  datePart('Year', yearOf, 'The year.', '2024'),
  datePart('Quarter', (ms) => Math.ceil(monthOf(ms) / 3), 'The quarter, from 1 to 4.', '2'),
  datePart('Month', monthOf, 'The month, from 1 to 12.', '5'),
  datePart('Day', dayOf, 'The day of the month.', '17'),
  datePart(
    'Hour',
    (ms) => Math.floor(timeOfDay(ms) / 3_600_000),
    'The hour of a date or a time, from 0 to 23.',
    '14',
    true,
  ),
  datePart('Minute', (ms) => Math.floor(timeOfDay(ms) / 60_000) % 60, 'Its minute.', '30', true),
  datePart('Second', (ms) => Math.floor(timeOfDay(ms) / 1000) % 60, 'Its second, without the fraction.', '59', true),
  {
    name: 'Weekday',
    parameters: ['date', 'kind?'],
    help: 'The day of the week, from 1 for Sunday. Kind 2 counts from 1 for Monday, and 3 from 0 for Monday.',
    example: ['Weekday(#2024-05-17#, 2)', '5'],
    compile: ([date, kind], call) =>
      call.apply(INT32, [call.date(date), call.whole(kind, 1)], ({ ms }: Moment, which: number) => {
        const [start, first] = WEEKDAY_KINDS.get(which) ?? [];
        if (start === undefined) throw call.fault('has the kinds 1, 2, 3 and 11 to 17');
        return ((daysSinceMonday(ms) - start + 7) % 7) + first;
      }),
  },
  datePart('IsoWeek', isoWeekOf, 'The number of the week by ISO 8601.', '20'),
  {
    name: 'Date',
    parameters: ['year', 'month', 'day'],
    help: 'A date from its parts. Too many months or days run on into the next year or month.',
    example: ['Date(2024, 14, 0)', '2025-01-31'],
    compile: (operands, call) =>
      call.apply(
        DATE_TIME,
        operands.map((operand) => call.whole(operand)),
        (year: number, month: number, day: number) => dateAt(monthStart(year, month) + (day - 1) * MS_PER_DAY),
      ),
  },
  {
    name: 'Today',
    parameters: [],
    help: "Today's date on this computer.",
    example: ["DateDiff(Today(), Now(), 'day')", '0'],
    compile: (_none, { scope }) => ({ type: DATE_TIME, evaluate: () => dateAt(startOf(scope.now(), 'day')) }),
  },
  {
    name: 'Now',
    parameters: [],
    help: 'The date and time on this computer.',
    example: ['Now() >= Today()', 'true'],
    compile: (_none, { scope }) => ({ type: DATE_TIME, evaluate: () => dateAt(scope.now()) }),
  },
  {
    name: 'EoMonth',
    parameters: ['date', 'months?'],
    help: 'The last day of the month, or of one so many months later.',
    example: ['EoMonth(#2024-01-15#, 1)', '2024-02-29'],
    compile: ([date, months], call) =>
      call.apply(DATE_TIME, [call.date(date), call.whole(months)], ({ ms }: Moment, count: number) =>
        dateAt(monthEnd(ms, count)),
      ),
  },
  {
    name: 'DateAdd',
    parameters: ['date', 'count', 'unit'],
    help: `Adds whole units: ${Object.keys(DATE_UNITS).join(', ')}. A day that the month lacks becomes its last.`,
    example: ["DateAdd(#2024-01-31#, 1, 'month')", '2024-02-29'],
    compile([given, count, unitName], call) {
      const date = call.date(given);
      const unit = unitOf(unitName, call);
      return call.apply(date.type, [date, call.whole(count)], (moment: Moment, units: number) =>
        withClock(moment, plusUnits(moment.ms, units, unit), moment.subTicks),
      );
    },
  },
  {
    name: 'DateDiff',
    parameters: ['from', 'to', 'unit'],
    help: 'The whole units from one date to another, as an age is counted. Negative if the second is earlier.',
    example: ["DateDiff(#2000-06-15#, #2024-06-14#, 'year')", '23'],
    compile([first, second, unitName], call) {
      const unit = unitOf(unitName, call);
      const type = unit === 'second' || unit === 'minute' ? INT64 : INT32;
      return call.apply(type, [call.date(first), call.date(second)], (from: Moment, to: Moment) => {
        const areInstants = from instanceof DateTimeOffset && to instanceof DateTimeOffset;
        const end = areInstants ? from.ms + to.utcMs - from.utcMs : to.ms;
        // Half a millisecond goes to the time with more sub-millisecond ticks, which keeps the two in order.
        const a = from.ms + Number(from.subTicks > to.subTicks) / 2;
        const b = end + Number(to.subTicks > from.subTicks) / 2;
        return type.checked(a <= b ? unitsBetween(a, b, unit) : 0 - unitsBetween(b, a, unit));
      });
    },
  },
  {
    name: 'StartOf',
    parameters: ['date', 'unit'],
    help: 'The start of the year, quarter, month, week, day, hour or minute that a date is in. A week starts on Monday.',
    example: ["StartOf(#2024-05-17#, 'quarter')", '2024-04-01'],
    compile([given, unitName], call) {
      const date = call.date(given);
      const unit = unitOf(unitName, call);
      return call.apply(date.type, [date], (moment: Moment) => withClock(moment, startOf(moment.ms, unit), 0));
    },
  },
];

function datePart(
  name: string,
  partOf: (ms: number) => number,
  help: string,
  result: string,
  takesTime = false,
): ExpressionFunction {
  const compile: ExpressionFunction['compile'] = ([given], call) => {
    if (takesTime && resultType(given) === TIME_SPAN)
      return call.apply(INT32, [withFixedType(given, TIME_SPAN)], ({ ticks }: TimeSpan) =>
        partOf(Number(ticks / BigInt(TICKS_PER_MS))),
      );
    const date = call.date(given);
    const { numbers } = date;
    return {
      ...call.apply(INT32, [date], ({ ms }: Moment) => partOf(ms)),
      numbers: numbers && (() => partsOf(numbers(), partOf)),
    };
  };
  return {
    name,
    parameters: ['date'],
    help,
    example: [`${name}(#2024-05-17${takesTime ? ' 14:30:59' : ''}#)`, result],
    compile,
  };
}

function partsOf(read: BlockReader, partOf: (ms: number) => number): BlockReader {
  const result = new NumberBlock();
  result.setCommonScale(0);
  return (rows) => {
    const { units } = read(rows);
    for (let at = 0; at < rows.length; at++) result.units[at] = Number.isNaN(units[at]) ? units[at] : partOf(units[at]);
    return result;
  };
}

/** The letters that Excel's DATEDIF takes for units. */
const UNIT_LETTERS = new Map([
  ['y', 'year'],
  ['m', 'month'],
  ['d', 'day'],
]);

function unitOf(operand: Operand, call: Call): DateUnit {
  const given = operand.constant ? (call.text(operand).evaluate(0) as string | null) : null;
  const word = given?.toLowerCase().replace(/s$/, '') ?? '';
  const unit = UNIT_LETTERS.get(word) ?? word;
  if (Object.hasOwn(DATE_UNITS, unit)) return unit as DateUnit;
  const units = Object.keys(DATE_UNITS).map(quoted).join(', ');
  throw call.fault(`needs as its last argument one of ${units}${given === null ? '' : `, not ${quoted(given)}`}`);
}

function dateAt(ms: number): DateTime {
  return new DateTime(ms, 0, null);
}

/** A value of the same type and zone, at another clock time. */
function withClock(moment: Moment, ms: number, subTicks: number): Moment {
  return moment instanceof DateTimeOffset
    ? DateTimeOffset.ofClock({ ms, subTicks, zone: moment.zone })
    : new DateTime(ms, subTicks, moment.zone);
}
