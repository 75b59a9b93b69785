import type { ImportChoice } from '../../shared/protocol/messages/importing';

/** One file, sheet or pasted text that rows come from. A recovery log's header holds those that the document was opened from. */
export interface ImportSource {
  /** `typed` is a format that says its own structure, and needs no options. Of `columns`, a part can be read. */
  readonly kind: 'text' | 'sheet' | 'typed' | 'columns';
  readonly label: string;
  readonly path?: string;
  readonly fingerprint?: string | null;
  readonly sheet?: string;
  readonly isHidden?: boolean;
  /** The path of an XSD that the user chose. */
  readonly schema?: string;
  readonly pasted?: string;
}

/** Sources with the choices made about them: all that it takes to do an import again. */
export interface ImportSpec {
  readonly title: string;
  readonly sources: readonly ImportSource[];
  readonly choice: ImportChoice;
}
