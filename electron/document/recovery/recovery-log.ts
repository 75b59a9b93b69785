import fs from 'node:fs';
import path from 'node:path';
import { writeJson } from '../../../shared/formats/json/json';
import type { DataSet } from '../../../shared/model/data-set';
import type { ImportSpec } from '../../link/import-spec';
import { isUnchanged, keepCopies } from './kept-files';
import { type Entry, LOG_FILE, LOG_FORMAT, LOG_VERSION, type LogHeader } from '../../link/log-format';

const SNAPSHOT = 'snapshot.json';
const FLUSH_DELAY_MS = 500;

/** Writes each finished step before the window hears of it, so that a kill at any moment loses none. */
export class RecoveryLog {
  private descriptor: number | undefined;
  private isBroken = false;
  private copying: Promise<void> = Promise.resolve();
  private flush: NodeJS.Timeout | undefined;

  /** @param onBroken Is told once if the log cannot be kept. The work goes on without it. */
  constructor(
    private readonly folder: string,
    private readonly onBroken: (error: unknown) => void,
  ) {}

  /** Starts the log, unless it has been. A document that is only read never needs one. */
  begin(header: Omit<LogHeader, 'format' | 'version'>, set: DataSet, schema?: Uint8Array): void {
    if (this.descriptor !== undefined) return;
    this.guarded(() => {
      fs.rmSync(this.folder, { recursive: true, force: true });
      fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      const needsSnapshot = header.base ? !isUnchanged(header.base) : set.tables.count > 0;
      for (const chunk of needsSnapshot ? writeJson(set) : [])
        fs.appendFileSync(path.join(this.folder, SNAPSHOT), chunk);
      if (header.base && !needsSnapshot) this.keep(header.base, schema);
      this.descriptor = fs.openSync(path.join(this.folder, LOG_FILE), 'a');
      this.write({
        format: LOG_FORMAT,
        version: LOG_VERSION,
        ...header,
        snapshot: needsSnapshot ? SNAPSHOT : undefined,
      });
    });
  }

  /** Goes on with a log that has been replayed up to `length`. */
  resume(length: number, specs: readonly ImportSpec[]): void {
    this.guarded(() => {
      fs.truncateSync(path.join(this.folder, LOG_FILE), length);
      this.descriptor = fs.openSync(path.join(this.folder, LOG_FILE), 'a');
      for (const spec of specs) this.keep(spec);
    });
  }

  append(entry: Entry): void {
    this.guarded(() => {
      if ('import' in entry) this.keep(entry.import);
      this.write(entry);
    });
  }

  /** A save must wait for this, since it may replace a file that is being copied. */
  copiesMade(): Promise<void> {
    return this.copying;
  }

  /** For a document that is read anew. */
  reset(): void {
    clearTimeout(this.flush);
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    this.descriptor = this.flush = undefined;
    this.guarded(() => fs.rmSync(path.join(this.folder, LOG_FILE), { force: true }));
  }

  private keep(spec: ImportSpec, schema?: Uint8Array): void {
    this.copying = this.copying
      .then(() => keepCopies(this.folder, spec, schema))
      .catch((error: unknown) => this.break(error));
  }

  /** The write alone outlives the process. The flush, which a power cut calls for, would slow each edit, so it follows. */
  private write(line: LogHeader | Entry): void {
    const descriptor = this.descriptor as number;
    fs.appendFileSync(descriptor, `${JSON.stringify(line)}\n`);
    this.flush ??= setTimeout(() => {
      this.flush = undefined;
      fs.fdatasync(descriptor, () => undefined);
    }, FLUSH_DELAY_MS).unref();
  }

  private guarded(work: () => void): void {
    try {
      if (!this.isBroken) work();
    } catch (error) {
      this.break(error);
    }
  }

  private break(error: unknown): void {
    if (!this.isBroken) this.onBroken(error);
    this.isBroken = true;
  }
}
