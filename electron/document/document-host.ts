import path from 'node:path';
import type { CommandResult } from '../../shared/commands/command';
import type { DocumentEvents } from '../../shared/messages/document-state';
import type { ImportChoice } from '../../shared/messages/importing';
import type { Handlers } from '../../shared/messages/rpc';
import { DataSet } from '../../shared/model/data-set';
import type { DocumentApi } from '../../shared/protocol';
import { DataError } from '../../shared/values/errors';
import { fingerprintOf } from '../files/fingerprint';
import { CancelledError, Job } from '../files/job';
import { isFolder } from '../files/open-files';
import { writeOutputs } from '../files/save-file';
import type { ControlApi, ControlEvents, Origin, SaveTarget } from '../link/document-control';
import { inheritIds, schemaInfo } from './describe';
import type { ImportSource, ImportSpec } from '../link/import-spec';
import { openSources } from './importing/load';
import { previewSource, suggestForImport } from './importing/preview';
import { sourcesIn } from './importing/sources';
import { OpenDocument } from './open-document';
import { readRequests } from './read-requests';
import { RecoveryLog } from './recovery/recovery-log';
import { replay } from './replay';
import { planDocumentSave } from './saving';
import { tryOut } from './views/review';
import { currentRows } from '../../shared/operations/parts/result-table';
import { previewTool, toolLabel, toolResult } from '../../shared/tools/tool-list';
import { openOtherFile } from './other-file';
import { clipboardText, splitClipboardText } from './views/selection';
import { readJson, writeJson } from '../../shared/formats/json/json';
import { fileSource } from '../files/file-source';
import { aboutFile } from '../files/file-errors';
import { formatToRead } from '../files/format-list';
import { SQLITE_FORMAT, withDatabase } from '../files/formats/sqlite';
import { databaseRequests } from './database-requests';
import { COMMAND, labelOf } from '../../shared/commands/command-list';
import { JobMonitor } from './job-monitor';
import { glimpseOf, glimpseOfPreview } from './importing/glimpse';

type Emit<Events> = <E extends keyof Events>(event: E, payload: Events[E]) => void;

interface Offer {
  readonly title: string;
  readonly sources: readonly ImportSource[];
  /** Set when the sources are to become the document. */
  readonly opening?: { readonly isTemplate: boolean; readonly done: (isOpen: boolean) => void };
}

/** The life of a document's process: opening, taking changes one at a time, saving, and telling the others. */
export class DocumentHost {
  private document: OpenDocument | undefined;
  private log: RecoveryLog | undefined;
  private offer: Offer | undefined;
  private glimpse: DocumentEvents['glimpse'] = null;
  private readonly monitor: JobMonitor;
  private queue: Promise<unknown> = Promise.resolve();
  private endSave: ((isCommitted: boolean) => void) | undefined;
  private toWindow: Emit<DocumentEvents> = () => undefined;
  private sentSchema = 0;

  constructor(
    private readonly toMain: Emit<ControlEvents>,
    cancelFile: string,
  ) {
    this.monitor = new JobMonitor((progress) => this.toWindow('progress', progress), cancelFile);
  }

  /** A window has loaded, or loaded again after a crash. */
  connect(toWindow: Emit<DocumentEvents>): void {
    this.toWindow = toWindow;
    this.sentSchema = 0;
    this.monitor.forgetCancellation();
    this.publish();
    this.setOffer(this.offer);
    if (!this.document) toWindow('glimpse', this.glimpse);
  }

  readonly control: Handlers<ControlApi> = {
    open: ({ origin, recoveryFolder }) => this.open(origin, recoveryFolder),
    offerFiles: async ({ paths }) =>
      this.setOffer({
        title: titleOf(paths),
        sources: await this.monitor.run('Opening', 'reads', (job) => sourcesIn(paths, job)),
      }),
    holdFile: async ({ path: file }) => {
      const other = (this.current().otherFile = await this.monitor.run('Opening', 'reads', (job) =>
        openOtherFile(file, job),
      ));
      return { title: other.spec.title, schema: schemaInfo(other.dataSet), warnings: other.warnings };
    },
    useDatabase: ({ path: file }) => this.change((document) => void (document.database = file)),
    planSave: (target) => this.inTurnBusy('Checking', (document) => planDocumentSave(document, target).summary),
    writeSave: (target) =>
      new Promise<void>((written, failed) => {
        this.inTurn(() => this.save(target, written)).catch(failed);
      }),
    endSave: async ({ isCommitted }) => {
      this.endSave?.(isCommitted);
      await this.queue;
    },
  };

