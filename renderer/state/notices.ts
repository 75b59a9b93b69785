import type { Failure } from '../../shared/protocol/messages/failure';
import { failureOf } from '../ipc/connection';
import { useApp } from './app-state';

const SHOWN_MS = 4000;
const READING_MS_PER_CHARACTER = 30;

let lastId = 0;

/** A message at the foot of the window. An error stays until it is dismissed or another message takes its place. */
export function notify(message: string, isError = false): void {
  const id = ++lastId;
  useApp.setState({ notice: { id, message, isError } });
  if (!isError)
    setTimeout(() => id === lastId && dismissNotice(), SHOWN_MS + message.length * READING_MS_PER_CHARACTER);
}

export function dismissNotice(): void {
  if (useApp.getState().notice) useApp.setState({ notice: null });
}

export function notifyFailure({ kind, message }: Failure): void {
  if (kind !== 'Cancelled') notify(message, true);
}

/** Starts work that nothing waits for, so that its failure is shown and not lost. */
export function inBackground(work: Promise<unknown>): void {
  work.catch((error: unknown) => notifyFailure(failureOf(error)));
}
