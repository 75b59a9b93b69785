import path from 'node:path';
import { type Command as Verb, InvalidArgumentError, Option } from 'commander';
import type { CsvColumnOptions } from '../../shared/formats/csv/options';
import { applySuggestions } from '../../shared/operations/apply-suggestions';
import { detectTypes } from '../../shared/operations/detect-types';
import { suggestKeys } from '../../shared/operations/suggest-keys';
import { isServerUrl } from '../../shared/protocol/messages/server-url';
import { ArgumentError } from '../../shared/values/errors';
import { applyColumnChoices } from '../files/reading/column-choices';
import { readDatabase } from '../files/databases';
import { typeNamed } from '../../shared/values/type-list';
import type { OpenOptions } from '../files/file-format';
import { dataFilesIn, type Input, isFolder, openFile, openTogether } from '../files/reading/open-files';
import { progressJob, warn } from './terminal';

export type Pair = readonly [string, string];

/** The flags of every verb that reads files. */
export interface InputFlags {
  schema?: string;
  sheet?: string[];
  encoding?: string;
  separator?: string;
  quote?: string;
  escape?: string;
  headerRows?: number;
  unitsRow?: boolean;
  totalRow?: boolean;
  startLine?: number;
  header?: boolean;
  keepFooter?: boolean;
  trim?: boolean;
  stripBrackets?: boolean;
  null?: string[];
  detectTypes?: boolean;
  decimalMark?: 'point' | 'comma';
  dateOrder?: 'dmy' | 'mdy';
  type?: Pair[];
  rename?: Pair[];
  exclude?: string[];
  readWhere?: string;
  link?: boolean;
  linkCascade?: boolean;
  table?: string | string[];
  /** Not a flag: the filter by which `extract` has a server choose the related rows. */
  relatedTo?: string;
}

const SEPARATOR_NAMES = new Map(
  Object.entries({ tab: '\t', '\\t': '\t', comma: ',', semicolon: ';', pipe: '|', space: ' ' }),
);

/** For each reading option that a file can leave in doubt, the flags that settle it. */
const HOW_TO: Record<string, string | undefined> = {
  encoding: '--encoding NAME',
  header: '--header',
  headerRows: '--header-rows 1',
  unitsRow: '--no-units-row',
  totalRow: '--total-row or --no-total-row',
  columns: '--type COLUMN=TYPE, which marks such cells',
  trim: '--no-trim',
  dateOrder: '--date-order dmy or --date-order mdy',
  decimalMark: '--decimal-mark point or --decimal-mark comma',
};

export function separatorFlag(text: string): string {
  return SEPARATOR_NAMES.get(text) ?? text;
}

export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function pairs(text: string, earlier: Pair[] = []): Pair[] {
  const at = text.lastIndexOf('=');
  if (at < 1) throw new InvalidArgumentError('It needs the form NAME=VALUE.');
  return [...earlier, [text.slice(0, at), text.slice(at + 1)]];
}

function lineNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It needs a line number, from 1.');
  return Number(text);
}

