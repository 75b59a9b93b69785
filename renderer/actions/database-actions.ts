import { chooseTables } from '../database/FillDialog';
import { writeChanges } from '../database/WriteDialog';
import { ask, shell } from '../ipc/connection';
import { save } from '../saving/save';
import type { ActionHandler } from '../state/action-registry';
import { useApp } from '../state/app-state';
import { notify } from '../state/notices';
import { onDocument, onTable } from './handler-kinds';

/** A document that did not come from a database is asked which one it is for. */
function onDatabase(run: () => Promise<unknown>): ActionHandler {
  return onDocument(async () => (useApp.getState().status?.database || (await shell('chooseDatabase', {}))) && run());
}

/** A database that has no file of pending work is saved by writing to it. Returns true if nothing is left unsaved. */
export function saveDocument(): Promise<boolean> {
  const { status, shell: state } = useApp.getState();
  return status?.database &&
    !state?.path &&
    status.counts.some(({ added, modified, deleted }) => added + modified + deleted > 0)
    ? writeChanges()
    : save('save');
}

export const DATABASE_ACTIONS = {
  fillFromDatabase: onDatabase(chooseTables),
  refreshFromDatabase: onDatabase(() =>
    ask('refreshFromDatabase', {}).then(() => notify('Refreshed. Your pending changes are as they were.')),
  ),
  writeToDatabase: onDatabase(writeChanges),
  exportDatabase: onTable(() => save('export', {}, 'sqlite')),
};
