import pLimit from 'p-limit';
import { readJson, writeJson } from '../../shared/formats/json/json';
import type { DocumentEvents } from '../../shared/protocol/messages/document-state';
import type { Emit, Handlers } from '../../shared/protocol/messages/rpc';
import { DataSet } from '../../shared/model/data-set';
import type { DocumentApi, OtherFileInfo } from '../../shared/protocol/requests';
import { DataError } from '../../shared/values/errors';
import { typingOf, USER } from '../../shared/values/reading/typing';
import { aboutFile } from '../files/file-errors';
import { fileSource } from '../files/reading/file-source';
import { fingerprintOf, type KnownFile } from '../files/fingerprint';
import { formatToRead } from '../files/format-list';
import { exportPostgres } from '../database/dialects/postgres/export';
import { databaseTitle, setNameFor, withDatabase } from '../files/databases';
import { SQLITE_FORMAT } from '../files/formats/sqlite';
import { Job } from '../files/job';
import { isFolder } from '../files/reading/open-files';
import { NO_FORM } from '../../shared/formats/file-form';
import { writeOutputs } from '../files/saving/save-file';
import type { ControlApi, ControlEvents, Origin, SaveTarget } from '../ipc/document-control';
import type { ImportSpec } from '../ipc/import-spec';
import { type DatabaseHost, databaseRequests } from './requests/database-requests';
import { schemaInfo } from './describe';
import { editRequests, type Turn } from './requests/edit-requests';
import { ImportOffers } from './importing/import-offers';
import { openSources } from './importing/load';
import { type JobKind, JobMonitor } from './job-monitor';
import { OpenDocument } from './open-document';
import { openOtherFile, type OtherFile } from './files/other-file';
import { openOwnFile, ownPath } from './files/own-file';
import { ProfileEntry } from './profile/profile-entry';
import type { Profile } from '../ipc/profile-format';
import { readRequests } from './requests/read-requests';
import { RecoveryLog } from './recovery/recovery-log';
import { SourceRecord } from './recovery/source-records';
import { replay } from './recovery/replay';
import { planDocumentSave } from './files/saving';
import { backgroundRequests } from './requests/background-requests';
import { toolRequests } from './requests/tool-requests';
import { queryRequests } from './requests/query-requests';

/** The life of a document's process: opening, taking changes one at a time, saving, and telling the others. */
export class DocumentHost {
  private document: OpenDocument | undefined;
  private log: RecoveryLog | undefined;
  /** Main gives it with `open`, before there is a document. */
  private profile!: Profile;
  private readonly monitor: JobMonitor;
  private readonly offers: ImportOffers;
  private readonly inTurn = pLimit(1);
  private endSave: ((written: readonly KnownFile[]) => void) | undefined;
  private toWindow: Emit<DocumentEvents> = () => undefined;
  private sentSchema = 0;
  /** It takes effect once the document is open, since it has no say in opening or recovering. */
  private typing = USER.typing;
  /** Of the document's server. It is kept nowhere else in this process, and so reaches no log. */
  private password: string | undefined;

  readonly control: Handlers<ControlApi>;
  readonly requests: Handlers<DocumentApi>;

  constructor(
    private readonly toMain: Emit<ControlEvents>,
    cancelFile: string,
  ) {
    this.monitor = new JobMonitor((progress) => this.toWindow('progress', progress), cancelFile);
    this.offers = new ImportOffers(this.monitor, {
      tell: (event, payload) => this.toWindow(event, payload),
      current: () => this.current(),
      load: (spec, isTemplate) => this.inTurn(() => this.load(spec, isTemplate)),
      change: (work) => this.change(work),
    });
    this.control = this.controlHandlers();
    this.requests = this.requestHandlers();
  }

  /** A window has loaded, or loaded again after a crash. */
  connect(toWindow: Emit<DocumentEvents>): void {
    this.toWindow = toWindow;
    this.sentSchema = 0;
    this.monitor.forgetCancellation();
    this.publish();
    this.offers.announce(!this.document);
  }

