import { type Colour, COLOURS, type Shading } from '../../model/settings/column-display';
import { attribute } from '../xml/syntax/escape';
import { FORMATS } from './sheet-cells';

const FIRST_CUSTOM_FORMAT = 164;
/** Excel reserves the first two. */
const FIRST_FILL = 2;

/** Pale enough for black text. */
const FILLS: Record<Colour, string> = {
  red: 'FFD2D5',
  orange: 'FFDFBD',
  yellow: 'FFF2A8',
  green: 'CBF0D3',
  blue: 'D0E2FF',
  purple: 'E7D7FB',
  grey: 'E1E4E9',
};

const colours = (...codes: string[]): string => codes.map((code) => `<color rgb="FF${code}"/>`).join('');
const [LEAST, MIDDLE, MOST] = ['type="min"', 'type="percent" val="50"', 'type="max"'].map((one) => `<cfvo ${one}/>`);
const SHADING_RULES: Record<Exclude<Shading, 'none'>, [type: string, content: string]> = {
  bars: ['dataBar', LEAST + MOST + colours('82A8FF')],
  scale: ['colorScale', LEAST + MOST + colours('FFFFFF', '9DBCFF')],
  redToGreen: ['colorScale', LEAST + MIDDLE + MOST + colours('F8A5AB', 'FFF2A8', '9FDDB1')],
};

/** Bars and scales are the spreadsheet's own, so they follow later edits. */
export function shadingMarkup(shading: Shading, range: string, priority: number): string {
  if (shading === 'none') return '';
  const [type, content] = SHADING_RULES[shading];
  return `<conditionalFormatting sqref="${range}"><cfRule type="${type}" priority="${priority}"><${type}>${content}</${type}></cfRule></conditionalFormatting>`;
}

/** Numbers each pair of a format and a fill as the cells come to need it. */
export class CellStyles {
  readonly header: number;
  private readonly formats: string[] = [...FORMATS];
  private readonly styles: string[] = [];
  private readonly ids = new Map<Colour | undefined, Map<string, number>>();

  constructor() {
    for (const format of FORMATS) this.idOf(format);
    this.header = this.add(0, 1, 0);
  }

  idOf(format: string, colour?: Colour): number {
    const ids = this.ids.get(colour) ?? new Map<string, number>();
    const known = ids.get(format);
    if (known !== undefined) return known;
    if (!this.formats.includes(format)) this.formats.push(format);
    const id = this.add(this.formats.indexOf(format), 0, colour ? FIRST_FILL + COLOURS.indexOf(colour) : 0);
    this.ids.set(colour, ids.set(format, id));
    return id;
  }

  /** The content of the style sheet, once all cells have been written. */
  markup(): string {
    const custom = this.formats
      .slice(1)
      .map((code, at) => `<numFmt numFmtId="${FIRST_CUSTOM_FORMAT + at}"${attribute('formatCode', code)}/>`);
    const font = (weight: string): string => `<font>${weight}<sz val="11"/><name val="Calibri"/></font>`;
    const fills = [
      ...['none', 'gray125'].map((pattern) => `<patternFill patternType="${pattern}"/>`),
      ...COLOURS.map((colour) => `<patternFill patternType="solid"><fgColor rgb="FF${FILLS[colour]}"/></patternFill>`),
    ];
    return (
      `<numFmts count="${custom.length}">${custom.join('')}</numFmts>` +
      `<fonts count="2">${font('')}${font('<b/>')}</fonts>` +
      `<fills count="${fills.length}">${fills.map((fill) => `<fill>${fill}</fill>`).join('')}</fills>` +
      '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>' +
      '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>' +
      `<cellXfs count="${this.styles.length}">${this.styles.join('')}</cellXfs>`
    );
  }

  private add(format: number, font: number, fill: number): number {
    const id = format === 0 ? 0 : FIRST_CUSTOM_FORMAT + format - 1;
    const style = `<xf numFmtId="${id}" fontId="${font}" fillId="${fill}" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1" applyFill="1"/>`;
    return this.styles.push(style) - 1;
  }
}
