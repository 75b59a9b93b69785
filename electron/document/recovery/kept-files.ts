import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { DataError } from '../../../shared/values/errors';
import { fingerprintOf } from '../../files/fingerprint';
import type { ImportSource, ImportSpec } from '../../link/import-spec';

// A log replays onto the files that the document was read from, so it keeps copies of them.

const SCHEMA_COPY = 'schema.kept';

function copyPath(folder: string, { path: file = '', fingerprint }: ImportSource): string {
  const name = createHash('sha256').update(`${file} ${fingerprint}`).digest('hex').slice(0, 16);
  return path.join(folder, name, path.basename(file));
}

export function isUnchanged({ sources }: ImportSpec): boolean {
  return sources.every((source) => source.path === undefined || fingerprintOf(source.path) === source.fingerprint);
}

/** @param schema The separate schema that the file was read by, if it had one. */
export async function keepCopies(folder: string, { sources }: ImportSpec, schema?: Uint8Array): Promise<void> {
  for (const source of sources) {
    const copy = copyPath(folder, source);
    if (source.path === undefined || fs.existsSync(copy)) continue;
    fs.mkdirSync(path.dirname(copy), { recursive: true });
    if (schema) fs.writeFileSync(path.join(path.dirname(copy), SCHEMA_COPY), schema);
    await fs.promises.copyFile(source.path, `${copy}.part`, fs.constants.COPYFILE_FICLONE);
    if (fingerprintOf(source.path) !== source.fingerprint)
      throw new DataError(`${source.label} changed while it was being copied.`);
    // A database's latest rows may still be in its write-ahead log.
    if (fs.existsSync(`${source.path}-wal`)) await fs.promises.copyFile(`${source.path}-wal`, `${copy}-wal`);
    await fs.promises.rename(`${copy}.part`, copy);
  }
}

/** The same import, reading the copies. Where the process ended before one was made, the original serves if it is unchanged. */
export function fromCopies(folder: string, spec: ImportSpec): ImportSpec {
  const sources = spec.sources.map((source) => {
    const copy = copyPath(folder, source);
    const schema = path.join(path.dirname(copy), SCHEMA_COPY);
    if (source.path === undefined) return source;
    if (fs.existsSync(copy)) return { ...source, path: copy, schema: fs.existsSync(schema) ? schema : source.schema };
    if (fingerprintOf(source.path) === source.fingerprint) return source;
    throw new DataError(`The work was based on ${source.path}, which has changed since.`);
  });
  return { ...spec, sources };
}
