import fs from 'node:fs';
import path from 'node:path';
import { writeJson } from '../../../shared/formats/json/json';
import type { DataSet } from '../../../shared/model/data-set';
import { errorCode } from '../../files/file-errors';
import type { Binding } from '../../ipc/document-control';
import type { ImportSource } from '../../ipc/import-spec';
import { copyPath, fromCopy, isUnchanged, PendingCopy } from './kept-files';

/**
 * Keeps the document's file as it was when last read or saved, beside the log. If another program changes the file,
 * that is the version which both began from. Failing to keep it costs only the offer to merge.
 */
export class Baselines {
  /** A save must wait for this, since it replaces the file that is being copied. */
  copying: Promise<void> = Promise.resolve();
  private readonly folder: string;
  private readonly known = new Set<string | null>();

  /** @param logCopies Ends when the log has its own copies, one of which may serve. */
  constructor(
    private readonly logFolder: string,
    private readonly logCopies: () => Promise<void>,
  ) {
    this.folder = path.join(logFolder, 'baselines');
  }

  /** @param set What the file held, in case that has changed already. */
  keep(binding: Binding, schema: Uint8Array | undefined, set: DataSet): void {
    if (this.known.has(binding.fingerprint) || this.locate(binding)) return;
    this.known.add(binding.fingerprint);
    const source = sourceOf(binding);
    if (!isUnchanged(source)) return this.keepTables(binding, set);
    this.copying = Promise.all([this.copying, this.logCopies()])
      .then(() => (this.locate(binding) ? undefined : new PendingCopy(source, schema).make(this.folder)))
      .catch(() => undefined);
  }

  async find(binding: Binding): Promise<ImportSource | undefined> {
    await this.copying;
    return this.locate(binding);
  }

  clear(): void {
    this.known.clear();
    ignoringDisk(() => fs.rmSync(this.folder, { recursive: true, force: true }));
  }

  private keepTables(binding: Binding, set: DataSet): void {
    const file = copyPath(this.folder, tablesOf(binding));
    ignoringDisk(() => {
      fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
      fs.writeFileSync(`${file}.part`, Buffer.concat([...writeJson(set)]));
      fs.renameSync(`${file}.part`, file);
    });
  }

  private locate(binding: Binding): ImportSource | undefined {
    const places = [
      [this.logFolder, sourceOf(binding)],
      [this.folder, sourceOf(binding)],
      [this.folder, tablesOf(binding)],
    ] as const;
    const found = places.find(([folder, source]) => fs.existsSync(copyPath(folder, source)));
    return found && fromCopy(found[0], found[1]);
  }
}

function sourceOf({ path: file, fingerprint }: Binding): ImportSource {
  return { kind: 'typed', label: path.basename(file), path: file, fingerprint };
}

function tablesOf(binding: Binding): ImportSource {
  return sourceOf({ ...binding, path: `${binding.path}.json` });
}

function ignoringDisk(work: () => void): void {
  try {
    work();
  } catch (error) {
    if (!errorCode(error)) throw error;
  }
}
