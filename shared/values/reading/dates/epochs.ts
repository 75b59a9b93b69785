import { FIRST_MS, LAST_MS, MS_PER_DAY, TICKS_PER_MS } from '../../time/clock';
import { DateTime } from '../../time/date-time';

/** What the numbers in a column of dates count. */
export type Epoch = 'seconds' | 'milliseconds' | 'microseconds' | 'julianDays' | 'excelDays';

const JULIAN_DAY_OF_1970 = 2_440_587.5;
const EXCEL_DAY_OF_1970 = 25_569;

/** For each way of counting time: its unit, its count at the start of 1970, and the finest step that a Double keeps. */
const EPOCHS: Record<Epoch, { label: string; unitMs: number; origin: number; stepsPerMs: number }> = {
  seconds: { label: 'Unix time in seconds', unitMs: 1000, origin: 0, stepsPerMs: 1000 },
  milliseconds: { label: 'Unix time in milliseconds', unitMs: 1, origin: 0, stepsPerMs: 1000 },
  microseconds: { label: 'Unix time in microseconds', unitMs: 0.001, origin: 0, stepsPerMs: 1000 },
  excelDays: { label: "Excel's serial days", unitMs: MS_PER_DAY, origin: EXCEL_DAY_OF_1970, stepsPerMs: 1 },
  julianDays: { label: 'Julian days', unitMs: MS_PER_DAY, origin: JULIAN_DAY_OF_1970, stepsPerMs: 1 },
};

export function epochNamed(name: string | undefined): Epoch | undefined {
  return name !== undefined && Object.hasOwn(EPOCHS, name) ? (name as Epoch) : undefined;
}

export function epochLabel(epoch: Epoch): string {
  return EPOCHS[epoch].label;
}

/**
 * Guesses the epoch from the range of a column's numbers. Read as seconds, counts of days would all fall in early 1970.
 */
export function likelyEpoch(least: number, most: number): Epoch {
  if (least > 1_721_425 && most < 5_373_485) return 'julianDays';
  // Below 61 Excel is a day off, since it counts a 29 February 1900.
  if (least >= 61 && most < 200_000) return 'excelDays';
  const size = Math.max(-least, most);
  if (size < 1e10) return 'seconds';
  return size < 1e13 ? 'milliseconds' : 'microseconds';
}

/** The clock time in UTC. Undefined outside the years 1 to 9999. */
export function timeOf(count: number, epoch: Epoch): DateTime | undefined {
  const { unitMs, origin, stepsPerMs } = EPOCHS[epoch];
  const steps = Math.round((count - origin) * (unitMs * stepsPerMs));
  const ms = Math.floor(steps / stepsPerMs);
  if (!(ms >= FIRST_MS && ms <= LAST_MS)) return undefined;
  const rest = Math.min(stepsPerMs - 1, Math.max(0, steps - ms * stepsPerMs));
  return new DateTime(ms, (rest * TICKS_PER_MS) / stepsPerMs, null);
}

/** Undefined if the count could not be read back as this very time. */
export function countOf(time: DateTime, epoch: Epoch): number | undefined {
  const { ms, subTicks, zone } = time;
  const { unitMs, origin, stepsPerMs } = EPOCHS[epoch];
  const utc = ms - (typeof zone === 'number' ? zone * 60_000 : 0);
  const count = origin + (utc * stepsPerMs + (subTicks * stepsPerMs) / TICKS_PER_MS) / (unitMs * stepsPerMs);
  const back = timeOf(count, epoch);
  return back?.ms === utc && back.subTicks === subTicks ? count : undefined;
}
