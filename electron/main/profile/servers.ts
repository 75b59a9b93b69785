import { safeStorage } from 'electron';
import { parseServerUrl, serverUrl } from '../../../shared/protocol/messages/server-url';
import { DataError } from '../../../shared/values/errors';
import { sessionFor } from '../../database/dialects/postgres/postgres-provider';
import { statement } from '../../database/dialects/postgres/connection/session';
import type { Server } from '../../ipc/document-control';
import { changeSettings, settings } from './settings';

/** Without a key store, Electron on Linux would encrypt with a key that everyone knows. */
export function canRememberPasswords(): boolean {
  const isReal = process.platform !== 'linux' || !/basic_text|unknown/.test(safeStorage.getSelectedStorageBackend());
  return isReal && safeStorage.isEncryptionAvailable();
}

/** Tries a connection. The returned URL spells out what came from the environment, so it means the same server later. */
export async function reachServer(given: string, typed: string, remembers: boolean): Promise<Server> {
  if (remembers && !canRememberPasswords())
    throw new DataError('This computer has no key store to remember a password in.');
  const own = parseServerUrl(given);
  const { host, port, user, dbname } = sessionFor(given, {}).address;
  const account = serverUrl({ host, port, user, dbname });
  const password = typed || own.password || rememberedPassword(account);
  const session = sessionFor(given, { password });
  await session.all(statement('SELECT')).finally(() => session.close());
  if (typed) {
    const { [account]: _old, ...others } = settings().passwords;
    changeSettings({
      passwords: remembers ? { ...others, [account]: safeStorage.encryptString(typed).toString('base64') } : others,
    });
  }
  return { url: serverUrl({ ...own, host, port, user, dbname }), password };
}

function rememberedPassword(account: string): string | undefined {
  const encrypted = settings().passwords[account] as string | undefined;
  try {
    return encrypted && canRememberPasswords()
      ? safeStorage.decryptString(Buffer.from(encrypted, 'base64'))
      : undefined;
  } catch {
    // The key store has been replaced, and the password is asked for again.
    return undefined;
  }
}
