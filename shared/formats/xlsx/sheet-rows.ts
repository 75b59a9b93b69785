import { FileFormatError } from '../../values/errors';
import { LIMITS } from '../../values/limits';
import { quoted } from '../../values/wording';
import type { CellKind } from '../tabular/source-row';
import type { WorkbookFeature } from '../sheets/unread';
import type { Cell, RowTaker, SheetFacts } from '../sheets/workbook';
import { attributeOf, expandEntities, type Tag } from '../xml/syntax/tags';
import { type XmlHandler, XmlTokenizer } from '../xml/syntax/tokenizer';
import { type Calendar, numberCell, type CellFormat, unescapeCell } from './cell-text';
import { damaged, type Package } from './package';
import { StringCollector } from './strings';

/** What all of a workbook's sheets share. */
interface Shared {
  readonly archive: Package;
  readonly strings: readonly string[];
  /** By style number. */
  readonly cellFormats: readonly CellFormat[];
  readonly calendar: Calendar;
  readonly textKind: CellKind;
}

export async function sheetRows(
  shared: Shared,
  { name, part }: { name: string; part: string },
  take: RowTaker,
  facts: SheetFacts,
): Promise<void> {
  const tokenizer: XmlTokenizer = new XmlTokenizer(
    new RowCollector(shared, facts, (line, cells) => (tokenizer.stopped = !take(line, cells))),
  );
  if (!(await shared.archive.parse(part, tokenizer)))
    throw new FileFormatError(`The workbook lacks its sheet ${quoted(name)}.`);
}

