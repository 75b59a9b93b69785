import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { DataError } from '../../../shared/values/errors';
import { fingerprintOf } from '../../files/fingerprint';
import type { ImportSource } from '../../ipc/import-spec';
import { weightOf } from '../importing/sources';

// A log replays onto the files that the document was read from, so it keeps copies of those that it has no snapshot of.

const SCHEMA_COPY = 'schema.kept';
/** A database's latest rows may still be in its write-ahead log. */
const WRITE_AHEAD = '-wal';
/** Copying a large file takes a processor, so it waits until the edit that called for it has been drawn. */
const LARGE_BYTES = 16 * 2 ** 20;
const DRAWING_MS = 100;

export function copyPath(folder: string, { path: file = '', fingerprint }: ImportSource): string {
  const name = createHash('sha256').update(`${file} ${fingerprint}`).digest('hex').slice(0, 16);
  return path.join(folder, name, path.basename(file));
}

export function isUnchanged(source: ImportSource): boolean {
  return source.path === undefined || fingerprintOf(source.path) === source.fingerprint;
}

/** A copy that is still to be made. If the disk has no room for it, it waits in memory, since the source may be saved over. */
export class PendingCopy {
  private held: Buffer | undefined;

  /** @param schema The separate schema that the file was read by, if it had one. */
  constructor(
    private readonly source: ImportSource,
    private readonly schema?: Uint8Array,
  ) {}

  async make(folder: string): Promise<void> {
    const file = this.source.path;
    const copy = copyPath(folder, this.source);
    if (file === undefined || fs.existsSync(copy)) return;
    const part = `${copy}.part`;
    try {
      fs.mkdirSync(path.dirname(copy), { recursive: true, mode: 0o700 });
      if (this.schema) fs.writeFileSync(path.join(path.dirname(copy), SCHEMA_COPY), this.schema);
      if (!this.held && weightOf(this.source) > LARGE_BYTES) await pause(DRAWING_MS);
      if (this.held) await fs.promises.writeFile(part, this.held);
      else await this.whileUnchanged(fs.promises.copyFile(file, part, fs.constants.COPYFILE_FICLONE));
      if (fs.existsSync(file + WRITE_AHEAD)) await fs.promises.copyFile(file + WRITE_AHEAD, copy + WRITE_AHEAD);
      await fs.promises.rename(part, copy);
    } catch (error) {
      this.held ??= await this.whileUnchanged(fs.promises.readFile(file));
      await fs.promises.rm(part, { force: true }).catch(() => undefined);
      throw error;
    }
  }

  private async whileUnchanged<T>(reading: Promise<T>): Promise<T> {
    const result = await reading;
    if (isUnchanged(this.source)) return result;
    throw new DataError(`${this.source.label} changed before it could be copied. Save, and open the document again.`);
  }
}

/** The same source, reading its copy. Where the process ended before one was made, the original serves if it is unchanged. */
export function fromCopy(folder: string, source: ImportSource): ImportSource {
  const copy = copyPath(folder, source);
  const schema = path.join(path.dirname(copy), SCHEMA_COPY);
  if (source.path === undefined) return source;
  if (fs.existsSync(copy)) return { ...source, path: copy, schema: fs.existsSync(schema) ? schema : source.schema };
  if (isUnchanged(source)) return source;
  throw new DataError(`The work was based on ${source.path}, which has changed since.`);
}
