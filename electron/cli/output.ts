import fs from 'node:fs';
import { type Command as Verb, Option } from 'commander';
import { NO_FORM } from '../../shared/formats/file-form';
import type { Loss } from '../../shared/formats/losses';
import { XML_MODES } from '../../shared/formats/xml/xml-form';
import { isServerUrl } from '../../shared/protocol/messages/server-url';
import { ArgumentError } from '../../shared/values/errors';
import type { DataSet } from '../../shared/model/data-set';
import { designLosses } from '../database/adapter/reading/filled-design';
import { RELATED, WHERE } from '../database/adapter/mapping';
import { exportNotes, exportPostgres } from '../database/dialects/postgres/export';
import { aboutFile } from '../files/file-errors';
import {
  type FileFormat,
  type OpenedFile,
  type SaveOptions,
  type SavePlan,
  type SaveRequest,
} from '../files/file-format';
import { formatByExtension, formatOfForm } from '../files/format-list';
import { JSON_FORMAT, jsonFormFor } from '../files/formats/json';
import { XML_FORMAT } from '../files/formats/xml';
import type { Input } from '../files/reading/open-files';
import { isSamePath } from '../files/real-path';
import { saveAtomically } from '../files/saving/atomic-save';
import { destinationsOf, sourcesOfCopy } from '../files/saving/destinations';
import { namesFolder, planSave, writeOutputs } from '../files/saving/save-file';
import { requireConsent } from './consent';
import { separatorFlag } from './input';
import { progressJob, tell, warn, writingJob } from './terminal';

