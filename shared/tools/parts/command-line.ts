import { completeInput, ticksFieldOf, type ToolCall, toolNamed } from './calls';
import { type Field, type FieldKind, type FieldValues, isEmpty, type OtherTable } from './fields';
import type { Narrowing } from '../../protocol/views/view-flags';
import type { Tool } from './tool';

// Writes a tool's call as the arguments of its verb. `electron/cli/tool-verbs.ts` reads them back.

/** The flags that say which rows are meant. */
export interface RowFlags {
  readonly where?: string;
  readonly sort?: string;
  readonly view?: Narrowing;
  /** Such as `4-6`. */
  readonly rows?: string;
}

export interface Paths {
  readonly own: string;
  /** The other files, by the name of the field that each was chosen for. */
  readonly others: ReadonlyMap<string, string>;
  /** Where a change would be written. */
  readonly out: string;
}

export function verbOf({ name, verb }: Tool): string {
  return verb.name ?? name;
}

export function flagOf(name: string, { flag }: Field): string {
  return flag ?? name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** Reads `a,b`. A comma inside a name is written `\,`. */
export function splitNames(text: string): string[] {
  return text
    .split(/(?<!\\),/)
    .map((name) => name.trim().replaceAll('\\,', ','))
    .filter(Boolean);
}

function joinNames(names: readonly string[]): string {
  return names.map((name) => name.replaceAll(',', '\\,')).join(',');
}

type Writer<Value> = (flag: string, value: Value) => string[];
const flagWithText: Writer<string> = (flag, text) => [`--${flag}`, text];
const flagWithNames: Writer<string[]> = (flag, names) => [`--${flag}`, joinNames(names)];

const WRITERS: { [Kind in FieldKind]?: Writer<FieldValues[Kind]> } = {
  column: flagWithText,
  choice: flagWithText,
  text: flagWithText,
  expression: flagWithText,
  order: flagWithText,
  columns: flagWithNames,
  names: flagWithNames,
  flag: (flag, isOn) => [isOn ? `--${flag}` : `--no-${flag}`],
  texts: (flag, texts) => texts.flatMap((text) => flagWithText(flag, text)),
  pairs: (flag, pairs) =>
    flagWithNames(
      flag,
      pairs.map(([left, right]) => (left === right ? left : `${left}=${right}`)),
    ),
  ticks: (_flag, { positions, allBut, texts = [] } = { positions: [], allBut: true }) => [
    ...(allBut && positions.length === 0
      ? []
      : flagWithNames(
          allBut ? 'except' : 'only',
          positions.map((at) => `${at + 1}`),
        )),
    ...texts.flatMap(([at, text]) => flagWithText('as', `${at + 1}=${text}`)),
  ],
};

/** @param namesTables False where each file has one table, so that none need be named. */
export function argumentsFor(call: ToolCall, rows: RowFlags, paths: Paths, namesTables: boolean): string[] {
  const tool = toolNamed(call.name);
  const input = { ...completeInput(tool, call.input) };
  const fields = Object.entries(tool.fields);
  const files = [paths.own];
  const tables = [call.table];
  const flags = [] as string[];
  const filter = fields.find(([name, spec]) => flagOf(name, spec) === 'where')?.[0];
  // A tool's condition shares --where with the view's filter, unless --rows counts positions between the two.
  const isApart = !!filter && !!rows.rows;
  if (filter) input[filter] = allOf([isApart ? '' : (rows.where ?? ''), input[filter] as string]) || 'true';
  const view = JSON.stringify({ ...rows.view, filter: (isApart && rows.where) || undefined });
  const rowFlags = { ...rows, where: filter ? '' : rows.where, view: view === '{}' ? '' : view };

  for (const [name, spec] of fields) {
    const value = input[name];
    const flag = flagOf(name, spec);
    const path = paths.others.get(name) ?? paths.own;
    if (spec.kind === 'tables') {
      tables.push(...(value as string[]));
      files.push(...(value as string[]).map(() => path));
    } else if (spec.kind === 'table' || spec.kind === 'file') {
      if (isEmpty(value)) continue;
      if (spec.kind === 'table') tables.push((value as OtherTable).table);
      if (spec.help) flags.push(`--${flag}`, path);
      else files.push(path);
    } else if (spec.help && JSON.stringify(value) !== JSON.stringify(spec.initial))
      flags.push(...((WRITERS[spec.kind] as Writer<unknown> | undefined)?.(flag, value) ?? []));
  }
  if (tool.verb.takesOtherFirst) {
    files.reverse();
    tables.reverse();
  }
  const ticks = ticksFieldOf(tool);
  const writes = tool.verb.needsOut || (ticks ? input[ticks] : tool.submit?.(input));
  return [
    verbOf(tool),
    ...files,
    ...(writes ? [paths.out] : []),
    ...(namesTables && !call.allTables ? tables.flatMap((table) => flagWithText('table', table)) : []),
    ...flags,
    ...Object.entries(rowFlags).flatMap(([flag, text]) => (text ? flagWithText(flag, text) : [])),
  ];
}

export function allOf(conditions: readonly string[]): string {
  const given = conditions.filter((condition) => condition.trim() !== '');
  return given.length === 1 ? given[0] : given.map((condition) => `(${condition})`).join(' AND ');
}

/** A command line, quoted so that a POSIX shell, or PowerShell, passes the arguments on unchanged. */
export function shellLine(args: readonly string[], isPowerShell: boolean): string {
  const quote = (text: string): string => {
    if (isPowerShell) return /^[\w./\\:=-]+$/.test(text) ? text : `'${text.replace(/['\u2018-\u201b]/g, '$&$&')}'`;
    if (/^[\w./:=,+-]+$/.test(text)) return text;
    return text.includes("'") && !/["$`\\!]/.test(text) ? `"${text}"` : `'${text.replaceAll("'", "'\\''")}'`;
  };
  return ['rowhouse', ...args].map(quote).join(' ');
}
