import fs from 'node:fs';
import path from 'node:path';
import { makeScratchFolder } from '../../../system/temporary-files';
import { Connection, type ConnectionOptions, SqliteError } from './connection';

/** SQLITE_READONLY, SQLITE_IOERR and SQLITE_CANTOPEN. */
const CANNOT_WRITE = [8, 10, 14];

/**
 * Even reading may call for a write: to roll back the journal that a killed writer has left, or to make the index of
 * a write-ahead log. That is done in place where it can be, and otherwise in a copy.
 */
export function openFile(file: string, options: ConnectionOptions): Connection {
  if (!options.readOnly || !(fs.existsSync(`${file}-journal`) || isInReadOnlyFolder(file)))
    return new Connection(file, options);
  const inPlace = readable(file, options) ?? (rollBack(file, options) && readable(file, options));
  if (inPlace) return inPlace;
  const folder = makeScratchFolder();
  const onClose = (): void => fs.rmSync(folder, { recursive: true, force: true });
  const copy = path.join(folder, 'copy.sqlite');
  try {
    for (const ending of ['', '-journal', '-wal'].filter((one) => fs.existsSync(file + one))) {
      fs.copyFileSync(file + ending, copy + ending, fs.constants.COPYFILE_FICLONE);
      fs.chmodSync(copy + ending, 0o600);
    }
    rollBack(copy, options);
    return new Connection(copy, { ...options, onClose });
  } catch (error) {
    onClose();
    throw error;
  }
}

function rollBack(file: string, options: ConnectionOptions): boolean {
  const connection = readable(file, { ...options, readOnly: false });
  connection?.close();
  return connection !== undefined;
}

function readable(file: string, options: ConnectionOptions): Connection | undefined {
  let connection: Connection | undefined;
  try {
    connection = new Connection(file, options);
    connection.all('SELECT count(*) FROM sqlite_schema');
    return connection;
  } catch (error) {
    connection?.close();
    if (error instanceof SqliteError && CANNOT_WRITE.includes(error.code & 0xff)) return undefined;
    throw error;
  }
}

function isInReadOnlyFolder(file: string): boolean {
  try {
    fs.accessSync(path.dirname(file), fs.constants.W_OK);
    // Windows answers yes for every folder.
    return process.platform === 'win32';
  } catch {
    return true;
  }
}
