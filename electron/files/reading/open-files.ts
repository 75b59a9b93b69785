import fs from 'node:fs';
import path from 'node:path';
import { DataSet } from '../../../shared/model/data-set';
import { adoptTables } from '../../../shared/operations/adopt-tables';
import { DataError } from '../../../shared/values/errors';
import { applyColumnChoices } from './column-choices';
import { aboutFile } from '../file-errors';
import { NO_FORM } from '../../../shared/formats/file-form';
import type { InputFile, OpenedFile, OpenOptions, ReadRequest } from '../file-format';
import { fileSource } from './file-source';
import { fingerprintOf } from '../fingerprint';
import { formatByExtension, formatToRead } from '../format-list';
import type { Job } from '../job';
import { PARQUET_FORMAT } from '../formats/parquet';
import { SQLITE_FORMAT } from '../formats/sqlite';

/** What was read, and from which files. */
export interface Input extends OpenedFile {
  readonly files: readonly InputFile[];
  readonly isDatabase?: boolean;
}

export function openFile(file: string, options: OpenOptions, job: Job, howTo?: ReadRequest['howTo']): Promise<Input> {
  return aboutFile('open', file, async () => {
    // Taken first, so that a change during the reading counts as one after it.
    const fingerprint = fingerprintOf(file);
    const source = fileSource(file, job);
    const format = await formatToRead(file, source);
    if (options.where !== undefined && format !== PARQUET_FORMAT)
      throw new DataError('Only Parquet is filtered while it is read. For other files, use "rowhouse query".');
    const opened = await format.read({ path: file, source, options, job, howTo });
    const files = [{ path: file, fingerprint, isProtected: !opened.form }];
    const excluded = format.choosesColumns ? [] : applyColumnChoices(opened.dataSet, options.columns);
    const unread = [...(opened.unread ?? []), ...excluded];
    return { ...opened, unread, files, isDatabase: format === SQLITE_FORMAT };
  });
}

/** What a file has that is lost when only its tables are taken into another set. */
export function lossesOfImport({ unread = [], form = NO_FORM }: OpenedFile): string[] {
  return [...unread, ...form.lossesIn(NO_FORM)];
}

export function isFolder(file: string): boolean {
  return fs.statSync(file, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

/** The files themselves, and for a folder the data files directly in it. */
export async function dataFilesIn(locations: readonly string[]): Promise<string[]> {
  const files: string[] = [];
  for (const location of locations)
    files.push(...(isFolder(location) ? await aboutFile('open', location, () => folderFiles(location)) : [location]));
  return files;
}

function folderFiles(folder: string): string[] {
  // Office's lock files start with ~$, a schema is read along with its data, and a read-me is not a table.
  const isData = (name: string): boolean =>
    (!!formatByExtension(name) || /\.(f?ods|xls)$/i.test(name)) &&
    !/^[.~]|\.xsd$|^(read_?me|licen[cs]e|thumbs\.db)\b/i.test(name);
  const files = fs
    .readdirSync(folder)
    .filter(isData)
    .sort()
    .map((name) => path.join(folder, name))
    .filter((file) => !isFolder(file));
  if (files.length === 0) throw new DataError('The folder has no CSV, Excel, XML, JSON or Parquet files.');
  return files;
}

/** Several files as one data set. */
export async function openTogether(
  name: string,
  files: readonly string[],
  options: OpenOptions,
  job: Job,
  howTo?: ReadRequest['howTo'],
): Promise<Input> {
  const dataSet = new DataSet(name);
  const warnings: string[] = [];
  const unread: string[] = [];
  const inputs: InputFile[] = [];
  for (const file of files) {
    const opened = await openFile(file, options, job, howTo);
    adoptTables(dataSet, opened.dataSet);
    warnings.push(...opened.warnings.map((warning) => `${path.basename(file)}: ${warning}`));
    unread.push(...lossesOfImport(opened).map((what) => `${what} (${path.basename(file)})`));
    inputs.push(...opened.files);
  }
  return { dataSet, warnings, unread, files: inputs };
}
