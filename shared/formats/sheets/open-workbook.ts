import { FileFormatError } from '../../values/errors';
import { headOf, type Source } from '../source';
import { Package } from '../xlsx/package';
import { openXlsx } from '../xlsx/workbook';
import { XmlFile } from '../xml/read/xml-file';
import { XmlTokenizer } from '../xml/syntax/tokenizer';
import { foreignFormatText, sheetMarkupOf, SNIFFED_BYTES, startOf } from '../sniffing';
import type { XmlElement } from '../xml/syntax/tree';
import { openHtml } from './html';
import { openOds } from './ods';
import { openSpreadsheet2003 } from './spreadsheet-2003';
import type { Workbook } from './workbook';
import type { XmlReader } from './xml-sheets';

/** By the file's content, since web programs send all of these as `.xls`. */
export async function openWorkbook(source: Source): Promise<Workbook> {
  const head = await headOf(source, SNIFFED_BYTES);
  if (head[0] === 0x50 && head[1] === 0x4b) return openArchive(await Package.open(source));
  const markup = sheetMarkupOf(startOf(head));
  if (markup === 'html') return openHtml(source);
  if (!markup) throw new FileFormatError(foreignFormatText(head) ?? 'This is not an xlsx workbook.');
  const file = await XmlFile.open(source, []);
  const read: XmlReader = (handlerFor) => file.parse(handlerFor(() => file.stop()));
  return markup === 'ods' ? openOds(read) : openSpreadsheet2003(read);
}

const OTHER_ARCHIVES: readonly [part: string, text: string][] = [
  ['xl/workbook.bin', 'This is a binary workbook (.xlsb). Save it from Excel as .xlsx.'],
  ['word/document.xml', 'This is a Word document. Copy its table, and paste it as a new table.'],
  ['ppt/presentation.xml', 'This is a PowerPoint file. Copy its table, and paste it as a new table.'],
  ['Index/Document.iwa', 'This is a file of Apple Numbers. Export it as Excel or CSV.'],
];

async function openArchive(archive: Package): Promise<Workbook> {
  const other = OTHER_ARCHIVES.find(([part]) => archive.has(part));
  if (other) throw new FileFormatError(other[1]);
  if (archive.has('content.xml')) {
    if (isEncrypted(await archive.tree('META-INF/manifest.xml')))
      throw new FileFormatError('This spreadsheet has a password. Save a copy of it without one.');
    return openOds(async (handlerFor) => {
      const tokenizer: XmlTokenizer = new XmlTokenizer(handlerFor(() => (tokenizer.stopped = true)));
      await archive.parse('content.xml', tokenizer);
    });
  }
  if (archive.has('_rels/.rels') || archive.has('xl/workbook.xml')) return openXlsx(archive);
  throw new FileFormatError('This is a zip archive and no workbook. Unpack it, and open what is in it.');
}

function isEncrypted(element: XmlElement | string | undefined): boolean {
  return typeof element === 'object' && (element.local === 'encryption-data' || element.content.some(isEncrypted));
}
