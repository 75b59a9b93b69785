import path from 'node:path';
import { app, nativeTheme } from 'electron';
import * as z from 'zod';
import { sweepLeftovers } from '../system/temporary-files';
import { registerPageScheme, servePage } from './app-page';
import { filesInArguments } from './arguments';
import { fileDialogs } from './dialogs';
import { logError } from './profile/error-log';
import { updateMenu, updateMenuSoon } from './menus/menu';
import { findAbandonedWork } from './profile/recovery-store';
import { settings } from './profile/settings';
import { answerPages } from './shell-requests';
import { reveal, Windows } from './windows';

const startFiles = filesInArguments(process.argv, process.cwd(), !!process.defaultApp);
let isQuitting = false;
const windows: Windows = new Windows(
  () => updateMenuSoon(windows),
  () => {
    isQuitting = false;
  },
);

function reportFault(error: unknown): void {
  logError(error);
  windows.focused?.notify(`Rowhouse met a fault of its own. Your work is still open. ${String(error)}`, true);
}

async function show(files: readonly string[]): Promise<void> {
  await started;
  if (files.length > 0) await windows.openPaths(files);
  else reveal(windows.focused ?? windows.create());
}

async function start(): Promise<void> {
  await app.whenReady();
  nativeTheme.themeSource = settings().theme;
  servePage(path.join(__dirname, 'renderer'));
  answerPages(windows);
  findAbandonedWork();
  void sweepLeftovers();
  fileDialogs.onChange = () => updateMenu(windows);
  updateMenu(windows);
}

process.on('uncaughtException', reportFault);
process.on('unhandledRejection', reportFault);
registerPageScheme();

// A second start hands its files to the first, which is what keeps each file to one window.
const isFirst = app.requestSingleInstanceLock({ files: startFiles });
const started = isFirst ? start() : new Promise<void>(() => app.quit());

const SECOND_START = z.object({ files: z.array(z.string()) }).catch({ files: [] });

app.on('second-instance', (_event, _argv, _folder, data) => {
  void show(SECOND_START.parse(data).files);
});
app.on('open-file', (event, file) => {
  event.preventDefault();
  void show([file]);
});
app.on('activate', () => {
  void show([]);
});
app.on('before-quit', () => {
  isQuitting = true;
});
app.on('window-all-closed', () => {
  if (process.platform !== 'darwin' || isQuitting) app.quit();
});
void show(startFiles);
