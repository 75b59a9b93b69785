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

/** All the windows. A file is open in at most one, and a document opens in an empty window where there is any. */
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
    return [...this.all].find((candidate) => candidate.window === window) ?? [...this.all].at(-1);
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

  /** Folders and imported files, such as CSV, open together as one document. Any other file gets its own window. */
  async openPaths(paths: readonly string[], from?: AppWindow): Promise<void> {
    if (paths.some(isServerUrl)) return (from ?? this.create()).sendWhenReady('connect', paths[0]);
    const isImported = (file: string): boolean => isFolder(file) || !!formatByExtension(file)?.isImported;
    const imported = paths.filter(isImported);
    const groups = paths.filter((file) => !isImported(file)).map((file) => [file]);
    if (imported.length > 0) groups.unshift(imported);
    await Promise.all(groups.map((group) => this.open({ kind: 'files', paths: group }, from)));
  }

  async choose(what: 'files' | 'folder' | 'withSchema' | 'sample', from?: AppWindow): Promise<void> {
    if (what === 'sample')
      return this.open({ kind: 'files', paths: [path.join(__dirname, 'Sample shop.xml')], isTemplate: true }, from);
    if (what === 'files') return this.openPaths(await chooseFiles(from?.window, 'Open', 'data'), from);
    if (what === 'folder') return this.openPaths(await chooseFiles(from?.window, 'Open Folder', 'folder'), from);
    const [file] = await chooseFiles(from?.window, 'Choose the XML File', XML_FORMAT);
    if (!file) return;
    const [schema] = await chooseFiles(from?.window, 'Choose Its Schema', XSD_FORMAT, file);
    if (!schema) return;
    const origin: Origin = { kind: 'files', paths: [file], schema };
    const existing = this.windowWith(realPath(file));
    if (!existing) await this.open(origin, from);
    else if (existing.status?.isDirty)
      existing.notify('Save or close this document before opening it with another schema.', true);
    else await existing.open(origin);
  }

  async recover(id: string, keep: boolean, from: AppWindow): Promise<void> {
    const file = recoverableWork().find((work) => work.id === id)?.path;
    const existing = keep && file ? this.windowWith(realPath(file)) : undefined;
    if (existing?.status?.isDirty)
      return from.notify(`Save or close ${existing.status.title} before recovering earlier work on it.`, true);
    const folder = claimWork(id);
    if (folder && !keep) removeRecovery(folder);
    this.changed();
    if (!folder || !keep) return;
    if (existing) await existing.open({ kind: 'recovery' }, folder);
    else await this.open({ kind: 'recovery' }, from, folder);
  }
}

export function reveal({ window }: AppWindow): void {
  if (window.isMinimized()) window.restore();
  window.focus();
}
