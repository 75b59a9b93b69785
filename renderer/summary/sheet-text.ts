import type { SummarySheet } from '../../shared/protocol/messages/summary-sheet';
import type { Summary } from '../../shared/pages/summaries/definition';
import type { Drawing } from '../charts/chart-theme';
import { summaryDrawing } from '../charts/summary-drawing';
import { cellFormatter, typedText } from '../grid/own-format';
import { userLocale } from '../state/locale';

/** Shows the value at a place in a line. */
export function valueShower({ figures }: SummarySheet): (place: number, text: string) => string {
  const formatters = figures.map(
    (figure) => cellFormatter({ ...figure, notation: '' }) ?? ((text: string) => typedText(figure, text)),
  );
  return (place, text) => formatters[place % figures.length](text);
}

export function labelText(label: string | null | undefined): string {
  return label === undefined ? '' : label === '' ? 'empty text' : (label ?? 'null');
}

/** One for each cell of a line. */
export function columnTitles({ columns, figures }: SummarySheet, summary: Summary): string[] {
  const isAcross = summary.columns.length > 0;
  return columns.flatMap(({ labels }) =>
    figures.map(({ label }) =>
      [...(isAcross ? labels.map(labelText) : []), ...(!isAcross || figures.length > 1 ? [label] : [])].join(' · '),
    ),
  );
}

/** A line's labels, without those that it shares with the line above. A subtotal has only its own. */
export function lineLabels({ lines }: SummarySheet, at: number, count: number): (string | null | undefined)[] {
  const { labels, slices } = lines[at];
  const isRepeated = (field: number): boolean =>
    field < labels.length - 1 &&
    lines[at - 1]?.slices[field]?.keys[0] === slices[field].keys[0] &&
    (field === 0 || isRepeated(field - 1));
  return Array.from({ length: count }, (_, field) => (isRepeated(field) ? undefined : labels[field]));
}

export function drawingOf(sheet: SummarySheet, summary: Summary): Drawing | undefined {
  const { chart, figures } = sheet;
  if (!chart?.points.length || chart.series.length === 0) return undefined;
  const [{ figure }] = chart.series;
  return summaryDrawing(chart, {
    show: valueShower(sheet),
    title: chart.series.every((one) => one.figure === figure) ? figures[figure].label : '',
    isShare: !!summary.values[figure].isShare,
    locale: userLocale(),
  });
}
