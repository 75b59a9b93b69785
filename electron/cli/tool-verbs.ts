import fs from 'node:fs';
import path from 'node:path';
import { Command as Verb } from 'commander';
import { toRuns } from '../../shared/protocol/commands/row-runs';
import { isServerUrl } from '../../shared/protocol/messages/server-url';
import { extractedSizes } from '../../shared/tools/extract/extract-tool';
import { DataSet } from '../../shared/model/data-set';
import { tableOfRows } from '../../shared/operations/parts/result-table';
import { ChosenRows, currentRows } from '../../shared/operations/parts/rows';
import { NO_FORM } from '../../shared/formats/file-form';
import { completeInput, ticksFieldOf, type ToolCall, type ToolName, TOOLS } from '../../shared/tools/parts/calls';
import { verbOf } from '../../shared/tools/parts/command-line';
import { asSet, runTool } from '../../shared/tools/parts/running';
import type { Tool, ToolOutcome } from '../../shared/tools/parts/tool';
import { ArgumentError } from '../../shared/values/errors';
import { nameBeside } from '../../shared/values/names';
import { counted } from '../../shared/values/wording';
import { fingerprintOf } from '../files/fingerprint';
import { formatByExtension } from '../files/format-list';
import { XLSX_FORMAT } from '../files/formats/xlsx';
import { type Input, isFolder } from '../files/reading/open-files';
import { type InputFlags, openOptionsOf, readInput } from './input';
import { type OutputFlags, withOutputFlags, writeOutput } from './output';
import { chosenTable, printResult, printText, type ResultFlags, withResultFlags } from './results';
import { chosenRows, type RowChoice, withRowFlags } from './row-flags';
import { EXIT, tell, warn } from './terminal';
import { type Flags, optionsFor, valueOf } from './tool-flags';

type ToolFlags = Flags & ResultFlags & OutputFlags & RowChoice;

/** The files that a verb was given. `others` are the files of the tables that the tool takes besides its own. */
interface Files {
  readonly own: string;
  readonly others: readonly string[];
  readonly out?: string;
}

export const TOOL_VERBS = TOOLS.map(verbFor);

function verbFor(tool: Tool<ToolName>): Verb {
  const { help, examples, takesOtherFirst, needsOut, counts } = tool.verb;
  const verb = new Verb(verbOf(tool)).description(help);
  const fields = Object.entries(tool.fields);
  for (const [name, field] of fields) for (const option of optionsFor(name, field)) verb.addOption(option);
  withResultFlags(verb, tool.worksOn === 'table' || tool.worksOn === 'tables' ? undefined : withRowFlags);
  verb.addHelpText('after', `\nExamples:\n${examples.map((one) => `  rowhouse ${verb.name()} ${one}`).join('\n')}`);
  if (fields.some(([, { kind }]) => kind === 'tables'))
    return verb
      .argument('<files...>')
      .action(([own, ...others]: string[], flags: ToolFlags) => run(tool, { own, others }, flags));

  const hasOther = fields.some(([, field]) => field.kind === 'table' && !field.help);
  const names = hasOther ? ['file', 'other'] : ['file'];
  if (takesOtherFirst) names.reverse();
  for (const name of names) verb.argument(`<${name}>`, 'or - for standard input');
  if (needsOut) verb.argument('<out>', 'the file to write');
  else if (!tool.givesText)
    verb.argument(
      '[out]',
      `the file to write; without it, ${counts ? 'the rows are only counted' : 'the result is printed'}`,
    );
  return (tool.givesText ? verb : withOutputFlags(verb)).action(() => {
    const given = verb.processedArgs as string[];
    const others = hasOther ? [given[names.indexOf('other')]] : [];
    return run(tool, { own: given[names.indexOf('file')], others, out: given[names.length] }, verb.opts());
  });
}

