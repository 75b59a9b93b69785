import { EPOCH_1900, MS_PER_DAY } from '../../values/time/clock';
import { parseIsoClock } from '../../values/time/clock-parsing';
import { cellFormatOf, numberCell, type CellFormat } from '../xlsx/cell-text';
import type { Tag } from '../xml/syntax/tags';
import type { XmlHandler } from '../xml/syntax/tokenizer';
import type { WorkbookFeature } from './unread';
import type { Cell, SheetFacts, Workbook } from './workbook';
import { anyAttribute, countIn, requireOnSheet, type XmlReader, xmlWorkbook } from './xml-sheets';

const NAMED_FORMATS = new Map(
  Object.entries({
    'General Number': 0,
    Fixed: 2,
    Standard: 4,
    Currency: 7,
    'Euro Currency': 7,
    Percent: 10,
    Scientific: 11,
    'Short Date': 14,
    'Medium Date': 15,
    'Long Date': 14,
    'General Date': 22,
    'Medium Time': 18,
    'Long Time': 19,
    'Short Time': 20,
    'Yes/No': 0,
    'True/False': 0,
    'On/Off': 0,
  }),
);

/** By the element that shows each. */
const FEATURES = new Map<string, WorkbookFeature>([
  ['PivotTable', 'pivot tables'],
  ['Comment', 'comments'],
  ['DataValidation', 'validation rules'],
  ['ConditionalFormatting', 'conditional formats'],
]);

export function namedFormat(format: string): CellFormat {
  const id = NAMED_FORMATS.get(format);
  return cellFormatOf(id ?? 0, id === undefined ? format : undefined);
}

/** The XML Spreadsheet 2003 format, which many programs still send as `.xls`. */
export function openSpreadsheet2003(read: XmlReader): Promise<Workbook> {
  const cellFormats = new Map<string | undefined, CellFormat>();
  let style: string | undefined;
  let sheet = { name: '', isHidden: false };
  return xmlWorkbook(read, {
    sheetAt(tag, path) {
      if (tag.local === 'Style') style = anyAttribute(tag, 'ID');
      if (tag.local === 'NumberFormat') cellFormats.set(style, namedFormat(anyAttribute(tag, 'Format') ?? ''));
      // The element is there only to say that a sheet is hidden.
      if (tag.local === 'Visible' && path.at(-1) === 'WorksheetOptions') sheet.isHidden = true;
      return tag.local === 'Worksheet'
        ? (sheet = { name: anyAttribute(tag, 'Name') ?? 'Sheet', isHidden: false })
        : undefined;
    },
    featureOf: (tag) => (anyAttribute(tag, 'Formula') ? 'formulas' : FEATURES.get(tag.local)),
    collector: (onRow, facts) => new Rows2003(cellFormats, onRow, facts),
  });
}

class Rows2003 implements XmlHandler {
  private readonly stack: Tag[] = [];
  private cells: Cell[] = [];
  private line = 0;
  private column = 0;
  private declaredColumns = 0;
  private data: string | undefined;

  constructor(
    private readonly cellFormats: ReadonlyMap<string | undefined, CellFormat>,
    private readonly onRow: (line: number, cells: Cell[]) => void,
    private readonly facts: SheetFacts,
  ) {}

  open(tag: Tag): void {
    if (tag.local === 'Row') {
      this.line = countIn(tag, 'Index', this.line + 1);
      this.column = 0;
    }
    if (tag.local === 'Cell') this.column = Math.max(0, countIn(tag, 'Index', this.column + 1) - 1);
    if (tag.local === 'Data' && this.stack.at(-1)?.local === 'Cell') this.data = '';
    if (tag.local === 'Column') {
      const first = countIn(tag, 'Index', this.declaredColumns + 1) - 1;
      this.declaredColumns = first + 1 + countIn(tag, 'Span', 0);
      if (anyAttribute(tag, 'Hidden') === '1') this.facts.hiddenColumns.push([first, this.declaredColumns - 1]);
    }
    this.stack.push(tag);
  }

  text(text: string): void {
    if (this.data !== undefined) this.data += text;
  }

  close(): void {
    const tag = this.stack.pop() as Tag;
    const { column, line, data } = this;
    if (tag.local === 'Data' && data !== undefined) {
      requireOnSheet(line, column);
      const cellFormat = this.cellFormats.get(anyAttribute(this.stack[this.stack.length - 1], 'StyleID')) ?? {
        kind: 'number',
      };
      if (data !== '') this.cells.push(cellOf(column, anyAttribute(tag, 'Type'), data, cellFormat));
      this.data = undefined;
    } else if (tag.local === 'Cell') {
      const down = countIn(tag, 'MergeDown', 0);
      if (down > 0) this.facts.merges.push({ column, top: line, bottom: line + down });
      this.column += 1 + countIn(tag, 'MergeAcross', 0);
    } else if (tag.local === 'Row') {
      if (this.cells.length > 0 && anyAttribute(tag, 'Hidden') === '1') this.facts.hiddenRows++;
      if (this.cells.length > 0) this.onRow(line, this.cells);
      this.cells = [];
      this.line = line + countIn(tag, 'Span', 0);
    }
  }
}

function cellOf(column: number, type: string | undefined, text: string, cellFormat: CellFormat): Cell {
  if (type === 'Number' && text.trim()) return numberCell(column, text.trim(), cellFormat, 'excel');
  if (type === 'Boolean') return { column, text: String(/^(1|true)$/i.test(text)), kind: 'exact' };
  // LibreOffice writes a long duration with more than 23 hours.
  const long = type === 'DateTime' ? /^1899-12-31T((?:2[4-9]|[3-9]\d|\d{3,}):.*?)(\.0+)?$/.exec(text) : null;
  if (long) return { column, text: long[1], kind: 'exact', format: cellFormat.format };
  const clock = type === 'DateTime' ? parseIsoClock(text) : null;
  if (!clock) return { column, text, kind: type === 'Error' ? 'error' : 'loose' };
  // A time with no date is written as one on Excel's day 0, and by LibreOffice on the day before.
  const isTime = cellFormat.kind === 'time' || cellFormat.kind === 'elapsed' || text.startsWith('1899-12-3');
  const days = (clock.ms - EPOCH_1900) / MS_PER_DAY;
  const serial = isTime && days >= 1 && days < 61 ? days - 1 : days;
  const own: CellFormat = isTime
    ? cellFormat.kind === 'time' || cellFormat.kind === 'elapsed'
      ? cellFormat
      : { kind: 'time' }
    : cellFormat.kind === 'date'
      ? cellFormat
      : { kind: 'date' };
  return numberCell(column, String(serial), own, 'true');
}
