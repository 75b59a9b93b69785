import { isDate } from '../state/format-choices';
import { dateLiteral, doubtfulDates } from '../../shared/expression/syntax/doubtful-dates';
import {
  closeBrackets,
  inOrder,
  applyCorrections,
  type Mistake,
  mistakesIn,
  withoutEnclosed,
} from '../../shared/expression/syntax/mistakes';
import { parseExpression } from '../../shared/expression/syntax/parser';
import { quoteName } from '../../shared/expression/syntax/quoting';
import type { ColumnInfo, SchemaInfo, TableInfo } from '../../shared/protocol/messages/document-state';
import type { Failure } from '../../shared/protocol/messages/failure';
import { ExpressionError } from '../../shared/values/errors';
import { userTyping } from '../state/locale';
import { pathsFrom, pathsIn, startAt } from './paths';

const AVERAGE =
  /\b(?:Avg|Average)\(\s*((?:(?:Child(?:\([^()]*\))?|\[[^\]]*\]|\w+)\.)?)(\[[^\]]*\]|[\p{L}\p{N}_]+)\s*\)/giu;

/** The mistakes that can be found from the text and the schema alone, from left to right. */
export function mistakesFor(text: string, table: TableInfo, schema: SchemaInfo): Mistake[] {
  const paths = pathsIn(text, table.name, schema);
  const tableNames = paths.flatMap(({ start, end, path, namesTable }) =>
    path && namesTable ? { start, end, advice: `Reach ${path.table} along its relation`, replacement: path.text } : [],
  );
  const averages = [...text.matchAll(AVERAGE)].flatMap(({ 0: found, 1: steps, 2: name, index: start }) => {
    const [path] = steps ? pathsIn(steps, table.name, schema).map((written) => written.path) : [startAt(table.name)];
    const column = path && columnIn(path.table, name, schema);
    if (column?.family !== 'integer' || withoutEnclosed(text)[start] === '_') return [];
    const replacement = `(Sum(${path?.text}${name}) / Count(${path?.text}${name}))`;
    return {
      start,
      end: start + found.length,
      advice: 'As in .NET, Avg of whole numbers drops the fraction',
      replacement,
    };
  });
  const isOutsideAverages = (mistake: Mistake): boolean =>
    !averages.some(({ start, end }) => mistake.end > start && mistake.start < end);
  const general = mistakesIn(text, (name) => !!columnIn(table.name, name, schema));
  const isDayFirst = userTyping().dateOrder === 'dmy';
  const doubts = isDayFirst && schema.tables.some(({ columns }) => columns.some(isDate)) ? doubtfulDates(text) : [];
  const localised = isDayFirst ? general.map(withDayFirst) : general;
  const others = [...localised, ...tableNames, ...doubts].filter(isOutsideAverages);
  return inOrder([...others, ...averages]);
}

/** A date with no signs around it cannot be from .NET, so it is mended as the user writes dates. */
function withDayFirst(mistake: Mistake): Mistake {
  const [, day, month, year] = /^#(\d+)\/(\d+)\/(\d+)#$/.exec(mistake.replacement ?? '') ?? [];
  return year ? { ...mistake, replacement: dateLiteral(year, Number(month), Number(day)) } : mistake;
}

/** For a name that the table lacks: a related table's column of that name, or the table of that name. */
export function strayName(text: string, position: number, table: TableInfo, schema: SchemaInfo): Mistake | undefined {
  const { start, end } = spanAt(text, position);
  const name = text.slice(start, end);
  const isInPathOrCall = text[start - 1] === '.' || text[end] === '.' || text[end] === '(';
  if (isInPathOrCall || columnIn(table.name, name, schema)) return undefined;
  const written = pathsIn(text, table.name, schema).flatMap(({ path }) => path ?? []);
  for (const path of [...written, ...pathsFrom(startAt(table.name), schema)]) {
    const isTable = [path.table, `[${path.table}]`].some((spelling) => spelling.toLowerCase() === name.toLowerCase());
    const column = isTable ? tableNamed(path.table, schema)?.columns[0] : columnIn(path.table, name, schema);
    if (column)
      return {
        start,
        end,
        advice: `Reach ${path.table} along its relation`,
        replacement: path.text + quoteName(column.name),
      };
  }
  return undefined;
}

/** An expression with its mistakes corrected and its brackets closed. */
export function correctedExpression(text: string, table: TableInfo, schema: SchemaInfo): string {
  return closeBrackets(applyCorrections(text, mistakesFor(text, table, schema)));
}

function tableNamed(name: string, { tables }: SchemaInfo): TableInfo | undefined {
  return tables.find((table) => table.name === name);
}

function columnIn(table: string, written: string, schema: SchemaInfo): ColumnInfo | undefined {
  const name = written.replace(/^\[|\]$/g, '').toLowerCase();
  return tableNamed(table, schema)?.columns.find((column) => column.name.toLowerCase() === name);
}

/** A fault of syntax. A fault in the last word is not reported, since the rest may be about to be typed. */
export function syntaxFault(text: string): Failure | undefined {
  try {
    parseExpression(text);
    return undefined;
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    return isUnfinished(text, error)
      ? undefined
      : { kind: error.name, message: error.message, position: error.position };
  }
}

/** Whether a fault may go away as the user types on. */
export function isUnfinished(text: string, { code, position }: Pick<Failure, 'code' | 'position'>): boolean {
  const isInLastWord = position !== undefined && !/\s/.test(text.slice(position).trim());
  return code === 'unclosed' || isInLastWord;
}

/** The word or sign at a position, or at the end the last one. */
export function spanAt(text: string, position: number): { start: number; end: number } {
  const word = /^(\[[^\]]*\]|[\p{L}\p{N}_]+|[^\s\w]{1,2})/u.exec(text.slice(position))?.[0];
  const end = text.trimEnd().length;
  return word ? { start: position, end: position + word.length } : { start: Math.max(0, end - 1), end };
}