  private controlHandlers(): Handlers<ControlApi> {
    return {
      open: ({ origin, recoveryFolder, profile }) => {
        this.profile = profile;
        return this.open(origin, recoveryFolder);
      },
      offerFiles: ({ paths }) => this.offers.offerFiles(paths),
      holdFile: ({ path: file, field }) => this.hold(field, (job) => openOtherFile(file, job)),
      useDatabase: ({ location, password }) =>
        this.change((document) => {
          document.database = location;
          this.password = password;
        }),
      exportToServer: ({ url, password }) =>
        this.inTurn(async () => {
          await this.monitor.run('Writing', 'database', (job) =>
            exportPostgres(this.current().set, url, { password, onProgress: (fraction) => job.step(fraction) }),
          );
        }),
      listInputs: () => this.current().inputs.including(this.current()),
      planSave: (target) => this.inTurn(() => this.planSave(target).summary),
      writeSave: (target) =>
        new Promise<void>((written, failed) => {
          this.inTurn(() => this.save(target, written)).catch(failed);
        }),
      endSave: async ({ written }) => {
        this.endSave?.(written);
        // The save still has its turn, so this waits for it to end.
        await this.inTurn(() => undefined);
      },
    };
  }

  private requestHandlers(): Handlers<DocumentApi> {
    const turns: { change: Turn; look: Turn } = {
      change: (label, work) => this.change((document) => this.monitor.busy(label, () => work(document))),
      look: (label, work) => this.inTurn(() => this.look(label, work)),
    };
    const busy = <T>(label: string, work: () => T): T => this.monitor.busy(label, work);
    const inTurn: DatabaseHost['inTurn'] = (label, work) =>
      this.inTurn(() =>
        this.monitor.run(label, 'database', (job) => work(this.current(), job)).finally(() => this.publish()),
      );
    return {
      ...queryRequests(inTurn),
      ...readRequests(() => this.current(), busy),
      ...databaseRequests({
        inTurn,
        password: () => this.password,
        restart: (document, isUnsaved, warnings) => this.restart(document, isUnsaved, warnings),
      }),
      ...backgroundRequests(() => this.current(), busy),
      ...editRequests(turns),
      ...toolRequests(turns),
      holdOwnFile: ({ field, version }) =>
        this.inTurn(() => this.hold(field, (job) => openOwnFile(this.current(), version, job))),
      releaseFiles: () => this.inTurn(() => this.document?.files.clear()),
      ...this.offers.requests,
      cancel: () => this.monitor.cancel(),
      loadLayouts: () => this.current().profile?.layouts ?? [],
      storeLayouts: ({ layouts }) => this.current().profile?.storeLayouts(layouts),
      useLocale: ({ locale }) => {
        this.typing = typingOf(locale);
        if (!this.document) return;
        USER.typing = this.typing;
        // Defaults and limits are shown as they would be typed.
        this.sentSchema = 0;
        this.publish();
      },
      dismissWarnings: () =>
        this.change((document) => {
          document.warnings = [];
        }),
      dismissShortfall: () =>
        this.change((document) => {
          document.shortfall = undefined;
        }),
    };
  }

  private async hold(field: string, open: (job: Job) => Promise<OtherFile>): Promise<OtherFileInfo> {
    const file = await this.monitor.run('Opening', 'reads', open);
    this.current().files.set(field, file);
    this.current().inputs.add(file.spec);
    const title = { onDisk: 'the file on disk', lastRead: 'The file as last read or saved', other: file.spec.title }[
      file.version ?? 'other'
    ];
    return { title, schema: schemaInfo(file.dataSet), warnings: file.version ? [] : file.warnings };
  }

  private async open(origin: Origin, recoveryFolder: string): Promise<boolean> {
    const log = (this.log = new RecoveryLog(recoveryFolder, () => this.publish()));
    if (origin.kind === 'new')
      this.adopt(
        new OpenDocument({ dataSet: new DataSet(), warnings: [] }, { title: 'Untitled', binding: null, base: null }),
        new ProfileEntry(this.profile, undefined),
      );
    if (origin.kind === 'recovery') await this.recover(recoveryFolder, log);
    if (origin.kind === 'server') this.openDatabase(origin.url, origin.password);
    if (origin.kind !== 'files') return true;

    const { paths, schema, isTemplate = false } = origin;
    if (paths.length !== 1 || !(await isDatabase(paths[0]))) return this.offers.open(paths, schema, isTemplate);
    this.openDatabase(paths[0]);
    return true;
  }

  private async recover(folder: string, log: RecoveryLog): Promise<void> {
    const entryOf = (source: Parameters<typeof ownPath>[0]): ProfileEntry =>
      new ProfileEntry(this.profile, ownPath(source) ?? source.database);
    const document = await this.monitor.run('Recovering', 'reads', (job) =>
      replay(folder, log, job, (set, header) =>
        entryOf({ binding: header.binding, database: header.database, provenance: header }).applyToRecovered(set),
      ),
    );
    this.adopt(document, entryOf(document));
  }