async function run(tool: Tool<ToolName>, files: Files, given: ToolFlags): Promise<void> {
  const isAsWritten = keepsText(tool, files, given);
  const flags = isAsWritten ? { detectTypes: false, ...given, formulaGuard: false } : given;
  if (tool.name === 'extract' && isServerUrl(files.own)) return extractFromServer(files, flags);
  const opened = await readOrEmpty(
    tool,
    files.own,
    flags,
    path.basename(files.own).startsWith('.') && tool.worksOn === 'tables' ? tableNameFor(files.own) : undefined,
  );
  const { dataSet: set } = opened;
  const hadChanges = set.hasChanges();
  const { call, otherInputs, rows } = await callOf(tool, set, files, flags);
  const outcome = runTool({ set, form: opened.form, files: otherInputs, isTerminal: true }, call);
  const { result, text, notes = [], conflicts = [] } = outcome;
  const out = conflicts.length > 0 ? undefined : files.out;
  notes.forEach(warn);
  if (outcome.isNegative) process.exitCode = EXIT.negative;
  if (text) return printText(text(Infinity));
  if (out !== undefined) {
    const written = result && { dataSet: asSet(result), warnings: [], form: opened.form?.forOtherSet() };
    const form = opened.form && (outcome.surroundings ?? opened.form);
    if (written || !outcome.isNegative)
      await writeOutput(written ?? { ...opened, form }, out, flags, {
        inputs: [opened, ...otherInputs.values()],
        kind: result ? 'result' : 'edit',
        hadChanges,
        table: result || call.allTables ? undefined : call.table,
        destroyed: outcome.losses,
        isAsWritten,
        needsAllTables: tool.verb.makesTables || hasVersions(tool, flags),
      });
  } else if (result && !(result instanceof DataSet)) {
    if (result.rows.count > 0 || !outcome.message || (flags.format ?? 'table') !== 'table')
      await printResult(result, flags);
  } else if (!tool.verb.counts && !outcome.isNegative) {
    const table = set.tables.get(call.table);
    const shown = rows ? new ChosenRows(table, rows) : table;
    await printResult(tableOfRows(table, currentRows(shown)), flags);
  }
  const message = messageOf(tool, outcome, out !== undefined);
  if (message) tell(message);
}

/** The server finds the rows, since its tables need not fit in memory. */
async function extractFromServer({ own, out = '' }: Files, flags: ToolFlags): Promise<void> {
  const { table, where } = flags;
  if (table?.length !== 1 || !where?.trim())
    throw new ArgumentError('From a server, extract needs one --table, and --where.');
  chosenRows(refuseOtherChoices, { ...flags, where: undefined });
  const opened = await readInput([own], { ...flags, relatedTo: where });
  await writeOutput(opened, out, flags, { inputs: [opened], kind: 'result', hadChanges: false, needsAllTables: true });
  tell(extractedSizes(opened.dataSet));
}

function refuseOtherChoices(): never {
  throw new ArgumentError('On a server, rows are chosen with --where alone.');
}

function hasVersions({ verb }: Tool, flags: ToolFlags): boolean {
  return verb.versionsWith !== undefined && flags[verb.versionsWith] !== undefined;
}

/** Versions of one file are merged as text. Each would otherwise get types by its own values, and 00501 could become 501. */
function keepsText(tool: Tool, { own, out = '' }: Files, flags: ToolFlags): boolean {
  const format = formatByExtension(out);
  return hasVersions(tool, flags) && formatByExtension(own) === format && format !== XLSX_FORMAT;
}

function messageOf(
  { verb }: Tool,
  { message, count = 0, conflicts = [] }: ToolOutcome,
  isWritten: boolean,
): string | undefined {
  if (conflicts.length > 0)
    return `${counted(conflicts.length, 'conflict')}, so nothing was written. Say which side wins with --prefer mine or --prefer theirs.`;
  return verb.counts ? `${counted(count, 'row')} ${isWritten ? '' : 'would be '}${verb.counts}.` : message;
}

