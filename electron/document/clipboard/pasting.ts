import { isQuoted } from '../../../shared/formats/tabular/source-row';
import { RecordReader } from '../../../shared/formats/csv/read/records';
import { HtmlTables } from '../../../shared/formats/sheets/html';
import type { Cell } from '../../../shared/formats/sheets/workbook';
import type { ClipboardContent, PastedCell } from '../../../shared/protocol/messages/clipboard';
import type { ReadableColumn } from '../../../shared/model/showing/readable-column';
import { keepsText } from '../../../shared/values/reading/typed-text';
import { OWN_TABLE } from './copying';

type Texts = (string | null)[][];

/** The HTML says where the cells are and what they hold exactly. Their text is the plain text's, which keeps its spaces. */
export function pastedCells({ text, html = '' }: ClipboardContent): PastedCell[][] {
  const isOwn = html.includes(OWN_TABLE);
  const table = isOwn ? undefined : onlyTableOf(html);
  const quoted = splitText(text, true);
  // Two cells that are each a quote mark look like one quoted cell that has only the tab or line end between them.
  const hasDittos = !isOwn && quoted.some((line) => line.some((cell) => /^[\t\r\n]([^]*[\t\r\n])?$/.test(cell ?? '')));
  const fits = (lines: Texts): boolean =>
    lines.length === table?.length && lines.every((line, at) => line.length === (table[at].at(-1)?.column ?? 0) + 1);
  const bare = hasDittos || (table && !fits(quoted)) ? splitText(text, false) : undefined;
  const fitting = [quoted, bare].find((lines) => lines && fits(lines));
  if (!table || (!fitting && !table.some((line) => line.some(({ kind }) => kind === 'exact'))))
    return ((hasDittos && bare) || quoted).map((line) => line.map((cell) => ({ text: cell })));
  return table.map((line, row) => {
    const cells: PastedCell[] = Array.from({ length: (line.at(-1)?.column ?? 0) + 1 }, () => ({ text: null }));
    for (const { column, text: own, kind } of line) {
      const plain = fitting?.[row][column] ?? null;
      // LibreOffice puts a space in the plain text where a cell has a line break.
      const isBetter =
        plain !== null &&
        (kind === 'exact' || plain.replace(/\s/g, '') === own.replace(/\s/g, '')) &&
        (!own.includes('\n') || plain.includes('\n'));
      cells[column] = { text: isBetter ? plain : own || null, exact: kind === 'exact' ? own : undefined };
    }
    return cells;
  });
}

/** What `setCells` takes. A column of text gets what was shown, unless that was cut short, as `1.23E+12` and `###` are. */
export function cellsFor(
  lines: readonly PastedCell[][],
  columns: readonly ReadableColumn[],
): { texts: Texts; exact?: number[][] } {
  const isExact = ({ text, exact }: PastedCell, at: number): boolean =>
    exact !== undefined && (!columns[at] || !keepsText(columns[at].valueType) || /\dE[+-]\d|^#+$/.test(text ?? ''));
  const exact = lines.map((line) => line.flatMap((cell, at) => (isExact(cell, at) ? at : [])));
  return {
    texts: lines.map((line) => line.map((cell, at) => (isExact(cell, at) ? (cell.exact as string) : cell.text))),
    exact: exact.some(({ length }) => length > 0) ? exact : undefined,
  };
}

/** Whether a new table is better made from the HTML than from the text. */
export function hasExactCells(html = ''): boolean {
  return !html.includes(OWN_TABLE) && !!onlyTableOf(html)?.some((line) => line.some(({ kind }) => kind === 'exact'));
}

function onlyTableOf(html: string): Cell[][] | undefined {
  // On Windows, Excel marks only the rows as the fragment that was copied.
  const page = /<table[\s>]/i.test(html) || !/<tr[\s>]/i.test(html) ? html : `<table>${html}</table>`;
  const lines = [] as Cell[][];
  const numbers = new Set<number>();
  new HtmlTables((table, _line, cells) => [numbers.add(table), lines.push(cells)]).parser.end(page);
  return numbers.size === 1 ? lines : undefined;
}

function splitText(text: string, hasQuotes: boolean): Texts {
  const lines: Texts = [];
  const reader = new RecordReader({ separator: '\t', quote: hasQuotes ? '"' : '\uffff' }, ({ fields }) => {
    // Excel quotes a cell only for a tab or a line break in it, so other quotes are part of the text.
    const cell = (value: string, at: number): string | null =>
      !isQuoted(fields, at)
        ? value || null
        : value === '' || /[\t\r\n"]/.test(value)
          ? value
          : (fields.written?.[at] as string);
    lines.push(fields.values.map(cell));
  });
  reader.write(text);
  reader.end();
  return lines;
}
