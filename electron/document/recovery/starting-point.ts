import path from 'node:path';
import { type FileForm, NO_FORM } from '../../../shared/formats/file-form';
import type { DataSet } from '../../../shared/model/data-set';
import { DataError } from '../../../shared/values/errors';
import { isUnchanged } from '../../files/fingerprint';
import type { Job } from '../../files/job';
import type { ImportSource } from '../../ipc/import-spec';
import type { LogHeader } from '../../ipc/log-format';
import type { Baselines } from '../../recovery/baselines';
import { DamageError } from '../../recovery/frames';
import { conformTo } from '../../recovery/outline';
import { readSnapshot, SnapshotWriter } from '../../recovery/snapshot';
import { openSources } from '../importing/load';
import type { DocumentRecovery } from './document-recovery';

interface Start {
  readonly set: DataSet;
  readonly form: FileForm;
  /** Writes the snapshot that the log still lacks. */
  readonly snapshot?: SnapshotWriter;
}

/** The set as it was before a log's first step: from the snapshot, or from the files that stand in for an unfinished one. */
export async function readStart(header: LogHeader, { log, baselines }: DocumentRecovery, job: Job): Promise<Start> {
  const { base, outline, binding } = header;
  const file = path.join(log.folder, header.snapshot);
  try {
    return readSnapshot(file, (fraction) => job.step(fraction));
  } catch (error) {
    if (!(error instanceof DamageError && base && outline)) throw error;
  }
  const sources = base.sources.map((source) => asItWas(source, baselines));
  const opened = await openSources({ ...base, sources }, job);
  const set = opened.dataSet;
  // A document that has no file of its own has no form to keep.
  const form = (binding && opened.form) ?? NO_FORM;
  conformTo(outline, set);
  return { set, form, snapshot: new SnapshotWriter(file, set, form) };
}

function asItWas(source: ImportSource, baselines: Baselines): ImportSource {
  const { path: file, fingerprint = null } = source;
  if (file === undefined || isUnchanged({ path: file, fingerprint })) return source;
  const copy = baselines.copyOf({ path: file, fingerprint });
  // A form that was read with a copy of the schema would save to that copy.
  if (!copy || copy.schema) throw new DataError(`The work was based on ${file}, which has changed since.`);
  return { ...source, path: copy.path };
}
