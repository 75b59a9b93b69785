import path from 'node:path';
import type { SourceChoice } from '../../../shared/protocol/messages/importing';
import { isServerUrl } from '../../../shared/protocol/messages/server-url';
import type { OwnVersion } from '../../../shared/protocol/requests';
import { DataError } from '../../../shared/values/errors';
import type { Job } from '../../files/job';
import type { OpenDocument } from '../open-document';
import { openOtherFile, type OtherFile } from './other-file';

/** The file that the document is saved to, or else the file, folder or database that it was read from. */
export function ownPath({
  binding,
  database,
  provenance,
}: Pick<OpenDocument, 'binding' | 'database' | 'provenance'>): string | undefined {
  const files = new Set(provenance.base?.sources.flatMap((source) => source.path ?? []));
  const folders = new Set([...files].map((file) => path.dirname(file)));
  const [folder] = [...folders].filter((one) => folders.size === 1 && path.basename(one) === provenance.title);
  return (
    binding?.path ??
    (database && isServerUrl(database) ? undefined : database) ??
    (files.size === 1 ? [...files][0] : folder)
  );
}

/** What the user chose as the file was opened. Columns have their new names in the file once it has been saved. */
export function ownReading(document: OpenDocument): { schema?: string; choice?: SourceChoice } {
  const { sources = [], choice } = document.provenance.base ?? {};
  if (sources.length !== 1 || sources[0].path !== ownPath(document) || !choice) return {};
  const [{ schema }] = sources;
  const [own] = choice.sources;
  return { schema, choice: document.hasBeenSaved ? { ...own, columns: undefined } : own };
}

export async function openOwnFile(document: OpenDocument, version: OwnVersion, job: Job): Promise<OtherFile> {
  const file = ownPath(document);
  const reading = ownReading(document);
  if (!file) throw new DataError('This document has no file yet.');
  if (version === 'onDisk') return { ...(await openOtherFile(file, job, reading)), version };
  document.beginLog();
  const kept = document.binding && (await document.log?.baselines.find(document.binding));
  if (!kept?.path)
    throw new DataError(
      'The version that you began from could not be kept, so the changes cannot be merged. Use Tools › Compare instead.',
    );
  return { ...(await openOtherFile(kept.path, job, { ...reading, schema: kept.schema ?? reading.schema })), version };
}
