import { isServerUrl } from '../../../shared/protocol/messages/server-url';
import type { InputFile } from '../../files/file-format';
import { fingerprintOf } from '../../files/fingerprint';
import { formatByExtension } from '../../files/format-list';
import { SQLITE_FORMAT } from '../../files/formats/sqlite';
import type { Binding } from '../../ipc/document-control';
import type { ImportSpec } from '../../ipc/import-spec';

/** The files that a document has data from. No copy is open to more people than they are. */
export class InputFiles {
  private readonly byPath = new Map<string, InputFile>();

  add({ sources }: ImportSpec): void {
    for (const { kind, path, fingerprint = null } of sources) {
      if (path === undefined) continue;
      const isProtected = kind === 'sheet' || kind === 'columns' || formatByExtension(path) === SQLITE_FORMAT;
      this.byPath.set(path, { path, fingerprint, isProtected });
    }
  }

  /** All of them, and the file or database that the document is saved to now. */
  including({ binding, database }: { binding: Binding | null; database: string | undefined }): InputFile[] {
    const files = new Map(this.byPath);
    if (binding) files.set(binding.path, binding);
    if (database && !isServerUrl(database))
      files.set(database, { path: database, fingerprint: fingerprintOf(database), isProtected: true });
    return [...files.values()];
  }
}
