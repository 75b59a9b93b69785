import { readDate } from '../../values/reading/dates/dates';
import { readTime } from '../../values/reading/dates/times';
import { readBoolean } from '../../values/reading/booleans';
import { numberCell, type CellFormat } from '../xlsx/cell-text';
import { shownNumber } from './shown-number';
import { namedFormat } from './spreadsheet-2003';
import type { Cell } from './workbook';

export type Attributes = Readonly<Partial<Record<string, string>>>;

const NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i;

/** A cell of an HTML table, by the exact value that LibreOffice, Excel and Google Sheets each put beside what is shown. */
export function htmlCell(column: number, shown: string, attributes: Attributes, style: string): Cell {
  const google = membersOf(attributes['data-sheets-value']);
  const format = formatIn(attributes, style);
  const number =
    attributes.sdval?.replace(',', '.') ??
    (attributes['x:num'] || undefined) ??
    (google[1] === 3 ? String(google[3]) : '');
  const truth =
    google[1] === 4
      ? Boolean(google[4])
      : format === 'BOOLEAN' || 'x:bool' in attributes
        ? readBoolean(shown)
        : undefined;
  if (truth !== undefined) return { column, text: String(truth), kind: 'exact' };
  if ('x:err' in attributes) return { column, text: shown, kind: 'error' };
  if (!NUMBER.test(number)) {
    const text = google[1] === 2 && typeof google[2] === 'string' ? google[2] : attributes['x:str'] || shown;
    return { column, text, kind: format === '@' ? 'text' : 'loose' };
  }
  const cellFormat = cellFormatFor(format, shown);
  return cellFormat
    ? numberCell(column, number, cellFormat, attributes['x:num'] ? 'excel' : 'true')
    : shownNumber(column, number, shown);
}

/** A format may be in the user's language, as `TT.MM.JJJJ` is, so what is shown counts too. */
function cellFormatFor(format: string | undefined, shown: string): CellFormat | undefined {
  const cellFormat =
    format && !/^(standard|général|estándar|generale|geral|standaard)$/i.test(format) ? namedFormat(format) : undefined;
  if (readDate(shown, 'dmy') ?? readDate(shown, 'mdy'))
    return cellFormat?.kind === 'date' && /y/i.test(format ?? '') ? cellFormat : { kind: 'date' };
  if (cellFormat && cellFormat.kind !== 'number' && cellFormat.kind !== 'code' && !/[#?]|0[.,]0/.test(format ?? ''))
    return cellFormat;
  return readTime(shown) ? { kind: 'time' } : undefined;
}

function formatIn(attributes: Attributes, style: string): string | undefined {
  const css = /mso-number-format:\s*(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|([^;]*))/.exec(style);
  const excel = (css?.[1] ?? css?.[2] ?? css?.[3])?.replace(
    /\\(?:([\dA-F]{4})|(.))/gi,
    (_, code: string | undefined, own: string) => (code ? String.fromCharCode(parseInt(code, 16)) : own),
  );
  const google = membersOf(attributes['data-sheets-numberformat'])[2];
  return attributes.sdnum?.split(';').slice(2).join(';') || excel || (typeof google === 'string' ? google : undefined);
}

function membersOf(json: string | undefined): Partial<Record<number, unknown>> {
  try {
    return Object(JSON.parse(json ?? '{}')) as Record<number, unknown>;
  } catch {
    return {};
  }
}
