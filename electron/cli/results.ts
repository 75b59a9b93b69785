import { once } from 'node:events';
import { type Command as Verb, Option } from 'commander';
import { countFormulas, writeCsv } from '../../shared/formats/csv/write/write-csv';
import { writeJson } from '../../shared/formats/json/json';
import { cellText } from '../../shared/protocol/messages/row-text';
import type { DataSet } from '../../shared/model/data-set';
import type { DataTable } from '../../shared/model/data-table';
import { namesOf } from '../../shared/model/transfer/description';
import { currentRows } from '../../shared/operations/parts/rows';
import { rowsAsText } from '../../shared/tools/copy/copy-tool';
import { splitNames } from '../../shared/tools/parts/command-line';
import { asSet } from '../../shared/tools/parts/running';
import { ArgumentError } from '../../shared/values/errors';
import { isNumeric } from '../../shared/values/value-type';
import { counted } from '../../shared/values/wording';
import { type InputFlags, repeated, withInputFlags } from './input';
import { withFormulaGuard } from './output';
import { printable, warn } from './terminal';

/** The flags of every verb that prints a table. */
export interface ResultFlags extends InputFlags {
  table?: string[];
  format?: 'table' | 'csv' | 'json' | 'markdown';
  formulaGuard: boolean;
}

const LINES_PER_WRITE = 1000;
/** A longer text is printed whole, and pushes the rest of its line along. */
const WIDEST_COLUMN = 60;

/** Reads `a,b`, adding to what earlier uses of the flag gave. */
export function nameList(text: string, earlier: string[] = []): string[] {
  return [...earlier, ...splitNames(text)];
}

/** @param withOthers Adds flags that come before those of reading. */
export function withResultFlags(verb: Verb, withOthers = (given: Verb): Verb => given): Verb {
  verb
    .optionsGroup('Choosing and printing a table:')
    .option(
      '--table <name>',
      'the table, if a file has several; give it twice for two files that name it differently',
      repeated,
    )
    .addOption(
      new Option('--format <format>', 'how to print the result').choices(['table', 'csv', 'json', 'markdown']),
    );
  return withInputFlags(withOthers(withFormulaGuard(verb)));
}

/** @param side 1 for the second of two files, where a lone table serves whatever its name. */
export function chosenTable({ tables }: DataSet, names: readonly string[] = [], side = 0): DataTable {
  const name = names.at(side) ?? names.at(0);
  if (tables.count === 1 && (name === undefined || (side > 0 && names.length < 2))) return tables.get(0);
  if (name === undefined) throw new ArgumentError(`Choose a table with --table: ${namesOf(tables.items).join(', ')}.`);
  return tables.get(name);
}

/** Prints a table that is in no data set. */
export async function printResult(table: DataTable, { format = 'table', formulaGuard }: ResultFlags): Promise<void> {
  if (format === 'markdown') return printText(rowsAsText(table, format));
  const formulas = format === 'csv' && formulaGuard ? countFormulas(table) : 0;
  if (formulas > 0)
    warn(
      `${counted(formulas, 'text')} would run as a formula in a spreadsheet, and got an apostrophe. Turn this off with --no-formula-guard.`,
    );
  for (const chunk of chunksOf(table, format, formulaGuard))
    if (!process.stdout.write(chunk)) await once(process.stdout, 'drain');
}

function chunksOf(
  table: DataTable,
  format: ResultFlags['format'],
  guardFormulas: boolean,
): Iterable<Uint8Array | string> {
  if (format === 'csv') return writeCsv(table, { guardFormulas });
  return format === 'json' ? writeJson(asSet(table), { layout: 'array' }) : aligned(table);
}

/** A pipe or a file gets the text exactly. A terminal gets it with control characters escaped. */
export function printText(text: string): void {
  process.stdout.write(`${process.stdout.isTTY ? printable(text) : text}${text.endsWith('\n') ? '' : '\n'}`);
}

function* aligned(table: DataTable): Generator<string> {
  const columns = table.columns.items;
  const rows = currentRows(table);
  const oneLine = (text: string): string => printable(text.replace(/\r?\n/g, ' ↵ ').replaceAll('\t', ' '));
  const textsAt = (row: number): string[] =>
    columns.map((column) => oneLine(cellText(column, column.store.vector.get(row)) ?? ''));
  const titles = namesOf(columns).map(oneLine);
  const widths = titles.map(({ length }) => length);
  for (const row of rows) {
    textsAt(row).forEach(({ length }, at) => {
      widths[at] = Math.max(widths[at], Math.min(length, WIDEST_COLUMN));
    });
  }
  const pad = (text: string, at: number): string =>
    isNumeric(columns[at].valueType) ? text.padStart(widths[at]) : text.padEnd(widths[at]);
  const line = (texts: string[]): string => `${texts.map(pad).join('  ').trimEnd()}\n`;
  yield line(titles) + line(widths.map((width) => '-'.repeat(width)));
  for (let at = 0; at < rows.length; at += LINES_PER_WRITE)
    yield Array.from(rows.subarray(at, at + LINES_PER_WRITE), (row) => line(textsAt(row))).join('');
}
