import path from 'node:path';
import type { CommandResult } from '../../shared/protocol/commands/command';
import { type Command, labelOf, runCommand } from '../../shared/protocol/commands/command-list';
import type { DataTable } from '../../shared/model/data-table';
import { UnsavedRows } from './unsaved-rows';
import { warningsOf } from './near-types';
import { RecordingResolver, type Resolver } from '../../shared/protocol/commands/resolver';
import type { DocumentStatus } from '../../shared/protocol/messages/document-state';
import { isServerUrl } from '../../shared/protocol/messages/server-url';
import { LABEL_PROPERTY } from '../../shared/model/settings/column-display';
import { DataSet } from '../../shared/model/data-set';
import { History } from '../../shared/model/history';
import { type FileForm, NO_FORM } from '../../shared/formats/file-form';
import type { OpenedFile } from '../files/file-format';
import type { Job } from '../files/job';
import type { Binding, SaveTarget } from '../ipc/document-control';
import { tableCounts } from './describe';
import type { ImportSpec } from '../ipc/import-spec';
import { prepareImport } from './importing/load';
import type { Step } from '../ipc/log-format';
import type { ProfileEntry } from './profile/profile-entry';
import { watchSettings } from './profile/setting-steps';
import type { RecoveryLog } from './recovery/recovery-log';
import { SourceRecord } from './recovery/source-records';
import { watchForCheck } from './recovery/step-check';
import { planDocumentSave } from './files/saving';
import { ViewCache } from './views/view-cache';
import type { OwnVersion } from '../../shared/protocol/requests';
import { callForLog, fileFieldsOf, type ToolCall, toolNamed } from '../../shared/tools/parts/calls';
import { applyTool, type Workbench } from '../../shared/tools/parts/running';
import { databaseTitle } from '../files/databases';
import { InputFiles } from './files/input-files';
import { ownPath } from './files/own-file';
import type { OtherFile } from './files/other-file';
import { watched } from '../../shared/storage/pace';

export interface Provenance {
  readonly title: string;
  readonly binding: Binding | null;
  readonly base: ImportSpec | null;
  /** How the base was read. */
  readonly record?: SourceRecord;
  readonly database?: string;
  /** Even before any step, it has work that is saved nowhere. */
  readonly isUnsaved?: boolean;
}

/** Ends a warning that a save makes untrue. */
export const STILL_UNSAVED = 'Save it to keep it.';

const SETTINGS_NOT_STORED =
  'This file has no place for formats, totals, views and summaries, and they could not be stored on this computer.';

let revisionCount = 0;

/** One open data set. Every change takes the same path: one undo step, and one line in the recovery log. */
export class OpenDocument {
  readonly set: DataSet;
  readonly views: ViewCache;
  form: FileForm;
  warnings: readonly string[];
  /** Missing while a log is being replayed. */
  log: RecoveryLog | undefined;
  /** Missing while a log is being replayed. */
  profile: ProfileEntry | undefined;
  /** What a recovery could not bring back. It is shown until it is dismissed. */
  shortfall: string | undefined;
  database: string | undefined;
  /** The files that the open tool's fields were given, by those fields' names. */
  readonly files = new Map<string, OtherFile>();
  readonly inputs: InputFiles;
  /** What its sources have and it does not, until it has been saved to a file of its own. */
  unread: readonly string[];
  hasBeenSaved = false;
  /** Of a commit whose outcome is not known. The set has it too, but there an undo could take it away. */
  receipt: string | undefined;
  readonly history: History;
  private readonly disk: { known: Binding | null; merged?: { since: Binding | null; binding: Binding } };
  readonly unsaved: UnsavedRows;
  private savedState: object;
  revision = ++revisionCount;
  private contentRevision = this.revision;

