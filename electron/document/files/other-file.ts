import path from 'node:path';
import type { SourceChoice } from '../../../shared/protocol/messages/importing';
import type { DataSet } from '../../../shared/model/data-set';
import type { OwnVersion } from '../../../shared/protocol/requests';
import type { FileForm } from '../../../shared/formats/file-form';
import type { Job } from '../../files/job';
import type { ImportSpec } from '../../ipc/import-spec';
import { openSources } from '../importing/load';
import { sourcesIn } from '../importing/sources';
import { SourceRecord } from '../recovery/source-records';

/** A further file that a tool works with. Its `spec` and `record` let a recovery log read it again. */
export interface OtherFile {
  readonly path: string;
  readonly spec: ImportSpec;
  readonly record: SourceRecord;
  readonly dataSet: DataSet;
  readonly form?: FileForm;
  readonly warnings: readonly string[];
  /** If it is the document's own file. */
  readonly version?: OwnVersion;
  /** The separate schema that it was read by. */
  readonly schema?: Uint8Array;
}

/** @param reading How to read it, where that is not to be detected. */
export async function openOtherFile(
  file: string,
  job: Job,
  reading: { schema?: string; choice?: SourceChoice } = {},
): Promise<OtherFile> {
  const sources = await sourcesIn([file], job, reading.schema);
  const choice = { sources: sources.map(() => reading.choice ?? { include: true }) };
  const spec = { title: path.basename(file), sources, choice };
  const record = new SourceRecord();
  const { dataSet, warnings, form } = await openSources(spec, record.reader(job));
  return { path: file, spec, record, dataSet, form, warnings, schema: form?.schemaBytes };
}
