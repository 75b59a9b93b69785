import { DataSet } from '../../../shared/model/data-set';
import { databaseTitle, setNameFor, withDatabase } from '../../files/databases';
import { aboutFile } from '../../files/file-errors';
import { formatToRead } from '../../files/format-list';
import { SQLITE_FORMAT } from '../../files/formats/sqlite';
import { Job } from '../../files/job';
import { fileSource } from '../../files/reading/file-source';
import { isFolder } from '../../files/reading/open-files';
import type { ImportSpec } from '../../ipc/import-spec';
import type { FileFacts } from '../../ipc/log-format';
import type { Profile } from '../../ipc/profile-format';
import { inputsOf } from '../../ipc/spec-inputs';
import { openSources } from '../importing/load';
import { type DocumentStart, OpenDocument } from '../open-document';
import { ProfileEntry } from '../profile/profile-entry';
import type { DocumentRecovery } from '../recovery/document-recovery';
import { recover } from '../recovery/replay';
import { ownPath } from './document-file';

// The ways in which a document comes to be. Each gives it its entry in the profile.

export function newDocument(profile: Profile): OpenDocument {
  const facts = { title: 'Untitled', binding: null, base: null };
  return withSettings({ set: new DataSet(), facts }, new ProfileEntry(profile, undefined));
}

/** A database's document has no tables until the user has chosen some. */
export function databaseDocument(database: string, profile: Profile): OpenDocument {
  const facts = { title: databaseTitle(database), binding: null, base: null, database };
  return withSettings({ set: new DataSet(setNameFor(database)), facts }, entryFor(facts, profile));
}

/** Only a `file` may be saved over. A `template` gives an untitled document, which has nothing in the profile either. */
export type OpeningMode = 'file' | 'sources' | 'template';

export async function readDocument(
  spec: ImportSpec,
  mode: OpeningMode,
  profile: Profile,
  job: Job,
): Promise<OpenDocument> {
  const opened = await openSources(spec, job);
  const [{ path, fingerprint = null }] = spec.sources;
  const binding = opened.form && path && mode === 'file' ? { path, fingerprint } : null;
  const facts = { title: spec.title, binding, base: spec, unread: opened.unread, inputs: inputsOf(spec) };
  const entry = mode === 'template' ? new ProfileEntry(profile, undefined) : entryFor(facts, profile);
  const document = withSettings({ set: opened.dataSet, facts, form: binding ? opened.form : undefined }, entry);
  document.notices.show(opened.warnings);
  return document;
}

export async function recoveredDocument(recovery: DocumentRecovery, profile: Profile, job: Job): Promise<OpenDocument> {
  const document = await recover(recovery, job, (set, facts) => entryFor(facts, profile).applyTo(set));
  document.profile = entryFor(document.file.facts, profile);
  return document;
}

/** Refuses a file that only claims to be a database. */
export function isDatabase(file: string): Promise<boolean> {
  return aboutFile('open', file, async () => {
    if (isFolder(file) || (await formatToRead(file, fileSource(file, new Job()))) !== SQLITE_FORMAT) return false;
    await withDatabase(file, { readOnly: true }, new Job(), ({ provider }) => provider.tableNames());
    return true;
  });
}

function entryFor(facts: FileFacts, profile: Profile): ProfileEntry {
  return new ProfileEntry(profile, ownPath(facts) ?? facts.database);
}

function withSettings(start: DocumentStart, entry: ProfileEntry): OpenDocument {
  entry.applyTo(start.set);
  const document = new OpenDocument(start);
  document.profile = entry;
  return document;
}
