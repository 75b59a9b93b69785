import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { app } from 'electron';
import type { ShellState } from '../../../shared/protocol/requests';
import { hasLogSetAside, isAllSaved, lastSaved, LOG_FILE, readLog } from '../../ipc/log-format';
import { logError } from './error-log';

type Recoverable = ShellState['recoverable'][number] & { readonly path: string | undefined };

/** The work that earlier runs left unsaved. Only one Rowhouse runs on a profile, so every log found at the start is abandoned. */
let abandoned: Recoverable[] = [];

export function recoveryFolder(id: string = randomUUID()): string {
  return path.join(app.getPath('userData'), 'recovery', id);
}

export function findAbandonedWork(): void {
  const root = recoveryFolder('');
  if (!fs.existsSync(root)) return;
  for (const id of fs.readdirSync(root)) abandon(recoveryFolder(id));
}

/** Offers a folder's work back later, or removes it if nothing in it is unsaved. */
export function abandon(folder: string): void {
  const log = readLog(folder);
  if (!log || isAllSaved(log)) return removeRecovery(folder);
  const file = (lastSaved(log.lines) ?? log.header?.binding)?.path;
  const time = fs.statSync(path.join(folder, LOG_FILE)).mtimeMs;
  abandoned = [
    {
      id: path.basename(folder),
      title: file ? path.basename(file) : (log.header?.title ?? 'A document'),
      path: file,
      time,
    },
    ...abandoned,
  ];
}

export function recoverableWork(): readonly Recoverable[] {
  return abandoned;
}

/** Takes work off the list, and returns its folder. */
export function claimWork(id: string): string | undefined {
  const isListed = abandoned.some((work) => work.id === id);
  abandoned = abandoned.filter((work) => work.id !== id);
  return isListed ? recoveryFolder(id) : undefined;
}

export function removeRecovery(folder: string): void {
  try {
    fs.rmSync(hasLogSetAside(folder) ? path.join(folder, LOG_FILE) : folder, {
      recursive: true,
      force: true,
      maxRetries: 3,
    });
  } catch (error) {
    logError(error);
  }
}
