import path from 'node:path';
import { app, type BrowserWindow, dialog, type FileFilter } from 'electron';
import type { FileFormat } from '../files/file-format';
import { formatByExtension, FORMATS, READ_ONLY_EXTENSIONS } from '../files/format-list';
import { isServerUrl } from '../../shared/protocol/messages/server-url';
import { settings } from './profile/settings';

const ALL_FILES: FileFilter = { name: 'All files', extensions: ['*'] };

/** The system's file dialogs have text fields, which the menus must serve while one is open. */
export const fileDialogs = { open: 0, onChange: (): void => undefined };

async function whileOpen<T>(show: () => Promise<T>): Promise<T> {
  fileDialogs.open++;
  fileDialogs.onChange();
  try {
    return await show();
  } finally {
    fileDialogs.open--;
    fileDialogs.onChange();
  }
}

function filterOf({ label, extensions }: FileFormat): FileFilter {
  return { name: label, extensions: [...extensions] };
}

/** Beside the given file, or else beside the one opened last. */
export function startFolder(beside?: string): string {
  // The sample lies inside the app.
  const isUsers = (file: string): boolean => !isServerUrl(file) && path.dirname(file) !== __dirname;
  const file = [beside, ...settings().recent].find((one) => one && isUsers(one));
  return file ? path.dirname(file) : app.getPath('home');
}

export async function chooseFiles(
  window: BrowserWindow | undefined,
  title: string,
  kind: 'data' | 'folder' | 'any' | FileFormat,
  beside?: string,
): Promise<string[]> {
  const data = [
    { name: 'Data files', extensions: [...FORMATS.flatMap(({ extensions }) => extensions), ...READ_ONLY_EXTENSIONS] },
    ...FORMATS.map(filterOf),
  ];
  const filters =
    kind === 'folder' ? undefined : [...(kind === 'data' ? data : kind === 'any' ? [] : [filterOf(kind)]), ALL_FILES];
  const options: Electron.OpenDialogOptions = {
    title,
    defaultPath: startFolder(beside),
    filters,
    properties:
      kind === 'folder'
        ? ['openDirectory', 'createDirectory']
        : kind === 'data'
          ? ['openFile', 'multiSelections']
          : ['openFile'],
  };
  const { canceled, filePaths } = await whileOpen(() =>
    window ? dialog.showOpenDialog(window, options) : dialog.showOpenDialog(options),
  );
  return canceled ? [] : filePaths;
}

/** A name typed without a known extension gets that of the suggested one, since the dialog does not say which filter was chosen. */
export async function chooseTarget(
  window: BrowserWindow,
  title: string,
  suggested: string,
  formats: readonly FileFormat[],
): Promise<{ path: string; isConfirmed: boolean } | undefined> {
  const first = formatByExtension(suggested);
  const filters = formats.toSorted((a, b) => Number(b === first) - Number(a === first)).map(filterOf);
  const { canceled, filePath } = await whileOpen(() =>
    dialog.showSaveDialog(window, {
      title,
      defaultPath: suggested,
      filters,
      properties: ['showOverwriteConfirmation', 'createDirectory'],
    }),
  );
  if (canceled || !filePath) return undefined;
  const isComplete = formats.length === 0 || formatByExtension(filePath) !== undefined;
  return { path: isComplete ? filePath : filePath + path.extname(suggested), isConfirmed: isComplete };
}

/** Returns the label of the button chosen. The last button is the one that Escape chooses. */
export async function ask<Label extends string>(
  window: BrowserWindow,
  message: string,
  detail: string,
  buttons: readonly Label[],
  defaultId = 0,
): Promise<Label> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message,
    detail,
    buttons: [...buttons],
    defaultId,
    cancelId: buttons.length - 1,
    noLink: true,
  });
  return buttons[response];
}