  private openDatabase(database: string, password?: string): void {
    this.password = password;
    const opened = { dataSet: new DataSet(setNameFor(database)), warnings: [] };
    const entry = new ProfileEntry(this.profile, database);
    entry.applyTo(opened.dataSet);
    this.adopt(
      new OpenDocument(opened, { title: databaseTitle(database), binding: null, base: null, database }),
      entry,
    );
  }

  private async load(spec: ImportSpec, isTemplate: boolean): Promise<void> {
    const record = new SourceRecord();
    const opened = await this.monitor.carryOn('Opening', (job) => openSources(spec, record.reader(job)));
    const [{ path: file, fingerprint = null }] = spec.sources;
    const binding = opened.form && file && !isTemplate ? { path: file, fingerprint } : null;
    const provenance = { title: spec.title, binding, base: spec, record };
    const source = isTemplate ? undefined : ownPath({ binding, database: undefined, provenance });
    const entry = new ProfileEntry(this.profile, source);
    entry.applyTo(opened.dataSet);
    this.log?.reset();
    this.adopt(new OpenDocument(binding ? opened : { ...opened, form: undefined }, provenance), entry);
  }

  /** Holds its turn until main has committed the files or given up, so that no edit slips in between. */
  private async save(target: Parameters<ControlApi['writeSave']>[0], written: () => void): Promise<void> {
    const document = this.current();
    const planned = this.planSave(target);
    const { plan, set, summary } = planned;
    document.beginLog();
    await this.log?.copiesMade();
    await this.monitor.run('Saving', 'writes', (job) => writeOutputs(set, plan, target.stagings, job));
    const saved: SaveTarget = { path: target.path, purpose: target.purpose, choice: target.choice };
    const own = target.stagings[plan.outputs.findIndex((output) => output.path === target.path)];
    // A rename keeps the fingerprint, so after a crash this tells our own save from another program's.
    if (!summary.isCopy) {
      const binding = { path: target.path, fingerprint: fingerprintOf(own.temporary) };
      this.log?.append({ saved, binding, isPending: true, isDirty: summary.leavesTablesOut });
    }
    const committed = await new Promise<readonly KnownFile[]>((resolve) => {
      this.endSave = resolve;
      written();
    });
    this.endSave = undefined;
    const binding = committed.find((file) => file.path === target.path);
    if (!binding || summary.isCopy) return;
    document.markSaved(saved, binding, planned);
    this.publish();
  }

  /** By way of JSON, as a recovery log's snapshot goes, so that row ids and counters are those that a replay would have. */
  private async restart(
    { set, form, title, binding, database, inputs, unread, profile }: OpenDocument,
    isUnsaved: boolean,
    warnings: string[],
  ): Promise<void> {
    // Changes that have reached the database must never be offered back.
    if (!set.hasChanges()) this.log?.reset();
    const { dataSet } = await readJson(() => writeJson(set));
    const itemsOf = ({ tables }: DataSet): { id: number }[] =>
      tables.items.flatMap((table) => [table, ...table.columns]);
    const originals = itemsOf(set);
    itemsOf(dataSet).forEach((item, at) => (item.id = originals[at].id));
    const nextForm = form.forOtherSet();
    // The new form may itself tell of what it has dropped.
    const stillTold = nextForm.lossesIn(NO_FORM);
    const dropped = form.lossesIn(NO_FORM).filter((loss) => !stillTold.includes(loss));
    this.log?.reset();
    this.adopt(
      new OpenDocument(
        {
          dataSet,
          warnings,
          unread: [...unread, ...dropped],
          form: nextForm,
        },
        { title, binding, base: null, database, isUnsaved },
        inputs,
      ),
      profile,
    );
    if (isUnsaved) this.current().beginLog();
  }

  private adopt(document: OpenDocument, profile: ProfileEntry | undefined): void {
    document.profile = profile;
    document.log = this.log;
    this.document = document;
    USER.typing = this.typing;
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

  private planSave(target: SaveTarget): ReturnType<typeof planDocumentSave> {
    return this.look('Saving', (document) => planDocumentSave(document, target), 'writes');
  }

  private look<T>(label: string, work: (document: OpenDocument) => T, kind?: JobKind): T {
    const document = this.current();
    return this.monitor.busy(label, () => document.look(() => work(document)), kind);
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
      beside: binding?.path ?? this.document.provenance.base?.sources[0]?.path,
      isDirty: status.isDirty,
      isRecorded: !status.recoveryFault && !status.recoveryShortfall,
      undoLabel: status.undoLabel,
      redoLabel: status.redoLabel,
    });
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
    await withDatabase(file, { readOnly: true }, new Job(), ({ provider }) => provider.tableNames());
    return true;
  });
}
