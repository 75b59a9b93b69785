import pLimit from 'p-limit';
import type { DocumentEvents } from '../../shared/protocol/messages/document-state';
import type { Emit, Handlers } from '../../shared/protocol/messages/rpc';
import type { DocumentApi, OtherFileInfo } from '../../shared/protocol/requests';
import { DataError } from '../../shared/values/errors';
import { typingOf, type Typing } from '../../shared/values/reading/typing';
import { type KnownFile } from '../files/fingerprint';
import { exportPostgres } from '../database/dialects/postgres/export';
import { Job } from '../files/job';
import type { ControlApi, ControlEvents, Origin, SaveTarget } from '../ipc/document-control';
import type { ImportSpec } from '../ipc/import-spec';
import {
  newDocument,
  recoveredDocument,
  databaseDocument,
  isDatabase,
  readDocument,
  type OpeningMode,
} from './files/opening';
import { saveDocument } from './files/saving';
import { DocumentRecovery } from './recovery/document-recovery';
import { type DatabaseHost, databaseRequests } from './requests/database-requests';
import { schemaInfo } from './state/describe';
import { editRequests, type Turn } from './requests/edit-requests';
import { ImportOffers } from './importing/import-offers';
import { type JobKind, JobMonitor } from './job-monitor';
import { OpenDocument } from './open-document';
import { openOtherFile, type OtherFile } from './files/other-file';
import { openOwnFile } from './files/own-file';
import type { Profile } from '../ipc/profile-format';
import { readRequests } from './requests/read-requests';
import { planDocumentSave, type DocumentSave } from './files/save-plan';
import { backgroundRequests } from './requests/background-requests';
import { toolRequests } from './requests/tool-requests';
import { queryRequests } from './requests/query-requests';
import { windowStatus, mainStatus } from './state/status';

/** A document's process: it takes changes one at a time, and tells the window and main what came of them. */
export class DocumentHost {
  private document: OpenDocument | undefined;
  /** Main gives these two with `open`, before there is a document. */
  private recovery!: DocumentRecovery;
  private profile!: Profile;
  private readonly monitor: JobMonitor;
  private readonly offers: ImportOffers;
  private readonly inTurn = pLimit(1);
  private endSave: ((written: readonly KnownFile[]) => void) | undefined;
  private toWindow: Emit<DocumentEvents> = () => undefined;
  private sentSchema = 0;
  /** The window may send it before the document is open. */
  private typing: Typing = {};
  /** The password of the document's server. It is kept nowhere else in this process, and so reaches no log. */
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
      load: (spec, mode) => this.inTurn(() => this.load(spec, mode)),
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
        this.recovery = new DocumentRecovery(recoveryFolder, () => this.publish());
        return this.open(origin);
      },
      offerFiles: ({ paths }) => this.offers.offerFiles(paths),
      holdFile: ({ path: file, field }) => this.hold(field, (job) => openOtherFile(file, job)),
      useDatabase: ({ location, password }) =>
        this.change((document) => {
          document.file.database = location;
          this.password = password;
        }),
      exportToServer: ({ url, password }) =>
        this.inTurn(async () => {
          await this.monitor.run('Writing', 'database', (job) =>
            exportPostgres(this.current().set, url, { password, onProgress: (fraction) => job.step(fraction) }),
          );
        }),
      listInputs: () => this.current().file.allInputs,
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
    const turns: { change: Turn; preview: Turn } = {
      change: (label, work) => this.change((document) => this.monitor.busy(label, () => work(document))),
      preview: (label, work) => this.inTurn(() => this.preview(label, work)),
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
      }),
      ...backgroundRequests(() => this.current(), busy),
      ...editRequests(turns),
      ...toolRequests(turns),
      holdOwnFile: ({ field, version }) =>
        this.inTurn(() => this.hold(field, (job) => openOwnFile(this.current(), version, job))),
      releaseFiles: () => this.inTurn(() => this.document?.toolFiles.clear()),
      ...this.offers.requests,
      cancel: () => this.monitor.cancel(),
      loadLayouts: () => this.current().profile?.layouts ?? [],
      storeLayouts: ({ layouts }) => this.current().profile?.storeLayouts(layouts),
      useLocale: ({ locale }) => {
        this.typing = typingOf(locale);
        this.applyTyping();
      },
      dismissWarnings: () => this.change(({ notices }) => notices.show([])),
      dismissShortfall: () =>
        this.change((document) => {
          document.notices.shortfall = undefined;
        }),
    };
  }

  private async hold(field: string, open: (job: Job) => Promise<OtherFile>): Promise<OtherFileInfo> {
    const file = await this.monitor.run('Opening', 'reads', open);
    this.current().toolFiles.set(field, file);
    this.current().file.addInputs(file.spec);
    const title = { onDisk: 'the file on disk', lastRead: 'The file as last read or saved', other: file.spec.title }[
      file.version ?? 'other'
    ];
    return { title, schema: schemaInfo(file.dataSet, this.typing), warnings: file.version ? [] : file.warnings };
  }

  /** Returns false if the user calls it off. */
  private async open(origin: Origin): Promise<boolean> {
    const { profile, recovery } = this;
    if (origin.kind === 'new') {
      this.adopt(newDocument(profile));
    } else if (origin.kind === 'recovery') {
      this.adopt(await this.monitor.run('Recovering', 'reads', (job) => recoveredDocument(recovery, profile, job)));
    } else if (origin.kind === 'server') {
      this.password = origin.password;
      this.adopt(databaseDocument(origin.url, profile));
    } else if (origin.paths.length === 1 && (await isDatabase(origin.paths[0]))) {
      this.adopt(databaseDocument(origin.paths[0], profile));
    } else {
      return this.offers.open(origin.paths, origin.schema, origin.isTemplate ?? false);
    }
    return true;
  }

  private async load(spec: ImportSpec, mode: OpeningMode): Promise<void> {
    const document = await this.monitor.carryOn('Opening', (job) => readDocument(spec, mode, this.profile, job));
    this.recovery.reset();
    this.adopt(document);
  }

  /** Holds its turn until main has committed the files or given up, so that no edit slips in between. */
  private async save(target: Parameters<ControlApi['writeSave']>[0], written: () => void): Promise<void> {
    const commit = (): Promise<readonly KnownFile[]> =>
      new Promise((resolve) => {
        this.endSave = resolve;
        written();
      });
    await saveDocument(this.current(), target, this.planSave(target), this.monitor, commit);
    this.endSave = undefined;
    this.publish();
  }

  private adopt(document: OpenDocument): void {
    document.recovery = this.recovery;
    this.document = document;
    this.applyTyping();
  }

  private applyTyping(): void {
    if (this.document) this.document.typing = this.typing;
    // Defaults and limits are shown as they would be typed.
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

  private planSave(target: SaveTarget): DocumentSave {
    return this.preview('Saving', (document) => planDocumentSave(document, target), 'writes');
  }

  private preview<T>(label: string, work: (document: OpenDocument) => T, kind?: JobKind): T {
    const document = this.current();
    return this.monitor.busy(label, () => document.preview(() => work(document)), kind);
  }

  private publish(): void {
    const { document } = this;
    if (!document) return;
    const { schemaRevision } = document.set.workspace;
    const schema = schemaRevision === this.sentSchema ? undefined : schemaInfo(document.set, document.typing);
    this.toWindow('state', { status: windowStatus(document), schema });
    this.sentSchema = schemaRevision;
    this.toMain('status', mainStatus(document));
  }

  private current(): OpenDocument {
    if (!this.document) throw new DataError('The document is not open yet.');
    return this.document;
  }
}
