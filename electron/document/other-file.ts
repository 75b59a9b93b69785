import path from 'node:path';
import type { DataSet } from '../../shared/model/data-set';
import type { Job } from '../files/job';
import type { ImportSpec } from '../ipc/import-spec';
import { openSources } from './importing/load';
import { sourcesIn } from './importing/sources';
import { SourceRecord } from './recovery/source-records';

/** A second file that a tool works with. Its `spec` and `record` let a recovery log read it again. */
export interface OtherFile {
  readonly spec: ImportSpec;
  readonly record: SourceRecord;
  readonly dataSet: DataSet;
  readonly warnings: readonly string[];
}

export async function openOtherFile(file: string, job: Job): Promise<OtherFile> {
  const sources = await sourcesIn([file], job);
  const spec = { title: path.basename(file), sources, choice: { sources: sources.map(() => ({ include: true })) } };
  const record = new SourceRecord();
  return { spec, record, ...(await openSources(spec, record.reader(job))) };
}
