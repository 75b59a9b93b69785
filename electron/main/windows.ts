import path from 'node:path';
import { BrowserWindow } from 'electron';
import { formatByExtension } from '../files/format-list';
import { XSD_FORMAT, XML_FORMAT } from '../files/formats/xml';
import type { Origin } from '../ipc/document-control';
import { isFolder } from '../files/reading/open-files';
import { realPath } from '../files/real-path';
import { isServerUrl } from '../../shared/protocol/messages/server-url';
import { AppWindow, type WindowOwner } from './app-window';
import { chooseFiles } from './dialogs';
import { claimWork, recoverableWork, removeRecovery } from './profile/recovery-store';

/** All the windows. Each file has one, and what is opened goes to an empty one if there is one. */
export class Windows implements WindowOwner {
  private readonly all = new Set<AppWindow>();

  constructor(
    private readonly onChange: () => void,
    readonly stayedOpen: () => void,
  ) {}

  get count(): number {
    return this.all.size;
  }

  get focused(): AppWindow | undefined {
    const window = BrowserWindow.getFocusedWindow();
    return [...this.all].find((one) => one.window === window) ?? [...this.all].at(-1);
  }

  owning(contents: Electron.WebContents): AppWindow | undefined {
    return [...this.all].find(({ window }) => !window.isDestroyed() && window.webContents === contents);
  }

  windowWith(file: string): AppWindow | undefined {
    return [...this.all].find((window) => window.file === file);
  }

  changed(): void {
    for (const window of this.all) window.refresh();
    this.onChange();
  }

  create(): AppWindow {
    const created = new AppWindow(this);
    this.all.add(created);
    created.window.on('closed', () => {
      this.all.delete(created);
      this.changed();
    });
    return created;
  }

  async open(origin: Origin, from?: AppWindow, recoveryFolder?: string): Promise<void> {
    const existing =
      origin.kind === 'files' && origin.paths.length === 1 && !origin.schema
        ? this.windowWith(realPath(origin.paths[0]))
        : undefined;
    if (existing) return reveal(existing);
    const empty = from?.isEmpty ? from : [...this.all].find((window) => window.isEmpty);
    const target = empty ?? this.create();
    if (empty && empty !== from) reveal(empty);
    await target.open(origin, recoveryFolder);
  }

  /** Files that are rows of text belong together; each file that is a data set by itself gets its own window. */
  async openPaths(paths: readonly string[], from?: AppWindow): Promise<void> {
    if (paths.some(isServerUrl)) return (from ?? this.create()).sendWhenReady('connect', paths[0]);
    const isLoose = (file: string): boolean => isFolder(file) || !!formatByExtension(file)?.isImported;
    const groups = [paths.filter(isLoose), ...paths.filter((file) => !isLoose(file)).map((file) => [file])].filter(
      (group) => group.length > 0,
    );
    await Promise.all(groups.map((group) => this.open({ kind: 'files', paths: group }, from)));
  }

  async choose(what: 'files' | 'folder' | 'withSchema' | 'sample', from?: AppWindow): Promise<void> {
    if (what === 'sample')
      return this.open({ kind: 'files', paths: [path.join(__dirname, 'Sample shop.xml')], isTemplate: true }, from);
    if (what !== 'withSchema')
      return this.openPaths(
        await chooseFiles(from?.window, what === 'folder' ? 'Open Folder' : 'Open', what === 'folder' ? what : 'data'),
        from,
      );
    const [file] = await chooseFiles(from?.window, 'Choose the XML File', XML_FORMAT);
    const [schema] = file ? await chooseFiles(from?.window, 'Choose Its Schema', XSD_FORMAT, file) : [];
    const existing = schema ? this.windowWith(realPath(file)) : undefined;
    if (existing?.status?.isDirty)
      return existing.notify('Save or close this document before opening it with another schema.', true);
    if (schema)
      await (existing
        ? existing.open({ kind: 'files', paths: [file], schema })
        : this.open({ kind: 'files', paths: [file], schema }, from));
  }

  async recover(id: string, keep: boolean, from: AppWindow): Promise<void> {
    const file = recoverableWork().find((work) => work.id === id)?.path;
    const existing = keep && file ? this.windowWith(realPath(file)) : undefined;
    if (existing?.status?.isDirty)
      return from.notify(`Save or close ${existing.status.title} before recovering earlier work on it.`, true);
    const folder = claimWork(id);
    if (folder && !keep) removeRecovery(folder);
    this.changed();
    if (folder && keep)
      await (existing ? existing.open({ kind: 'recovery' }, folder) : this.open({ kind: 'recovery' }, from, folder));
  }
}

export function reveal({ window }: AppWindow): void {
  if (window.isMinimized()) window.restore();
  window.focus();
}
