import path from 'node:path';
import { headOf, type Source } from '../../shared/formats/source';
import { foreignFormatText, sheetMarkupOf, SNIFFED_BYTES, startOf } from '../../shared/formats/sniffing';
import { FileFormatError } from '../../shared/values/errors';
import type { FileForm } from '../../shared/formats/file-form';
import type { FileFormat } from './file-format';
import { CSV_FORMAT } from './formats/csv';
import { JSON_FORMAT, JSON_LINES_FORMAT } from './formats/json';
import { XLSX_FORMAT } from './formats/xlsx';
import { XML_FORMAT, XSD_FORMAT } from './formats/xml';
import { PARQUET_FORMAT } from './formats/parquet';
import { SQLITE_FORMAT } from './formats/sqlite';

export const FORMATS: readonly FileFormat[] = [
  XML_FORMAT,
  JSON_FORMAT,
  CSV_FORMAT,
  XLSX_FORMAT,
  SQLITE_FORMAT,
  PARQUET_FORMAT,
  JSON_LINES_FORMAT,
  XSD_FORMAT,
];

/** Files with these extensions are opened, and never written. */
export const READ_ONLY_EXTENSIONS = ['ods', 'fods', 'xls', 'html', 'htm'];

export function formatByExtension(file: string): FileFormat | undefined {
  const extension = path.extname(file).slice(1).toLowerCase();
  return FORMATS.find(({ extensions }) => extensions.includes(extension));
}

/** A file may have been recognised by its content, whatever its extension. */
export function formatOfForm({ extension }: FileForm): FileFormat | undefined {
  return FORMATS.find(({ extensions }) => extensions[0] === extension);
}

export function formatToWrite(file: string): FileFormat {
  const format = formatByExtension(file);
  if (format) return format;
  throw new FileFormatError(
    `Its extension must name a format: ${FORMATS.map(({ extensions }) => `.${extensions[0]}`).join(', ')}.`,
  );
}

/** By how the file begins where that is telling, and otherwise by its extension. */
export async function formatToRead(file: string, source: Source): Promise<FileFormat> {
  const named = formatByExtension(file);
  const extension = path.extname(file).slice(1).toLowerCase();
  const head = await headOf(source, SNIFFED_BYTES);
  const start = startOf(head);
  const foreign = foreignFormatText(head);
  // A CSV file may have a column PAR1, but no Thrift header after it.
  if (start.startsWith('PAR1\x15') || start.startsWith('PAR1\x1c') || (named === PARQUET_FORMAT && !foreign))
    return PARQUET_FORMAT;
  if (foreign) throw new FileFormatError(foreign);
  if (start.startsWith('SQLite format 3\0')) return SQLITE_FORMAT;
  const markup = sheetMarkupOf(start);
  // In an XML file, <table> or <body> may be the name of a data set.
  const isPage =
    markup === 'html' &&
    (named
      ? named !== XML_FORMAT && /<table[\s>]|<html[\s>]/i.test(start)
      : READ_ONLY_EXTENSIONS.includes(extension) || /^<(!doctype )?html/i.test(start));
  if (start.startsWith('PK\x03\x04') || isPage || (markup && markup !== 'html')) return XLSX_FORMAT;
  if (named && extension !== 'txt') return named;
  if (/^<[?!\p{L}]/u.test(start))
    return /^(html?|xls)$/.test(extension) && !start.startsWith('<?xml') ? XLSX_FORMAT : XML_FORMAT;
  return /^(\{\s*["}]|\[\s*[{[\]])/.test(start) ? JSON_FORMAT : CSV_FORMAT;
}
