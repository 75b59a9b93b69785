import { FileFormatError } from '../../values/errors';
import { attempt } from '../../values/reading/spelling';
import { TIME_SPAN } from '../../values/types/times';
import type { Tag } from '../xml/syntax/tags';
import type { XmlHandler } from '../xml/syntax/tokenizer';
import { MOST_SPACES, OdsRepeats } from './ods-repeats';
import { formatShown, shownNumber } from './shown-number';
import type { WorkbookFeature } from './unread';
import type { Cell, SheetFacts, Workbook } from './workbook';
import { anyAttribute, countIn, requireOnSheet, type XmlReader, xmlWorkbook } from './xml-sheets';

/** By the element that shows each. */
const FEATURES = new Map<string, WorkbookFeature>([
  ['data-pilot-table', 'pivot tables'],
  ['object', 'charts'],
  ['image', 'pictures'],
  ['annotation', 'comments'],
  ['a', 'links'],
  ['content-validation', 'validation rules'],
  ['conditional-format', 'conditional formats'],
]);

/** An OpenDocument spreadsheet, zipped or flat. */
export async function openOds(read: XmlReader): Promise<Workbook> {
  const hiddenStyles = new Set<string | undefined>();
  const pivotRanges: string[] = [];
  let style: string | undefined;
  const repeats = new OdsRepeats();
  const workbook = await xmlWorkbook(read, {
    survey: repeats,
    sheetAt(tag, path) {
      if (tag.local === 'style') style = anyAttribute(tag, 'name');
      if (tag.local === 'table-properties' && anyAttribute(tag, 'display') === 'false') hiddenStyles.add(style);
      if (tag.local === 'data-pilot-table') pivotRanges.push(anyAttribute(tag, 'target-range-address') ?? '');
      if (tag.local !== 'table' || path.at(-1) !== 'spreadsheet') return undefined;
      return {
        name: anyAttribute(tag, 'name') ?? 'Sheet',
        isHidden: hiddenStyles.has(anyAttribute(tag, 'style-name')),
      };
    },
    featureOf: (tag) => (anyAttribute(tag, 'formula') ? 'formulas' : FEATURES.get(tag.local)),
    collector: (onRow, facts) => new OdsRows(onRow, facts),
  });
  repeats.requireFew();
  const sheets = workbook.sheets.map((sheet) => ({
    ...sheet,
    hasPivotTable: pivotRanges.some((range) => isOnSheet(range, sheet.name)),
  }));
  if (sheets.length > 0) return { sheets };
  throw new FileFormatError('This OpenDocument file is no spreadsheet. Copy its table, and paste it as a new table.');
}

/** @param range Such as `Sales.A1:Sales.B5`, or `'Q1 sales'.A1`. */
function isOnSheet(range: string, name: string): boolean {
  return [name, `'${name.replaceAll("'", "''")}'`].some((written) =>
    range.replace(/^\$/, '').startsWith(`${written}.`),
  );
}

class OdsRows implements XmlHandler {
  private readonly stack: Tag[] = [];
  private cells: Cell[] = [];
  private paragraphs: string[] = [];
  private line = 1;
  private column = 0;
  private declaredColumns = 0;
  /** The depth of the open cell, or -1. Comments and drawings in it have paragraphs too, deeper down. */
  private cellDepth = -1;

  constructor(
    private readonly onRow: (line: number, cells: Cell[]) => void,
    private readonly facts: SheetFacts,
  ) {}

  open(tag: Tag): void {
    const depth = this.stack.push(tag) - 1;
    if (this.cellDepth >= 0) {
      if (tag.local === 'p' && depth === this.cellDepth + 1) this.paragraphs.push('');
      if (tag.local === 's') this.text(' '.repeat(Math.min(MOST_SPACES, countIn(tag, 'c', 1))));
      if (tag.local === 'tab' || tag.local === 'line-break') this.text(tag.local === 'tab' ? '\t' : '\n');
    } else if (tag.local.endsWith('table-cell')) {
      this.cellDepth = depth;
      this.paragraphs = [];
    } else if (tag.local === 'table-column') {
      const first = this.declaredColumns;
      this.declaredColumns += countIn(tag, 'number-columns-repeated', 1);
      if (isHidden(tag)) this.facts.hiddenColumns.push([first, this.declaredColumns - 1]);
    }
  }

  text(text: string): void {
    if (this.cellDepth >= 0 && this.stack[this.cellDepth + 1]?.local === 'p')
      this.paragraphs[this.paragraphs.length - 1] += text;
  }

  close(): void {
    const tag = this.stack.pop() as Tag;
    if (this.stack.length === this.cellDepth) this.endCell(tag);
    else if (tag.local === 'table-row' && this.cellDepth < 0) this.endRow(tag);
  }

  private endCell(tag: Tag): void {
    const { column, line } = this;
    // A cell that is covered by a merged one is mostly empty, but may have a value of its own.
    const cell = cellOf(tag, column, this.paragraphs.join('\n'));
    this.cellDepth = -1;
    this.column += countIn(tag, 'number-columns-repeated', 1);
    if (!cell) return;
    requireOnSheet(line, this.column - 1);
    for (let at = column; at < this.column; at++) this.cells.push({ ...cell, column: at });
    this.facts.repeatedCells += Math.max(0, this.column - column - 1);
    const rows = countIn(tag, 'number-rows-spanned', 1);
    if (rows > 1) this.facts.merges.push({ column, top: line, bottom: line + rows - 1 });
  }

  private endRow(tag: Tag): void {
    const { cells, line } = this;
    this.line = line + countIn(tag, 'number-rows-repeated', 1);
    this.column = 0;
    this.cells = [];
    if (cells.length === 0) return;
    requireOnSheet(this.line - 1, 0);
    if (isHidden(tag)) this.facts.hiddenRows += this.line - line;
    this.facts.repeatedCells += cells.length * Math.max(0, this.line - line - 1);
    for (let at = line; at < this.line; at++) this.onRow(at, cells);
  }
}

function isHidden(tag: Tag): boolean {
  return (anyAttribute(tag, 'visibility') ?? 'visible') !== 'visible';
}

function cellOf(tag: Tag, column: number, shown: string): Cell | undefined {
  if (tag.attributes.some(({ local, value }) => local === 'value-type' && value === 'error'))
    return { column, text: shown, kind: 'error' };
  const number = anyAttribute(tag, 'value');
  const time = anyAttribute(tag, 'time-value');
  if (number !== undefined && anyAttribute(tag, 'value-type') !== 'string') return shownNumber(column, number, shown);
  const duration = time === undefined ? undefined : attempt(() => String(TIME_SPAN.parse(time)));
  const exact = anyAttribute(tag, 'date-value') ?? anyAttribute(tag, 'boolean-value') ?? duration;
  if (exact !== undefined) return { column, text: exact, kind: 'exact', format: duration && formatShown(shown) };
  const text = anyAttribute(tag, 'string-value') || shown;
  return text === '' ? undefined : { column, text, kind: 'loose' };
}
