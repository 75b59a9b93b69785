import fs from 'node:fs';
import type { DocumentEvents } from '../../shared/protocol/messages/document-state';
import { watchAll, watched, type Watcher } from '../../shared/storage/pace';
import { CancelledError, Job } from '../files/job';
import { requireMemory } from '../files/memory';
import { overallProgress } from '../files/reading/overall-progress';

/** Work that ends sooner shows nothing. */
const QUIET_MS = 250;
const INTERVAL_MS = 80;

/**
 * Where a job may be stopped. One that writes a file must get by with the memory that is left,
 * and one that talks to a database stops only between its own steps.
 */
export type JobKind = 'reads' | 'writes' | 'database';

/**
 * Shows how far long work has got, and stops it when the user cancels or memory runs short.
 * A busy process hears no messages, so main tells it of a cancellation by making a file.
 */
export class JobMonitor {
  private readonly running: { label: string; job: Job; watch: Watcher }[] = [];

  constructor(
    private readonly report: (progress: DocumentEvents['progress']) => void,
    private readonly cancelFile: string,
  ) {}

  /** For work that keeps the process busy until it is done. */
  busy<T>(label: string, work: () => T, kind: JobKind = 'reads'): T {
    const meter = this.meter(label);
    const watch = (share: number | undefined): void => {
      if (!meter.tell(share)) return;
      if (fs.existsSync(this.cancelFile)) throw new CancelledError();
      if (kind !== 'writes') requireMemory();
    };
    try {
      return watched(watch, work);
    } finally {
      meter.end();
    }
  }

  async run<T>(label: string, kind: JobKind, work: (job: Job) => Promise<T>): Promise<T> {
    const meter = this.meter(label);
    let fraction: number | undefined;
    const check = (mayStop: boolean, share?: number): void => {
      const isDue = meter.tell(fraction ?? share);
      if (!mayStop) return;
      if (isDue && fs.existsSync(this.cancelFile)) job.cancel();
      job.throwIfCancelled();
      if (kind !== 'writes') requireMemory();
    };
    const job: Job = new Job((done) => {
      fraction = done;
      check(true);
    });
    const entry = { label, job, watch: (share?: number) => check(kind !== 'database', share) };
    this.running.push(entry);
    watchAll(entry.watch);
    try {
      return await work(job);
    } finally {
      this.running.splice(this.running.indexOf(entry), 1);
      watchAll(this.running.at(-1)?.watch);
      meter.end();
    }
  }

  /** As a part of the running job of that label, with its bar, if there is one. */
  carryOn<T>(label: string, work: (job: Job) => Promise<T>): Promise<T> {
    const outer = this.running.find((one) => one.label === label);
    return outer ? work(outer.job) : this.run(label, 'reads', work);
  }

  /** The window sends this after the file is made, and so after every request that the file is meant to stop. */
  cancel(): void {
    for (const { job } of this.running) job.cancel();
    this.forgetCancellation();
  }

  forgetCancellation(): void {
    fs.rmSync(this.cancelFile, { force: true });
  }

  private meter(label: string): { tell(fraction: number | undefined): boolean; end(): void } {
    const start = Date.now();
    let last = start;
    let isShown = false;
    const bar = overallProgress();
    return {
      tell: (fraction) => {
        if (Date.now() - last < INTERVAL_MS) return false;
        last = Date.now();
        if ((isShown ||= last - start >= QUIET_MS)) this.report({ label, fraction: fraction && bar(fraction) });
        return true;
      },
      end: () => isShown && this.report(null),
    };
  }
}
