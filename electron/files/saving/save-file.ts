import fs from 'node:fs';
import path from 'node:path';
import { listed, type Loss, paths } from '../../../shared/formats/losses';
import { hiddenStateOf } from '../../../shared/formats/sheets/hidden';
import { alterationsOf } from '../../../shared/formats/text/altered-text';
import type { DataSet } from '../../../shared/model/data-set';
import { namesOf } from '../../../shared/model/transfer/description';
import { pagesOf } from '../../../shared/pages/page-list';
import { IN_TABLE } from '../../../shared/storage/row-state';
import { counted } from '../../../shared/values/wording';
import { canCopyAccessLists } from '../access/access-list';
import { type Staging, writeStaged } from './atomic-save';
import { aboutFile, fileError } from '../file-errors';
import { NO_FORM } from '../../../shared/formats/file-form';
import type { FileFormat, SavePlan, SaveRequest } from '../file-format';
import { formatToWrite } from '../format-list';
import { planCsvFolder } from '../formats/csv';
import type { Job } from '../job';
import { isFolder } from '../reading/open-files';

export function namesFolder(file: string): boolean {
  return /[\\/]$/.test(file) || isFolder(file);
}

/** @param format Where the file's extension does not say. A folder gets a CSV file for each table. */
export function planSave(request: SaveRequest, format?: FileFormat): SavePlan {
  try {
    const chosen = namesFolder(request.path) ? undefined : (format ?? formatToWrite(request.path));
    const plan = chosen ? chosen.plan(request) : planCsvFolder(request);
    const lost = [...(request.unread ?? []), ...request.previous.lossesIn(plan.form ?? NO_FORM)];
    const unread = lost.map((what): Loss => ({ kind: 'unread', what }));
    return {
      ...plan,
      losses: [...unread, ...plan.losses, ...keptLosses(request, plan)],
      notes: [...plan.notes, ...(chosen?.keepsHidden || request.isInPlace ? [] : unhidden(request, plan))],
      cautions: [
        ...alterationsOf(request.previous.text, plan.form?.text?.encoding),
        ...(plan.cautions ?? []),
        ...plan.outputs.flatMap(({ path: file }) => costsOfReplacing(file)),
      ],
    };
  } catch (error) {
    throw fileError(error, 'save', request.path);
  }
}

/** Only a workbook can hide a sheet or a column again. */
function unhidden({ set, options }: SaveRequest, { losses }: SavePlan): string[] {
  const leftOut = new Set(losses.flatMap(({ tables = [] }) => tables));
  const hidden = set.tables.items
    .filter(({ name }) => !leftOut.has(name))
    .flatMap((table) => {
      const columns = options.columnsOf?.(table) ?? table.columns.items;
      return hiddenStateOf(table) ? table.name : paths(columns.filter(hiddenStateOf));
    });
  return hidden.length > 0 ? [`This copy shows what the original workbook hid: ${listed(hidden)}.`] : [];
}

/** Someone who writes a part of a set does not expect its summaries and queries there. */
function keptLosses({ set, options }: SaveRequest, { form, losses }: SavePlan): Loss[] {
  const isPart = (options.table !== undefined && set.tables.count > 1) || losses.some(({ kind }) => kind === 'tables');
  if (isPart || options.rows || options.hasProfile || form?.keepsProperties) return [];
  return Object.entries(pagesOf(set))
    .filter(([, pages]) => pages.length > 0)
    .map(([kind, pages]) => ({ kind: 'schema', what: `the ${kind} ${listed(namesOf(pages))}` }));
}

/** A save makes a new file, since writing into the old one could leave it half written. */
function costsOfReplacing(file: string): string[] {
  const old = fs.existsSync(file) ? fs.statSync(file) : undefined;
  if (!old?.isFile()) return [];
  const name = path.basename(file);
  const others = old.nlink - 1;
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
