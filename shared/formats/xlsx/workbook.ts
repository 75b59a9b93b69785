import type { WorkbookFeature } from '../sheets/unread';
import type { SheetEntry, Workbook } from '../sheets/workbook';
import { sheetRows } from './sheet-rows';
import { FORMATS } from './sheet-cells';
import { OWN_STYLES_ID } from './workbook-parts';
import { StringCollector } from './strings';
import { attributeOf } from '../xml/syntax/tags';
import { XmlTokenizer } from '../xml/syntax/tokenizer';
import { elementsOf, type XmlElement } from '../xml/syntax/tree';
import { cellFormatOf, type CellFormat, unescapeCell } from './cell-text';
import { damaged, type Package } from './package';

const FEATURE_PARTS: readonly [RegExp, WorkbookFeature][] = [
  [/\/pivottables\//, 'pivot tables'],
  [/\/charts\//, 'charts'],
  [/\/media\//, 'pictures'],
  [/\/(threaded)?comments/, 'comments'],
  [/\/vbaproject\.bin$/, 'macros'],
];

export async function openXlsx(archive: Package): Promise<Workbook> {
  const mainPart =
    (await relationsOf(archive, '')).find(({ type }) => type.endsWith('/officeDocument'))?.part ?? 'xl/workbook.xml';
  const root = await archive.tree(mainPart);
  if (!root) throw damaged();
  const relations = await relationsOf(archive, mainPart);
  const partOf = (kind: string): string => relations.find(({ type }) => type.endsWith(`/${kind}`))?.part ?? '';

  const sheets = named(named(root, 'sheets')[0], 'sheet').flatMap((sheet) => {
    const relation = relations.find(({ id }) => id === sheet.attributes.find(({ local }) => local === 'id')?.value);
    const state = attributeOf(sheet, 'state') ?? '';
    const hiding = { isHidden: /hidden/i.test(state), isVeryHidden: state === 'veryHidden' };
    return relation?.type.endsWith('/worksheet')
      ? { name: unescapeCell(attributeOf(sheet, 'name') ?? ''), part: relation.part, ...hiding }
      : [];
  });
  const strings = new StringCollector('si');
  await archive.parse(partOf('sharedStrings'), new XmlTokenizer(strings));
  const is1904 = named(root, 'workbookPr').some((settings) =>
    /^(1|true)$/.test(attributeOf(settings, 'date1904') ?? ''),
  );
  const cellFormats = cellFormatsOf(await archive.tree(partOf('styles')));
  const isOwn = relations.some(({ id }) => id === OWN_STYLES_ID);
  const isCalc = named(root, 'fileVersion').some((version) => attributeOf(version, 'appName') === 'Calc');
  const shared = {
    archive,
    strings: strings.found,
    // Rowhouse gives every cell a format, which says no more than its type unless the column had one.
    cellFormats: cellFormats.map((cellFormat, at) =>
      isOwn && at < FORMATS.length ? { ...cellFormat, format: undefined } : cellFormat,
    ),
    calendar: is1904 ? '1904' : isCalc ? 'true' : 'excel',
    textKind: isOwn ? 'text' : 'loose',
  } as const;
  const features = new Set(
    FEATURE_PARTS.filter(([pattern]) => archive.partNames.some((name) => pattern.test(name))).map(([, one]) => one),
  );
  const entries: SheetEntry[] = [];
  for (const sheet of sheets) {
    const related = features.has('pivot tables') ? await relationsOf(archive, sheet.part) : [];
    const hasPivotTable = related.some(({ type }) => type.endsWith('/pivotTable'));
    entries.push({ ...sheet, features, hasPivotTable, rows: (take, facts) => sheetRows(shared, sheet, take, facts) });
  }
  return { sheets: entries };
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

function cellFormatsOf(styles: XmlElement | undefined): CellFormat[] {
  const idOf = (element: XmlElement): number => Number(attributeOf(element, 'numFmtId') ?? 0);
  const codes = new Map(
    named(named(styles, 'numFmts')[0], 'numFmt').map((format) => [idOf(format), attributeOf(format, 'formatCode')]),
  );
  return named(named(styles, 'cellXfs')[0], 'xf').map((style) => cellFormatOf(idOf(style), codes.get(idOf(style))));
}

function named(parent: XmlElement | undefined, local: string): XmlElement[] {
  return parent ? elementsOf(parent).filter((child) => child.local === local) : [];
}
