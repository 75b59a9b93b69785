import { plusUnits, unitsBetween } from '../../values/time/calendar';
import type { DateTime } from '../../values/time/date-time';
import { TimeSpan } from '../../values/time/time-span';
import { DOUBLE } from '../../values/types/floats';
import { displayText, isNumeric, type Present, type Value, type ValueType } from '../../values/value-type';
import { counted } from '../../values/wording';
import type { ChartKind, Slice, SummaryPeriod } from './definition';
import type { Grouper } from './grouper';
import type { Heading, Headings } from './headings';

export interface ChartPart {
  readonly label: string;
  readonly slices: readonly Slice[];
  readonly isOther: boolean;
}

export interface ChartData {
  readonly kind: ChartKind;
  /** What runs along it. With `time` and `number`, each point has an `x`. */
  readonly axis: {
    readonly type: 'category' | 'time' | 'number';
    readonly label: string;
    readonly period?: SummaryPeriod;
  };
  readonly points: readonly (ChartPart & { readonly x?: number })[];
  /** `figure` is the place of its value in the summary. The texts are exact. */
  readonly series: readonly (ChartPart & { figure: number; numbers: (number | null)[]; texts: (string | null)[] })[];
  /** What it leaves out. */
  readonly note?: string;
}

/** Beyond these, colours cannot be told apart or labels read. */
const MOST_SERIES = 8;
const MOST_BARS = 40;
const MOST_POINTS = 5000;
const FEW_SHARES = 6;
const TICKS_PER_HOUR = 36e9;