export function withInputFlags(verb: Verb): Verb {
  return verb
    .optionsGroup('Reading:')
    .option('--schema <file>', 'read XML by this XSD')
    .option('--sheet <name>', 'read only this sheet of a workbook (repeatable)', repeated)
    .option('--read-where <filter>', 'read only these rows of a Parquet file; --exclude leaves its columns unread')
    .option('--detect-types', 'find column types in XML that has no schema')
    .option('--no-detect-types', 'keep every column of CSV or a sheet, and every string of JSON, as text')
    .option('--link', 'add the primary keys and relations that names and values suggest')
    .addOption(
      new Option('--link-cascade', 'as --link, and deleting a parent deletes its children').implies({ link: true }),
    )
    .option('--rename <old=new>', 'rename a column (repeatable)', pairs)
    .option('--exclude <column>', 'leave a column out (repeatable)', repeated)
    .optionsGroup('Reading CSV and sheets (detected unless given):')
    .option('--encoding <name>', 'such as utf-8, utf-16, windows-1252, shift_jis, gbk')
    .option('--separator <text>', 'a character, or tab, comma, semicolon, pipe, space', separatorFlag)
    .option('--quote <character>', 'what encloses a field')
    .option('--escape <character>', 'what stands before a quote inside quotes')
    .option('--start-line <number>', 'the line of the header, or of the first row', lineNumber)
    .option('--header', 'the first line has the column names')
    .option('--no-header', 'the first line is a row')
    .option('--header-rows <number>', 'how many lines the names take', lineNumber)
    .option('--units-row', 'the line below the names has units')
    .option('--no-units-row', 'that line is a row')
    .option('--total-row', 'the last row is a total, and so a footer')
    .option('--no-total-row', 'the last row is a row, whatever it is called')
    .option('--keep-footer', 'read notes at the end as rows')
    .option('--trim', 'remove spaces around values')
    .option('--no-trim', 'keep spaces around values')
    .option('--strip-brackets', 'read [text] as text')
    .option('--null <text>', 'this text means null in every column (repeatable)', repeated)
    .addOption(new Option('--decimal-mark <mark>', 'for numbers like 1,234').choices(['point', 'comma']))
    .addOption(new Option('--date-order <order>', 'for dates like 01/02/2024').choices(['dmy', 'mdy']))
    .option('--type <column=Type>', "set a column's type (repeatable)", pairs);
}

export function openOptionsOf(flags: InputFlags): OpenOptions {
  const columns = new Map<string, CsvColumnOptions>();
  const choose = (column: string, choice: CsvColumnOptions): unknown =>
    columns.set(column, { ...columns.get(column), ...choice });
  for (const [column, type] of flags.type ?? []) choose(column, { type: typeNamed(type).name });
  for (const [column, name] of flags.rename ?? []) choose(column, { name });
  for (const column of flags.exclude ?? []) choose(column, { include: false });
  return {
    schema: flags.schema,
    encoding: flags.encoding,
    separator: flags.separator,
    quote: flags.quote,
    escape: flags.escape,
    startLine: flags.startLine,
    header: flags.header,
    headerRows: flags.headerRows,
    unitsRow: flags.unitsRow,
    totalRow: flags.totalRow,
    trim: flags.trim,
    stripBrackets: flags.stripBrackets,
    dateOrder: flags.dateOrder,
    sheets: flags.sheet,
    where: flags.readWhere,
    skipFooter: !flags.keepFooter,
    nullMarkers: flags.null,
    detectTypes: flags.detectTypes,
    decimalMark: flags.decimalMark && (flags.decimalMark === 'comma' ? ',' : '.'),
    columns: Object.fromEntries(columns),
  };
}

/** Opens a file, or several or a folder as one data set, and prints what the reading has to say. */
export async function readInput(
  locations: readonly string[],
  flags: InputFlags,
  options = openOptionsOf(flags),
  isOneOfSeveral = false,
): Promise<Input> {
  const howTo = (option: string): string => ` Settle it with ${HOW_TO[option]}.`;
  const [first] = locations;
  const opened = await progressJob('Reading', async (job): Promise<Input> => {
    if (locations.some(isServerUrl)) {
      if (locations.length > 1)
        throw new ArgumentError('A server can only be read by itself, not together with files.');
      // A server's database may be far larger than memory, so only what is named is read.
      const part = { tables: [flags.table ?? []].flat(), relatedTo: flags.relatedTo };
      const read = await readDatabase(first, { ...options, part }, job);
      return { ...read, unread: applyColumnChoices(read.dataSet, options.columns), files: [], isDatabase: true };
    }
    if (locations.length === 1 && !isFolder(first)) return openFile(first, options, job, howTo);
    const name = (locations.length === 1 && path.basename(path.resolve(first))) || 'NewDataSet';
    return openTogether(name, await dataFilesIn(locations), options, job, howTo);
  });
  // A server's address may hold a password.
  const place = isOneOfSeveral && !isServerUrl(first) ? `${first}: ` : '';
  for (const warning of opened.warnings) warn(place + warning);
  if (flags.detectTypes) detectTypes(opened.dataSet);
  if (flags.link) {
    const suggestions = suggestKeys(opened.dataSet.tables.items);
    applySuggestions(opened.dataSet, suggestions, flags.linkCascade ? 'Cascade' : 'None').forEach(warn);
  }
  return opened;
}
