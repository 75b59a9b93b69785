import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { DataError } from '../../../shared/values/errors';
import { sweepLeftovers, temporaryPathIn } from '../../system/temporary-files';
import { isOpenForWriting } from '../access/other-writers';
import { aboutFile, errorCode, FileChangedError } from '../file-errors';
import { fingerprintOf, type KnownFile } from '../fingerprint';
import { realPath } from '../real-path';
import { lockForCommit } from './commit-lock';
import { permissionsFor } from './permissions';
import { ignoreSystemError, statIfThere } from './system-errors';

/** A file on its way to being saved: its content goes to `temporary`, which then replaces `target` in one step. */
export interface Staging {
  /** Past any symbolic links. */
  readonly target: string;
  readonly temporary: string;
  /** The fingerprint that the target must still have. */
  readonly expected: string | null;
  /** The files whose permissions it must not exceed. */
  readonly sources: readonly string[];
}

const MOST_LINKS = 40;
/** Windows refuses to replace a file that is open, as it often is for a moment in a virus scanner or a sync tool. */
const REFUSALS = ['EPERM', 'EACCES', 'EBUSY'];
const PAUSES_MS = [20, 50, 100, 200, 400, 600, 800, 800];
const STICKY = 0o1000;

/**
 * Every file that Rowhouse writes for a user goes through here. None is replaced until all have been written and
 * flushed, and then only if all are still as `destinations` knows them. Otherwise it throws a FileChangedError.
 * @param sources The files whose permissions the new ones must not exceed.
 * @param write Fills the temporary files, in this process or another.
 * @returns The destinations as they have been written.
 */
export async function saveAtomically(
  destinations: readonly KnownFile[],
  sources: readonly string[],
  write: (stagings: Staging[]) => Promise<void>,
): Promise<KnownFile[]> {
  const stagings: Staging[] = [];
  try {
    for (const destination of destinations) stagings.push(await prepare(destination, sources));
    const folders = new Set([os.tmpdir(), ...stagings.map(({ target }) => path.dirname(target))]);
    for (const folder of folders) await sweepLeftovers(folder);
    await write(stagings);
    const fingerprints = await commit(stagings);
    return destinations.map((destination, at) => ({ path: destination.path, fingerprint: fingerprints[at] }));
  } finally {
    for (const { temporary } of stagings) await fs.promises.rm(temporary, { force: true }).catch(ignoreSystemError);
  }
}

/** Writes and flushes the temporary file. */
export function writeStaged(
  { target, temporary, sources }: Staging,
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  afterChunk: () => void,
): Promise<void> {
  return aboutFile('save', target, async () => {
    const permissions = await permissionsFor(target, sources);
    const handle = await fs.promises.open(temporary, 'wx', permissions.initialMode);
    try {
      permissions.beforeWriting(temporary);
      for await (const chunk of chunks) {
        await handle.writeFile(chunk);
        afterChunk();
      }
      await permissions.afterWriting(temporary, handle);
      await handle.sync();
    } finally {
      await handle.close();
    }
  });
}

/** Chooses the paths of a save, and refuses a target that cannot be replaced. */
function prepare({ path: file, fingerprint }: KnownFile, sources: readonly string[]): Promise<Staging> {
  return aboutFile('save', file, async () => {
    const target = await followLinks(path.resolve(file));
    const old = await statIfThere(target);
    if (old && !old.isFile())
      throw new DataError(old.isDirectory() ? 'It is a folder.' : 'It is not an ordinary file.');
    if (old && (old.mode & 0o222) === 0) throw new DataError('The file is read-only. Save it under another name.');
    if (old) await fs.promises.access(target, fs.constants.W_OK);
    return { target, temporary: temporaryPathIn(path.dirname(target)), expected: fingerprint, sources };
  });
}

/** Returns each new file's fingerprint, taken before another save can have replaced it. */
async function commit(stagings: readonly Staging[]): Promise<(string | null)[]> {
  const fingerprints: (string | null)[] = [];
  // Locks are taken in one order, so that two savers of the same files cannot wait for each other.
  const targets = [...new Set(stagings.map(({ target }) => target))].sort();
  const releases: (() => void)[] = [];
  try {
    for (const target of targets) releases.push(await aboutFile('save', target, () => lockForCommit(target)));
    for (const staging of stagings) requireUnchanged(staging);
    for (const staging of stagings) {
      await aboutFile('save', staging.target, () => replace(staging));
      fingerprints.push(fingerprintOf(staging.target));
    }
  } finally {
    for (const release of releases) release();
  }
  for (const folder of new Set(targets.map((target) => path.dirname(target)))) await flushFolder(folder);
  return fingerprints;
}

function requireUnchanged({ target, expected }: Staging): void {
  const found = fingerprintOf(target);
  if (found !== null && found !== expected) throw new FileChangedError(target);
}

async function replace(staging: Staging): Promise<void> {
  for (const wait of PAUSES_MS) {
    if (tryToReplace(staging)) return;
    await pause(wait);
  }
  if (!tryToReplace(staging))
    throw new DataError('It is in use by another program. Close it there, or save under another name.');
}

/** False while the target is in use. It is synchronous, since other programs heed no lock and may write at any pause. */
function tryToReplace(staging: Staging): boolean {
  const { temporary, target } = staging;
  const isInUse = isOpenForWriting(target);
  requireUnchanged(staging);
  if (isInUse) return false;
  try {
    fs.renameSync(temporary, target);
    return true;
  } catch (error) {
    const code = errorCode(error) ?? '';
    // The folder has just taken a new file, so only one that guards other people's files can lack a permission.
    const isGuarded = code === 'EPERM' && (fs.statSync(path.dirname(target)).mode & STICKY) !== 0;
    if (isGuarded || !REFUSALS.includes(code)) throw error;
    return false;
  }
}

/** A rename is safe from a power cut only once its folder is flushed, which Windows cannot do. */
async function flushFolder(folder: string): Promise<void> {
  const handle = await fs.promises.open(folder, 'r').catch(ignoreSystemError);
  await handle?.sync().catch(ignoreSystemError);
  await handle?.close();
}

/** Unlike `realpath`, this also follows a link to a file that does not exist yet. */
async function followLinks(file: string): Promise<string> {
  let current = file;
  for (let links = 0; links < MOST_LINKS; links++) {
    current = path.join(realPath(path.dirname(current)), path.basename(current));
    const link = await fs.promises.readlink(current).catch(ignoreSystemError);
    if (link === undefined) return current;
    current = path.resolve(path.dirname(current), link);
  }
  throw new DataError('Its symbolic links go round in a circle.');
}
