import { attribute } from '../xml/syntax/escape';
import { FORMATS } from './sheet-cells';

export const PROLOG = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
export const SPREADSHEET = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
export const TEXT_STYLE = FORMATS.indexOf('@');
export const HEADER_STYLE = FORMATS.length;
/** By this a workbook is known for Rowhouse's own, whose texts are meant as texts. */
export const OWN_STYLES_ID = 'rIdStyles';

const PACKAGE = 'http://schemas.openxmlformats.org/package/2006';
const RELATIONS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const CONTENT = 'application/vnd.openxmlformats-officedocument.spreadsheetml';
const FIRST_CUSTOM_FORMAT = 164;

/** The parts of a workbook other than its sheets. The columns' own formats get the styles after the header's. */
export function fixedParts(sheetNames: readonly string[], own: readonly string[]): [name: string, text: string[]][] {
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
      `<workbook xmlns="${SPREADSHEET}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>` +
      `${each((number, name) => `<sheet${attribute('name', name)} sheetId="${number}" r:id="rId${number}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations(
      each((number) => relation(`rId${number}`, 'worksheet', `worksheets/sheet${number}.xml`)) +
        relation(OWN_STYLES_ID, 'styles', 'styles.xml'),
    ),
    'xl/styles.xml': styles(own),
  };
  return Object.entries(parts).map(([name, text]) => [name, [PROLOG, text]]);
}

function styles(own: readonly string[]): string {
  const custom = [...FORMATS.slice(1), ...own].map(
    (code, at) => `<numFmt numFmtId="${FIRST_CUSTOM_FORMAT + at}"${attribute('formatCode', code)}/>`,
  );
  const style = (format: number, font: number): string =>
    `<xf numFmtId="${format}" fontId="${font}" fillId="0" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"/>`;
  const cells = [
    ...FORMATS.map((_, at) => style(at === 0 ? 0 : FIRST_CUSTOM_FORMAT + at - 1, 0)),
    style(0, 1),
    ...own.map((_, at) => style(FIRST_CUSTOM_FORMAT + FORMATS.length - 1 + at, 0)),
  ];
  const font = (weight: string): string => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`;
  return (
    `<styleSheet xmlns="${SPREADSHEET}"><numFmts count="${custom.length}">${custom.join('')}</numFmts>` +
    `<fonts count="2">${font('')}${font('<b/>')}</fonts>` +
    '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>' +
    '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>' +
    '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>' +
    `<cellXfs count="${cells.length}">${cells.join('')}</cellXfs></styleSheet>`
  );
}