/** Undefined where there is nothing to draw. */
export function chartData(headings: Headings): ChartData | undefined {
  const { summary, groupers, figures } = headings.tally;
  const drawn = [...figures.keys()].filter((at) => isNumeric(figures[at].type) || figures[at].type.name === 'TimeSpan');
  if (summary.chart === 'none' || groupers.length === 0 || drawn.length === 0) return undefined;
  const [along] = groupers;
  const top = summary.rows.length > 0 ? summary.top : 0;
  const isTime = along.type.name.startsWith('DateTime') && top === 0 && summary.sort === 'ascending';
  const seriesField = summary.rows.length > 0 && summary.columns.length > 0 ? summary.rows.length : 1;
  const isSplit = seriesField < groupers.length;
  const isFewShares = summary.values[drawn[0]].isShare && along.members.length <= FEW_SHARES;
  const proposed = isTime ? 'line' : isSplit ? 'stacked' : isFewShares ? 'pie' : 'bar';
  const kind = summary.chart === 'auto' ? proposed : summary.chart;

  const sizeOf = ({ cells }: Heading): number => numberOf(figures[drawn[0]].of(cells), figures[drawn[0]].type) ?? 0;
  const groups = kind === 'pie' ? headings.split(headings.all, 0, 'ascending', 0) : [];
  const negative = groups.filter((one) => sizeOf(one) < 0);
  const whole =
    negative.length > 0
      ? { ...headings.all, cells: groups.flatMap((one) => (sizeOf(one) < 0 ? [] : one.cells)) }
      : headings.all;
  const folded = (field: number): Heading[] => {
    const isMany = groupers[field].members.length > MOST_SERIES;
    return headings.split(
      whole,
      field,
      isMany || kind === 'pie' ? 'largest' : 'ascending',
      isMany ? MOST_SERIES - 1 : 0,
    );
  };
  const isPaired = kind === 'scatter' && drawn.length > 1;
  const isPlaced = kind !== 'pie' && !isPaired && (isTime || (kind === 'scatter' && isNumeric(along.type)));
  const all =
    kind === 'pie' && !(top > 0 && top <= MOST_SERIES + 2)
      ? folded(0)
      : headings.split(whole, 0, summary.sort, top).filter((one) => one.kind !== 'other' || kind === 'pie');
  const placeable = isPlaced ? all.filter((one) => along.members[one.groups[0]] !== null) : all;
  const points = placeable.slice(0, isPlaced || kind === 'scatter' ? MOST_POINTS : MOST_BARS);
  const parts = isSplit && kind !== 'pie' ? folded(seriesField) : [headings.all];
  const values = points.map(headings.across(parts));

  // A share and an amount have no common scale.
  const alike = drawn.filter((at) => !summary.values[at].isShare === !summary.values[drawn[0]].isShare);
  const shown = isPaired ? [drawn[1]] : isSplit || kind === 'pie' ? [drawn[0]] : alike;
  const partOf = (heading: Heading): ChartPart => ({
    label: headings.labelsOf(heading).at(-1) ?? 'null',
    slices: headings.slicesOf(heading),
    isOther: heading.kind === 'other',
  });
  const isJoined = kind === 'line' || kind === 'area';
  const addsUp = (figure: number): boolean => /Sum|Count/.test(summary.values[figure].total);
  const series = parts.flatMap((part, place) =>
    shown.map((figure) => {
      const { type, label } = figures[figure];
      const own = values.map((line) => line[place * figures.length + figure]);
      // No rows add up to nothing, but they have no average.
      const none = addsUp(figure) && isJoined ? 0 : null;
      return {
        ...partOf(part),
        ...(part === headings.all && { label }),
        figure,
        numbers: own.map((value) => numberOf(value, type) ?? none),
        texts: own.map((value) => (value === null ? null : displayText(type, value))),
      };
    }),
  );
  const xOf = (point: Heading): number | undefined => {
    const member = along.members[point.groups[0]];
    if (isPaired) return numberOf(figures[drawn[0]].of(point.cells), figures[drawn[0]].type) ?? undefined;
    return !isPlaced ? undefined : isTime ? (member as DateTime).ms : DOUBLE.convert(member as Present, along.type);
  };
  const notes = [
    points.length < placeable.length &&
      `The chart has the first ${points.length} of ${counted(placeable.length, 'group')}.`,
    placeable.length < all.length && `Rows where ${along.term.label} is null are not drawn.`,
    negative.length > 0 && `A pie cannot show the ${counted(negative.length, 'group')} below zero.`,
    kind !== 'pie' && top > 0 && along.members.length > top && `Only the top ${top} are drawn.`,
    !isPaired &&
      shown.length < figures.length &&
      `It shows ${shown.map((at) => figures[at].label).join(' and ')} alone.`,
  ];
  const data: ChartData = {
    kind,
    axis: isPaired
      ? { type: 'number', label: figures[drawn[0]].label }
      : { type: !isPlaced ? 'category' : isTime ? 'time' : 'number', label: along.label, period: along.field.period },
    points: points.map((point) => ({ ...partOf(point), x: xOf(point) })),
    series,
    note: notes.filter(Boolean).join(' ') || undefined,
  };
  return isJoined && isTime ? withEmptyPeriods(data, along, addsUp) : data;
}

/** A line must not run straight across periods that have no rows, as if they had values. */
function withEmptyPeriods(data: ChartData, along: Grouper, addsUp: (figure: number) => boolean): ChartData {
  const { period } = along.field;
  const starts = data.points.map(({ x }) => x as number);
  const count = period && starts.length > 0 ? unitsBetween(starts[0], starts[starts.length - 1], period) + 1 : 0;
  if (!period || count <= starts.length || count > MOST_POINTS) return data;
  const known = new Map(starts.map((start, at) => [start, at]));
  const all = Array.from({ length: count }, (_, at) => plusUnits(starts[0], at, period));
  const spread = <T>(own: readonly T[], empty: (start: number) => T): T[] =>
    all.map((start) => (known.has(start) ? own[known.get(start) as number] : empty(start)));
  return {
    ...data,
    points: spread(data.points, (x) => ({ ...along.emptyPeriod(x, period), isOther: false, x })),
    series: data.series.map((one) => ({
      ...one,
      numbers: spread(one.numbers, () => (addsUp(one.figure) ? 0 : null)),
      texts: spread(one.texts, () => null),
    })),
  };
}

/** A duration is drawn in hours. */
function numberOf(value: Value, type: ValueType): number | null {
  if (value instanceof TimeSpan) return Number(value.ticks) / TICKS_PER_HOUR;
  const number = value === null ? NaN : DOUBLE.convert(value, type);
  return Number.isFinite(number) ? number : null;
}
