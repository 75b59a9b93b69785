import type { Stats } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { copyAccessList } from '../access/access-list';
import { ignoreSystemError, statIfThere } from './system-errors';

const OWNER_ONLY = 0o600;
const USUAL = 0o666;
const OTHERS_READ = 0o004;
const IS_WINDOWS = process.platform === 'win32';

interface Model {
  readonly file: string;
  readonly stats: Stats;
}

/** Who may use a file that is being written. */
export interface Permissions {
  /** To create it with. The system takes the user's umask off. */
  readonly initialMode: number;
  beforeWriting(temporary: string): void;
  afterWriting(temporary: string, handle: FileHandle): Promise<void>;
}

/**
 * A file keeps the permissions of the one that it replaces, but is never open to more people than its sources are.
 * @param sources The other files that its content comes from.
 */
export async function permissionsFor(target: string, sources: readonly string[]): Promise<Permissions> {
  const [old] = await modelsOf([target]);
  // A Windows file has no such mode, and inherits its list from its folder.
  const limits = IS_WINDOWS ? [] : await modelsOf(sources);
  const widest = limits.reduce((mode, { stats }) => mode & (stats.mode | OWNER_ONLY), USUAL);
  const restricted = limits.filter(({ stats }) => !(stats.mode & OTHERS_READ));
  if (restricted.length > 0) return likeSources(restricted, widest & (old?.stats.mode ?? USUAL), old);
  if (old) return likeOldFile(old);
  return { initialMode: widest, beforeWriting: () => undefined, afterWriting: () => Promise.resolve() };
}

function likeOldFile({ file, stats }: Model): Permissions {
  return {
    initialMode: OWNER_ONLY,
    beforeWriting(temporary) {
      // Windows ignores the mode, so only the list keeps others out while the file is written.
      if (IS_WINDOWS) copyAccessList(file, temporary);
    },
    async afterWriting(temporary, handle) {
      // Only root can give a file away. If its group cannot be kept either, the new group must gain nothing.
      const keepsGroup = (await tryChown(handle, stats.uid, stats.gid)) || (await tryChown(handle, -1, stats.gid));
      if (!IS_WINDOWS) copyAccessList(file, temporary);
      const mode = keepsGroup ? stats.mode : groupLikeOthers(stats.mode);
      await handle.chmod(mode & 0o7777).catch(ignoreSystemError);
    },
  };
}

/** A group's rights are passed on only from a single source, whose group and access control list the file can have too. */
function likeSources(sources: readonly Model[], mode: number, old: Model | undefined): Permissions {
  const [{ file, stats }] = sources;
  return {
    initialMode: OWNER_ONLY,
    beforeWriting: () => undefined,
    async afterWriting(temporary, handle) {
      if (old) await tryChown(handle, old.stats.uid, -1);
      const isShared = sources.length === 1 && (mode & ~OWNER_ONLY) !== 0;
      if (!isShared || !(await tryChown(handle, -1, stats.gid))) return;
      copyAccessList(file, temporary);
      await handle.chmod(mode).catch(ignoreSystemError);
    },
  };
}

function groupLikeOthers(mode: number): number {
  return mode & (~0o070 | ((mode & 0o007) << 3));
}

async function tryChown(handle: FileHandle, uid: number, gid: number): Promise<boolean> {
  const changed = handle.chown(uid, gid).then(() => true);
  return (await changed.catch(ignoreSystemError)) ?? false;
}

async function modelsOf(files: readonly string[]): Promise<Model[]> {
  const models: Model[] = [];
  for (const file of new Set(files)) {
    const stats = await statIfThere(file);
    if (stats?.isFile()) models.push({ file, stats });
  }
  return models;
}
