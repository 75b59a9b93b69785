import { type ChartData, chartData } from '../../pages/summaries/chart-data';
import type { Slice } from '../../pages/summaries/definition';
import { type Heading, Headings } from '../../pages/summaries/headings';
import type { Steps } from '../../pages/summaries/steps';
import type { Tally } from '../../pages/summaries/tally';
import { Decimal } from '../../values/decimal';
import { displayText, isNumeric, type Value } from '../../values/value-type';
import type { ColumnInfo } from './document-state';

export interface SheetHeading {
  readonly kind: Heading['kind'];
  readonly labels: readonly (string | null)[];
  readonly slices: readonly Slice[];
}

/** A summary as the window shows it. */
export interface SummarySheet {
  readonly rowCount: number;
  /** The fields of the rows, and then of the columns. */
  readonly fields: readonly string[];
  readonly figures: readonly (Pick<ColumnInfo, 'type' | 'family' | 'numberFormat'> & { readonly label: string })[];
  readonly columns: readonly SheetHeading[];
  /** The first ones, and the grand total. A line has a cell for each figure of each column. */
  readonly lines: readonly (SheetHeading & { readonly cells: readonly (string | null)[] })[];
  readonly lineCount: number;
  readonly chart: ChartData | undefined;
}

const MOST_FLOAT_PLACES = 4;

export function* summarySheet(tally: Tally, mostCells: number): Steps<SummarySheet> {
  const headings = new Headings(tally);
  const { figures, groupers, rowCount } = tally;
  const rows = headings.rows();
  const columns = headings.columns();
  const most = Math.ceil(mostCells / Math.max(1, columns.length * figures.length + tally.summary.rows.length));
  const shown = rows.filter(({ kind }, at) => at < most || kind === 'total');
  const valuesOf = headings.across(columns);
  const values = [] as Value[][];
  for (const row of shown) yield void values.push(valuesOf(row));
  const described = (heading: Heading): SheetHeading => ({
    kind: heading.kind,
    labels: headings.labelsOf(heading),
    slices: headings.slicesOf(heading),
  });
  const textOf = (value: Value, at: number): string | null =>
    value === null ? null : displayText(figures[at % figures.length].type, value);
  return {
    rowCount,
    fields: groupers.map(({ label }) => label),
    figures: figures.map(({ label, type, format }, which) => ({
      label,
      type: type.name,
      family: type.family,
      numberFormat:
        format ??
        (isNumeric(type)
          ? evenFormat(values.flatMap((line) => line.filter((_, at) => at % figures.length === which)))
          : undefined),
    })),
    columns: columns.map(described),
    lines: shown.map((row, at) => ({ ...described(row), cells: values[at].map(textOf) })),
    lineCount: rows.length,
    chart: chartData(headings),
  };
}

/** Groups the thousands, and gives all the places that any value has, so that the points line up. */
function evenFormat(values: readonly Value[]): string | undefined {
  const placesOf = (value: Value): number => {
    if (value instanceof Decimal) return value.scale;
    if (typeof value !== 'number') return 0;
    const places = String(value).split('.')[1]?.length ?? 0;
    return /e/.test(String(value)) || (value !== 0 && Math.abs(value) < 0.01)
      ? Infinity
      : Math.min(places, MOST_FLOAT_PLACES);
  };
  const places = values.reduce<number>((most, value) => Math.max(most, placesOf(value)), 0);
  return places === Infinity ? undefined : `#,##0${places > 0 ? '.' : ''}${'0'.repeat(places)}`;
}
