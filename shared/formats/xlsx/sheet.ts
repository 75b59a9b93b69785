import { FileFormatError } from '../../values/errors';
import { LIMITS } from '../../values/limits';
import { quoted } from '../../values/wording';
import type { CsvFile } from '../csv/csv-file';
import { detectSheetLayout, SAMPLED_RECORDS } from '../csv/layout';
import type { CsvReadOptions } from '../csv/options';
import type { CsvRecord } from '../csv/records';
import { PLAIN_UTF8 } from '../text/encodings';
import { attributeOf, type Tag } from '../xml/syntax/tags';
import { type XmlHandler, XmlTokenizer } from '../xml/syntax/tokenizer';
import { numberText, unescapeCell } from './cell-text';
import { type SheetEntry, StringCollector, type Workbook } from './workbook';
import { damaged } from './zip';

interface Cell {
  readonly column: number;
  readonly text: string;
  readonly isText: boolean;
}

export interface OpenSheet extends CsvFile {
  readonly isEmpty: boolean;
  /** Formulas that the workbook has no result for, as happens when a program and not a spreadsheet wrote it. */
  readonly uncomputed: number;
}

/** Turns a sheet's XML into rows of cells. A formula gives the value that was last computed for it. */
class RowCollector implements XmlHandler {
  uncomputed = 0;
  private line = 0;
  private cells: Cell[] = [];
  private column = -1;
  private cell: Tag | undefined;
  private value: string | undefined;
  private isInValue = false;
  private hasFormula = false;
  private readonly inline = new StringCollector('is');
  private readonly path: string[] = [];

  constructor(
    private readonly workbook: Workbook,
    private readonly onRow: (line: number, cells: Cell[]) => void,
  ) {}

  open(tag: Tag): void {
    this.path.push(tag.local);
    if (this.cell) this.inline.open(tag);
    this.isInValue = tag.local === 'v';
    this.hasFormula ||= tag.local === 'f' && this.cell !== undefined;
    if (tag.local === 'row' && this.path[1] === 'sheetData') {
      [this.line, this.column] = [Number(attributeOf(tag, 'r') ?? this.line + 1), -1];
    } else if (tag.local === 'c' && this.path[1] === 'sheetData') {
      const letters = /^[A-Z]+/.exec(attributeOf(tag, 'r') ?? '')?.[0];
      this.column = letters
        ? [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0) - 1
        : this.column + 1;
      if (this.column >= LIMITS.columnsPerTable) throw damaged();
      [this.cell, this.value, this.hasFormula] = [tag, undefined, false];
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
    this.onRow(this.line, this.cells);
    this.cells = [];
  }

  private endCell(cell: Tag): void {
    const { strings, looks, epoch } = this.workbook;
    const kind = attributeOf(cell, 't') ?? 'n';
    const value = kind === 'inlineStr' ? this.inline.found.pop() : this.value;
    this.cell = undefined;
    if (value === undefined) return void (this.uncomputed += this.hasFormula && kind !== 'str' ? 1 : 0);
    const add = (text: string | undefined, isText: boolean): void => {
      if (text === undefined) throw damaged();
      this.cells.push({ column: this.column, text, isText });
    };
    if (kind === 's') add(strings[Number(value)], true);
    else if (kind === 'b') add(String(value === '1' || value === 'true'), false);
    else if (kind === 'd') add(value, false);
    else if (kind !== 'n') add(kind === 'str' ? unescapeCell(value) : value, true);
    // Programs other than Excel write more digits than a Double holds, and those are kept.
    else if (/^-?\d{16,}$/.test(value) || !Number.isFinite(Number(value))) add(value, false);
    else add(numberText(Number(value), looks[Number(attributeOf(cell, 's') ?? 0)] ?? { kind: 'plain' }, epoch), false);
  }
}

/** Presents a sheet as records, so that it goes through the same import as CSV. Empty columns at its left are dropped. */
export async function openSheet(workbook: Workbook, entry: SheetEntry, options: CsvReadOptions): Promise<OpenSheet> {
  const rows = async (take: (line: number, cells: Cell[]) => boolean): Promise<number> => {
    const collector = new RowCollector(workbook, (line, cells) => (tokenizer.stopped = !take(line, cells)));
    const tokenizer: XmlTokenizer = new XmlTokenizer(collector);
    if (!(await workbook.package.parse(entry.part, tokenizer)))
      throw new FileFormatError(`The workbook lacks its sheet ${quoted(entry.name)}.`);
    return collector.uncomputed;
  };
  let [left, right] = [Infinity, -1];
  const uncomputed = await rows((_, cells) => {
    for (const { column } of cells) [left, right] = [Math.min(left, column), Math.max(right, column)];
    return true;
  });

  const recordOf = (line: number, cells: Cell[]): CsvRecord => {
    const values = new Array<string>(right - left + 1).fill('');
    const written = values.slice();
    for (const { column, text, isText } of cells)
      [values[column - left], written[column - left]] = [text, isText ? '""' : text];
    return { fields: { values, written }, text: values.join(' ').trim(), lineEnd: '\n', line };
  };
  const records: CsvFile['records'] = async (take) => {
    let last = 0;
    await rows((line, cells) => {
      // One blank record stands for a gap of any length.
      const goesOn = last === 0 || line === last + 1 || take(recordOf(last + 1, []));
      last = line;
      return goesOn && take(recordOf(line, cells));
    });
  };
  const sample: CsvRecord[] = [];
  await records((record) => sample.push(record) < SAMPLED_RECORDS);
  const text = { ...PLAIN_UTF8, guessed: false };
  const own = { ...options, name: options.name ?? entry.name, decimalMark: options.decimalMark ?? '.' } as const;
  return {
    options: own,
    text,
    layout: detectSheetLayout(sample, options),
    isSheet: true,
    records,
    isEmpty: right < 0,
    uncomputed,
  };
}
