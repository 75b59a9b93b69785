import path from 'node:path';
import { type FileForm, NO_FORM } from '../../../shared/formats/file-form';
import { DataSet } from '../../../shared/model/data-set';
import { isServerUrl } from '../../../shared/protocol/messages/server-url';
import type { Journal } from '../../../shared/storage/journal';
import type { InputFile } from '../../files/file-format';
import { fingerprintOf } from '../../files/fingerprint';
import type { Binding } from '../../ipc/document-control';
import type { ImportSpec } from '../../ipc/import-spec';
import type { FileFacts } from '../../ipc/log-format';
import { inputsOf, lastOfEachPath } from '../../ipc/spec-inputs';
import { NamesInFile } from '../profile/names-in-file';

/** Where a document came from, and where and in what form it is saved. */
export class DocumentFile {
  base: ImportSpec | null;
  database: string | undefined;
  unread: readonly string[];
  inputs: readonly InputFile[];
  hasBeenSaved: boolean;
  readonly names: NamesInFile;
  private readonly journal: Journal;
  private readonly firstTitle: string;
  /** The file as it was when last read or written. */
  private known: Binding | null;
  /** A merge counts only until the next save, even if it is undone and redone after that. */
  private readonly merge: { latest?: { since: Binding | null; binding: Binding } } = {};

  constructor(
    facts: FileFacts,
    public form: FileForm = NO_FORM,
    set: DataSet,
  ) {
    this.journal = set.workspace.journal;
    this.names = new NamesInFile(set);
    this.firstTitle = facts.title;
    this.known = facts.binding;
    this.base = facts.base;
    this.database = facts.database;
    this.unread = facts.unread ?? [];
    this.inputs = facts.inputs ?? [];
    this.hasBeenSaved = facts.hasBeenSaved ?? false;
  }

  get facts(): FileFacts {
    const { firstTitle, binding, base, database, unread, inputs, hasBeenSaved } = this;
    return { title: firstTitle, binding, base, database, unread, inputs, hasBeenSaved };
  }

  /** The version of the file whose contents the document has, so that saving over it loses nothing. */
  get binding(): Binding | null {
    const { latest } = this.merge;
    return latest?.since === this.known ? latest.binding : this.known;
  }

  get title(): string {
    return this.binding ? path.basename(this.binding.path) : this.firstTitle;
  }

  /** The inputs, and the file or database that the document is saved to now. */
  get allInputs(): InputFile[] {
    const { binding, database } = this;
    const own: InputFile[] = binding ? [binding] : [];
    if (database && !isServerUrl(database))
      own.push({ path: database, fingerprint: fingerprintOf(database), isProtected: true });
    return lastOfEachPath([...this.inputs, ...own]);
  }

  addInputs(spec: ImportSpec): void {
    this.inputs = lastOfEachPath([...this.inputs, ...inputsOf(spec)]);
  }

  /** Inside a step: takes the titles, comments and the like of another version. An undo takes that back. */
  takeSurroundings(surroundings: FileForm): void {
    let other = surroundings;
    this.journal.apply(() => {
      const before = this.form;
      this.form = before.withSurroundingsOf(other);
      other = before;
    });
  }

  /** Inside a step: the changes in that version of the file are now in the document. An undo takes that back. */
  noteMerge(binding: Binding): void {
    this.journal.assign(this.merge, 'latest', { since: this.known, binding });
  }

  noteSave(binding: Binding, form: FileForm): void {
    this.known = binding;
    this.form = form;
    this.unread = [];
    this.hasBeenSaved = true;
    this.names.noteAll();
  }

  /** After a recovery: the file has changed since, perhaps by a later save of our own. */
  noteOutdated(binding: Binding): void {
    this.known = { ...binding, isOutdated: true };
  }
}

/** The file that the document is saved to, or else the file, folder or database that it was read from. */
export function ownPath({ title, binding, base, database }: FileFacts): string | undefined {
  if (binding) return binding.path;
  if (database && !isServerUrl(database)) return database;
  const files = new Set(base?.sources.flatMap((source) => source.path ?? []));
  if (files.size === 1) return [...files][0];
  const folders = [...new Set([...files].map((file) => path.dirname(file)))];
  return folders.length === 1 && path.basename(folders[0]) === title ? folders[0] : undefined;
}
