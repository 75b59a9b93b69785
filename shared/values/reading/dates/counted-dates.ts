import { dateText, timeText } from '../../time/clock';
import { parseIsoClock } from '../../time/clock-parsing';
import { DateTime } from '../../time/date-time';
import { DATE_TIME } from '../../types/times';
import type { ValueType } from '../../value-type';
import { countOf, type Epoch, epochLabel, likelyEpoch, timeOf } from './epochs';
import { attempt, type Spelling } from '../spelling';

// Dates written as numbers: counts from an epoch, or digits such as 20240131. A column is read so only on request.

type Counting = Epoch | 'compact' | 'compactWithTime';

const NUMBER = /^-?\d{1,18}(\.\d+)?$/;
const COMPACT = /^([12]\d{3})(\d\d)(\d\d)(?:T?(\d\d)(\d\d)(\d\d))?$/;

export class CountEvidence {
  count = 0;
  private range = [Infinity, -Infinity];
  private compacts = 0;
  private hasTime = false;

  accepts(text: string): boolean {
    return NUMBER.test(text) || COMPACT.test(text);
  }

  see(text: string): void {
    this.count++;
    if (compactDate(text)) {
      this.compacts++;
      this.hasTime ||= text.length > 8;
    }
    // Zero often stands for no date, and says nothing about the unit.
    if (Number(text)) this.range = [Math.min(this.range[0], Number(text)), Math.max(this.range[1], Number(text))];
  }

  /** The likeliest spelling, with a label that tells the user what was assumed. */
  spelling(type: ValueType): { spelling: Spelling; label: string } {
    if (this.compacts * 2 > this.count)
      return {
        spelling: countedSpelling(type, this.hasTime ? 'compactWithTime' : 'compact'),
        label: 'year, month and day',
      };
    const epoch = likelyEpoch(this.range[0], this.range[1]);
    return { spelling: countedSpelling(type, epoch), label: epochLabel(epoch) };
  }
}

export function countedSpelling(type: ValueType, counting: Counting): Spelling {
  const isCompact = counting === 'compact' || counting === 'compactWithTime';
  const dateOf = (text: string): DateTime | undefined => {
    if (isCompact) return compactDate(text);
    return NUMBER.test(text) && !(counting === 'excelDays' && Number(text) < 61)
      ? timeOf(Number(text), counting)
      : undefined;
  };
  return {
    type,
    notation: counting,
    read(text) {
      const date = dateOf(text) ?? attempt(() => DateTime.parse(text));
      return date && attempt(() => type.convert(date, DATE_TIME));
    },
    write(value) {
      const date = value as DateTime;
      const time = timeText(date).replaceAll(':', '');
      const text = isCompact
        ? dateText(date).replaceAll('-', '') + (counting === 'compact' && time === '000000' ? '' : time)
        : String(countOf(date, counting));
      const back = dateOf(text);
      return back?.ms === date.utcMs && back.subTicks === date.subTicks ? text : type.format(value);
    },
  };
}

function compactDate(text: string): DateTime | undefined {
  const [, year, month, day, hour = '00', minute = '00', second = '00'] = COMPACT.exec(text) ?? [];
  const clock = year ? parseIsoClock(`${year}-${month}-${day}T${hour}:${minute}:${second}`) : null;
  return clock ? new DateTime(clock.ms, 0, null) : undefined;
}
