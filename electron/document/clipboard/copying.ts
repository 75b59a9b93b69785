import { inQuotes } from '../../../shared/formats/csv/dialect';
import { sheetCell } from '../../../shared/formats/xlsx/sheet-cells';
import { attribute, escapeText } from '../../../shared/formats/xml/syntax/escape';
import type { ClipboardContent } from '../../../shared/protocol/messages/clipboard';
import type { ReadableColumn } from '../../../shared/model/showing/readable-column';
import { formatOf, typedTexts } from '../../../shared/model/schema/column-spelling';
import { pulse, reach } from '../../../shared/storage/pace';
import { LimitError } from '../../../shared/values/errors';
import type { Typing } from '../../../shared/values/reading/typing';
import type { Present } from '../../../shared/values/value-type';
import { counted } from '../../../shared/values/wording';

const MOST_COPIED_CELLS = 10_000_000;
const MOST_COPIED_CHARACTERS = 250_000_000;
/** A format for each cell is many times the size of the text, so a larger selection has one only where text needs it. */
const MOST_FORMATTED_CELLS = 200_000;
/** Text that a spreadsheet would take for a formula, a number, a date or a truth, or whose apostrophe it would drop. */
const NEEDS_TEXT_FORMAT =
  /^\s*(?:[=+\-@']|[\p{Sc}(.,]*\s*\d|(?:true|false)\s*$|(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\p{L}*[\s./-]*\d)/iu;

/** By this a paste knows that the text beside the HTML is Rowhouse's own, and exact. */
export const OWN_TABLE = '<table data-rowhouse=';

interface Block {
  readonly columns: readonly ReadableColumn[];
  /** For each column, what gives a value's text. */
  readonly writers: readonly ((value: Present) => string)[];
  readonly rows: Int32Array;
  readonly withHeaders: boolean;
}

export function clipboardContent(
  columns: readonly ReadableColumn[],
  rows: Int32Array,
  withHeaders: boolean,
  typing: Typing,
): ClipboardContent {
  const writers = columns.map((column) => typedTexts(column, typing));
  const block = { columns, writers, rows, withHeaders };
  const text = clipboardText(block);
  const formatsAll = columns.length * rows.length <= MOST_FORMATTED_CELLS;
  if (!formatsAll && !hasMistakableText(block)) return { text };
  return { text, html: clipboardHtml(block, formatsAll) };
}

function tooMuch(): LimitError {
  return new LimitError(
    `The clipboard takes at most ${counted(MOST_COPIED_CELLS, 'cell')} or 250 MB. Export the rows instead.`,
  );
}

function hasMistakableText({ columns, writers, rows, withHeaders }: Block): boolean {
  if (withHeaders && columns.some(({ name }) => NEEDS_TEXT_FORMAT.test(name))) return true;
  return columns.some((column, at) => {
    if (!mayHoldText(column)) return false;
    pulse(rows.length);
    return rows.some((row) => {
      const value = column.store.vector.get(row);
      return value !== null && NEEDS_TEXT_FORMAT.test(writers[at](value));
    });
  });
}

function mayHoldText({ valueType: { family } }: ReadableColumn): boolean {
  return family === 'text' || family === 'other';
}

/** As spreadsheets put cells on the clipboard. Empty text is `""`, which they read as empty and Rowhouse as not null. */
function clipboardText({ columns, writers, rows, withHeaders }: Block): string {
  if (columns.length * rows.length > MOST_COPIED_CELLS) throw tooMuch();
  const field = (text: string | null): string =>
    text === null ? '' : text === '' || /[\t\r\n]|^\s*"/.test(text) ? inQuotes(text, { separator: '\t' }) : text;
  const lines = withHeaders ? [columns.map(({ name }) => field(name)).join('\t')] : [];
  let size = 0;
  for (const row of rows) {
    reach(lines.length, rows.length, columns.length);
    lines.push(
      columns
        .map(({ store }) => store.vector.get(row))
        .map((value, at) => field(value === null ? null : writers[at](value)))
        .join('\t'),
    );
    size += lines[lines.length - 1].length;
    if (size > MOST_COPIED_CHARACTERS) throw tooMuch();
  }
  return lines.length === 1 && lines[0] !== '' ? lines[0] : `${lines.join('\n')}\n`;
}

/**
 * Each cell has its value and format as LibreOffice and Excel look for them, so that neither guesses from its text.
 * @param formatsAll If false, only text that would be mistaken has a format.
 */
function clipboardHtml({ columns, writers, rows, withHeaders }: Block, formatsAll: boolean): string {
  const cellOf = (column: ReadableColumn, row: number, at: number): string => {
    const value = column.store.vector.get(row);
    if (value === null) return '<td></td>';
    const shown = writers[at](value);
    if (!formatsAll) return textCell('td', shown, mayHoldText(column) && NEEDS_TEXT_FORMAT.test(shown));
    const cell = sheetCell(value, column.valueType);
    if (cell.kind === 'boolean') return `<td sdval="${cell.text}" sdnum="1033;0;BOOLEAN">${shown.toUpperCase()}</td>`;
    if (cell.kind === 'text') return textCell('td', shown);
    return `<td sdval="${cell.text}" x:num="${cell.text}"${formatted(formatOf(column) ?? cell.format)}>${shown}</td>`;
  };
  let size = 0;
  const lines = Array.from(rows, (row, position) => {
    reach(position, rows.length, columns.length);
    const line = `<tr>${columns.map((column, at) => cellOf(column, row, at)).join('')}</tr>`;
    size += line.length;
    if (size > MOST_COPIED_CHARACTERS) throw tooMuch();
    return line;
  });
  const header = withHeaders ? `<tr>${columns.map(({ name }) => textCell('th', name)).join('')}</tr>` : '';
  const start =
    '<html xmlns:x="urn:schemas-microsoft-com:office:excel"><head><meta http-equiv="content-type" content="text/html; charset=utf-8"><style>br{mso-data-placement:same-cell}</style></head>';
  return `${start}<body>${OWN_TABLE}"1">${header}${lines.join('\n')}</table></body></html>`;
}

function formatted(format: string): string {
  const css = format.replace(/[^\w\u0080-\uffff]/g, '\\$&').replaceAll('\\"', '\\0022');
  return attribute('sdnum', `1033;1033;${format}`) + attribute('style', `mso-number-format:"${css}"`);
}

const AS_TEXT = formatted('@');

function textCell(tag: string, text: string, isFormatted = true): string {
  const lines = text
    .toWellFormed()
    .split(/\r\n|[\r\n]/)
    .map((line) => line.replace(/[&<>]/g, escapeText));
  return `<${tag}${isFormatted ? AS_TEXT : ''}>${lines.join('<br>')}</${tag}>`;
}