  readonly requests: Handlers<DocumentApi> = {
    ...readRequests(
      () => this.current(),
      (label, work) => this.monitor.busy(label, work),
    ),
    ...databaseRequests({
      inTurn: (label, work) =>
        this.inTurn(() =>
          this.monitor.run(label, 'database', (job) => work(this.current(), job)).finally(() => this.publish()),
        ),
      restart: (document, isUnsaved, warnings) => this.restart(document, isUnsaved, warnings),
    }),
    run: (command) => this.changeBusy(labelOf(command), (document) => document.run(command)),
    paste: ({ text, hasHeaders, ...place }) =>
      this.changeBusy('Paste', (document) =>
        document.run(
          COMMAND.parse({
            name: 'setCells',
            input: { ...place, texts: splitClipboardText(text).slice(hasHeaders ? 1 : 0) },
          }),
        ),
      ),
    tryOut: ({ command, sample }) => this.inTurnBusy('Checking', ({ set }) => tryOut(set, command, sample)),
    previewTool: (call) =>
      this.inTurnBusy('Preview', ({ set, otherFile }) => previewTool(set, call, otherFile?.dataSet)),
    copyTool: (call) =>
      this.inTurnBusy('Copying', ({ set, otherFile }) => {
        const result = toolResult(set, call, otherFile?.dataSet);
        return clipboardText(result.columns.items, currentRows(result), true);
      }),
    applyTool: (call) => this.changeBusy(toolLabel(call), (document) => document.applyTool(call)),
    undo: () => this.changeBusy('Undo', (document) => document.travel('undo')),
    redo: () => this.changeBusy('Redo', (document) => document.travel('redo')),
    cancel: () => this.monitor.cancel(),
    dismissWarnings: () => this.change((document) => void (document.warnings = [])),
    offerText: ({ text }) =>
      this.setOffer({ title: 'Pasted text', sources: [{ kind: 'text', label: 'Pasted text', pasted: text }] }),
    offerAgain: () => {
      const { base, binding } = this.current().provenance;
      if (!base || !this.current().status.offersReimport) return;
      this.setOffer({
        title: base.title,
        sources: base.sources,
        opening: { isTemplate: !binding, done: () => undefined },
      });
    },
    previewImport: ({ source, choice }) =>
      this.monitor.run('Preview', 'reads', (job) =>
        previewSource(this.offered().sources[source], choice, this.importTarget(), job),
      ),
    suggestImportLinks: (choice) =>
      this.monitor.run('Looking for keys', 'reads', (job) =>
        suggestForImport(this.offered().sources, choice, this.importTarget(), job),
      ),
    finishImport: (choice) => this.finishImport(this.offered(), choice),
    cancelImport: () => {
      this.monitor.cancel();
      this.offer?.opening?.done(false);
      this.setOffer(undefined);
    },
  };

  private async open(origin: Origin, recoveryFolder: string): Promise<boolean> {
    const log = (this.log = new RecoveryLog(recoveryFolder, (error) => this.warnOfLog(error)));
    if (origin.kind === 'new')
      this.adopt(
        new OpenDocument({ dataSet: new DataSet(), warnings: [] }, { title: 'Untitled', binding: null, base: null }),
      );
    if (origin.kind === 'recovery')
      this.adopt(await this.monitor.run('Recovering', 'reads', (job) => replay(recoveryFolder, log, job)));
    if (origin.kind !== 'files') return true;

    const { paths, schema, isTemplate = false } = origin;
    if (paths.length === 1 && (await isDatabase(paths[0]))) {
      const dataSet = new DataSet(path.parse(paths[0]).name);
      this.adopt(
        new OpenDocument(
          { dataSet, warnings: [] },
          { title: titleOf(paths), binding: null, base: null, database: paths[0] },
        ),
      );
      return true;
    }
    const sources = await this.monitor.run('Opening', 'reads', (job) => sourcesIn(paths, job, schema));
    const title = isTemplate ? path.parse(paths[0]).name : titleOf(paths);
    const plain = { sources: [{ include: true }] };
    const [first] = sources as (ImportSource | undefined)[];
    const isOne = sources.length === 1 && first && !isFolder(paths[0]);
    if (isOne) this.toWindow('glimpse', (this.glimpse = await glimpseOf(first)));
    const preview =
      isOne && first.kind !== 'typed'
        ? await this.monitor.run('Opening', 'reads', (job) => previewSource(first, plain.sources[0], undefined, job))
        : null;
    // A clean file opens with no questions.
    if (isOne && !preview?.warnings.length) {
      if (preview && !preview.isWhole && !this.glimpse)
        this.toWindow('glimpse', (this.glimpse = glimpseOfPreview(preview)));
      await this.load({ title, sources, choice: plain }, isTemplate);
      return true;
    }
    return new Promise((done) =>
      this.setOffer({ title, sources, opening: { isTemplate: isTemplate || !isOne, done } }),
    );
  }

  private async load(spec: ImportSpec, isTemplate: boolean): Promise<void> {
    const opened = await this.monitor.run('Opening', 'reads', (job) => openSources(spec, job));
    const [{ path: file, fingerprint = null }] = spec.sources;
    const binding = opened.form && file && !isTemplate ? { path: file, fingerprint } : null;
    this.log?.reset();
    this.adopt(
      new OpenDocument(binding ? opened : { ...opened, form: undefined }, { title: spec.title, binding, base: spec }),
    );
  }

