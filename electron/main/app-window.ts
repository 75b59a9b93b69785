import path from 'node:path';
import { app, BrowserWindow, nativeTheme } from 'electron';
import { Refusal } from '../../shared/protocol/messages/rpc';
import type { ShellEvents, ShellState } from '../../shared/protocol/requests';
import { isServerUrl } from '../../shared/protocol/messages/server-url';
import { DataError } from '../../shared/values/errors';
import { isUnchanged } from '../files/fingerprint';
import { realPath } from '../files/real-path';
import { CHANNELS } from '../ipc/channels';
import type { ControlStatus, Origin } from '../ipc/document-control';
import { readLog } from '../ipc/log-format';
import { PAGE_URL } from './app-page';
import { ask } from './dialogs';
import { DocumentProcess, prepareProcess } from './document-process';
import { logError } from './profile/error-log';
import { abandon, recoverableWork, recoveryFolder, removeRecovery } from './profile/recovery-store';
import { SaveFlow } from './save-flow';
import { locales, changeSettings, recentEntries, rememberRecent, settings } from './profile/settings';

export interface WindowOwner {
  /** Something that menus or other windows show has changed. */
  changed(): void;
  windowWith(file: string): AppWindow | undefined;
  /** The user chose to keep a window open. */
  stayedOpen(): void;
}

interface Session {
  readonly process: DocumentProcess;
  readonly origin: Origin;
  readonly saving: SaveFlow;
}

/** The spare document process starts this late, so that it does not slow the drawing of the start screen. */
const FIRST_SCREEN_MS = 150;

/** The colours of `--surface`, so that a window does not flash before its page is drawn. */
const BACKGROUND = { light: '#ffffff', dark: '#16181d' };

/** A window, and the document in it unless it shows the start screen. */
export class AppWindow {
  readonly window: BrowserWindow;
  /** What the page last reported. */
  page = { hasUnfinished: false, isEditingText: false, enabled: [] as readonly string[] };
  private session: Session | undefined;
  private isReady = false;
  private mayClose = false;
  private isAskingToSave = false;
  /** The file that this window last put on the list of recent files. */
  private recentFile: string | undefined;
  /** Events to send once the page is ready. */
  private readonly pendingSends: (() => void)[] = [];

  constructor(private readonly owner: WindowOwner) {
    const { width, height, isMaximized } = settings().window;
    this.window = new BrowserWindow({
      width,
      height,
      minWidth: 760,
      minHeight: 480,
      title: app.name,
      backgroundColor: nativeTheme.shouldUseDarkColors ? BACKGROUND.dark : BACKGROUND.light,
      webPreferences: {
        preload: path.join(__dirname, 'preload.cjs'),
        sandbox: true,
        contextIsolation: true,
        nodeIntegration: false,
        spellcheck: false,
        zoomFactor: settings().zoom,
      },
    });
    if (isMaximized) this.window.maximize();
    this.window.on('page-title-updated', (event) => event.preventDefault());
    this.window.on('close', (event) => this.onClose(event));
    this.window.on('closed', () => this.endSession());
    this.window.on('focus', () => owner.changed());
    this.window.webContents.on('render-process-gone', (_event, { reason }) => this.onPageGone(reason));
    this.window.loadURL(PAGE_URL).catch(logError);
  }

  get isEmpty(): boolean {
    return !this.session;
  }

  get status(): ControlStatus | undefined {
    return this.session?.process.status;
  }

  /** The file that the window has open, or is opening. */
  get file(): string | undefined {
    const origin = this.session?.origin;
    const opening =
      !this.status && origin?.kind === 'files' && origin.paths.length === 1 && !origin.isTemplate
        ? origin.paths[0]
        : undefined;
    const file = this.status?.binding?.path ?? this.status?.database ?? opening;
    return file && (isServerUrl(file) ? file : realPath(file));
  }

  get state(): ShellState {
    const binding = this.status?.binding;
    const origin = this.session?.origin;
    const hasChanged = !!binding && !this.session?.saving.isWriting && !isUnchanged(binding);
    return {
      version: app.getVersion(),
      locale: locales(),
      hasDocument: !this.isEmpty,
      title: this.status?.title ?? (origin?.kind === 'files' ? path.basename(origin.paths[0]) : ''),
      path: binding?.path ?? null,
      changeOnDisk: !hasChanged ? null : binding.isOutdated ? 'sinceRecorded' : 'byOthers',
      recent: recentEntries(),
      recoverable: recoverableWork().map(({ id, title, time }) => ({ id, title, time })),
    };
  }

  async interrupt(): Promise<void> {
    await this.session?.process.interrupt();
  }

  require(): Session {
    if (!this.session) throw new DataError('No document is open.');
    return this.session;
  }

  /** The page has loaded, for the first time or after a crash. */
  pageReady(): ShellState {
    this.isReady = true;
    this.session?.process.connect(this.window.webContents);
    setTimeout(() => {
      if (this.isEmpty && !this.window.isDestroyed()) prepareProcess();
    }, FIRST_SCREEN_MS);
    setImmediate(() => {
      for (const send of this.pendingSends.splice(0)) send();
    });
    return this.state;
  }