/** The flags of every verb that writes a file. */
export interface OutputFlags {
  force?: boolean;
  keepChanges?: boolean;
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
    .option('--force', 'replace a file that exists, or edit one in place though something in it is lost')
    .option('--keep-changes', 'write the changes as pending, with the old values, for "apply" or .NET')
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

/** Where the data that a verb writes has come from. */
interface Origin {
  /** All that was read. The first is what the verb worked on. */
  readonly inputs: readonly [Input, ...Input[]];
  /** An `edit` and a `copy` have the whole of the first input. A `result` is a part of it, or something new. */
  readonly kind: 'edit' | 'copy' | 'result';
  /** The first input came with pending changes. */
  readonly hadChanges: boolean;
  /** The table that was edited. A format that holds only one table gets this table. */
  readonly table?: string;
  /** Harm that the verb has done, as sentences. It needs consent wherever the output goes. */
  readonly cautions?: readonly string[];
  /** What the edit has destroyed besides what was asked for, such as the children of deleted rows. */
  readonly destroyed?: readonly string[];
  /** The input was read without types, so the output has none to lose. */
  readonly isAsWritten?: boolean;
  /** The output would be wrong if any table were left out. */
  readonly needsAllTables?: boolean;
}

/** Refuses what would destroy anything unasked, says what the format leaves out, and then saves. */
export async function writeOutput(
  written: OpenedFile,
  file: string,
  flags: OutputFlags,
  origin: Origin,
): Promise<void> {
  if (isServerUrl(file)) return writeToServer(written, file, origin);
  const { dataSet: set, form, unread } = written;
  const [{ files: firstFiles, isDatabase }] = origin.inputs;
  const itself = firstFiles.filter(({ path }) => isSamePath(path, file));
  if (isDatabase && itself.length > 0)
    throw new ArgumentError(
      `${file} is the database itself. Write the changes to a .json file, and then "apply" that.`,
    );
  const isWhole = form !== undefined && origin.kind !== 'result';
  const own = isWhole ? itself : [];
  const isInPlace = own.length > 0;
  // A file that is saved over keeps its format, whatever its name. Git's temporary files have no extension.
  const format = (isInPlace && form ? formatOfForm(form) : undefined) ?? formatByExtension(file);
  const variant = variantFor(format, written, flags);
  // A DiffGram or Rowhouse's JSON that is edited in place goes on recording its changes.
  const isOwnRecord = isInPlace && variant === undefined && !!form?.keepsChanges;
  const isAccepted = set.hasChanges() && !isOwnRecord && dropsOldValues(format, written, flags, origin);
  if (isAccepted) forgetOldValues(set);
  const options: SaveOptions = {
    variant,
    separator: flags.outSeparator,
    encoding: flags.outEncoding,
    byteOrderMark: flags.bom,
    // Saving a file is not exporting it: its values must come back as they are.
    guardFormulas: flags.formulaGuard && !(form?.keepsFormulaText && isInPlace),
    guardsOnlyChanges: origin.kind === 'edit',
  };
  const plan = planWithTable(
    { set, path: file, previous: form ?? NO_FORM, isInPlace, unread, options },
    format,
    origin,
  );
  const cautions = [...(origin.cautions ?? []), ...(plan.cautions ?? [])];
  const inputs = origin.inputs.flatMap(({ files }) => files);
  const paths = plan.outputs.map(({ path }) => path);
  const destinations = destinationsOf(paths, inputs, [...own, ...(plan.ownFiles ?? [])]);
  const losses = lossesToTell(plan, file, origin);
  // In the form that it came in, a file can lose no schema or pending changes that it had.
  const isOfFile = ({ kind }: Loss): boolean => variant !== undefined || (kind !== 'schema' && kind !== 'changes');
  const lostInPlace = [...(origin.destroyed ?? []), ...losses.filter(isOfFile).map(({ what }) => what)];
  requireConsent(flags, { file, destinations, losses: isInPlace ? lostInPlace : [], cautions });

  for (const { what } of losses) warn(`The output leaves out ${what}.`);
  if (plan.form?.keepsChanges) {
    if (isAccepted) tell(`${file} gets the new values alone. To write them as pending changes, add --keep-changes.`);
    else if (origin.kind === 'edit' && set.hasChanges() && variant === undefined && !flags.keepChanges)
      tell(`${file} gets the changes as pending, with the old values.`);
  }
  for (const note of [...plan.notes, ...cautions]) warn(note);
  if (plan.guardsFormulas) tell('Turn the apostrophes off with --no-formula-guard.');
  if (namesFolder(file)) await aboutFile('save', file, () => fs.promises.mkdir(file, { recursive: true }));
  await writingJob((job) =>
    saveAtomically(destinations, sourcesOfCopy(inputs, isInPlace), (stagings) =>
      writeOutputs(set, plan, stagings, job),
    ),
  );
}

function planWithTable(request: SaveRequest, format: FileFormat | undefined, { table }: Origin): SavePlan {
  const plan = planSave(request, format);
  const leavesItOut = table !== undefined && plan.losses.some(({ tables }) => tables?.includes(table));
  return leavesItOut ? planSave({ ...request, options: { ...request.options, table } }, format) : plan;
}

/** Also drops the filter by which a table was read from a database, which may quote old values. */
function forgetOldValues(set: DataSet): void {
  set.acceptChanges();
  for (const { extendedProperties } of set.tables) {
    extendedProperties.delete(WHERE);
    extendedProperties.delete(RELATED);
  }
}

async function writeToServer({ dataSet, unread = [] }: OpenedFile, url: string, { kind }: Origin): Promise<void> {
  if (kind === 'edit')
    throw new ArgumentError(
      'A server gets new tables from "convert". Write changes to a .json file, and then "apply" that.',
    );
  for (const what of [...unread, ...designLosses(dataSet).map((loss) => loss.what)])
    warn(`The output leaves out ${what}.`);
  exportNotes(dataSet).forEach(warn);
  await progressJob('Writing', (job) => exportPostgres(dataSet, url, { onProgress: (done) => job.step(done) }));
}

/** The form that the flags ask for. */
function variantFor(
  format: FileFormat | undefined,
  { form = NO_FORM }: OpenedFile,
  flags: OutputFlags,
): string | undefined {
  if (flags.xml && format !== XML_FORMAT) throw new ArgumentError('--xml needs an .xml file to write.');
  if (flags.json && format !== JSON_FORMAT) throw new ArgumentError('--json needs a .json file to write.');
  const chosen = flags.xml ?? flags.json;
  if (!flags.keepChanges) return chosen;
  const needed = format === XML_FORMAT ? 'diffgram' : format === JSON_FORMAT ? 'rowhouse' : undefined;
  if (!needed || (chosen ?? needed) !== needed)
    throw new ArgumentError("--keep-changes needs a DiffGram or Rowhouse's JSON to write: an .xml or a .json file.");
  return chosen ?? (form.keepsChanges && formatOfForm(form) === format ? undefined : needed);
}

/**
 * The values that an edit replaced may be just what the user wants gone, so they are written only for a reason:
 * a flag asks, the file is a record of changes already, or it is the JSON that takes a database's edit to `apply`.
 */
function dropsOldValues(
  format: FileFormat | undefined,
  { form = NO_FORM }: OpenedFile,
  flags: OutputFlags,
  { kind, hadChanges, inputs: [{ isDatabase }] }: Origin,
): boolean {
  const isAsked = flags.keepChanges || flags.xml === 'diffgram' || flags.json === 'rowhouse';
  if (kind !== 'edit' || isAsked || hadChanges) return false;
  const isOwnJson = format === JSON_FORMAT && (flags.json ?? jsonFormFor(form).layout) === 'rowhouse';
  return format === XML_FORMAT || (isOwnJson && !isDatabase);
}

function lossesToTell({ losses }: SavePlan, file: string, origin: Origin): Loss[] {
  const lostTables = origin.needsAllTables && losses.find(({ kind }) => kind === 'tables');
  if (lostTables)
    throw new ArgumentError(
      `${file} would leave out ${lostTables.what}. Write a format that holds several tables, such as .xml.`,
    );
  return losses.filter(({ kind }) =>
    kind === 'changes' ? origin.hadChanges : kind !== 'schema' || !origin.isAsWritten,
  );
}
