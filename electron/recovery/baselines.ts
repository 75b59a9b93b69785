import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { writeJson } from '../../shared/formats/json/json';
import type { DataSet } from '../../shared/model/data-set';
import { watched } from '../../shared/storage/pace';
import { ignoringDisk } from '../files/file-errors';
import { isUnchanged, type KnownFile } from '../files/fingerprint';
import { DRAWING_MS } from './recovery-log';

export const BASELINES_FOLDER = 'baselines';
const SCHEMA_COPY = 'schema.kept';
/** A larger file's copy waits for `DRAWING_MS`. */
const LARGE_BYTES = 16 * 2 ** 20;

export interface Baseline {
  readonly path: string;
  /** The copy of the separate schema that the file was read by. */
  readonly schema?: string;
}

/**
 * Keeps the document's file as it was when last read or saved, beside the log. If another program changes the file,
 * that is the version which both began from. Failing to keep it costs only the offer to merge.
 */
export class Baselines {
  /** A save must wait for this, since it replaces the file that is being copied. */
  copying: Promise<void> = Promise.resolve();
  private readonly folder: string;
  private readonly fingerprints = new Set<string | null>();

  constructor(recoveryFolder: string) {
    this.folder = path.join(recoveryFolder, BASELINES_FOLDER);
  }

  /** @param set What the file held, in case that has changed already. */
  keep(file: KnownFile, schema: Uint8Array | undefined, set: DataSet): void {
    if (this.fingerprints.has(file.fingerprint) || this.locate(file)) return;
    this.fingerprints.add(file.fingerprint);
    if (isUnchanged(file)) this.copying = this.copying.then(() => this.copy(file, schema)).catch(() => undefined);
    else this.keepTables(file, set);
  }

  async find(file: KnownFile): Promise<Baseline | undefined> {
    await this.copying;
    return this.locate(file);
  }

  /** Only a copy of the file's own bytes. */
  copyOf(file: KnownFile): Baseline | undefined {
    const copy = this.pathFor(file);
    const schema = path.join(path.dirname(copy), SCHEMA_COPY);
    return fs.existsSync(copy) ? { path: copy, schema: fs.existsSync(schema) ? schema : undefined } : undefined;
  }

  clear(): void {
    this.fingerprints.clear();
    ignoringDisk(() => fs.rmSync(this.folder, { recursive: true, force: true }));
  }

  private async copy(file: KnownFile, schema: Uint8Array | undefined): Promise<void> {
    const copy = this.pathFor(file);
    const temporary = `${copy}.part`;
    if (fs.statSync(file.path).size > LARGE_BYTES) await pause(DRAWING_MS);
    fs.mkdirSync(path.dirname(copy), { recursive: true, mode: 0o700 });
    if (schema) fs.writeFileSync(path.join(path.dirname(copy), SCHEMA_COPY), schema);
    try {
      await fs.promises.copyFile(file.path, temporary, fs.constants.COPYFILE_FICLONE);
      if (isUnchanged(file)) await fs.promises.rename(temporary, copy);
    } finally {
      await fs.promises.rm(temporary, { force: true });
    }
  }

  private keepTables(file: KnownFile, set: DataSet): void {
    const copy = this.pathFor(asJson(file));
    ignoringDisk(() => {
      fs.mkdirSync(path.dirname(copy), { recursive: true, mode: 0o700 });
      fs.writeFileSync(`${copy}.part`, Buffer.concat(watched(undefined, () => [...writeJson(set)])));
      fs.renameSync(`${copy}.part`, copy);
    });
  }

  private locate(file: KnownFile): Baseline | undefined {
    return this.copyOf(file) ?? this.copyOf(asJson(file));
  }

  /** The copy has the file's own name, since a table may be named after that. */
  private pathFor(file: KnownFile): string {
    const hash = createHash('sha256').update(`${file.path} ${file.fingerprint}`).digest('hex');
    return path.join(this.folder, hash.slice(0, 16), path.basename(file.path));
  }
}

function asJson(file: KnownFile): KnownFile {
  return { ...file, path: `${file.path}.json` };
}
