import { LimitError } from '../../values/errors';
import { LIMITS } from '../../values/limits';
import { counted } from '../../values/wording';
import type { Tag } from '../xml/syntax/tags';
import type { XmlHandler } from '../xml/syntax/tokenizer';
import type { WorkbookFeature } from './unread';
import type { Workbook, RowTaker, SheetFacts } from './workbook';

// For formats that have all their sheets in one XML document.

export type XmlReader = (handlerFor: (stop: () => void) => XmlHandler) => Promise<void>;

export interface SheetMarkup {
  /** Sees every element once, and says which start a sheet. */
  sheetAt(tag: Tag, path: readonly string[]): { name: string; isHidden: boolean } | undefined;
  /** Also sees every element once. */
  featureOf(tag: Tag): WorkbookFeature | undefined;
  /** Sees the whole document once, before any sheet is read. */
  readonly survey?: XmlHandler;
  /** The collector is given what is inside one sheet's element. */
  collector(onRow: (...row: Parameters<RowTaker>) => void, facts: SheetFacts): XmlHandler;
}

export async function xmlWorkbook(read: XmlReader, markup: SheetMarkup): Promise<Workbook> {
  const found: { name: string; isHidden: boolean; element: number }[] = [];
  const path: string[] = [];
  const features = new Set<WorkbookFeature>();
  let elements = 0;
  await read(() => ({
    open(tag) {
      const sheet = markup.sheetAt(tag, path);
      if (sheet) found.push(Object.assign(sheet, { element: elements }));
      const feature = markup.featureOf(tag);
      if (feature) features.add(feature);
      elements++;
      path.push(tag.local);
      markup.survey?.open(tag);
    },
    text: (text, isCData) => markup.survey?.text(text, isCData),
    close() {
      path.pop();
      markup.survey?.close();
    },
  }));
  const rowsOf =
    (element: number) =>
    (take: RowTaker, facts: SheetFacts): Promise<void> =>
      read((stop) => {
        const inner = markup.collector((line, cells) => take(line, cells) || stop(), facts);
        let seen = 0;
        let depth = 0;
        return {
          open(tag) {
            if (depth > 0) {
              depth++;
              inner.open(tag);
            } else if (seen++ === element) {
              depth = 1;
            }
          },
          text: (text, isCData) => depth > 0 && inner.text(text, isCData),
          close: () => depth > 0 && (--depth > 0 ? inner.close() : stop()),
        };
      });
  return { sheets: found.map(({ name, isHidden, element }) => ({ name, isHidden, features, rows: rowsOf(element) })) };
}

/** An attribute in whichever namespace. */
export function anyAttribute({ attributes }: Tag, name: string): string | undefined {
  return attributes.find(({ local }) => local === name)?.value;
}

export function countIn(tag: Tag, name: string, otherwise: number): number {
  const count = Number(anyAttribute(tag, name) ?? NaN);
  return Number.isSafeInteger(count) && count >= 0 ? count : otherwise;
}

/** A few bytes of markup can repeat a value without end. */
export function requireOnSheet(line: number, column: number): void {
  if (column >= LIMITS.columnsPerTable)
    throw new LimitError(`A table holds at most ${counted(LIMITS.columnsPerTable, 'column')}.`);
  if (line > LIMITS.rowsPerTable) throw new LimitError(`A table holds at most ${counted(LIMITS.rowsPerTable, 'row')}.`);
}
