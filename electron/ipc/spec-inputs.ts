import type { InputFile } from '../files/file-format';
import { formatByExtension } from '../files/format-list';
import { SQLITE_FORMAT } from '../files/formats/sqlite';
import type { ImportSpec } from './import-spec';

/** The files among the sources. */
export function inputsOf({ sources }: ImportSpec): InputFile[] {
  return sources.flatMap(({ kind, path, fingerprint = null }) => {
    if (path === undefined) return [];
    const isProtected = kind === 'sheet' || kind === 'columns' || formatByExtension(path) === SQLITE_FORMAT;
    return { path, fingerprint, isProtected };
  });
}

export function lastOfEachPath(files: readonly InputFile[]): InputFile[] {
  return [...new Map(files.map((file) => [file.path, file])).values()];
}
