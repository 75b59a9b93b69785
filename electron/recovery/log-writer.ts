import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { type Attachment, type Entry, LOG_FILE, type LogHeader, setAsidePath } from '../ipc/log-format';
import { FrameFile, framesAsBytes, framesInBytes, framesInFile } from './frames';

const FLUSH_DELAY_MS = 500;
/** A larger attachment gets a file of its own, since main reads every line of each log that it finds. */
const MOST_INLINE_BYTES = 16 * 1024;

/** The log on the disk, and in memory whatever of it the disk has not taken yet. */
export class LogWriter {
  private readonly file: string;
  private lines: Buffer[] = [];
  /** The attachments that wait for files of their own, by name. */
  private readonly attachments = new Map<string, readonly Uint8Array[]>();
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

  add(line: LogHeader | Entry): void {
    this.lines.push(Buffer.from(`${JSON.stringify(line)}\n`));
  }

  /** @param name Attachments of the same name have the same contents, and share a file. */
  attach(contents: readonly Uint8Array[], name: string = randomUUID()): Attachment {
    const size = contents.reduce((sum, { length }) => sum + length, 0);
    if (size <= MOST_INLINE_BYTES) return { base64: framesAsBytes(contents).toString('base64') };
    const file = `${name}.frames`;
    this.attachments.set(file, contents);
    return { file };
  }

  /** Writes all the lines that wait, or throws and writes none: some of them might be older than the saved file. */
  catchUp(): void {
    try {
      const descriptor = (this.descriptor ??= this.open());
      for (const [name, contents] of this.attachments) {
        writeFrames(path.join(this.folder, name), contents);
        this.attachments.delete(name);
      }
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
    if (keepsOld) fs.renameSync(this.file, setAsidePath(this.folder));
    else fs.rmSync(this.file, { force: true });
  }

  close(): void {
    const { descriptor } = this;
    clearTimeout(this.flush);
    this.descriptor = undefined;
    this.flush = undefined;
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
}

export function readAttachment(folder: string, attachment: Attachment): Buffer[] {
  if ('base64' in attachment) return [...framesInBytes(Buffer.from(attachment.base64, 'base64'))];
  return [...framesInFile(path.join(folder, attachment.file))];
}

function writeFrames(file: string, contents: readonly Uint8Array[]): void {
  if (fs.existsSync(file)) return;
  const output = new FrameFile(file);
  try {
    for (const content of contents) output.add(content);
    output.finish();
  } catch (error) {
    output.discard();
    throw error;
  }
}