  private async finishImport({ title, sources, opening }: Offer, choice: ImportChoice): Promise<CommandResult> {
    const now = sources.map((source) => ({ ...source, fingerprint: source.path && fingerprintOf(source.path) }));
    const spec = { title, sources: now, choice };
    const result = opening
      ? await this.inTurn(() => this.load(spec, opening.isTemplate))
      : await this.change((document) => this.monitor.run('Importing', 'reads', (job) => document.import(spec, job)));
    opening?.done(true);
    this.setOffer(undefined);
    return result ?? {};
  }

  /** Holds its turn until main has committed the files or given up, so that no edit slips in between. */
  private async save(target: Parameters<ControlApi['writeSave']>[0], written: () => void): Promise<void> {
    const document = this.current();
    const { plan, set, summary } = this.monitor.busy('Saving', () => planDocumentSave(document, target));
    document.beginLog();
    await this.log?.copiesMade();
    await this.monitor.run('Saving', 'writes', (job) => writeOutputs(set, plan, target.stagings, job));
    const isCommitted = await new Promise<boolean>((resolve) => {
      this.endSave = resolve;
      written();
    });
    this.endSave = undefined;
    if (!isCommitted || summary.isCopy) return;
    const saved: SaveTarget = { path: target.path, purpose: target.purpose, choice: target.choice };
    document.markSaved(saved, { path: target.path, fingerprint: fingerprintOf(target.path) }, plan.form);
    this.publish();
  }

  /** By way of JSON, as a recovery log's snapshot goes, so that row ids and counters are those that a replay would have. */
  private async restart(
    { set, form, title, binding, database }: OpenDocument,
    isUnsaved: boolean,
    warnings: string[],
  ): Promise<void> {
    // Changes that have reached the database must never be offered back.
    if (!set.hasChanges()) this.log?.reset();
    const { dataSet } = await readJson(() => writeJson(set));
    inheritIds(dataSet, set);
    this.log?.reset();
    this.adopt(
      new OpenDocument(
        { dataSet, warnings, form: { ...form, csv: undefined } },
        { title, binding, base: null, database, isUnsaved },
      ),
    );
    if (isUnsaved) this.current().beginLog();
  }

  private adopt(document: OpenDocument): void {
    document.log = this.log;
    this.document = document;
    this.sentSchema = 0;
    this.publish();
  }

  private change<T>(work: (document: OpenDocument) => T | Promise<T>): Promise<T> {
    return this.inTurn(async () => {
      const result = await work(this.current());
      this.publish();
      return result;
    });
  }

  private inTurn<T>(work: () => T | Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }

  private inTurnBusy<T>(label: string, work: (document: OpenDocument) => T): Promise<T> {
    return this.inTurn(() => this.monitor.busy(label, () => work(this.current())));
  }

  private changeBusy<T>(label: string, work: (document: OpenDocument) => T): Promise<T> {
    return this.change((document) => this.monitor.busy(label, () => work(document)));
  }

  private publish(): void {
    if (!this.document) return;
    const { status, set, title, binding } = this.document;
    const { schemaRevision } = set.workspace;
    this.toWindow('state', { status, schema: schemaRevision === this.sentSchema ? undefined : schemaInfo(set) });
    this.sentSchema = schemaRevision;
    this.toMain('status', {
      title,
      binding,
      database: this.document.database,
      isDirty: status.isDirty,
      undoLabel: status.undoLabel,
      redoLabel: status.redoLabel,
    });
  }

  private setOffer(offer: Offer | undefined): void {
    this.offer = offer;
    const sources = offer?.sources.map(({ label, kind, isHidden }) => ({ label, kind, include: !isHidden })) ?? [];
    this.toWindow('offer', offer ? { isOpening: !!offer.opening, title: offer.title, sources } : null);
  }

  private warnOfLog(error: unknown): void {
    const reason = error instanceof Error ? error.message : String(error);
    this.toMain('fault', `Your edits cannot be recorded for recovery after a crash, so save often. ${reason}`);
  }

  private importTarget(): DataSet | undefined {
    return this.offer?.opening ? undefined : this.current().set;
  }

  private offered(): Offer {
    if (!this.offer) throw new CancelledError();
    return this.offer;
  }

  private current(): OpenDocument {
    if (!this.document) throw new DataError('The document is not open yet.');
    return this.document;
  }
}

/** Refuses a file that only claims to be one. */
function isDatabase(file: string): Promise<boolean> {
  return aboutFile('open', file, async () => {
    if (isFolder(file) || (await formatToRead(file, fileSource(file, new Job()))) !== SQLITE_FORMAT) return false;
    await withDatabase(
      file,
      true,
      () => undefined,
      ({ provider }) => provider.tableNames(),
    );
    return true;
  });
}

function titleOf(paths: readonly string[]): string {
  return path.basename(paths.length === 1 ? paths[0] : path.dirname(paths[0]));
}
