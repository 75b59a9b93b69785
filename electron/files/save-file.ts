import fs from 'node:fs';
import path from 'node:path';
import { listed, type Loss } from '../../shared/formats/losses';
import type { DataSet } from '../../shared/model/data-set';
import { namesOf } from '../../shared/model/transfer/description';
import { queriesOf } from '../../shared/operations/kept-queries';
import { summariesOf } from '../../shared/operations/summary/keeping';
import { IN_TABLE } from '../../shared/storage/row-state';
import { counted } from '../../shared/values/wording';
import { canCopyAccessLists } from './access/access-list';
import { commitStaged, discardStaged, prepareStaging, type Staging, writeStaged } from './atomic-save';
import { aboutFile, fileError } from './file-errors';
import { type FileFormat, keepsProperties, type SavePlan, type SaveRequest } from './file-format';
import { formatToWrite } from './format-list';
import { planCsvFolder } from './formats/csv';
import type { Job } from './job';
import { isFolder } from './open-files';

export function namesFolder(file: string): boolean {
  return /[\\/]$/.test(file) || isFolder(file);
}

/** @param format Where the file's extension does not say. A folder gets a CSV file for each table. */
export function planSave(request: SaveRequest, format?: FileFormat): SavePlan {
  try {
    const plan = namesFolder(request.path)
      ? planCsvFolder(request)
      : (format ?? formatToWrite(request.path)).plan(request);
    const { unplaced = 0, unkept = [] } = request.previous.xml ?? {};
    const unread = [
      ...(unplaced > 0 ? [`${counted(unplaced, 'value')} of the original file that its schema had no place for`] : []),
      ...(plan.form?.xml ? unkept.map((what) => `the original file's ${what}`) : []),
    ].map((what): Loss => ({ kind: 'unread', what }));
    const xml = plan.form?.xml && { ...plan.form.xml, unplaced: 0, unkept: [] };
    const costs = plan.outputs.flatMap(({ path: file }) => costsOfReplacing(file));
    return {
      ...plan,
      losses: [...unread, ...plan.losses, ...keptLosses(request, plan)],
      notes: [...plan.notes, ...costs],
      needsConsent: plan.needsConsent || costs.length > 0 || plan.outputs.some(({ keepsBackup }) => keepsBackup),
      form: plan.form && { ...plan.form, xml },
    };
  } catch (error) {
    throw fileError(error, 'save', request.path);
  }
}

/** Someone who writes a part of a set does not expect its summaries and queries there. */
function keptLosses({ set, options }: SaveRequest, { form, losses }: SavePlan): Loss[] {
  const isPart = (options.table !== undefined && set.tables.count > 1) || losses.some(({ kind }) => kind === 'tables');
  if (isPart || options.rows || options.hasProfile || (form && keepsProperties(form))) return [];
  return Object.entries({ summaries: namesOf(summariesOf(set)), queries: namesOf(queriesOf(set)) })
    .filter(([, names]) => names.length > 0)
    .map(([kind, names]) => ({ kind: 'schema', what: `the ${kind} ${listed(names)}` }));
}

/** A save makes a new file, since writing into the old one could leave it half written. */
function costsOfReplacing(file: string): string[] {
  const old = fs.existsSync(file) ? fs.statSync(file) : undefined;
  if (!old?.isFile()) return [];
  const [name, others] = [path.basename(file), old.nlink - 1];
  const links = `${name} is a hard link with ${counted(others, 'other name')}. Only this one gets the new content; the ${others > 1 ? 'others keep' : 'other keeps'} the old.`;
  return [
    ...(others > 0 ? [links] : []),
    ...(canCopyAccessLists() ? [] : [`If ${name} has an access control list, that cannot be kept on this system.`]),
  ];
}

/** Writes each output to its temporary file. */
export async function writeOutputs(
  set: DataSet,
  { outputs }: SavePlan,
  stagings: readonly Staging[],
  job: Job,
): Promise<void> {
  const total = set.tables.items.reduce((sum, { store }) => sum + store.count(IN_TABLE), 1);
  const progress = { rows: 0 };
  for (const [at, output] of outputs.entries()) {
    await aboutFile('save', output.path, () =>
      writeStaged(
        stagings[at],
        output.chunks(progress, (fraction) => job.step(fraction)),
        () => job.step(progress.rows / total),
      ),
    );
  }
}

/**
 * Saves files so that none is replaced until all have been written and flushed.
 * @param write Fills the temporary files, in this process or another.
 */
export async function saveAtomically(
  outputs: readonly { path: string; keepsBackup?: boolean }[],
  write: (stagings: Staging[]) => Promise<void>,
): Promise<void> {
  const stagings: Staging[] = [];
  try {
    for (const output of outputs) stagings.push(await prepareStaging(output.path, output.keepsBackup));
    await write(stagings);
    for (const staging of stagings) await commitStaged(staging);
  } finally {
    await discardStaged(stagings);
  }
}

export async function savePlanned(request: SaveRequest, plan: SavePlan, job: Job): Promise<void> {
  if (namesFolder(request.path))
    await aboutFile('save', request.path, () => fs.promises.mkdir(request.path, { recursive: true }));
  await saveAtomically(plan.outputs, (stagings) => writeOutputs(request.set, plan, stagings, job));
}
