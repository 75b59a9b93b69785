import { inQuotes } from '../../../shared/formats/csv/dialect';
import { sheetCell } from '../../../shared/formats/xlsx/sheet-cells';
import { attribute, escapeText } from '../../../shared/formats/xml/syntax/escape';
import type { ClipboardContent } from '../../../shared/messages/clipboard';
import type { ReadableColumn } from '../../../shared/model/showing/readable-column';
import { formatOf, typedTexts } from '../../../shared/model/schema/column-spelling';
import { reach } from '../../../shared/storage/pace';
import { LimitError } from '../../../shared/values/errors';
import { counted } from '../../../shared/values/wording';

const MOST_COPIED_CELLS = 10_000_000;
const MOST_COPIED_CHARACTERS = 250_000_000;
/** HTML is many times the size of the text, so a larger selection is copied as text alone. */
const MOST_HTML_CELLS = 200_000;

/** By this a paste knows that the text beside the HTML is Rowhouse's own, and exact. */
export const OWN_TABLE = '<table data-rowhouse=';

export function clipboardContent(
  columns: readonly ReadableColumn[],
  rows: Int32Array,
  withHeaders: boolean,
): ClipboardContent {
  const text = clipboardText(columns, rows, withHeaders);
  return columns.length * rows.length > MOST_HTML_CELLS
    ? { text }
    : { text, html: clipboardHtml(columns, rows, withHeaders) };
}

/** As spreadsheets put cells on the clipboard. Empty text is `""`, which they read as empty and Rowhouse as not null. */
function clipboardText(columns: readonly ReadableColumn[], rows: Int32Array, withHeaders: boolean): string {
  const tooMuch = (): LimitError =>
    new LimitError(
      `The clipboard takes at most ${counted(MOST_COPIED_CELLS, 'cell')} or 250 MB. Export the rows instead.`,
    );
  if (columns.length * rows.length > MOST_COPIED_CELLS) throw tooMuch();
  const field = (text: string | null): string =>
    text === null ? '' : text === '' || /[\t\r\n]|^\s*"/.test(text) ? inQuotes(text, { separator: '\t' }) : text;
  const lines = withHeaders ? [columns.map(({ name }) => field(name)).join('\t')] : [];
  const writers = columns.map((column) => typedTexts(column));
  let size = 0;
  for (const row of rows) {
    reach(lines.length, rows.length, columns.length);
    lines.push(
      columns
        .map(({ store }) => store.vector.get(row))
        .map((value, at) => field(value === null ? null : writers[at](value)))
        .join('\t'),
    );
    if ((size += lines[lines.length - 1].length) > MOST_COPIED_CHARACTERS) throw tooMuch();
  }
  return lines.length === 1 && lines[0] !== '' ? lines[0] : `${lines.join('\n')}\n`;
}

/** Each cell has its value and format as LibreOffice and Excel look for them, so that neither guesses from its text. */
function clipboardHtml(columns: readonly ReadableColumn[], rows: Int32Array, withHeaders: boolean): string {
  const writers = columns.map((column) => typedTexts(column));
  const cellOf = (column: ReadableColumn, row: number, at: number): string => {
    const value = column.store.vector.get(row);
    if (value === null) return '<td></td>';
    const [cell, shown] = [sheetCell(value, column.valueType), writers[at](value)];
    if (cell.kind === 'boolean') return `<td sdval="${cell.text}" sdnum="1033;0;BOOLEAN">${shown.toUpperCase()}</td>`;
    if (cell.kind === 'text') return textCell('td', shown);
    return `<td sdval="${cell.text}" x:num="${cell.text}"${formatted(formatOf(column) ?? cell.format)}>${shown}</td>`;
  };
  const lines = Array.from(rows, (row) => `<tr>${columns.map((column, at) => cellOf(column, row, at)).join('')}</tr>`);
  const header = withHeaders ? `<tr>${columns.map(({ name }) => textCell('th', name)).join('')}</tr>` : '';
  const start =
    '<html xmlns:x="urn:schemas-microsoft-com:office:excel"><head><meta http-equiv="content-type" content="text/html; charset=utf-8"><style>br{mso-data-placement:same-cell}</style></head>';
  return `${start}<body>${OWN_TABLE}"1">${header}${lines.join('\n')}</table></body></html>`;
}

function formatted(format: string): string {
  const css = format.replace(/[^\w\u0080-\uffff]/g, '\\$&').replaceAll('\\"', '\\0022');
  return attribute('sdnum', `1033;1033;${format}`) + attribute('style', `mso-number-format:"${css}"`);
}

function textCell(tag: string, text: string): string {
  const lines = text
    .toWellFormed()
    .split(/\r\n|[\r\n]/)
    .map((line) => line.replace(/[&<>]/g, escapeText));
  return `<${tag}${formatted('@')}>${lines.join('<br>')}</${tag}>`;
}
