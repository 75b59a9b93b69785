import fs from 'node:fs';
import path from 'node:path';
import type { DataSet } from '../../../shared/model/data-set';
import { DataError } from '../../../shared/values/errors';
import { causeOf } from '../../files/file-errors';
import type { FileForm } from '../../../shared/formats/file-form';
import type { ImportSource } from '../../ipc/import-spec';
import {
  type Entry,
  hasLogSetAside,
  LOG_FILE,
  RECEIPT_FILE,
  LOG_FORMAT,
  LOG_VERSION,
  type LogHeader,
} from '../../ipc/log-format';
import { Baselines } from './baselines';
import { isUnchanged, PendingCopy } from './kept-files';
import { LogWriter } from './log-writer';
import { takeSnapshot } from './snapshots';
import type { SourceRecord } from './source-records';
import { wholeCheck } from './step-check';

const RETRY_MS = 3000;

type Start = Pick<LogHeader, 'title' | 'binding' | 'base' | 'database' | 'isUnsaved'> & {
  readonly record?: SourceRecord;
};

/**
 * Writes each finished step before the window hears of it, so that a kill at any moment loses none.
 * When the disk refuses, the work goes on, and the log catches up as soon as it can.
 */
export class RecoveryLog {
  readonly baselines: Baselines;
  private writer: LogWriter | undefined;
  private copies = new Set<PendingCopy>();
  private copying: Promise<void> = Promise.resolve();
  private readonly faults: { lines?: string; copies?: string } = {};
  private retry: NodeJS.Timeout | undefined;

  /** @param onChange Is told when `fault` has changed. */
  constructor(
    private readonly folder: string,
    private readonly onChange: () => void,
  ) {
    this.baselines = new Baselines(folder, () => this.copying);
  }

  /** Why the latest work could not be recovered, if it could not. */
  get fault(): string | undefined {
    return this.faults.lines ?? this.faults.copies;
  }

  /** Starts the log, unless it has been. A document that is only read never needs one. */
  begin({ record, ...start }: Start, set: DataSet, form: FileForm): void {
    if (this.writer) return;
    this.attempt(() => hasLogSetAside(this.folder) || fs.rmSync(this.folder, { recursive: true, force: true }));
    const isRecorded = record ? record.copies.every(({ source }) => isUnchanged(source)) : set.tables.count === 0;
    const taken = isRecorded ? undefined : takeSnapshot(set, form);
    const findings = {
      snapshot: taken?.snapshot,
      readings: taken ? undefined : record?.readings,
      check: wholeCheck(set),
    };
    this.writer = new LogWriter(this.folder);
    this.writer.add({ format: LOG_FORMAT, version: LOG_VERSION, ...start, ...findings }, (taken ?? record)?.files);
    this.catchUp();
    this.copy(taken ? [] : (record?.copies ?? []));
  }

  /** Goes on with a log that has been replayed up to `length`, from these sources or their copies. */
  resume(length: number, sources: readonly ImportSource[], found: { version: number; isPartial: boolean }): void {
    const writer = (this.writer = new LogWriter(this.folder, length));
    const cause = found.isPartial ? this.attempt(() => writer.withdraw(true)) : undefined;
    if (cause)
      throw new DataError(`That work can be recovered only in part, and ${this.folder} cannot be changed. ${cause}`);
    this.catchUp();
    if (found.version < LOG_VERSION) this.attempt(() => writer.raiseVersion(found.version));
    this.copy(sources.map((source) => ({ source })));
  }

  append(entry: Entry, record?: SourceRecord): void {
    this.writer?.add({ ...entry, readings: record?.readings }, record?.files);
    this.catchUp();
    // The file now has later work than the part of the log that was written.
    if ('saved' in entry && !entry.isPending && this.writer?.isBehind) this.attempt(() => this.writer?.withdraw());
    if (record) this.copy(record.copies);
  }

  /** A save must wait for this, since it may replace a file that is being copied. */
  async copiesMade(): Promise<void> {
    await Promise.all([this.copying, this.baselines.copying]);
  }

  /** Of a commit that is under way, so that work which is recovered is not written a second time. */
  keepReceipt(text: string | undefined): void {
    const file = path.join(this.folder, RECEIPT_FILE);
    if (text && this.writer) this.attempt(() => fs.writeFileSync(file, text, { flush: true }));
    else this.attempt(() => fs.rmSync(file, { force: true }));
  }

  /** For a document that is read anew. */
  reset(): void {
    this.keepReceipt(undefined);
    this.writer?.close();
    this.writer = undefined;
    this.copies = new Set();
    this.baselines.clear();
    this.attempt(() => fs.rmSync(path.join(this.folder, LOG_FILE), { force: true }));
    this.setFault('lines', undefined);
    this.setFault('copies', undefined);
  }

  private catchUp(): void {
    this.setFault(
      'lines',
      this.attempt(() => this.writer?.catchUp()),
    );
  }

  private copy(wanted: SourceRecord['copies']): void {
    for (const { source, schema } of wanted) this.copies.add(new PendingCopy(source, schema));
    this.copying = this.copying.then(async () => {
      let fault: string | undefined;
      for (const copy of this.copies) {
        await copy.make(this.folder).then(
          () => this.copies.delete(copy),
          (error: unknown) => (fault = causeOf(error)),
        );
      }
      this.setFault('copies', this.copies.size > 0 ? fault : undefined);
    });
  }

  /** Returns the cause if it fails. */
  private attempt(work: () => unknown): string | undefined {
    try {
      work();
      return;
    } catch (error) {
      return causeOf(error);
    }
  }

  private setFault(part: 'lines' | 'copies', cause: string | undefined): void {
    const before = this.fault;
    this.faults[part] = cause;
    if (this.fault !== before) this.onChange();
    if (cause === undefined) return;
    this.retry ??= setTimeout(() => {
      this.retry = undefined;
      this.catchUp();
      this.copy([]);
    }, RETRY_MS).unref();
  }
}
