import { ask, shell } from '../ipc/connection';
import { save } from '../saving/save';
import { useApp } from '../state/app-state';
import { storedQuery } from '../state/queries';
import { always, onDocument, onGrid, onTable } from './handler-kinds';
import { saveDocument } from './database-actions';

const hasTables = (): boolean => !!useApp.getState().schema?.tables.length;

export const FILE_ACTIONS = {
  newDocument: always(() => shell('newDocument', {})),
  open: always(() => shell('open', { what: 'files' })),
  openFolder: always(() => shell('open', { what: 'folder' })),
  openWithSchema: always(() => shell('open', { what: 'withSchema' })),
  openSample: always(() => shell('open', { what: 'sample' })),
  save: onDocument(saveDocument),
  saveAs: onDocument(() => save('saveAs')),
  reload: onDocument(
    () => shell('reload', {}),
    () => !!useApp.getState().shell?.path,
  ),
  importFiles: onDocument(() => shell('importFiles', { what: 'files' })),
  importFolder: onDocument(() => shell('importFiles', { what: 'folder' })),
  pasteAsTable: onDocument(async () => ask('offerText', await shell('readClipboard', {}))),
  exportTable: onTable(({ name }) => save('export', { table: name }, 'csv')),
  exportView: onGrid(({ isResult, setup: { view, columns } }) => {
    const stem = isResult ? (storedQuery()?.name ?? 'Result') : undefined;
    return save('export', { view, stem, columns: columns.map(({ name }) => name) }, 'csv');
  }),
  exportWorkbook: onDocument(() => save('export', {}, 'xlsx'), hasTables),
  exportFolder: onDocument(() => save('export', {}, 'folder'), hasTables),
  closeWindow: always(() => shell('closeWindow', {})),
};
