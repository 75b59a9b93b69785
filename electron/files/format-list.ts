import path from 'node:path';
import { headOf, type Source } from '../../shared/formats/source';
import { decoderFor, unicodeFormOf } from '../../shared/formats/text/encodings';
import { FileFormatError } from '../../shared/values/errors';
import type { FileFormat } from './file-format';
import { CSV_FORMAT } from './formats/csv';
import { JSON_FORMAT, JSON_LINES_FORMAT } from './formats/json';
import { XLSX_FORMAT } from './formats/xlsx';
import { XML_FORMAT, XSD_FORMAT } from './formats/xml';
import { SQLITE_FORMAT } from './formats/sqlite';

export const FORMATS: readonly FileFormat[] = [
  XML_FORMAT,
  JSON_FORMAT,
  CSV_FORMAT,
  XLSX_FORMAT,
  SQLITE_FORMAT,
  JSON_LINES_FORMAT,
  XSD_FORMAT,
];

export function formatByExtension(file: string): FileFormat | undefined {
  const extension = path.extname(file).slice(1).toLowerCase();
  return FORMATS.find(({ extensions }) => extensions.includes(extension));
}

export function formatToWrite(file: string): FileFormat {
  const format = formatByExtension(file);
  if (format) return format;
  throw new FileFormatError(
    `Its extension must name a format: ${FORMATS.map(({ extensions }) => `.${extensions[0]}`).join(', ')}.`,
  );
}

/** By the extension, or where that says little (`.txt`, `.config`, none) by how the file begins. */
export async function formatToRead(file: string, source: Source): Promise<FileFormat> {
  const named = formatByExtension(file);
  if (named && path.extname(file).toLowerCase() !== '.txt') return named;
  const head = (await headOf(source, 512)).subarray(0, 512);
  const start = decoderFor(unicodeFormOf(head)?.encoding ?? 'utf-8', true)
    .decode(head)
    .trimStart();
  if (start.startsWith('SQLite format 3\0')) return SQLITE_FORMAT;
  if (/^<[?!\p{L}]/u.test(start)) return XML_FORMAT;
  if (/^(\{\s*["}]|\[\s*[{\]])/.test(start)) return JSON_FORMAT;
  return start.startsWith('PK\x03') || (head[0] === 0xd0 && head[1] === 0xcf) ? XLSX_FORMAT : CSV_FORMAT;
}
