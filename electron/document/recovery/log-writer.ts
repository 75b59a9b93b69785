import fs from 'node:fs';
import path from 'node:path';
import { LOG_FILE, LOG_VERSION, SET_ASIDE } from '../../ipc/log-format';
import type { LogFile } from './snapshots';

const FLUSH_DELAY_MS = 500;

/** The log on the disk, and in memory whatever of it the disk has not taken yet. */
export class LogWriter {
  private readonly file: string;
  private lines: Buffer[] = [];
  private files: LogFile[] = [];
  private descriptor: number | undefined;
  private flush: NodeJS.Timeout | undefined;

  /** @param length How much of a log that is there already counts. */
  constructor(
    private readonly folder: string,
    private length = 0,
  ) {
    this.file = path.join(folder, LOG_FILE);
  }

  get isBehind(): boolean {
    return this.lines.length > 0;
  }

  add(line: object, files: readonly LogFile[] = []): void {
    this.files.push(...files);
    this.lines.push(Buffer.from(`${JSON.stringify(line)}\n`));
  }

  /** Writes all the lines that wait, or throws and writes none: some of them might be older than the saved file. */
  catchUp(): void {
    try {
      const descriptor = (this.descriptor ??= this.open());
      for (; this.files.length > 0; this.files.shift()) this.writeBeside(this.files[0]);
      this.writeLines(descriptor, Buffer.concat(this.lines));
      this.lines = [];
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Takes the log off the disk, which needs no room, until `catchUp` can write all of it. */
  withdraw(keepsOld = false): void {
    this.close();
    if (this.length > 0) this.lines.unshift(fs.readFileSync(this.file).subarray(0, this.length));
    this.length = 0;
    if (keepsOld) fs.renameSync(this.file, path.join(this.folder, `${SET_ASIDE}${Date.now()}.jsonl`));
    else fs.rmSync(this.file, { force: true });
  }

  /** Lines of today's version are about to follow, which an older Rowhouse must not replay in its own way. */
  raiseVersion(from: number): void {
    const at = fs.readFileSync(this.file).indexOf(`"version":${from}`);
    const descriptor = fs.openSync(this.file, 'r+');
    try {
      if (at >= 0) fs.writeSync(descriptor, `"version":${LOG_VERSION}`, at);
    } finally {
      fs.closeSync(descriptor);
    }
  }

  close(): void {
    const { descriptor } = this;
    clearTimeout(this.flush);
    this.descriptor = this.flush = undefined;
    if (descriptor !== undefined) fs.close(descriptor, () => undefined);
  }

  /** Cuts off half a line that a crash has left. */
  private open(): number {
    fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    if (this.length > 0) fs.truncateSync(this.file, this.length);
    return fs.openSync(this.file, this.length > 0 ? 'a' : 'w');
  }

  /** The write alone outlives the process. The flush, which a power cut calls for, would slow each edit, so it follows. */
  private writeLines(descriptor: number, bytes: Buffer): void {
    try {
      fs.appendFileSync(descriptor, bytes);
    } catch (error) {
      fs.truncateSync(this.file, this.length);
      throw error;
    }
    this.length += bytes.length;
    this.flush ??= setTimeout(() => {
      this.flush = undefined;
      fs.fdatasync(descriptor, () => undefined);
    }, FLUSH_DELAY_MS).unref();
  }

  private writeBeside([name, chunks]: LogFile): void {
    const file = path.join(this.folder, name);
    // Several steps may use one file.
    if (fs.existsSync(file)) return;
    try {
      chunks.forEach((chunk, at) => fs.writeFileSync(file, chunk, { flag: at === 0 ? 'w' : 'a' }));
    } catch (error) {
      fs.rmSync(file, { force: true });
      throw error;
    }
    fs.open(
      file,
      'r+',
      (error, descriptor) => error || fs.fdatasync(descriptor, () => fs.close(descriptor, () => undefined)),
    );
  }
}
