import { chooseTables } from '../database/FillDialog';
import { writeChanges } from '../database/WriteDialog';
import { ask, shell } from '../ipc/connection';
import { save } from '../saving/save';
import type { ActionHandler } from '../state/action-registry';
import { useApp } from '../state/app-state';
import { notify } from '../state/notices';
import { askToConnect } from '../database/ConnectDialog';
import { Refusal } from '../../shared/protocol/messages/rpc';
import { always, onDocument, onTable } from './handler-kinds';

/** A document that did not come from a database is asked which one it is for. */
function onDatabase(run: () => Promise<unknown>): ActionHandler {
  return onDocument(
    async () => (useApp.getState().status?.database || (await shell('chooseDatabase', {}))) && withPassword(run),
  );
}

/** Work that has been recovered knows its server, but not the password. */
function withPassword<T>(run: () => Promise<T>): Promise<T | false> {
  return run().catch(async (error: unknown) => {
    if (!(error instanceof Refusal && error.failure.kind === 'PasswordError')) throw error;
    return (await askToConnect('use', useApp.getState().status?.server)) && run();
  });
}

/** A database that has no file of pending work is saved by writing to it. Returns true if nothing is left unsaved. */
export function saveDocument(): Promise<boolean> {
  const { status, shell: state } = useApp.getState();
  return status?.database &&
    !state?.path &&
    status.counts.some(({ added, modified, deleted }) => added + modified + deleted > 0)
    ? withPassword(writeChanges)
    : save('save');
}

export const DATABASE_ACTIONS = {
  connect: always(() => askToConnect('open')),
  useServer: onDocument(() => askToConnect('use', useApp.getState().status?.server)),
  exportServer: onTable(async () => (await askToConnect('export')) && notify('The tables have been exported.')),
  fillFromDatabase: onDatabase(chooseTables),
  refreshFromDatabase: onDatabase(() =>
    ask('refreshFromDatabase', {}).then(() => notify('Refreshed. Your pending changes are as they were.')),
  ),
  writeToDatabase: onDatabase(writeChanges),
  exportDatabase: onTable(() => save('export', {}, 'sqlite')),
};
