import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { readJson, writeJson } from '../../../shared/formats/json/json';
import type { DataSet } from '../../../shared/model/data-set';
import { aboutFile } from '../../files/file-errors';
import type { FileForm, StoredForm } from '../../../shared/formats/file-form';
import type { OpenedFile } from '../../files/file-format';
import { fileSource } from '../../files/reading/file-source';
import type { Job } from '../../files/job';
import { restoredForm, storedForm } from '../../files/stored-form';
import type { Snapshot } from '../../ipc/log-format';

/** A file that belongs beside a log, by its name there. */
export type LogFile = readonly [name: string, chunks: readonly Uint8Array[]];

/** @param set As it was read, so that its rows' ids are their positions. */
export function takeSnapshot(set: DataSet, form: FileForm | undefined): { snapshot: Snapshot; files: LogFile[] } {
  const stem = randomUUID().slice(0, 8);
  const tables: LogFile = [`${stem}-tables.json`, [...writeJson(set)]];
  if (!form) return { snapshot: { tables: tables[0] }, files: [tables] };
  const kept: LogFile = [`${stem}-form.json`, [Buffer.from(JSON.stringify(storedForm(form, set)))]];
  return { snapshot: { tables: tables[0], form: kept[0] }, files: [tables, kept] };
}

export function openSnapshot(folder: string, { tables, form }: Snapshot, job: Job): Promise<OpenedFile> {
  return aboutFile('open', tables, async () => {
    const { dataSet } = await readJson(fileSource(path.join(folder, tables), job));
    const stored = form && (JSON.parse(fs.readFileSync(path.join(folder, form), 'utf8')) as StoredForm);
    return { dataSet, warnings: [], form: stored ? restoredForm(stored, dataSet) : undefined };
  });
}
