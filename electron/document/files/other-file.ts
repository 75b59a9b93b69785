import path from 'node:path';
import type { SourceChoice } from '../../../shared/protocol/messages/importing';
import type { DataSet } from '../../../shared/model/data-set';
import type { OwnVersion } from '../../../shared/protocol/requests';
import type { FileForm } from '../../../shared/formats/file-form';
import type { Job } from '../../files/job';
import type { ImportSpec } from '../../ipc/import-spec';
import { openSources } from '../importing/load';
import { sourcesIn } from '../importing/sources';

/** A further file that a tool works with. */
export interface OtherFile {
  readonly path: string;
  readonly spec: ImportSpec;
  readonly dataSet: DataSet;
  readonly form?: FileForm;
  readonly warnings: readonly string[];
  /** If it is the document's own file. */
  readonly version?: OwnVersion;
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
  const { dataSet, warnings, form } = await openSources(spec, job);
  return { path: file, spec, dataSet, form, warnings };
}
