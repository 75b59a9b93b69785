import { createRequire } from 'node:module';
import type { Design } from '../../../shared/changes/design';
import type { RowEffect } from '../../../shared/changes/effects';
import type { StoredForm } from '../../../shared/formats/file-form';
import type { Binding } from '../../ipc/document-control';
import type { ImportSpec } from '../../ipc/import-spec';
import type { FileFacts } from '../../ipc/log-format';

// Logs of versions 1 and 2 say what was asked, so only the code that wrote them can replay them. That code is sealed in
// `recovery-2.min.cjs` by `build/migrations/freeze.ts`. These are the plain data that it gives.

/** The old set after a step, as far as it may differ from before. */
export interface OldState {
  readonly design: Design;
  readonly tables: readonly {
    readonly table: number;
    /** The ids of the rows that may have changed. Null is all. */
    readonly touched: Int32Array | null;
    /** Adds those of them that are there now, with their errors, and sets the counters. */
    readonly effects: Iterable<RowEffect>;
    /** The row ids by rank, if that may have changed. */
    readonly order?: Int32Array;
  }[];
}

export interface OldStart {
  readonly facts: FileFacts;
  readonly isUnsaved: boolean;
  readonly state: OldState;
  readonly form: StoredForm;
}

export type OldEntry = { readonly isDirty: boolean } & (
  | { readonly label: string; readonly state: OldState; readonly imports: ImportSpec[]; readonly merged?: Binding }
  | { readonly history: 'undo' | 'redo'; readonly design: Design }
  | { readonly binding: Binding; readonly form: StoredForm }
);

export interface OldReplay {
  readonly start: OldStart;
  /** Each entry's state must be read before the next is asked for. */
  readonly entries: AsyncIterable<OldEntry>;
  /** After the last entry: what could not be replayed, and the folder with a copy of the file as it was read. */
  ending(): { readonly shortfall?: string; readonly baseline?: string };
}

type ReplayOldLog = (
  folder: string,
  onProgress: (fraction: number) => void,
) => Promise<OldReplay | { refusal: string }>;

export const replayOldLog: ReplayOldLog = (folder, onProgress) => {
  const sealed = createRequire(import.meta.url)('./recovery-2.min.cjs') as { replayOldLog: ReplayOldLog };
  return sealed.replayOldLog(folder, onProgress);
};
