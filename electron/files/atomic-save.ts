import { randomBytes } from 'node:crypto';
import type { Stats } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { DataError } from '../../shared/values/errors';
import { copyAccessList } from './access/access-list';
import { aboutFile, errorCode } from './file-errors';
import { realPath } from './real-path';

/** A file on its way to being saved: its content goes to `temporary`, which then replaces `target` in one step. */
export interface Staging {
  /** Past any symbolic links. */
  readonly target: string;
  readonly temporary: string;
  /** Where to keep the old file, if it is one that the user did not ask to replace. */
  readonly backup?: string;
}

const MOST_LINKS = 40;
/** Windows refuses to replace a file that is open, as it often is for a moment in a virus scanner or a sync tool. */
const REFUSALS = ['EPERM', 'EACCES', 'EBUSY'];
const PAUSES_MS = [20, 50, 100, 200, 400, 600, 800, 800];
const STICKY = 0o1000;
const TEMPORARY = /^\.rowhouse-(\d+)-[\da-f]{8}\.tmp$/;

/** Chooses the paths of a save, and refuses a target that must not be replaced. */
export function prepareStaging(file: string, keepsBackup = false): Promise<Staging> {
  return aboutFile('save', file, async () => {
    const target = await followLinks(path.resolve(file));
    const old = await statIfThere(target);
    if (old && !old.isFile())
      throw new DataError(old.isDirectory() ? 'It is a folder.' : 'It is not an ordinary file.');
    if (old && (old.mode & 0o222) === 0) throw new DataError('The file is read-only. Save it under another name.');
    if (old) await fs.access(target, fs.constants.W_OK);
    const folder = path.dirname(target);
    await removeAbandoned(folder);
    const temporary = path.join(folder, `.rowhouse-${process.pid}-${randomBytes(4).toString('hex')}.tmp`);
    return { target, temporary, backup: old && keepsBackup ? `${target}.bak` : undefined };
  });
}

/** Writes and flushes the temporary file, with the permissions and owner of the file that it will replace. */
export function writeStaged(
  { target, temporary }: Staging,
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  afterChunk: () => void,
): Promise<void> {
  return aboutFile('save', target, async () => {
    const old = await statIfThere(target);
    const handle = await fs.open(temporary, 'wx', old ? 0o600 : 0o666);
    try {
      // First, so that nobody else can read it while it is written.
      if (old && process.platform === 'win32') copyAccessList(target, temporary);
      for await (const chunk of chunks) {
        await handle.writeFile(chunk);
        afterChunk();
      }
      // Only root can give a file away, and some drives have no permissions. Neither should stop a save.
      if (old) await handle.chown(old.uid, old.gid).catch(() => handle.chown(-1, old.gid).catch(ignoreSystemError));
      if (old && process.platform !== 'win32') copyAccessList(target, temporary);
      if (old) await handle.chmod(old.mode & 0o7777).catch(ignoreSystemError);
      await handle.sync();
    } finally {
      await handle.close();
    }
  });
}

export function commitStaged({ target, temporary, backup }: Staging): Promise<void> {
  return aboutFile('save', target, async () => {
    if (backup) await fs.copyFile(target, backup);
    await replace(temporary, target);
    // The rename itself is safe from a power cut only once its folder is flushed, which Windows cannot do.
    const folder = await fs.open(path.dirname(target), 'r').catch(ignoreSystemError);
    await folder?.sync().catch(ignoreSystemError);
    await folder?.close();
  });
}

export async function discardStaged(stagings: readonly Staging[]): Promise<void> {
  for (const { temporary } of stagings) await fs.rm(temporary, { force: true }).catch(ignoreSystemError);
}

async function replace(temporary: string, target: string): Promise<void> {
  for (let tries = 0; ; tries++) {
    try {
      return await fs.rename(temporary, target);
    } catch (error) {
      // The folder has just taken a new file, so only one that guards other people's files can lack a permission.
      const isGuarded = ((await statIfThere(path.dirname(target)))?.mode ?? 0) & STICKY;
      if (!REFUSALS.includes(errorCode(error) ?? '') || (isGuarded && errorCode(error) === 'EPERM')) throw error;
    }
    if (tries === PAUSES_MS.length)
      throw new DataError('It is in use by another program. Close it there, or save under another name.');
    await pause(PAUSES_MS[tries]);
  }
}

/** Unlike `realpath`, this also follows a link to a file that does not exist yet. */
async function followLinks(file: string): Promise<string> {
  let current = file;
  for (let links = 0; links < MOST_LINKS; links++) {
    current = path.join(realPath(path.dirname(current)), path.basename(current));
    const link = await fs.readlink(current).catch(ignoreSystemError);
    if (link === undefined) return current;
    current = path.resolve(path.dirname(current), link);
  }
  throw new DataError('Its symbolic links go round in a circle.');
}

/** Clears away what a save that was killed has left behind. */
async function removeAbandoned(folder: string): Promise<void> {
  for (const name of (await fs.readdir(folder).catch(ignoreSystemError)) ?? []) {
    const owner = TEMPORARY.exec(name)?.[1];
    if (owner && !isRunning(Number(owner)))
      await fs.rm(path.join(folder, name), { force: true }).catch(ignoreSystemError);
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return errorCode(error) !== 'ESRCH';
  }
}

function statIfThere(file: string): Promise<Stats | undefined> {
  return fs.stat(file).catch(ignoreSystemError);
}

function ignoreSystemError(error: unknown): undefined {
  if (errorCode(error)) return undefined;
  throw error;
}
