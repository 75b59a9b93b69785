import { isNumber } from '../../shared/protocol/messages/document-state';
import type { PrintedRows } from '../../shared/protocol/messages/printing';
import type { SummarySheet } from '../../shared/protocol/messages/summary-sheet';
import type { RowData } from '../../shared/protocol/messages/view';
import type { Summary } from '../../shared/pages/summaries/definition';
import { type ShownColumn, shownText } from '../grid/shown-columns';
import { totalTexts } from '../grid/use-totals';
import { columnTitles, labelText, lineLabels, valueShower } from '../summary/sheet-text';

export interface PrintedCell {
  readonly text: string;
  readonly isNumeric?: boolean;
  readonly colour?: string;
  readonly shading?: string;
  readonly shade?: readonly [zero: number, value: number];
}

export interface PrintedTable {
  readonly head: readonly PrintedCell[];
  readonly lines: readonly { readonly cells: readonly PrintedCell[]; readonly isTotal?: boolean }[];
  readonly keyCount: number;
}

export interface Section {
  readonly heading: string;
  readonly note?: string;
  readonly facts?: readonly (readonly [name: string, text: string])[];
  /** A data URL. */
  readonly picture?: string;
  readonly table: PrintedTable;
}

const isRightAligned = (column: ShownColumn): boolean => isNumber(column) && !column.hasNames;

/** As the grid shows it, but with nothing for null. */
function cellOf(column: ShownColumn, { cells, dates, names, colours, shades }: RowData): PrintedCell {
  const { ordinal, type, colouring } = column;
  const value = cells[ordinal];
  const name = names?.[ordinal];
  const text =
    value === null
      ? ''
      : type === 'Boolean'
        ? /^t/i.test(value)
          ? 'Yes'
          : 'No'
        : (dates?.[ordinal] ?? shownText(column, value));
  const shade = shades?.[ordinal];
  return {
    text: name ? `${text} · ${name}` : text,
    isNumeric: isRightAligned(column),
    colour: colours?.[ordinal] ?? colours?.[-1],
    ...(shade && { shade, shading: colouring.shading }),
  };
}

export function tableOfRows(columns: readonly ShownColumn[], { rows, totals }: PrintedRows): PrintedTable {
  const totalled = columns.filter(({ total }) => total);
  const totalOf = (column: ShownColumn, at: number): PrintedCell => {
    const { text, aside } = totalTexts(column, totals[totalled.indexOf(column)] ?? null);
    return text
      ? { text: `${aside} ${text}`.trim(), isNumeric: isRightAligned(column) }
      : { text: at === 0 ? 'Total' : '' };
  };
  return {
    head: columns.map((column) => ({ text: column.caption || column.name, isNumeric: isRightAligned(column) })),
    lines: [
      ...rows.map((row) => ({ cells: columns.map((column) => cellOf(column, row)) })),
      ...(totals.length > 0 && rows.length > 0 ? [{ cells: columns.map(totalOf), isTotal: true }] : []),
    ],
    keyCount: 1,
  };
}

/** Each row, with its fields above a table of its children. */
export function statements(
  title: string,
  own: readonly ShownColumn[],
  childrens: readonly ShownColumn[],
  { rows, details = [] }: PrintedRows,
): Section[] {
  return details.map((children, at) => ({
    heading: `${title}: ${children.heading}`,
    facts: own
      .map((column) => [column.caption || column.name, cellOf(column, rows[at]).text] as const)
      .filter(([, text]) => text !== ''),
    table: tableOfRows(childrens, children),
  }));
}

export function tableOfSummary(sheet: SummarySheet, summary: Summary): PrintedTable {
  const show = valueShower(sheet);
  const keyCount = Math.max(1, summary.rows.length);
  const labels = summary.rows.length > 0 ? sheet.fields.slice(0, keyCount) : [''];
  return {
    head: [
      ...labels.map((text) => ({ text })),
      ...columnTitles(sheet, summary).map((text) => ({ text, isNumeric: true })),
    ],
    lines: sheet.lines.map(({ cells, kind }, at) => ({
      cells: [
        ...lineLabels(sheet, at, keyCount).map((label) => ({ text: labelText(label) })),
        ...cells.map((text, place) => ({ text: text === null ? '' : show(place, text), isNumeric: true })),
      ],
      isTotal: kind === 'total' || kind === 'subtotal',
    })),
    keyCount,
  };
}
