import fs from 'node:fs';
import path from 'node:path';
import type { Command } from '../../shared/protocol/commands/command-list';
import type { Answers } from '../../shared/protocol/commands/resolver';
import type { WorkbookFeature } from '../../shared/formats/sheets/unread';
import type { CsvResolution } from '../../shared/formats/csv/stored-csv';
import type { ToolCall } from '../../shared/tools/parts/calls';
import { errorCode } from '../files/file-errors';
import { fingerprintOf } from '../files/fingerprint';
import type { Binding, SaveTarget } from './document-control';
import type { ImportSpec } from './import-spec';

export const LOG_FORMAT = 'rowhouse-recovery';
export const LOG_VERSION = 2;
export const RECEIPT_FILE = 'commit.json';
export const LOG_FILE = 'log.jsonl';
/** Begins the name of a log that could not be replayed whole. Its folder is the user's to delete. */
export const SET_ASIDE = 'unreplayed-';

/** The names of two files beside the log: Rowhouse JSON, and a StoredForm. */
export interface Snapshot {
  readonly tables: string;
  readonly form?: string;
}

/** What came of reading one source: the tables themselves, or for a large one how to read its copy. */
export interface Reading {
  readonly snapshot?: Snapshot;
  readonly resolution?: CsvResolution;
  /** What the source has and its tables do not. */
  readonly unread?: readonly string[];
  readonly features?: readonly WorkbookFeature[];
  /** For an import into a table: its column for each of the source's. */
  readonly mapping?: readonly (readonly [string, string])[];
}

/** For each table that a step changed: some of its rows, and a digest of those and of its columns and counts. */
export type Check = readonly (readonly [table: string, rows: readonly number[], digest: string])[];

/** Version 1 has none of these. */
export interface Findings {
  /** For each source that was read, in order. */
  readonly readings?: readonly Reading[];
  readonly answers?: Answers;
  readonly check?: Check;
  /** What Today and Now were given, if the step asked: local time in milliseconds. */
  readonly now?: number;
}

/** The first line of a log. Each later line is one Entry. */
export interface LogHeader extends Findings {
  readonly format: string;
  readonly version: number;
  readonly title: string;
  readonly binding: Binding | null;
  /** What the document was opened from, or null for a new one. */
  readonly base: ImportSpec | null;
  readonly database?: string;
  readonly isUnsaved?: boolean;
  /** To start from instead: of data from a database, or of a base that changed before it was copied. Version 1 has a name. */
  readonly snapshot?: Snapshot | string;
}

export type Step =
  | { readonly command: Command }
  | { readonly history: 'undo' | 'redo' }
  /** With a tool, as older logs have it, the import is the file of its field `other`. */
  | { readonly import: ImportSpec; readonly tool?: ToolCall }
  /** `merged` is the document's own file as it was when the step took in its changes. */
  | {
      readonly tool: ToolCall;
      readonly files?: readonly (readonly [field: string, spec: ImportSpec])[];
      readonly merged?: Binding;
    }
  /** With `isPending` the file was about to be replaced, and the binding is what it would then be. */
  | { readonly saved: SaveTarget; readonly binding: Binding; readonly isPending?: boolean };

export type Entry = Step & Findings & { readonly isDirty: boolean };

export interface Line {
  /** Null if the line is damaged. */
  readonly entry: Entry | null;
  readonly start: number;
}

export interface Log {
  /** Null if it is damaged. */
  readonly header: LogHeader | null;
  /** Without the saves that were begun, but for a last one that went through. */
  readonly lines: readonly Line[];
  /** The length of the whole lines. Anything after it was being written when the process ended. */
  readonly length: number;
}

/** Null if the folder has no log, or one that was never begun. */
export function readLog(folder: string): Log | null {
  const file = path.join(folder, LOG_FILE);
  if (!fs.existsSync(file)) return null;
  let bytes: Buffer;
  try {
    bytes = fs.readFileSync(file);
  } catch (error) {
    if (errorCode(error)) return { header: null, lines: [], length: 0 };
    throw error;
  }
  const values: { value: object | null; start: number }[] = [];
  let length = 0;
  for (let end; (end = bytes.indexOf(10, length)) >= 0; length = end + 1)
    values.push({ value: objectIn(bytes.toString('utf8', length, end)), start: length });
  if (values.length === 0) return null;
  const [{ value: first }, ...rest] = values;
  const header = first && 'format' in first && first.format === LOG_FORMAT ? (first as LogHeader) : null;
  const lines = rest
    .map(({ value, start }) => ({ entry: value && 'isDirty' in value ? (value as Entry) : null, start }))
    .filter(({ entry }, at) => !isPending(entry) || (at === rest.length - 1 && wentThrough(entry.binding)));
  return { header, lines, length };
}

export function isPending(entry: Entry | null | undefined): entry is Entry & { saved: SaveTarget; binding: Binding } {
  return !!entry && 'saved' in entry && !!entry.isPending;
}

/** The file that the last save among some lines went to. */
export function lastSaved(lines: readonly Line[]): Binding | undefined {
  return lines.flatMap(({ entry }) => (entry && 'binding' in entry ? entry.binding : [])).at(-1);
}

/** False wherever there is any doubt. */
export function isAllSaved({ header, lines }: Log): boolean {
  if (!header || header.version > LOG_VERSION) return false;
  return lines.length === 0 ? !header.isUnsaved : lines.at(-1)?.entry?.isDirty === false;
}

export function hasLogSetAside(folder: string): boolean {
  return (
    !!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() &&
    fs.readdirSync(folder).some((name) => name.startsWith(SET_ASIDE))
  );
}

function wentThrough(binding: Binding | undefined): boolean {
  return typeof binding?.path === 'string' && fingerprintOf(binding.path) === binding.fingerprint;
}

function objectIn(line: string): object | null {
  try {
    const value: unknown = JSON.parse(line);
    return typeof value === 'object' ? value : null;
  } catch {
    return null;
  }
}
