import { FileFormatError } from '../../values/errors';
import { LIMITS } from '../../values/limits';
import { quoted } from '../../values/wording';
import type { CellKind } from '../csv/fields';
import type { Cell, RowTaker, SheetFacts } from '../sheets/workbook';
import { attributeOf, type Tag } from '../xml/syntax/tags';
import { type XmlHandler, XmlTokenizer } from '../xml/syntax/tokenizer';
import { type Calendar, numberCell, type NumberLook, unescapeCell } from './cell-text';
import type { Package } from './package';
import { StringCollector } from './strings';
import { damaged } from './zip';

/** What all of a workbook's sheets share. */
interface Shared {
  readonly archive: Package;
  readonly strings: readonly string[];
  /** By style number. */
  readonly looks: readonly NumberLook[];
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

function columnNumber(letters: string): number {
  return [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0) - 1;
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

  open(tag: Tag): void {
    this.path.push(tag.local);
    if (this.cell) this.inline.open(tag);
    this.isInValue = tag.local === 'v';
    this.hasFormula ||= tag.local === 'f' && this.cell !== undefined;
    if (tag.local === 'row' && this.path[1] === 'sheetData') {
      [this.line, this.column] = [Number(attributeOf(tag, 'r') ?? this.line + 1), -1];
      this.isHiddenRow = isHidden(tag);
    } else if (tag.local === 'c' && this.path[1] === 'sheetData') {
      const letters = /^[A-Z]+/.exec(attributeOf(tag, 'r') ?? '')?.[0];
      this.column = letters ? columnNumber(letters) : this.column + 1;
      if (this.column >= LIMITS.columnsPerTable) throw damaged();
      [this.cell, this.value, this.hasFormula] = [tag, undefined, false];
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
    const { strings, looks, calendar, textKind } = this.workbook;
    const { column } = this;
    const type = attributeOf(cell, 't') ?? 'n';
    const value = type === 'inlineStr' ? this.inline.found.pop() : this.value;
    this.cell = undefined;
    if (value === undefined) return void (this.facts.uncomputed += this.hasFormula && type !== 'str' ? 1 : 0);
    const add = (text: string | undefined, kind: CellKind): void => {
      if (text === undefined) throw damaged();
      this.cells.push({ column, text, kind });
    };
    if (type === 's') add(strings[Number(value)], textKind);
    else if (type === 'b') add(String(value === '1' || value === 'true'), 'exact');
    else if (type === 'd') add(value, 'exact');
    else if (type === 'e') add(value, 'error');
    else if (type !== 'n') add(type === 'str' ? unescapeCell(value) : value, textKind);
    else
      this.cells.push(
        numberCell(column, value, looks[Number(attributeOf(cell, 's') ?? 0)] ?? { kind: 'plain' }, calendar),
      );
  }
}
