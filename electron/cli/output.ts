import { type Command as Verb, Option } from 'commander';
import { XML_MODES } from '../../shared/formats/xml/xml-form';
import { isServerUrl } from '../../shared/messages/server-url';
import { exportNotes, exportPostgres } from '../database/postgres/export';
import { ArgumentError } from '../../shared/values/errors';
import type { OpenedFile, SaveOptions } from '../files/file-format';
import { formatByExtension, formatOfForm } from '../files/format-list';
import { JSON_FORMAT } from '../files/formats/json';
import { XML_FORMAT } from '../files/formats/xml';
import { realPath } from '../files/real-path';
import { planSave, savePlanned } from '../files/save-file';
import { separatorFlag } from './input';
import { progressJob, warn } from './terminal';
import fs from 'node:fs';
import { SQLITE_FORMAT } from '../files/formats/sqlite';

/** The flags of every verb that writes a file. */
export interface OutputFlags {
  xml?: string;
  json?: string;
  outSeparator?: string;
  outEncoding?: string;
  bom?: boolean;
  formulaGuard: boolean;
}

export function withOutputFlags(verb: Verb): Verb {
  verb
    .optionsGroup('Writing (as the input was, unless given):')
    .addOption(
      new Option('--xml <form>', 'XML with its schema, data alone, or a DiffGram with its schema').choices(XML_MODES),
    )
    .addOption(
      new Option('--json <layout>', "Rowhouse's own, {table: [rows]}, or one table's rows").choices([
        'rowhouse',
        'tables',
        'array',
      ]),
    )
    .option('--out-separator <text>', 'the separator of CSV', separatorFlag)
    .option('--out-encoding <name>', 'the encoding of CSV')
    .option('--bom', 'start CSV with a byte-order mark, which Excel needs for UTF-8');
  return withFormulaGuard(verb);
}

export function withFormulaGuard(verb: Verb): Verb {
  if (verb.options.some(({ long }) => long === '--no-formula-guard')) return verb;
  return verb.option('--no-formula-guard', 'write text like =1+1 to CSV without an apostrophe in front');
}

interface Origin {
  /** The one that was read. */
  readonly file: string;
  /** This is an export of it, and not an edit. */
  readonly isExport?: boolean;
  /** If not, the only pending changes are the verb's own, which the user wants made. */
  readonly hadChanges?: boolean;
  /** It was read without types, so it has none to lose. */
  readonly isAsWritten?: boolean;
  /** The output would be wrong without one of its tables. */
  readonly needsAllTables?: boolean;
}

/** Says what the format leaves out, and then saves. */
export async function writeOutput(
  { dataSet, form }: OpenedFile,
  file: string,
  flags: OutputFlags,
  origin: Origin,
  table?: string,
): Promise<void> {
  if (isServerUrl(file)) {
    if (!origin.isExport)
      throw new ArgumentError(
        'A server gets new tables from "convert". Write changes to a .json file, and then "apply" that.',
      );
    exportNotes(dataSet).forEach(warn);
    return void (await progressJob('Writing', (job) =>
      exportPostgres(dataSet, file, { onProgress: (fraction) => job.step(fraction) }),
    ));
  }
  // A file that is saved over keeps its format. Git's temporary files have no extension.
  const isOwn = !isServerUrl(origin.file) && realPath(origin.file) === realPath(file);
  const format = formatByExtension(file) ?? (isOwn && form ? formatOfForm(form) : undefined);
  if (flags.xml && format !== XML_FORMAT) throw new ArgumentError('--xml needs an .xml file to write.');
  if (flags.json && format !== JSON_FORMAT) throw new ArgumentError('--json needs a .json file to write.');
  // Writing a database anew would lose its indexes, triggers and views, and whatever others are doing in it.
  if (format === SQLITE_FORMAT && fs.existsSync(file))
    throw new ArgumentError(`${file} exists already. Choose a new name, or change it with "rowhouse apply".`);
  const options: SaveOptions = {
    variant: flags.xml ?? flags.json,
    table,
    separator: flags.outSeparator,
    encoding: flags.outEncoding,
    byteOrderMark: flags.bom,
    // Saving a file is not exporting it: its values must come back as they are.
    guardFormulas: flags.formulaGuard && !(form?.csv && isOwn),
    guardsOnlyChanges: !origin.isExport,
  };
  const request = { set: dataSet, path: file, previous: form ?? {}, options };
  const plan = planSave(request, format);
  const lostTables = origin.needsAllTables && plan.losses.find(({ kind }) => kind === 'tables');
  if (lostTables)
    throw new ArgumentError(
      `${file} would leave out ${lostTables.what}. Write a format that holds several tables, such as .xml.`,
    );
  const losses = plan.losses.filter(({ kind }) =>
    kind === 'changes' ? origin.hadChanges !== false : kind !== 'schema' || !origin.isAsWritten,
  );
  for (const { what } of losses) warn(`The output leaves out ${what}.`);
  for (const note of plan.notes)
    warn(note.includes('apostrophe') ? `${note} Turn this off with --no-formula-guard.` : note);
  await progressJob('Writing', (job) => savePlanned(request, plan, job));
}
