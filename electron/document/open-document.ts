import path from 'node:path';
import type { CommandResult } from '../../shared/protocol/commands/command';
import { type Command, labelOf, runCommand } from '../../shared/protocol/commands/command-list';
import { wearLooks } from '../../shared/protocol/commands/looks';
import { wearKept } from '../../shared/protocol/commands/summaries';
import type { DataTable } from '../../shared/model/data-table';
import { UnsavedRows } from './unsaved-rows';
import { warningsOf } from './near-types';
import { RecordingResolver, type Resolver } from '../../shared/protocol/commands/resolver';
import type { DocumentStatus } from '../../shared/protocol/messages/document-state';
import { isServerUrl } from '../../shared/protocol/messages/server-url';
import type { DataColumn } from '../../shared/model/data-column';
import { labelColumns } from '../../shared/model/showing/labels';
import { sameItems } from '../../shared/storage/lists';
import { DataSet } from '../../shared/model/data-set';
import { History } from '../../shared/model/history';
import { type FileForm, NO_FORM } from '../../shared/formats/file-form';
import type { OpenedFile } from '../files/file-format';
import type { Job } from '../files/job';
import type { Binding, SaveTarget } from '../ipc/document-control';
import { tableCounts } from './describe';
import type { ImportSpec } from '../ipc/import-spec';
import { prepareImport } from './importing/load';
import type { Step, Worn } from '../ipc/log-format';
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

let revisionCount = 0;

/** One open data set. Every change takes the same path: one undo step, and one line in the recovery log. */
export class OpenDocument {
  readonly set: DataSet;
  readonly views: ViewCache;
  form: FileForm;
  warnings: readonly string[];
  /** Missing while a log is being replayed. */
  log: RecoveryLog | undefined;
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
  /** Those that the profile keeps, while the log has yet to be told of them. */
  private unlogged: Worn = {};
  /** A step that changes only what the profile keeps leaves nothing to save. For each such state, the one that it is as good as. */
  private sameAs = new WeakMap<object, object>();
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
    const [now, saved] = [this.history.state, this.savedState].map((state) => this.sameAs.get(state) ?? state);
    return now !== saved;
  }

  get savesLooks(): boolean {
    return this.binding ? this.form.keepsProperties : !this.database;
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
      savesLooks: this.savesLooks,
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

  /** After a command, also a replayed one. @param before The history's state before it. */
  noteCommand(command: Command | undefined, before: object): void {
    if ((command?.name === 'saveSummary' || command?.name === 'saveQuery') && !this.savesLooks)
      this.sameAs.set(this.history.state, this.sameAs.get(before) ?? before);
  }

  isUnsaved(table: DataTable, row?: number): boolean {
    return this.isDirty && (this.unsaved.has(table, row) || !!this.provenance.isUnsaved);
  }

  /** No step, but the log must know: a format has a say in how later steps read and write text. */
  wear(worn: Worn): void {
    const carryOn = this.views.holdStill();
    const labels = (): DataColumn[] => this.set.tables.items.flatMap(labelColumns);
    const before = labels();
    const isNew = [wearLooks(this.set, worn.looks ?? []), wearKept(this.set, worn)];
    if (!isNew.includes(true)) return;
    // Other names sort and match in another way.
    if (sameItems(before, labels())) carryOn();
    this.unlogged = { ...this.unlogged, ...worn };
    this.revision = this.contentRevision = ++revisionCount;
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
    if (this.savesLooks) this.sameAs = new WeakMap();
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
      this.noteCommand('command' in step ? step.command : undefined, before);
      const findings = { answers: resolver.answers, check: checkOfStep(), now: clock.given, ...this.unlogged };
      this.unlogged = {};
      this.log?.append({ ...step, ...findings, isDirty: this.isDirty }, record);
    }
    if (result?.warnings?.length) this.warnings = result.warnings;
    this.revision = this.contentRevision = ++revisionCount;
    return result;
  }
}
