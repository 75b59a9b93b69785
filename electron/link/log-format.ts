import fs from 'node:fs';
import path from 'node:path';
import type { Command } from '../../shared/commands/command-list';
import { errorCode } from '../files/file-errors';
import type { Binding, SaveTarget } from './document-control';
import type { ImportSpec } from './import-spec';
import type { ToolCall } from '../../shared/tools/tool-list';

export const LOG_FORMAT = 'rowhouse-recovery';
export const LOG_VERSION = 1;
export const LOG_FILE = 'log.jsonl';

/** The first line of a log. Each later line is one Entry. */
export interface LogHeader {
  readonly format: string;
  readonly version: number;
  readonly title: string;
  readonly binding: Binding | null;
  /** What the document was opened from, or null for a new one. */
  readonly base: ImportSpec | null;
  readonly database?: string;
  readonly isUnsaved?: boolean;
  /** The name of a snapshot to start from instead: of data from a database, or of a base that changed before it was copied. */
  readonly snapshot?: string;
}

export type Step =
  | { readonly command: Command }
  | { readonly history: 'undo' | 'redo' }
  | { readonly import: ImportSpec; readonly tool?: ToolCall }
  | { readonly tool: ToolCall }
  | { readonly saved: SaveTarget; readonly binding: Binding };

export type Entry = Step & { readonly isDirty: boolean };

export interface Log {
  readonly header: LogHeader;
  readonly entries: readonly Entry[];
  /** The length of the whole lines. Anything after it was being written when the process ended. */
  readonly length: number;
}

/** Null if the folder has no log that can be read. */
export function readLog(folder: string): Log | null {
  const values: unknown[] = [];
  let length = 0;
  try {
    const bytes = fs.readFileSync(path.join(folder, LOG_FILE));
    for (let end; (end = bytes.indexOf(10, length)) >= 0; length = end + 1)
      values.push(JSON.parse(bytes.toString('utf8', length, end)));
  } catch (error) {
    if (!errorCode(error) && !(error instanceof SyntaxError)) throw error;
  }
  const [header, ...entries] = values as [LogHeader | undefined, ...Entry[]];
  return header?.format === LOG_FORMAT ? { header, entries, length } : null;
}