// Rows and cells as Excel, LibreOffice and Rowhouse write nearly all of them. A formula needs its result.
const REGULAR_ROW = /<row r="(\d+)"(?: (?!hidden="[1t]|xmlns|r=)[\w:]+="[^"<&]*")*>/y;
const REGULAR_CELL =
  /<c r="[A-Z]{1,3}\d+"(?: s="\d+")?(?:(?: t="\w+")?\/>|(?: t="(?:[nsbed]|str)")?>(?:<f[^<>]*(?:\/>|>[^<]*<\/f>))?<v>[^<>]+<\/v><\/c>| t="inlineStr"><is><t>[^<>]*<\/t><\/is><\/c>)/y;
const QUOTE = 34;
const AMPERSAND = 38;
const SLASH = 47;
const ZERO = 48;
const GREATER_THAN = 62;
const LETTER_A = 65;
const LETTER_S = 115;
const LETTER_T = 116;
const LETTER_F = 102;
/** By the element that shows each. */
const FEATURES = new Map<string, WorkbookFeature>([
  ['f', 'formulas'],
  ['hyperlink', 'links'],
  ['dataValidation', 'validation rules'],
  ['conditionalFormatting', 'conditional formats'],
]);
const ROW_END = '</row>';
const GENERAL_FORMAT: CellFormat = { kind: 'number' };

function columnNumber(letters: string): number {
  let number = 0;
  for (let at = 0; at < letters.length; at++) number = number * 26 + letters.charCodeAt(at) - 64;
  return number - 1;
}

function isHidden(tag: Tag): boolean {
  return /^(1|true)$/.test(attributeOf(tag, 'hidden') ?? '');
}

/** Turns a sheet's XML into rows of cells. A formula gives the value that was last computed for it. */
class RowCollector implements XmlHandler {
  private line = 0;
  private cells: Cell[] = [];
  private column = -1;
  private cell: Tag | undefined;
  private value: string | undefined;
  private isInValue = false;
  private isHiddenRow = false;
  private hasFormula = false;
  private readonly inline = new StringCollector('is');
  private readonly path: string[] = [];

  constructor(
    private readonly workbook: Shared,
    private readonly facts: SheetFacts,
    private readonly onRow: (line: number, cells: Cell[]) => void,
  ) {}

  /** One whole row, if all in it is regular. */
  elements(source: string, start: number): number {
    REGULAR_ROW.lastIndex = start;
    const row = this.path.length === 2 && this.path[1] === 'sheetData' ? REGULAR_ROW.exec(source) : null;
    if (!row) return start;
    const cells: Cell[] = [];
    let at = (REGULAR_CELL.lastIndex = REGULAR_ROW.lastIndex);
    for (; REGULAR_CELL.test(source); at = REGULAR_CELL.lastIndex) {
      const isEmpty = source.charCodeAt(REGULAR_CELL.lastIndex - 2) === SLASH;
      if (!isEmpty) cells.push(this.regularCell(source, at, REGULAR_CELL.lastIndex));
    }
    if (!source.startsWith(ROW_END, at)) return start;
    this.line = Number(row[1]);
    if (cells.length > 0) this.onRow(this.line, cells);
    return at + ROW_END.length;
  }

  /** For a stretch that `REGULAR_CELL` has matched. Finding its parts by place is quicker than capturing them. */
  private regularCell(source: string, start: number, end: number): Cell {
    let at = start + '<c r="'.length;
    let column = 0;
    let style = 0;
    for (let code; (code = source.charCodeAt(at)) >= LETTER_A; at++) column = column * 26 + code - LETTER_A + 1;
    if (column > LIMITS.columnsPerTable) throw damaged();
    while (source.charCodeAt(at++) !== QUOTE);
    if (source.charCodeAt(at) !== GREATER_THAN && source.charCodeAt(at + 1) === LETTER_S) {
      at += ' s="'.length;
      for (let code; (code = source.charCodeAt(at++)) !== QUOTE;) style = style * 10 + code - ZERO;
    }
    const hasType = source.charCodeAt(at) !== GREATER_THAN && source.charCodeAt(at + 1) === LETTER_T;
    const type = hasType ? source.slice(at + ' t="'.length, source.indexOf('">', at)) : 'n';
    if (source.charCodeAt(source.indexOf('<', at) + 1) === LETTER_F) this.facts.features.add('formulas');
    const isInline = type.length === 'inlineStr'.length;
    const valueEnd = end - (isInline ? '</t></is></c>' : '</v></c>').length;
    let valueStart = valueEnd;
    let hasEntity = false;
    for (let code; (code = source.charCodeAt(valueStart - 1)) !== GREATER_THAN; valueStart--)
      hasEntity ||= code === AMPERSAND;
    const written = source.slice(valueStart, valueEnd);
    const value = hasEntity ? expandEntities(written) : written;
    return this.cellOf(column - 1, type, style, isInline ? unescapeCell(value) : value);
  }

  open(tag: Tag): void {
    this.path.push(tag.local);
    // Outside a cell, <f> is a reference that belongs to something else.
    const feature = tag.local === 'f' && !this.cell ? undefined : FEATURES.get(tag.local);
    if (feature) this.facts.features.add(feature);
    if (this.cell) this.inline.open(tag);
    this.isInValue = tag.local === 'v';
    this.hasFormula ||= tag.local === 'f' && this.cell !== undefined;
    if (tag.local === 'row' && this.path[1] === 'sheetData') {
      this.line = Number(attributeOf(tag, 'r') ?? this.line + 1);
      this.column = -1;
      this.isHiddenRow = isHidden(tag);
    } else if (tag.local === 'c' && this.path[1] === 'sheetData') {
      const letters = /^[A-Z]+/.exec(attributeOf(tag, 'r') ?? '')?.[0];
      this.column = letters ? columnNumber(letters) : this.column + 1;
      if (this.column >= LIMITS.columnsPerTable) throw damaged();
      this.cell = tag;
      this.value = undefined;
      this.hasFormula = false;
    } else if (tag.local === 'col' && isHidden(tag)) {
      this.facts.hiddenColumns.push([Number(attributeOf(tag, 'min')) - 1, Number(attributeOf(tag, 'max')) - 1]);
    } else if (tag.local === 'mergeCell') {
      const [, letters, top, bottom] = /^([A-Z]+)(\d+):[A-Z]+(\d+)$/.exec(attributeOf(tag, 'ref') ?? '') ?? [];
      if (letters) this.facts.merges.push({ column: columnNumber(letters), top: Number(top), bottom: Number(bottom) });
    }
  }

  text(text: string): void {
    if (this.isInValue) this.value = (this.value ?? '') + text;
    else if (this.cell) this.inline.text(text);
  }

  close(): void {
    const local = this.path.pop();
    this.isInValue = false;
    if (local === 'c' && this.cell) this.endCell(this.cell);
    else if (this.cell) this.inline.close();
    if (local !== 'row' || this.cells.length === 0) return;
    if (this.isHiddenRow) this.facts.hiddenRows++;
    this.onRow(this.line, this.cells);
    this.cells = [];
  }

  private endCell(cell: Tag): void {
    const type = attributeOf(cell, 't') ?? 'n';
    const value = type === 'inlineStr' ? this.inline.found.pop() : this.value;
    this.cell = undefined;
    if (value === undefined) {
      this.facts.uncomputed += this.hasFormula && type !== 'str' ? 1 : 0;
      return;
    }
    this.cells.push(this.cellOf(this.column, type, Number(attributeOf(cell, 's') ?? 0), value));
  }

  private cellOf(column: number, type: string, style: number, value: string): Cell {
    const { strings, cellFormats, calendar, textKind } = this.workbook;
    if (type === 'n') return numberCell(column, value, cellFormats[style] ?? GENERAL_FORMAT, calendar);
    const isExact = type === 'b' || type === 'd';
    const text =
      type === 's'
        ? (strings[Number(value)] as string | undefined)
        : type === 'b'
          ? String(value === '1' || value === 'true')
          : type === 'str'
            ? unescapeCell(value)
            : value;
    if (text === undefined) throw damaged();
    return { column, text, kind: isExact ? 'exact' : type === 'e' ? 'error' : textKind, format: undefined };
  }
}
