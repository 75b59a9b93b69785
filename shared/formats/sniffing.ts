import { latin1Text } from '../values/types/bytes';
import { decoderFor, unicodeFormOf } from './text/encodings';

export const SNIFFED_BYTES = 4096;

/** The text that a file begins with, whatever its encoding turns out to be. */
export function startOf(head: Uint8Array): string {
  const bytes = head.subarray(0, SNIFFED_BYTES);
  return decoderFor(unicodeFormOf(bytes)?.encoding ?? 'utf-8', true)
    .decode(bytes)
    .trimStart();
}

export function sheetMarkupOf(start: string): 'html' | 'spreadsheet2003' | 'ods' | undefined {
  const root = start.replace(/^(?:\s|<\?[^>]*>|<!--[^]*?-->)*/, '');
  if (/^<(\w+:)?Workbook\s[^>]*urn:schemas-microsoft-com:office:spreadsheet/.test(root)) return 'spreadsheet2003';
  if (/^<office:document\s/.test(root)) return 'ods';
  return /^<(!doctype html|html|head|body|meta|style|table|div|link|title|h[1-6]|p|br)[\s>/]/i.test(root)
    ? 'html'
    : undefined;
}

/* eslint-disable no-control-regex -- the signatures of binary files */
const FOREIGN: readonly [signature: RegExp, text: string][] = [
  [/^\xd0\xcf\x11\xe0/, 'This is an old .xls workbook, or one with a password. Save it from Excel as a plain .xlsx.'],
  [
    /^\x09[\0\x02\x04\x08][\x04-\x10]\0/,
    'This is a workbook of Excel 2 to 4. Save it from Excel or LibreOffice as .xlsx.',
  ],
  [/^%PDF-\d/, 'This is a PDF file. Copy its table and paste it, or ask for the data as CSV or Excel.'],
  [/^\{\\rtf/, 'This is an RTF document. Copy its table, and paste it as a new table.'],
  [
    /^(\x1f\x8b\x08|7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd)/,
    'This is a compressed file. Unpack it, and open what is in it.',
  ],
  [/^PAR1[\x15\x1c]/, 'This is a Parquet file, which the window and the command line open.'],
  [/^ARROW1\0/, 'This is an Arrow file. Export it as Parquet or CSV from the program that made it.'],
  [/^\0\x01\0\0Standard (Jet|ACE) DB/, 'This is an Access database. Export its tables as XML or Excel.'],
  [
    /^(\$FL[23]@|<stata_dta>|\0{12}\xc2\xea\x81\x60)/,
    'This is a file of SPSS, Stata or SAS. Export it as CSV from there.',
  ],
  [
    /^[\x03\x30\x83\x8b][^][\x01-\x0c][\x01-\x1f][^]{3}\0/,
    'This is a dBASE table. Save it from LibreOffice as .xlsx or CSV.',
  ],
  [/^(\x89PNG|\xff\xd8\xff|GIF8[79]a)/, 'This is a picture, which has no cells to read.'],
  [/^ID;P\w+(;\w+)*\r?\n[A-Z];/, 'This is a SYLK file. Save it from Excel as .xlsx.'],
  [/^MIME-Version: /, 'This is a web archive (.mht). Save it from Excel as .xlsx.'],
];
/* eslint-enable no-control-regex */

/** For a format that Rowhouse does not read: what it is, and what to do. */
export function foreignFormatText(head: Uint8Array): string | undefined {
  const start = latin1Text(head.subarray(0, 64));
  return FOREIGN.find(([signature]) => signature.test(start))?.[1];
}
