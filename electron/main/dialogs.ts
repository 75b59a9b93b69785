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

/** The folder of the given file, or else of the file opened last. */
export function startFolder(beside?: string): string {
  // The sample lies inside the app.
  const isUserFile = (file: string): boolean => !isServerUrl(file) && path.dirname(file) !== __dirname;
  const file = [beside, ...settings().recent].find((candidate) => candidate && isUserFile(candidate));
  return file ? path.dirname(file) : app.getPath('home');
}

type Choosable = 'data' | 'folder' | 'any' | FileFormat;

function openOptionsFor(kind: Choosable): Pick<Electron.OpenDialogOptions, 'filters' | 'properties'> {
  if (kind === 'folder') return { properties: ['openDirectory', 'createDirectory'] };
  if (kind === 'any') return { properties: ['openFile'], filters: [ALL_FILES] };
  if (kind !== 'data') return { properties: ['openFile'], filters: [filterOf(kind), ALL_FILES] };
  const extensions = [...FORMATS.flatMap((format) => format.extensions), ...READ_ONLY_EXTENSIONS];
  return {
    properties: ['openFile', 'multiSelections'],
    filters: [{ name: 'Data files', extensions }, ...FORMATS.map(filterOf), ALL_FILES],
  };
}

export async function chooseFiles(
  window: BrowserWindow | undefined,
  title: string,
  kind: Choosable,
  beside?: string,
): Promise<string[]> {
  const options = { title, defaultPath: startFolder(beside), ...openOptionsFor(kind) };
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

interface Question<Answer extends string> {
  readonly message: string;
  readonly detail: string;
  /** The label of each answer's button, in order. Escape chooses the last. */
  readonly buttons: Readonly<Record<Answer, string>>;
  /** The answer that Enter chooses. */
  readonly defaultAnswer: NoInfer<Answer>;
}

export async function ask<Answer extends string>(
  window: BrowserWindow,
  { message, detail, buttons, defaultAnswer }: Question<Answer>,
): Promise<Answer> {
  const answers = Object.keys(buttons) as Answer[];
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message,
    detail,
    buttons: Object.values<string>(buttons),
    defaultId: answers.indexOf(defaultAnswer),
    cancelId: answers.length - 1,
    noLink: true,
  });
  return answers[response];
}