  /** Returns false if nothing was opened. Unless the user cancelled, the window shows the reason. */
  async open(origin: Origin, folder = recoveryFolder()): Promise<boolean> {
    this.endSession();
    const process: DocumentProcess = new DocumentProcess(folder, {
      status: () => this.onStatus(),
      fault: (message) => this.notify(message, true),
      lost: () => {
        void this.onProcessLost(process, origin);
      },
    });
    const isOpenElsewhere = (file: string): boolean => (this.owner.windowWith(file) ?? this) !== this;
    this.session = { process, origin, saving: new SaveFlow(this.window, process, isOpenElsewhere) };
    if (this.isReady) process.connect(this.window.webContents);
    this.owner.changed();
    const { chosen, system } = locales();
    const profile = { folder: app.getPath('userData'), locale: chosen || system };
    try {
      if (await process.call('open', { origin, recoveryFolder: folder, profile })) return true;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (error.failure.kind !== 'Cancelled') this.notify(error.message, true);
    }
    if (this.session?.process === process) this.endSession(origin.kind === 'recovery');
    this.owner.changed();
    return false;
  }

  refresh(): void {
    if (this.window.isDestroyed()) return;
    const { status } = this;
    const isDirty = !!status?.isDirty || this.page.hasUnfinished;
    this.window.setTitle(status ? `${isDirty ? '● ' : ''}${status.title} – ${app.name}` : app.name);
    this.window.setDocumentEdited(isDirty);
    this.window.setRepresentedFilename(status?.binding?.path ?? '');
    this.send('state', this.state);
  }

  notify(message: string, isError: boolean): void {
    this.sendWhenReady('notice', { message, isError });
  }

  sendWhenReady<E extends keyof ShellEvents>(event: E, payload: ShellEvents[E]): void {
    if (this.isReady) this.send(event, payload);
    else this.pendingSends.push(() => this.send(event, payload));
  }

  send<E extends keyof ShellEvents>(event: E, payload: ShellEvents[E]): void {
    if (this.isReady && !this.window.isDestroyed()) this.window.webContents.send(CHANNELS.event, event, payload);
  }

  async reload(): Promise<void> {
    const { origin } = this.require();
    const { binding, isDirty, title } = this.status ?? {};
    if (!binding) return;
    if (isDirty) {
      const answer = await ask(this.window, {
        message: `Reload ${title} from disk?`,
        detail: 'Your unsaved changes will be lost.',
        buttons: { reload: 'Reload', cancel: 'Cancel' },
        defaultAnswer: 'cancel',
      });
      if (answer === 'cancel') return;
    }
    await this.open({
      kind: 'files',
      paths: [binding.path],
      schema: origin.kind === 'files' ? origin.schema : undefined,
    });
  }

  private onStatus(): void {
    const file = this.status?.binding?.path ?? this.status?.database;
    if (file && file !== this.recentFile) {
      this.recentFile = file;
      rememberRecent(file);
    }
    this.owner.changed();
  }

  private onClose(event: Electron.Event): void {
    if (this.mayClose || !(this.status?.isDirty || this.page.hasUnfinished)) {
      const { width, height } = this.window.getNormalBounds();
      return changeSettings({ window: { width, height, isMaximized: this.window.isMaximized() } });
    }
    event.preventDefault();
    if (!this.isAskingToSave) this.askBeforeClosing().catch(logError);
  }

  private async askBeforeClosing(): Promise<void> {
    this.isAskingToSave = true;
    const answer = await ask(this.window, {
      message: `Save the changes to ${this.status?.title ?? 'this document'}?`,
      detail: 'If you do not, they will be lost.',
      buttons: { save: 'Save', discard: "Don't Save", cancel: 'Cancel' },
      defaultAnswer: 'save',
    });
    this.isAskingToSave = false;
    if (answer === 'save') this.send('action', 'saveAndClose');
    if (answer !== 'discard') return this.owner.stayedOpen();
    this.mayClose = true;
    this.window.close();
  }

  /** The document is in its own process, so a page that has crashed only needs loading again. */
  private onPageGone(reason: string): void {
    logError(`The page ended: ${reason}`);
    const wasReady = this.isReady;
    this.isReady = false;
    this.page = { hasUnfinished: false, isEditingText: false, enabled: [] };
    // A page that crashes before it is ready would crash on every reload.
    if (wasReady && reason !== 'clean-exit' && !this.window.isDestroyed())
      this.window.loadURL(PAGE_URL).catch(logError);
  }

  private async onProcessLost(process: DocumentProcess, origin: Origin): Promise<void> {
    // `open` reports the loss of a process that was still opening its document.
    if (this.session?.process !== process || !process.status || this.window.isDestroyed()) return;
    logError("A document's process ended.");
    this.session = undefined;
    const hasLog = readLog(process.recoveryFolder) !== null;
    if (await this.open(hasLog ? { kind: 'recovery' } : origin, process.recoveryFolder)) {
      const isWhole = process.status.isRecorded && !!this.status?.isRecorded;
      const outcome = isWhole
        ? 'Your work is back, up to the last finished edit.'
        : 'Your latest edits could not be brought back.';
      this.notify(`The document's process ended unexpectedly. ${outcome}`, !isWhole);
    }
  }

  private endSession(keepsWork = false): void {
    const process = this.session?.process;
    this.session = undefined;
    this.page = { ...this.page, hasUnfinished: false };
    if (!process) return;
    process.end();
    if (keepsWork) abandon(process.recoveryFolder);
    else removeRecovery(process.recoveryFolder);
  }
}
