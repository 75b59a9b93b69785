import path from 'node:path';
import { FileError } from '../file-errors';
import type { InputFile } from '../file-format';
import { fingerprintOf, type KnownFile } from '../fingerprint';
import { realPath } from '../real-path';

/** A path that a save will write, with the fingerprint of what is there now. */
export interface Destination extends KnownFile {
  /**
   * Why it must not be replaced unasked: it `exists` and is not the file being saved, or has `changed` since it was read.
   * The window then asks, and the command line refuses.
   */
  readonly obstacle?: 'exists' | 'changed';
}

/**
 * What stands in the way of writing some files. One that Rowhouse reads only in part, such as a workbook, is refused outright.
 * @param inputs All the files that were read.
 * @param own The files that this save is meant to replace, as they were last seen.
 */
export function destinationsOf(
  files: readonly string[],
  inputs: readonly InputFile[],
  own: readonly KnownFile[],
): Destination[] {
  const inputAt = byRealPath(inputs);
  const ownAt = byRealPath(own);
  return files.map((file): Destination => {
    const real = realPath(file);
    const fingerprint = fingerprintOf(file);
    if (fingerprint === null) return { path: file, fingerprint };
    if (inputAt.get(real)?.isProtected)
      throw new FileError(
        `${path.basename(file)} was read, and holds more than Rowhouse can write back, so it is never written over. Choose another name.`,
      );
    const known = ownAt.get(real) ?? inputAt.get(real);
    if (known && known.fingerprint !== fingerprint) return { path: file, fingerprint, obstacle: 'changed' };
    return { path: file, fingerprint, obstacle: ownAt.has(real) ? undefined : 'exists' };
  });
}

/** The files whose permissions limit those of a copy. An edit in place keeps its file's own. */
export function sourcesOfCopy(inputs: readonly InputFile[], isInPlace: boolean): string[] {
  return isInPlace ? [] : inputs.map((input) => input.path);
}

function byRealPath<File extends KnownFile>(files: readonly File[]): Map<string, File> {
  return new Map(files.map((file) => [realPath(file.path), file]));
}
