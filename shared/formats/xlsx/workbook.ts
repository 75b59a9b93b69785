import { ArgumentError } from '../../values/errors';
import { quoted, suggestion } from '../../values/wording';
import type { Source } from '../source';
import { attributeOf, type Tag } from '../xml/syntax/tags';
import { type XmlHandler, XmlTokenizer } from '../xml/syntax/tokenizer';
import { elementsOf, type XmlElement } from '../xml/syntax/tree';
import { EPOCH_1900, EPOCH_1904, lookOf, type NumberLook, unescapeCell } from './cell-text';
import { Package } from './package';
import { damaged } from './zip';

export interface SheetEntry {
  readonly name: string;
  readonly part: string;
  readonly isHidden: boolean;
}

/** What all of a workbook's sheets share. */
export interface Workbook {
  readonly package: Package;
  readonly sheets: readonly SheetEntry[];
  readonly strings: readonly string[];
  /** By style number. */
  readonly looks: readonly NumberLook[];
  readonly epoch: number;
}

export async function openWorkbook(source: Source): Promise<Workbook> {
  const archive = await Package.open(source);
  const mainPart =
    (await relationsOf(archive, '')).find(({ type }) => type.endsWith('/officeDocument'))?.part ?? 'xl/workbook.xml';
  const root = await archive.tree(mainPart);
  if (!root) throw damaged();
  const relations = await relationsOf(archive, mainPart);
  const partOf = (kind: string): string => relations.find(({ type }) => type.endsWith(`/${kind}`))?.part ?? '';

  const sheets = named(named(root, 'sheets')[0], 'sheet').flatMap((sheet) => {
    const relation = relations.find(({ id }) => id === sheet.attributes.find(({ local }) => local === 'id')?.value);
    const isHidden = /hidden/i.test(attributeOf(sheet, 'state') ?? '');
    return relation?.type.endsWith('/worksheet')
      ? { name: unescapeCell(attributeOf(sheet, 'name') ?? ''), part: relation.part, isHidden }
      : [];
  });
  const strings = new StringCollector('si');
  await archive.parse(partOf('sharedStrings'), new XmlTokenizer(strings));
  const is1904 = named(root, 'workbookPr').some((settings) =>
    /^(1|true)$/.test(attributeOf(settings, 'date1904') ?? ''),
  );
  const looks = looksOf(await archive.tree(partOf('styles')));
  return { package: archive, sheets, strings: strings.found, looks, epoch: is1904 ? EPOCH_1904 : EPOCH_1900 };
}

export function sheetNamed({ sheets }: Workbook, name: string): SheetEntry {
  const sheet =
    sheets.find((one) => one.name === name) ?? sheets.find((one) => one.name.toLowerCase() === name.toLowerCase());
  if (sheet) return sheet;
  throw new ArgumentError(
    `The workbook has no sheet ${quoted(name)}.${suggestion(
      name,
      sheets.map((one) => one.name),
    )}`,
  );
}

/** Gathers the text of each string item. A styled string comes in runs, and phonetic hints are not part of it. */
export class StringCollector implements XmlHandler {
  readonly found: string[] = [];
  private readonly path: string[] = [];
  private current = '';

  constructor(private readonly item: string) {}

  open({ local }: Tag): void {
    this.path.push(local);
  }

  text(text: string): void {
    if (this.path.at(-1) === 't' && !this.path.includes('rPh')) this.current += text;
  }

  close(): void {
    if (this.path.pop() !== this.item) return;
    this.found.push(unescapeCell(this.current.replace(/\r\n?/g, '\n')));
    this.current = '';
  }
}

async function relationsOf(archive: Package, part: string): Promise<{ id: string; type: string; part: string }[]> {
  const folder = part.slice(0, part.lastIndexOf('/') + 1);
  const root = await archive.tree(`${folder}_rels/${part.slice(folder.length)}.rels`);
  return named(root, 'Relationship').map((relation) => {
    const target = attributeOf(relation, 'Target') ?? '';
    const path = target.startsWith('/') ? target.slice(1) : (folder + target).replace(/[^/]+\/\.\.\/|\.\//g, '');
    return { id: attributeOf(relation, 'Id') ?? '', type: attributeOf(relation, 'Type') ?? '', part: path };
  });
}

function looksOf(styles: XmlElement | undefined): NumberLook[] {
  const idOf = (element: XmlElement): number => Number(attributeOf(element, 'numFmtId') ?? 0);
  const codes = new Map(
    named(named(styles, 'numFmts')[0], 'numFmt').map((format) => [idOf(format), attributeOf(format, 'formatCode')]),
  );
  return named(named(styles, 'cellXfs')[0], 'xf').map((style) => lookOf(idOf(style), codes.get(idOf(style))));
}

function named(parent: XmlElement | undefined, local: string): XmlElement[] {
  return parent ? elementsOf(parent).filter((child) => child.local === local) : [];
}
