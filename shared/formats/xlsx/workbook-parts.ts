import type { HiddenState } from '../sheets/hidden';
import { attribute } from '../xml/syntax/escape';
import type { CellStyles } from './cell-styles';

export const PROLOG = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const SPREADSHEET = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
/** By this a workbook is known for Rowhouse's own, whose texts are meant as texts. */
export const OWN_STYLES_ID = 'rIdStyles';

const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const CONTENT = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

/** The parts of a workbook other than its sheets and styles. */
export function fixedParts(
  sheetNames: readonly string[],
  states: readonly (HiddenState | undefined)[],
): [name: string, text: string[]][] {
  const firstShown = states.indexOf(undefined);
  const view = firstShown > 0 ? ` firstSheet="${firstShown}" activeTab="${firstShown}"` : '';
  const each = (text: (number: number, name: string) => string): string =>
    sheetNames.map((name, at) => text(at + 1, name)).join('');
  const relation = (id: string, type: string, target: string): string =>
    `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${target}"/>`;
  const relations = (content: string): string =>
    `<Relationships xmlns="${PACKAGE}/relationships">${content}</Relationships>`;
  const override = (part: string, kind: string): string =>
    `<Override PartName="/xl/${part}.xml" ContentType="${CONTENT}.${kind}+xml"/>`;
  const parts = {
    '[Content_Types].xml':
      `<Types xmlns="${PACKAGE}/content-types">` +
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>' +
      '<Default Extension="xml" ContentType="application/xml"/>' +
      `${override('workbook', 'sheet.main')}${override('styles', 'styles')}${each((number) => override(`worksheets/sheet${number}`, 'worksheet'))}</Types>`,
    '_rels/.rels': relations(relation('rId1', 'officeDocument', 'xl/workbook.xml')),
    'xl/workbook.xml':
      `<workbook xmlns="${SPREADSHEET}" xmlns:r="${RELATIONS}"><bookViews><workbookView${view}/></bookViews><sheets>` +
      `${each((number, name) => `<sheet${attribute('name', name)} sheetId="${number}"${attribute('state', states[number - 1])} r:id="rId${number}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations(
      each((number) => relation(`rId${number}`, 'worksheet', `worksheets/sheet${number}.xml`)) +
        relation(OWN_STYLES_ID, 'styles', 'styles.xml'),
    ),
  };
  return Object.entries(parts).map(([name, text]) => [name, [PROLOG, text]]);
}

/** This part must come after the sheets, whose cells say which styles there are. */
export function stylesPart(styles: CellStyles): [name: string, text: Iterable<string>] {
  function* text(): Generator<string> {
    yield `${PROLOG}<styleSheet xmlns="${SPREADSHEET}">${styles.markup()}</styleSheet>`;
  }
  return ['xl/styles.xml', text()];
}
