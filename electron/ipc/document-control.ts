import type { SaveChoice, SavePreview, SavePurpose, Variant } from '../../shared/protocol/messages/saving';
import type { InputFile } from '../files/file-format';
import type { KnownFile } from '../files/fingerprint';
import type { Staging } from '../files/saving/atomic-save';
import type { OtherFileInfo } from '../../shared/protocol/requests';
import type { Profile } from './profile-format';

// Between the main process and a document's process. Both are trusted, so these need no schemas.

/** The URL never has the password in it. */
export interface Server {
  readonly url: string;
  readonly password?: string;
}

export type Origin =
  | { readonly kind: 'new' }
  /** With `isTemplate`, the document is untitled and never saved over these. */
  | {
      readonly kind: 'files';
      readonly paths: readonly string[];
      readonly schema?: string;
      readonly isTemplate?: boolean;
    }
  | ({ readonly kind: 'server' } & Server)
  | { readonly kind: 'recovery' };

/** The file that a document is saved to, as it was when last read or written. */
export interface Binding extends KnownFile {
  /** The file had changed already when work on it was recovered, perhaps by a later save of our own. */
  readonly isOutdated?: boolean;
}

export interface SaveTarget {
  readonly path: string;
  readonly purpose: SavePurpose;
  readonly choice: SaveChoice;
}

export interface PlannedSave extends SavePreview {
  /** The paths that it writes. */
  readonly outputs: readonly string[];
  /** The outputs that belong to the document, apart from its own file. */
  readonly ownFiles: readonly KnownFile[];
  /** Every file that the document has data from. */
  readonly inputs: readonly InputFile[];
  /** The save goes to the document's own file. */
  readonly isInPlace: boolean;
  readonly variants: readonly Variant[];
  /** The save goes to the document's own file, which has no place for some tables. So they are still unsaved. */
  readonly leavesTablesOut: boolean;
}

export type ControlApi = {
  /** False if the user called it off. */
  open(input: { origin: Origin; recoveryFolder: string; profile: Profile }): boolean;
  offerFiles(input: { paths: readonly string[] }): void;
  holdFile(input: { path: string; field: string }): OtherFileInfo;
  useDatabase(input: { location: string; password?: string }): void;
  exportToServer(input: Server): void;
  /** Every file that the document has data from. */
  listInputs(input: object): readonly InputFile[];
  planSave(input: SaveTarget): PlannedSave;
  /** Fills the temporary files. Edits wait from now until `endSave`. */
  writeSave(input: SaveTarget & { stagings: readonly Staging[] }): void;
  /** `written` is empty if the save was given up. */
  endSave(input: { written: readonly KnownFile[] }): void;
};

export interface ControlStatus {
  readonly title: string;
  readonly binding: Binding | null;
  readonly database: string | undefined;
  /** The document's own file, or else the first that it was read from. Dialogs start in that folder. */
  readonly beside: string | undefined;
  readonly isDirty: boolean;
  /** The recovery log has all of the work, and gave all of it back if it was replayed. */
  readonly isRecorded: boolean;
  readonly undoLabel: string | null;
  readonly redoLabel: string | null;
}

export interface ControlEvents {
  status: ControlStatus;
  /** An error that nothing was waiting for. */
  fault: string;
}
