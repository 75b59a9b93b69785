import { completeInput, ticksFieldOf, type ToolCall, toolNamed } from './calls';
import { type Field, type FieldKind, type FieldValues, isEmpty, type OtherTable } from './fields';
import type { Narrowing } from '../../protocol/views/view-flags';
import type { Tool } from './tool';

// A call as the arguments of its verb. `electron/cli/tool-verbs.ts` reads them back.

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
  /** By the name of the field that each was chosen for. */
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
const plainly: Writer<string> = (flag, text) => [`--${flag}`, text];
const listed: Writer<string[]> = (flag, names) => [`--${flag}`, joinNames(names)];

const WRITERS: { [Kind in FieldKind]?: Writer<FieldValues[Kind]> } = {
  column: plainly,
  choice: plainly,
  text: plainly,
  expression: plainly,
  order: plainly,
  columns: listed,
  names: listed,
  flag: (flag, isOn) => [isOn ? `--${flag}` : `--no-${flag}`],
  texts: (flag, texts) => texts.flatMap((text) => plainly(flag, text)),
  pairs: (flag, pairs) =>
    listed(
      flag,
      pairs.map(([own, other]) => (own === other ? own : `${own}=${other}`)),
    ),
  ticks: (_flag, { positions, allBut, texts = [] } = { positions: [], allBut: true }) => [
    ...(allBut && positions.length === 0
      ? []
      : listed(
          allBut ? 'except' : 'only',
          positions.map((at) => `${at + 1}`),
        )),
    ...texts.flatMap(([at, text]) => plainly('as', `${at + 1}=${text}`)),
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
  const filter = fields.find(([name, one]) => flagOf(name, one) === 'where')?.[0];
  // A tool's own condition shares --where with the view's, unless places are counted between the two.
  const isApart = !!filter && !!rows.rows;
  if (filter) input[filter] = allOf([isApart ? '' : (rows.where ?? ''), input[filter] as string]) || 'true';
  const view = JSON.stringify({ ...rows.view, filter: (isApart && rows.where) || undefined });
  const rowFlags = { ...rows, where: filter ? '' : rows.where, view: view === '{}' ? '' : view };

  for (const [name, one] of fields) {
    const value = input[name];
    const flag = flagOf(name, one);
    const path = paths.others.get(name) ?? paths.own;
    if (one.kind === 'tables') {
      tables.push(...(value as string[]));
      files.push(...(value as string[]).map(() => path));
    } else if (one.kind === 'table' || one.kind === 'file') {
      if (isEmpty(value)) continue;
      if (one.kind === 'table') tables.push((value as OtherTable).table);
      if (one.help) flags.push(`--${flag}`, path);
      else files.push(path);
    } else if (one.help && JSON.stringify(value) !== JSON.stringify(one.initial))
      flags.push(...((WRITERS[one.kind] as Writer<unknown> | undefined)?.(flag, value) ?? []));
  }
  if (tool.verb.takesOtherFirst) [files, tables].forEach((list) => list.reverse());
  const ticks = ticksFieldOf(tool);
  const writes = tool.verb.needsOut || (ticks ? input[ticks] : tool.submit?.(input));
  return [
    verbOf(tool),
    ...files,
    ...(writes ? [paths.out] : []),
    ...(namesTables && !call.allTables ? tables.flatMap((table) => plainly('table', table)) : []),
    ...flags,
    ...Object.entries(rowFlags).flatMap(([flag, text]) => (text ? plainly(flag, text) : [])),
  ];
}

export function allOf(conditions: readonly string[]): string {
  const given = conditions.filter((condition) => condition.trim() !== '');
  return given.length === 1 ? given[0] : given.map((condition) => `(${condition})`).join(' AND ');
}

/** As a POSIX shell, or PowerShell, would pass them on unchanged. */
export function shellLine(args: readonly string[], isPowerShell: boolean): string {
  const quote = (text: string): string => {
    if (isPowerShell) return /^[\w./\\:=-]+$/.test(text) ? text : `'${text.replace(/['\u2018-\u201b]/g, '$&$&')}'`;
    if (/^[\w./:=,+-]+$/.test(text)) return text;
    return text.includes("'") && !/["$`\\!]/.test(text) ? `"${text}"` : `'${text.replaceAll("'", "'\\''")}'`;
  };
  return ['rowhouse', ...args].map(quote).join(' ');
}
