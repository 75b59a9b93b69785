import type { SourceChoice } from '../../../shared/protocol/messages/importing';
import type { OwnVersion } from '../../../shared/protocol/requests';
import { DataError } from '../../../shared/values/errors';
import type { Job } from '../../files/job';
import type { OpenDocument } from '../open-document';
import { DocumentFile, ownPath } from './document-file';
import { openOtherFile, type OtherFile } from './other-file';

/** What the user chose as the file was opened. Columns have their new names in the file once it has been saved. */
export function ownReading(file: DocumentFile): { schema?: string; choice?: SourceChoice } {
  const { sources = [], choice } = file.base ?? {};
  if (sources.length !== 1 || sources[0].path !== ownPath(file.facts) || !choice) return {};
  const [{ schema }] = sources;
  const [own] = choice.sources;
  return { schema, choice: file.hasBeenSaved ? { ...own, columns: undefined } : own };
}

export async function openOwnFile(document: OpenDocument, version: OwnVersion, job: Job): Promise<OtherFile> {
  const { file, recovery } = document;
  const own = ownPath(file.facts);
  const reading = ownReading(file);
  if (!own) throw new DataError('This document has no file yet.');
  if (version === 'onDisk') return { ...(await openOtherFile(own, job, reading)), version };
  recovery?.begin(document);
  const kept = file.binding && (await recovery?.baselines.find(file.binding));
  if (!kept)
    throw new DataError(
      'The version that you began from could not be kept, so the changes cannot be merged. Use Tools › Compare instead.',
    );
  return { ...(await openOtherFile(kept.path, job, { ...reading, schema: kept.schema ?? reading.schema })), version };
}