async function callOf(
  tool: Tool<ToolName>,
  set: DataSet,
  files: Files,
  flags: ToolFlags,
): Promise<{ call: ToolCall; otherInputs: Map<string, Input>; rows?: Int32Array }> {
  const { others, out } = files;
  const allTables = tool.worksOn === 'tables' && !flags.table;
  const ownSide = tool.verb.takesOtherFirst ? 1 : 0;
  const otherSide = 1 - ownSide;
  const nameIn = (from: DataSet, side: number): string => (allTables ? '' : chosenTable(from, flags.table, side).name);
  const table = nameIn(set, ownSide);
  const otherInputs = new Map<string, Input>();
  const input = {} as Flags;
  for (const [name, field] of Object.entries(tool.fields)) {
    const value = valueOf(name, field, flags, (column) => set.tables.get(table).columns.contains(column));
    const file = field.kind === 'table' && !field.help ? others[0] : (value as string | undefined);
    if (field.kind === 'tables') input[name] = await addTables(set, others, flags);
    else if (field.kind !== 'table' && field.kind !== 'file') input[name] = value;
    else if (file !== undefined) {
      // A table that a flag names has other columns than the reading flags speak of.
      const other = await readOrEmpty(
        tool,
        file,
        field.kind === 'table' && field.help ? {} : flags,
        nameOfVersion(tool, set, files.own, file, flags),
      );
      otherInputs.set(name, other);
      input[name] = field.kind === 'file' || { table: nameIn(other.dataSet, otherSide), isInFile: true };
    }
  }
  const ticks = ticksFieldOf(tool);
  if (ticks && out === undefined) input[ticks] = undefined;
  const missing = tool.missing?.(completeInput(tool, input), false);
  if (missing) throw new ArgumentError(missing);
  const hasOwnFilter = Object.values(tool.fields).some(({ flag }) => flag === 'where');
  const rows = chosenRows(() => set.tables.get(table), hasOwnFilter ? { ...flags, where: undefined } : flags);
  return { call: { name: tool.name, table, input, allTables, rows: rows && toRuns(rows) }, otherInputs, rows };
}

/** Puts the chosen table of each file into the set, and returns their names there. */
async function addTables(set: DataSet, files: readonly string[], flags: ToolFlags): Promise<string[]> {
  const names: string[] = [];
  for (const [at, file] of files.entries()) {
    const table = chosenTable((await readInput([file], flags)).dataSet, flags.table, at + 1);
    const copy = tableOfRows(table, currentRows(table));
    copy.name = nameBeside(set.tables.items, table.name);
    names.push(set.tables.add(copy).name);
  }
  return names;
}

/** Git names its temporary files at random, with a dot in front. */
function tableNameFor(file: string): string {
  return path.parse(file).name.replace(/^\..*/, 'Rows');
}

/** Where tables are named after their file, the tables of the file's other versions must be named alike. */
function nameOfVersion(tool: Tool, set: DataSet, own: string, file: string, flags: ToolFlags): string | undefined {
  const mayBeNested = tool.worksOn === 'tables' && (set.tables.count > 1 || hasVersions(tool, flags));
  const isVersion = mayBeNested && !flags.table && formatByExtension(file) === formatByExtension(own);
  return isVersion && set.tables.items[0]?.name === tableNameFor(own) && !isFolder(file)
    ? tableNameFor(own)
    : undefined;
}

/** Git passes an empty file for a version in which the file does not exist. */
function readOrEmpty({ worksOn }: Tool, file: string, flags: InputFlags, name?: string): Promise<Input> {
  const stats = isServerUrl(file) ? undefined : fs.statSync(file, { throwIfNoEntry: false });
  const isEmpty = worksOn === 'tables' && (file === '/dev/null' || (stats?.isFile() && stats.size === 0));
  if (isEmpty) {
    const files = [{ path: file, fingerprint: fingerprintOf(file) }];
    return Promise.resolve({ dataSet: new DataSet(), warnings: [], form: NO_FORM, files });
  }
  return readInput([file], flags, { ...openOptionsOf(flags), ...(name && { name }) }, worksOn === 'tables');
}
