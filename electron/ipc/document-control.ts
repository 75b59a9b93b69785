import type { SaveChoice, SavePreview, SavePurpose, Variant } from '../../shared/messages/saving';
import type { Staging } from '../files/atomic-save';
import type { OtherFileInfo } from '../../shared/protocol';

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
export interface Binding {
  readonly path: string;
  readonly fingerprint: string | null;
  /** It had changed already when work on it was recovered, perhaps by a later save of our own. */
  readonly isOutdated?: boolean;
}

export interface SaveTarget {
  readonly path: string;
  readonly purpose: SavePurpose;
  readonly choice: SaveChoice;
}

export interface PlannedSave extends SavePreview {
  readonly outputs: readonly { readonly path: string; readonly keepsBackup?: boolean }[];
  readonly variants: readonly Variant[];
  /** Its notes must be seen before even a plain save. */
  readonly needsConsent: boolean;
  /** It goes to the document's own file, which has no place for some tables. So they are still unsaved. */
  readonly leavesTablesOut: boolean;
}

export type ControlApi = {
  /** False if the user called it off. */
  open(input: { origin: Origin; recoveryFolder: string }): boolean;
  offerFiles(input: { paths: readonly string[] }): void;
  holdFile(input: { path: string; field: string }): OtherFileInfo;
  useDatabase(input: { location: string; password?: string }): void;
  exportToServer(input: Server): void;
  planSave(input: SaveTarget): PlannedSave;
  /** Fills the temporary files. Edits wait from now until `endSave`. */
  writeSave(input: SaveTarget & { stagings: readonly Staging[] }): void;
  endSave(input: { isCommitted: boolean }): void;
};

export interface ControlStatus {
  readonly title: string;
  readonly binding: Binding | null;
  readonly database: string | undefined;
  /** Its own file, or else the first that it was read from. Dialogs start in that folder. */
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
