import { Parser } from 'htmlparser2';
import { FileFormatError, LimitError } from '../../values/errors';
import { LIMITS } from '../../values/limits';
import { repeatsTooMuch, tooManyRepeats } from '../cell-limits';
import { headOf, type Source } from '../source';
import { SNIFFED_BYTES, startOf } from '../sniffing';
import { textOf } from '../text/decode';
import { detectEncoding } from '../text/detect-encoding';
import { encodingNamed } from '../text/encodings';
import { type Attributes, htmlCell } from './html-cell';
import { type Cell, type RowTaker, type SheetFacts, type Workbook } from './workbook';
import { requireOnSheet } from './xml-sheets';

/** Each table of a page is a sheet. One that only holds other tables is the page's layout. */
export async function openHtml(source: Source): Promise<Workbook> {
  const found = await detectEncoding(source);
  const label = /charset\s*=\s*["']?([\w-]+)/i.exec(startOf(await headOf(source, SNIFFED_BYTES)))?.[1];
  // Browsers read a page that is declared Latin-1 as Windows-1252.
  const declared =
    found.guessed && label && !/^utf/i.test(label)
      ? encodingNamed(label).replace('iso-8859-1', 'windows-1252')
      : undefined;
  const form = declared ? { ...found, encoding: declared } : found;
  const read = async (tables: HtmlTables, isDone: () => boolean): Promise<void> => {
    for await (const text of textOf(source, form)) {
      tables.parser.write(text);
      if (isDone()) return;
    }
    tables.parser.end();
  };
  const withValues = new Set<number>();
  const survey = new HtmlTables((table, _line, cells) => cells.some(({ text }) => text) && withValues.add(table));
  await read(survey, () => false);
  const numbers = [...withValues].filter((table) => !survey.outer.has(table)).sort((a, b) => a - b);
  if (numbers.length === 0)
    throw new FileFormatError(
      'This is a web page with no table in it. If Excel saved it, its sheets are in a folder beside it.',
    );
  const rowsOf =
    (wanted: number) =>
    (take: RowTaker, facts: SheetFacts): Promise<void> => {
      let goesOn = true;
      const tables = new HtmlTables(
        (table, line, all) => {
          const cells = all.filter(({ text }) => text !== '');
          if (table === wanted && goesOn && cells.length > 0) goesOn = take(line, cells);
        },
        (table) => (table === wanted ? facts : undefined),
      );
      return read(tables, () => !goesOn);
    };
  return { sheets: numbers.map((table, at) => ({ name: `Table${at + 1}`, isHidden: false, rows: rowsOf(table) })) };
}

const SMALL_DIGITS = { sup: '⁰¹²³⁴⁵⁶⁷⁸⁹', sub: '₀₁₂₃₄₅₆₇₈₉' };

/** The mark of a footnote must not become a digit of the number before it. */
function withDigits(text: string, kind: keyof typeof SMALL_DIGITS | undefined): string {
  return kind ? text.replace(/\d/g, (digit) => SMALL_DIGITS[kind][Number(digit)]) : text;
}

interface OpenTable {
  readonly number: number;
  line: number;
  column: number;
  cells: Cell[];
  /** By column, the last line that a cell from above covers. */
  readonly covered: number[];
  cell?: { attributes: Attributes; text: string };
}

/** Parses HTML into the rows of its tables. Nothing in it is run or fetched. */
export class HtmlTables {
  readonly outer = new Set<number>();
  readonly parser = new Parser({
    onopentag: (name, attributes) => this.open(name, attributes),
    ontext: (text) => this.text(text),
    onclosetag: (name) => this.close(name),
  });
  private readonly stack: OpenTable[] = [];
  private readonly classFormats = new Map<string, string>();
  private raised: keyof typeof SMALL_DIGITS | undefined;
  private count = 0;
  /** The page's cells, and the further ones that they span. */
  private cellCount = 0;
  private spanned = 0;
  private depth = 0;
  private unshown: { depth: number; text: string } | undefined;

  constructor(
    private readonly onRow: (table: number, line: number, cells: Cell[]) => unknown,
    private readonly factsOf: (table: number) => SheetFacts | undefined = () => undefined,
  ) {}

  private open(name: string, attributes: Attributes): void {
    const table = this.stack.at(-1);
    if (++this.depth > LIMITS.fileDepth * 10)
      throw new LimitError(`The page is nested more than ${LIMITS.fileDepth * 10} deep.`);
    const isHidden =
      !!table?.cell &&
      !/^t[dhr]$/.test(name) &&
      ('hidden' in attributes || /display\s*:\s*none/i.test(attributes.style ?? ''));
    if (name === 'sup' || name === 'sub') this.raised = name;
    if (isHidden || name === 'style' || name === 'script' || name === 'comment')
      this.unshown ??= { depth: this.depth, text: '' };
    if (name === 'table') {
      if (table) this.outer.add(table.number);
      this.stack.push({ number: this.count++, line: 1, column: 0, cells: [], covered: [] });
    } else if (table && (name === 'td' || name === 'th')) {
      this.endCell(table);
      table.cell = { attributes, text: '' };
    } else if (table?.cell && (name === 'br' || (/^(p|div|li)$/.test(name) && table.cell.text.trim()))) {
      table.cell.text += '\n';
    }
  }

  private text(text: string): void {
    const cell = this.stack.at(-1)?.cell;
    if (this.unshown) this.unshown.text += text;
    else if (cell) cell.text += withDigits(text.replace(/[ \t\r\n]+/g, ' '), this.raised);
  }

  private close(name: string): void {
    const table = this.stack.at(-1);
    if (name === this.raised) this.raised = undefined;
    if (this.unshown?.depth === this.depth--) {
      for (const [, own, rules] of this.unshown.text.matchAll(/\.([\w-]{1,40})\s{0,9}\{([^{}]*)\}/g))
        this.classFormats.set(own, rules);
      this.unshown = undefined;
    }
    if (!table || !/^(td|th|tr|table)$/.test(name)) return;
    this.endCell(table);
    if (name === 'tr' || (name === 'table' && table.cells.length > 0)) {
      this.onRow(table.number, table.line++, table.cells);
      table.cells = [];
      table.column = 0;
    }
    if (name === 'table') this.stack.pop();
  }

  private endCell(table: OpenTable): void {
    const { cell, line, covered } = table;
    if (!cell) return;
    while (covered[table.column] >= line) table.column++;
    const { column } = table;
    const [across, down] = [cell.attributes.colspan, cell.attributes.rowspan].map((text) =>
      Math.min(1000, Math.max(1, Math.trunc(Number(text)) || 1)),
    );
    requireOnSheet(line, column);
    this.cellCount++;
    this.spanned += across * down - 1;
    if (repeatsTooMuch(this.spanned, this.cellCount)) throw tooManyRepeats(`Row ${line} of table ${table.number + 1}`);
    const shown = cell.text
      .replace(/ *\n */g, '\n')
      .replace(/^ +| +$/g, '')
      .replace(/^[\n\u00a0]$/, '')
      .replaceAll('\u00a0', ' ');
    const style = `${cell.attributes.style ?? ''};${this.classFormats.get(cell.attributes.class ?? '') ?? ''}`;
    table.cells.push(htmlCell(column, shown, cell.attributes, style));
    if (down > 1) this.factsOf(table.number)?.merges.push({ column, top: line, bottom: line + down - 1 });
    for (; table.column < column + across; table.column++) covered[table.column] = line + down - 1;
    table.cell = undefined;
  }
}
