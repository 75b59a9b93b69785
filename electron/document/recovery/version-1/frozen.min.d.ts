import type { SourceChoice } from '../../../../shared/protocol/messages/importing';
import type { TypeName } from '../../../../shared/values/value-type';
import type { StoredForm } from '../../../../shared/formats/file-form';
import type { ImportSource } from '../../../ipc/import-spec';

// Tables cross as Rowhouse JSON 1, and values as invariant text. See build/version-1/entry.js.

export function read(
  source: ImportSource,
  choice: SourceChoice,
  targetColumns: readonly { name: string; dataType: TypeName }[] | undefined,
  onProgress: (fraction: number) => void,
): Promise<{ tables: () => Iterable<Uint8Array>; form?: StoredForm; mapping?: [string, string][] }>;

export function typedReader(type: TypeName, neighbours: () => Iterable<string | null>): (text: string) => string | null;

export function detectedTypes(
  tables: () => Iterable<Uint8Array>,
): Promise<{ table: string; column: string; type: TypeName; values: Map<string | null, string | null> }[]>;