  constructor(
    opened: OpenedFile,
    readonly provenance: Provenance,
    inputs = new InputFiles(),
  ) {
    this.inputs = inputs;
    if (provenance.base) inputs.add(provenance.base);
    this.unread = opened.unread ?? [];
    this.set = opened.dataSet;
    this.form = opened.form ?? NO_FORM;
    this.warnings = opened.warnings;
    this.disk = { known: provenance.binding };
    this.views = new ViewCache(this.set);
    this.unsaved = new UnsavedRows(this.set);
    this.history = new History(this.set);
    this.savedState = provenance.isUnsaved ? {} : this.history.state;
    this.database = provenance.database;
  }

  get binding(): Binding | null {
    const { known, merged } = this.disk;
    return merged && merged.since === known ? merged.binding : known;
  }

  set binding(binding: Binding | null) {
    this.disk.known = binding;
  }

  get title(): string {
    return this.binding ? path.basename(this.binding.path) : this.provenance.title;
  }

  get isDirty(): boolean {
    return this.history.state !== this.savedState;
  }

  get status(): DocumentStatus {
    const { set, form, history } = this;
    const isUntouched = history.undoLabel === null && history.redoLabel === null;
    return {
      revision: this.revision,
      contentRevision: this.contentRevision,
      isDirty: this.isDirty,
      undoLabel: history.undoLabel,
      redoLabel: history.redoLabel,
      enforcesConstraints: set.enforceConstraints,
      counts: set.tables.items.map((table) => tableCounts(table, this.isUnsaved(table))),
      savesChanges: !this.binding || form.keepsChanges,
      offersTypes: isUntouched && form.isUntyped && set.tables.count > 0,
      offersReimport: isUntouched && !!this.provenance.base?.sources.some(({ kind }) => kind !== 'typed'),
      database: this.database && databaseTitle(this.database),
      server: this.database && isServerUrl(this.database) ? this.database : undefined,
      hasFile: ownPath(this) !== undefined,
      ...warningsOf(set, this.warnings),
      recoveryFault: this.log?.fault,
      recoveryShortfall: this.shortfall,
    };
  }

  run(command: Command): CommandResult {
    const result = this.step({ command }, (resolver) =>
      this.history.run(labelOf(command), () => runCommand(this.set, command, resolver)),
    );
    if (command.name === 'setCells' && command.input.before !== undefined)
      this.views.noteInsertion(command.input.table, result.added ?? [], command.input.before);
    return result;
  }

  isUnsaved(table: DataTable, row?: number): boolean {
    return this.isDirty && (this.unsaved.has(table, row) || !!this.provenance.isUnsaved);
  }

  travel(direction: 'undo' | 'redo'): void {
    this.step({ history: direction }, () => void this.history[direction]());
  }

  /** @param from The job that reads the sources, or tables that are there already. */
  async import(spec: ImportSpec, from: Job | DataSet): Promise<CommandResult> {
    const record = new SourceRecord();
    const apply = await prepareImport(
      spec,
      this.set,
      from instanceof DataSet ? record.holder(from) : record.reader(from),
    );
    this.inputs.add(spec);
    return this.step({ import: spec }, () => this.history.run('Import', apply), record);
  }

  applyTool(tool: ToolCall): CommandResult {
    const files = new Map([...this.files].filter(([field]) => fileFieldsOf(tool).includes(field)));
    const used = (version: OwnVersion): OtherFile | undefined =>
      [...files.values()].find((file) => file.version === version);
    const onDisk = tool.allTables && used('lastRead') ? used('onDisk') : undefined;
    const merged = onDisk && { path: onDisk.path, fingerprint: onDisk.spec.sources[0].fingerprint ?? null };
    const result = this.step(
      {
        tool: callForLog(tool),
        files: files.size > 0 ? Array.from(files, ([field, { spec }]) => [field, spec] as const) : undefined,
        merged,
      },
      (resolver) =>
        this.history.run(toolNamed(tool.name).undo, () => {
          this.noteMerge(merged);
          return applyTool(this.workbench(files, resolver), tool);
        }),
      files.size > 0 ? SourceRecord.joined(Array.from(files.values(), ({ record }) => record)) : undefined,
    );
    if (merged) this.log?.baselines.keep(merged, onDisk.schema, onDisk.dataSet);
    return result;
  }

