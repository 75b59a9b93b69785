import { withoutPasswords } from '../../shared/protocol/messages/server-url';
import { Job } from '../files/job';

/** 1 is for an answer of "no": differences, violations, nothing found. 2 is for a failure. */
export const EXIT = { negative: 1, failure: 2 } as const;

const PROGRESS_DELAY_MS = 500;
const ENDING_SIGNALS = ['SIGTERM', 'SIGHUP'] as const;

/** A file's own text must not be able to send commands to the terminal. */
export function printable(text: string): string {
  return text.replace(
    /(?![\n\t])\p{Cc}/gu,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`,
  );
}

export function print(line: string): void {
  process.stdout.write(`${printable(line)}\n`);
}

/** Writes a message to stderr, so that it stays out of the result. */
export function tell(message: string): void {
  process.stderr.write(`${printable(withoutPasswords(message))}\n`);
}

export function warn(message: string): void {
  tell(`warning: ${message}`);
}

/** Runs a job that has temporary files. A request to end the process waits until the job has removed them. */
export async function writingJob(work: (job: Job) => Promise<unknown>): Promise<void> {
  await progressJob('Writing', async (job) => {
    let received: NodeJS.Signals | undefined;
    const stop = (signal: NodeJS.Signals): void => {
      received = signal;
      job.cancel();
    };
    for (const signal of ENDING_SIGNALS) process.once(signal, stop);
    try {
      await work(job);
    } finally {
      for (const signal of ENDING_SIGNALS) process.off(signal, stop);
      if (received) process.kill(process.pid, received);
    }
  });
}

/** Shows progress on a terminal once the work has lasted a while. Ctrl+C cancels it at its next step. */
export async function progressJob<T>(label: string, work: (job: Job) => Promise<T>): Promise<T> {
  const started = Date.now();
  let shown = '';
  const job = new Job((fraction) => {
    const text = `${label} ${Math.floor(fraction * 100)}%`;
    if (!process.stderr.isTTY || text === shown || Date.now() - started <= PROGRESS_DELAY_MS) return;
    shown = text;
    process.stderr.write(`\r${text}\x1b[K`);
  });
  const cancel = (): void => job.cancel();
  process.once('SIGINT', cancel);
  try {
    return await work(job);
  } finally {
    process.off('SIGINT', cancel);
    if (shown) process.stderr.write('\r\x1b[K');
  }
}
