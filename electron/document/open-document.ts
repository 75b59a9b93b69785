import { recordEffects } from '../../shared/changes/record';
import type { FileForm } from '../../shared/formats/file-form';
import type { DataSet } from '../../shared/model/data-set';
import { History } from '../../shared/model/history';
import { LABEL_PROPERTY } from '../../shared/model/settings/column-display';
import type { Setting } from '../../shared/model/settings/setting-list';
import type { CommandResult } from '../../shared/protocol/commands/command';
import { watched } from '../../shared/storage/pace';
import type { Typing } from '../../shared/values/reading/typing';
import type { FileFacts } from '../ipc/log-format';
import { DocumentFile } from './files/document-file';
import type { OtherFile } from './files/other-file';
import type { ProfileEntry } from './profile/profile-entry';
import { watchSettings } from './profile/setting-steps';
import type { DocumentRecovery } from './recovery/document-recovery';
import { Notices } from './state/notices';
import { UnsavedWork } from './state/unsaved-work';
import { ViewCache } from './views/view-cache';

export interface DocumentStart {
  readonly set: DataSet;
  readonly facts: FileFacts;
  readonly form?: FileForm;
  /** Even before any step, the document has work that is saved nowhere. */
  readonly isUnsaved?: boolean;
}

let revisionCount = 0;

/** One open data set, and the one path that every change to it takes: a step of undo, and an entry in the recovery log. */
export class OpenDocument {
  readonly set: DataSet;
  readonly history: History;
  readonly file: DocumentFile;
  readonly notices = new Notices();
  /** The files that the open tool's fields were given, by those fields' names. */
  readonly toolFiles = new Map<string, OtherFile>();
  /** How the user writes numbers and dates. */
  typing: Typing = {};
  views: ViewCache;
  unsaved: UnsavedWork;
  /** Missing while a log is being replayed. */
  recovery: DocumentRecovery | undefined;
  /** Missing while a log is being replayed. */
  profile: ProfileEntry | undefined;
  /** The receipt of a commit whose outcome is not known. The set has it too, but there an undo could take it away. */
  receipt: string | undefined;
  /** Changes with each step and each save. */
  revision = ++revisionCount;
  /** Changes with each step. */
  contentRevision = this.revision;

  constructor({ set, facts, form, isUnsaved = false }: DocumentStart) {
    this.set = set;
    this.history = new History(set);
    this.file = new DocumentFile(facts, form, set);
    this.views = new ViewCache(set, () => this.typing);
    this.unsaved = new UnsavedWork(set, this.history, isUnsaved);
  }

  /** Makes whatever `work` does to the set one step, or nothing if it throws. */
  step(label: string, work: () => CommandResult): CommandResult {
    const { set, file, history, recovery } = this;
    const { form, binding } = file;
    const { result } = this.change(
      () => history.run(label, () => (recovery ? recordEffects(set, work) : { result: work(), effects: [] })),
      ({ effects }) =>
        recovery?.log.appendStep({
          label,
          effects,
          form: file.form === form ? undefined : file.form.stored(set),
          merged: file.binding === binding ? undefined : (file.binding ?? undefined),
          inputs: file.inputs,
          isDirty: this.unsaved.isDirty,
        }),
    );
    if (result.warnings?.length) this.notices.show(result.warnings);
    return result;
  }

  /** Returns false if there was nothing to undo or redo. */
  travel(direction: 'undo' | 'redo'): boolean {
    return this.change(
      () => this.history[direction](),
      () => this.recovery?.log.appendTravel({ history: direction, isDirty: this.unsaved.isDirty }),
    );
  }

  /** For work that takes back whatever it changes, such as a preview. */
  preview<T>(work: () => T): T {
    const keepPlaces = this.views.holdStill();
    try {
      return work();
    } finally {
      keepPlaces();
    }
  }

  /** Makes the set as it is now the start of the document. What a database has said or done cannot be undone. */
  restart(isUnsaved: boolean): void {
    this.history.clear();
    this.file.base = null;
    this.file.names.noteNew();
    this.views = new ViewCache(this.set, () => this.typing);
    this.unsaved = new UnsavedWork(this.set, this.history, isUnsaved);
    this.notices.show([]);
    this.receipt = undefined;
    this.recovery?.restart(this);
    this.noteNewContent();
  }

  noteNewRevision(): void {
    this.revision = ++revisionCount;
  }

  /** @param log Is called if `work` has changed anything. */
  private change<T>(work: () => T, log: (outcome: T) => void): T {
    const { history, unsaved } = this;
    this.recovery?.begin(this);
    const stateBefore = history.state;
    const wasDirty = unsaved.isDirty;
    const noteRows = unsaved.watchRows();
    const onlySettingsChanged = watchSettings(this.set);
    const keepPlaces = this.views.holdStill();
    let outcome: T;
    try {
      outcome = work();
    } catch (error) {
      keepPlaces();
      throw error;
    }
    if (history.state !== stateBefore) {
      noteRows();
      const settings = onlySettingsChanged();
      // Settings that the file has no place for go to the profile at once, which leaves nothing to save.
      if (settings && this.storeInProfile(settings) && !wasDirty) unsaved.setDirty(false);
      // Rows keep their places, unless parents have new names to be sorted and found by.
      if (settings?.every(({ property }) => property !== LABEL_PROPERTY)) keepPlaces();
      log(outcome);
    }
    this.noteNewContent();
    return outcome;
  }

  private storeInProfile(settings: readonly Setting[]): boolean {
    if (!this.profile || this.file.form.keepsProperties) return false;
    const translated = watched(undefined, () => this.file.names.translate(settings));
    return translated !== undefined && this.profile.storeChanges(translated);
  }

  private noteNewContent(): void {
    this.noteNewRevision();
    this.contentRevision = this.revision;
  }
}