  workbench(files: Workbench['files'], resolver: Resolver): Workbench {
    const takeSurroundings = (surroundings: FileForm): void => {
      let other = surroundings;
      this.set.workspace.journal.apply(() => {
        const before = this.form;
        this.form = before.withSurroundingsOf(other);
        other = before;
      });
    };
    return { set: this.set, form: this.form, takeSurroundings, files, resolver };
  }

  /** Inside a step: the file's changes are now in the document, so saving over it loses none. An undo takes that back. */
  noteMerge(binding: Binding | undefined): void {
    if (binding) this.set.workspace.journal.assign(this.disk, 'merged', { since: this.disk.known, binding });
  }

  /** For work that takes back whatever it changes, such as a preview. */
  look<T>(work: () => T): T {
    const takenBack = this.views.holdStill();
    try {
      return work();
    } finally {
      takenBack();
    }
  }

  /** Saving leaves pending changes pending, and the undo history whole. */
  markSaved(target: SaveTarget, binding: Binding, { plan, summary } = planDocumentSave(this, target)): void {
    this.form = plan.form ?? NO_FORM;
    this.binding = binding;
    this.unread = [];
    const isStored = this.profile?.storeSaved(target, this.set, this.form.keepsProperties) ?? true;
    if (!isStored) this.warnings = [...this.warnings, SETTINGS_NOT_STORED];
    this.savedState = summary.leavesTablesOut ? {} : this.history.state;
    if (!summary.leavesTablesOut) {
      this.unsaved.clear();
      this.warnings = this.warnings.filter((warning) => !warning.endsWith(STILL_UNSAVED));
    }
    this.revision = ++revisionCount;
    this.log?.append({ saved: target, binding, isDirty: this.isDirty });
    this.hasBeenSaved = true;
    this.log?.baselines.clear();
    this.keepBaseline();
  }

  beginLog(): void {
    // Stopping half way would leave the document without a log.
    watched(undefined, () => this.log?.begin(this.provenance, this.set, this.form));
    this.keepBaseline();
  }

  private keepBaseline(): void {
    const { known } = this.disk;
    if (known && !this.isDirty)
      watched(undefined, () => this.log?.baselines.keep(known, this.form.schemaBytes, this.set));
  }

  private step<T extends CommandResult | void>(step: Step, work: (resolver: Resolver) => T, record?: SourceRecord): T {
    this.beginLog();
    const resolver = new RecordingResolver();
    const checkOfStep = watchForCheck(this.set);
    const noteRows = this.unsaved.watch();
    const onlySettingsChanged = watchSettings(this.set);
    const wasDirty = this.isDirty;
    const before = this.history.state;
    const { clock } = this.set.workspace;
    clock.given = undefined;
    const takenBack = this.views.holdStill();
    let result: T;
    try {
      result = work(resolver);
    } catch (error) {
      takenBack();
      throw error;
    }
    if (this.history.state !== before) {
      noteRows();
      const settings = onlySettingsChanged();
      // Rows keep their places, unless parents have new names to be sorted and found by.
      if (settings?.every(({ property }) => property !== LABEL_PROPERTY)) takenBack();
      // Settings that the file has no place for go to the profile at once, which leaves nothing to save.
      const isStored = settings && !this.form.keepsProperties && this.profile?.storeChanges(settings);
      if (isStored && !wasDirty) this.savedState = this.history.state;
      const findings = { answers: resolver.answers, check: checkOfStep(), now: clock.given };
      this.log?.append({ ...step, ...findings, isDirty: this.isDirty }, record);
    }
    if (result?.warnings?.length) this.warnings = result.warnings;
    this.revision = this.contentRevision = ++revisionCount;
    return result;
  }
}
