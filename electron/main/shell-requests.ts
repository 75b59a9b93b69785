import fs from 'node:fs/promises';
import path from 'node:path';
import { ipcMain, type IpcMainEvent, type IpcMainInvokeEvent, nativeTheme } from 'electron';
import * as z from 'zod';
import type { Handlers } from '../../shared/protocol/messages/rpc';
import { SHELL_REQUESTS, type ShellApi } from '../../shared/protocol/requests';
import { DataError } from '../../shared/values/errors';
import { saveAtomically, writeStaged } from '../files/saving/atomic-save';
import { aboutFile } from '../files/file-errors';
import { unusedPath } from '../files/file-names';
import { destinationsOf, sourcesOfCopy } from '../files/saving/destinations';
import { answering, failureOf } from '../ipc/answer';
import { CHANNELS } from '../ipc/channels';
import { PAGE_URL } from './app-page';
import type { AppWindow } from './app-window';
import { chooseFiles, chooseTarget, startFolder } from './dialogs';
import { realPath } from '../files/real-path';
import { copyPicture, readClipboard, writeClipboard } from './clipboard';
import { canRememberPasswords, reachServer } from './profile/servers';
import { makePdf, print } from './printing';
import { logError } from './profile/error-log';
import { changeSettings, settings } from './profile/settings';
import type { Windows } from './windows';
import { SQLITE_FORMAT } from '../files/formats/sqlite';

const ZOOMS = [0.67, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2];
const DROPPED_PATHS = z.array(z.string()).catch([]);
const LONGEST_NAME = 80;
const LARGEST_CELL_BYTES = 64 * 1024 * 1024;

/** The one gateway for the pages' requests. It answers only the app's own page, and only what fits the protocol. */
export function answerPages(windows: Windows): void {
  const senderOf = ({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent): AppWindow | undefined =>
    senderFrame === sender.mainFrame && senderFrame.url === PAGE_URL ? windows.owning(sender) : undefined;

  ipcMain.handle(CHANNELS.request, (event, method: unknown, input: unknown) => {
    const from = senderOf(event);
    if (!from) return { failure: { kind: 'Cancelled', message: 'The request did not come from a Rowhouse window.' } };
    return answering<ShellApi>(handlersFor(from, windows), logError, SHELL_REQUESTS)(String(method), input);
  });
  ipcMain.on(CHANNELS.drop, (event, given: unknown) => {
    const from = senderOf(event);
    if (!from) return;
    const paths = DROPPED_PATHS.parse(given).filter((file) => path.isAbsolute(file));
    windows.openPaths(paths, from).catch((error: unknown) => from.notify(failureOf(error, logError).message, true));
  });
}

function handlersFor(from: AppWindow, windows: Windows): Handlers<ShellApi> {
  const { window } = from;
  return {
    ready: () => from.pageReady(),
    newDocument: () => windows.open({ kind: 'new' }, from),
    open: ({ what }) => windows.choose(what, from),
    openRecent: ({ position }) => windows.openPaths(settings().recent.slice(position, position + 1), from),
    async importFiles({ what }) {
      const paths = await chooseFiles(window, 'Import', what === 'folder' ? what : 'data', from.file);
      if (paths.length > 0) await from.require().process.call('offerFiles', { paths });
    },
    async chooseOtherFile({ field }) {
      const [file] = await chooseFiles(window, 'Choose the Other File', 'data', from.file);
      return file ? from.require().process.call('holdFile', { path: file, field }) : null;
    },
    async chooseDatabase() {
      const [file] = await chooseFiles(
        window,
        'Choose the SQLite File (for a server: File > Use PostgreSQL for This Document)',
        SQLITE_FORMAT,
        from.file,
      );
      if (file) await from.require().process.call('useDatabase', { location: file });
      return !!file;
    },
    async connect({ url, password, remembers, purpose }) {
      const server = await reachServer(url, password, remembers);
      if (purpose === 'open') return windows.open({ kind: 'server', ...server }, from);
      const { process } = from.require();
      if (purpose === 'export') await process.call('exportToServer', server);
      else await process.call('useDatabase', { location: server.url, password: server.password });
    },
    canRememberPasswords,
    recover: ({ id, keep }) => windows.recover(id, keep, from),
    interrupt: () => from.interrupt(),
    reload: () => from.reload(),
    beginSave: ({ purpose, as, choice }) => from.require().saving.begin(purpose, choice, as),
    previewSave: (choice) => from.require().saving.preview(choice),
    finishSave: (choice) => from.require().saving.finish(choice),
    closeWindow() {
      // The page gets its answer first.
      setImmediate(() => {
        if (!window.isDestroyed()) window.close();
      });
    },
    report(page) {
      from.page = page;
      windows.changed();
    },
    logFault: ({ text }) => logError(text),
    setTheme({ theme }) {
      nativeTheme.themeSource = theme;
      changeSettings({ theme });
    },
    zoom({ step }) {
      const next = ZOOMS[ZOOMS.findIndex((zoom) => zoom >= settings().zoom) + step] as number | undefined;
      changeSettings({ zoom: step === 0 ? 1 : (next ?? settings().zoom) });
      window.webContents.setZoomFactor(settings().zoom);
    },
    setLocale({ locale }) {
      changeSettings({ locale });
      windows.changed();
    },
    readClipboard,
    writeClipboard,
    editText: ({ action }) => window.webContents[action](),
    async loadBytes() {
      const [file] = await chooseFiles(window, 'Load into the Cell', 'any', from.file);
      if (!file) return null;
      return aboutFile('open', file, async () => {
        if ((await fs.stat(file)).size > LARGEST_CELL_BYTES)
          throw new DataError('A cell takes a file of at most 64 MB.');
        return (await fs.readFile(file)).toString('base64');
      });
    },
    async saveBytes({ base64, name, extension }) {
      const stem = name.replace(/[^\p{L}\p{N} _-]+/gu, ' ').trim();
      const proposed = `${stem.slice(0, LONGEST_NAME)}.${extension}`;
      const unused = unusedPath(path.join(startFolder(from.file), proposed), 'copy');
      const target = await chooseTarget(window, 'Save', unused, []);
      if (!target) return null;
      if (windows.windowWith(realPath(target.path)))
        throw new DataError(`${path.basename(target.path)} is open in Rowhouse. Choose another name.`);
      const inputs = await from.require().process.call('listInputs', {});
      const destinations = destinationsOf([target.path], inputs, []);
      await saveAtomically(destinations, sourcesOfCopy(inputs, false), ([staging]) =>
        writeStaged(staging, [Buffer.from(base64, 'base64')], () => undefined),
      );
      return path.basename(target.path);
    },
    copyPicture: ({ base64 }) => copyPicture(Buffer.from(base64, 'base64')),
    makePdf: async (setup) => (await makePdf(window.webContents, setup)).toString('base64'),
    print: (setup) => print(window.webContents, setup),
  };
}
