import type { EChartsOption, SeriesOption } from 'echarts';
import type { ChartData } from '../../shared/pages/summaries/chart-data';
import { MS_PER_DAY } from '../../shared/values/time/clock';
import {
  axisLook,
  baseOption,
  gridWithin,
  type Canvas,
  type Drawing,
  withoutMarkup,
  type Theme,
  themeOf,
} from './chart-theme';

export interface ChartWords {
  /** A value's exact text, as the table shows it. */
  show(figure: number, text: string): string;
  /** What is measured. */
  readonly title: string;
  readonly isShare: boolean;
  readonly locale: string;
}

type Tip = { seriesIndex?: number; dataIndex: number; marker?: unknown };

const CHARACTER = 6.8;
const LINE = 15;
const LONGEST_LABEL = 150;
const AXIS_ROOM = 90;
/** Up to so many, each point of a line is marked, and periods can be bars side by side. */
const FEW_POINTS = 60;
const MOST_DATE_LABELS = 10;
const LONGEST_NAME = 32;
const PERIOD_DAYS = { year: 365, quarter: 90, month: 28, week: 7, day: 1 };

export function summaryDrawing(data: ChartData, words: ChartWords): Drawing {
  return (canvas) => {
    const theme = themeOf(canvas);
    const base = baseOption(canvas);
    const own = data.kind === 'pie' ? pie(data, theme, canvas) : onAxes(data, words, theme, canvas);
    const trigger = data.kind === 'pie' || data.kind === 'scatter' ? 'item' : 'axis';
    const formatter = (tips: Tip | Tip[]): string => tipText(data, words, [tips].flat());
    return { ...base, ...own, tooltip: { ...base.tooltip, trigger, formatter } };
  };
}

function tipText({ points, series }: ChartData, { show }: ChartWords, tips: Tip[]): string {
  const lines = tips.flatMap(({ seriesIndex = 0, dataIndex, marker }) => {
    const { label, figure, texts } = series[seriesIndex];
    const text = texts[dataIndex];
    return text === null ? [] : `${String(marker ?? '')}${shortText(label)}: ${withoutMarkup(show(figure, text))}`;
  });
  return [shortText(points[tips[0].dataIndex].label), ...lines].join('\n');
}

function pie({ points, series: [{ numbers }] }: ChartData, theme: Theme, { width }: Canvas): EChartsOption {
  const formatter = ({ dataIndex, percent = 0 }: { dataIndex: number; percent?: number }): string =>
    `${shortText(points[dataIndex].label)} ${Math.round(percent)}%`;
  const slices = points.map(({ isOther }, at) => ({
    name: String(at),
    value: (numbers[at] ?? 0) > 0 ? (numbers[at] as number) : NaN,
    itemStyle: { borderColor: theme.surface, borderWidth: 1, ...(isOther && { color: theme.other }) },
  }));
  return {
    series: {
      type: 'pie',
      radius: '72%',
      data: slices,
      label: { color: theme.text, formatter, width: width / 3, overflow: 'break' },
    },
  };
}

function onAxes(data: ChartData, words: ChartWords, theme: Theme, { width, height }: Canvas): EChartsOption {
  const { kind, axis, points } = data;
  const hasBars = kind === 'bar' || kind === 'stacked';
  const isByName = axis.type === 'category' || (hasBars && points.length <= FEW_POINTS);
  const labels = points.map(({ label }) => withoutMarkup(label));
  const isCrowded = Math.max(...labels.map(({ length }) => length)) * CHARACTER > (width - AXIS_ROOM) / points.length;
  const isSideways = hasBars && axis.type === 'category' && isCrowded && points.length * LINE < height - AXIS_ROOM / 2;
  const isTilted = axis.type === 'category' && isCrowded && !isSideways;
  const largest = Math.max(
    ...data.series.map(({ numbers }) => Math.max(0, ...numbers.map((one) => Math.abs(one ?? 0)))),
  );
  const numbers = new Intl.NumberFormat(words.locale, {
    style: words.isShare ? 'percent' : 'decimal',
    notation: largest >= 1e6 ? 'compact' : 'standard',
    maximumSignificantDigits: 6,
  });
  const truncated = { width: isSideways ? LONGEST_LABEL : Math.min(LONGEST_LABEL, height / 2.5), overflow: 'truncate' };
  const along = isByName
    ? {
        type: 'category',
        data: labels,
        inverse: isSideways,
        ...axisLook(theme, {
          ...truncated,
          rotate: isTilted ? 40 : 0,
          interval: axis.type === 'category' ? 0 : 'auto',
        }),
      }
    : axis.type === 'time'
      ? {
          type: 'time',
          minInterval: axis.period && PERIOD_DAYS[axis.period] * MS_PER_DAY,
          ...axisLook(theme, axis.period ? periodLabels(points) : {}),
          splitLine: { show: false },
        }
      : { type: 'value', scale: true, name: axis.label, ...axisLook(theme, {}) };
  const hasLegend = data.series.length > 1;
  const up = {
    type: 'value',
    scale: kind === 'scatter',
    ...axisLook(theme, { formatter: (value: number) => numbers.format(value) }),
    name: words.title,
  };
  const series = data.series.map(({ numbers: own, isOther }, at) => ({
    name: String(at),
    type: hasBars ? 'bar' : kind === 'scatter' ? kind : 'line',
    stack: kind === 'stacked' || kind === 'area' ? 'all' : undefined,
    areaStyle: kind === 'area' ? { opacity: 0.45 } : undefined,
    color: isOther ? theme.other : undefined,
    barMaxWidth: 56,
    showSymbol: points.length <= FEW_POINTS,
    symbolSize: kind === 'scatter' ? 8 : 5,
    connectNulls: true,
    data: isByName ? own : own.map((value, place) => [points[place].x, value]),
  }));
  const legend = {
    show: hasLegend,
    top: 6,
    icon: 'roundRect',
    itemWidth: 12,
    itemHeight: 12,
    formatter: (name: string): string => withoutMarkup(data.series[Number(name)].label),
    textStyle: {
      color: theme.text,
      width: Math.min(LONGEST_LABEL, width / data.series.length),
      overflow: 'truncate' as const,
    },
  };
  return {
    legend,
    grid: gridWithin(hasLegend ? (data.series.length * 110 > width ? 56 : 36) : 12),
    xAxis: isSideways ? up : along,
    yAxis: isSideways ? along : up,
    series: series as SeriesOption[],
  } as EChartsOption;
}

/** At the points themselves, and worded as the table words them. */
function periodLabels(points: ChartData['points']): object {
  const step = Math.ceil(points.length / MOST_DATE_LABELS);
  const labels = new Map(points.filter((_, at) => at % step === 0).map(({ x, label }) => [x, label]));
  return { customValues: [...labels.keys()], formatter: (ms: number): string => labels.get(ms) ?? '' };
}

function shortText(text: string): string {
  return withoutMarkup(text.length > LONGEST_NAME ? `${text.slice(0, LONGEST_NAME)}…` : text);
}
