import fs from 'node:fs';
import path from 'node:path';
import type { Design } from '../../shared/changes/design';
import { errorCode } from '../files/file-errors';
import type { InputFile } from '../files/file-format';
import { isUnchanged } from '../files/fingerprint';
import type { Binding } from './document-control';
import type { ImportSpec } from './import-spec';

// A recovery log is a file of JSON lines: a header, and then an entry for each step, undo, redo and save.
// Main reads logs only to list them, by `title`, `binding`, `isUnsaved`, `isDirty` and `isPending`, which every version has.

export const LOG_FORMAT = 'rowhouse-recovery';
export const LOG_VERSION = 3;
export const RECEIPT_FILE = 'commit.json';
export const LOG_FILE = 'log.jsonl';
/** Begins the name of a log that could not be replayed whole. Its folder is the user's to delete. */
const SET_ASIDE = 'unreplayed-';

/** Where a document came from, and where it is saved. */
export interface FileFacts {
  /** What the document is called until it has a file. */
  readonly title: string;
  readonly binding: Binding | null;
  /** What the document was opened from, or null for a new one. */
  readonly base: ImportSpec | null;
  readonly database?: string;
  /** What its sources have and it does not, until it has been saved to a file of its own. */
  readonly unread?: readonly string[];
  /** The files that it has data from. No copy is open to more people than they are. */
  readonly inputs?: readonly InputFile[];
  readonly hasBeenSaved?: boolean;
}

/** A set without its values. */
export interface Outline {
  readonly design: Design;
  readonly rowCounts: readonly number[];
}

export interface LogHeader extends FileFacts {
  readonly format: string;
  readonly version: number;
  readonly isUnsaved: boolean;
  /** The name of the file beside the log that has the set as it was before the first step. */
  readonly snapshot: string;
  /** With this, `base` may be read again if the process ended before the snapshot was whole. */
  readonly outline?: Outline;
}

/** A list of frames, in the line itself or in a file beside the log. */
export type Attachment = { readonly base64: string } | { readonly file: string };

export interface StepEntry {
  /** What follows "Undo". */
  readonly label: string;
  readonly effects: Attachment;
  /** The file's form, if the step took titles or comments from another version. */
  readonly form?: Attachment;
  /** The document's own file, if the step took in its changes. */
  readonly merged?: Binding;
  /** All of the inputs, if there are new ones. */
  readonly inputs?: readonly InputFile[];
  readonly isDirty: boolean;
}

export interface TravelEntry {
  readonly history: 'undo' | 'redo';
  readonly isDirty: boolean;
}

export interface SaveEntry {
  readonly binding: Binding;
  readonly form: Attachment;
  /** The file was about to be replaced, and the binding is what it would then be. */
  readonly isPending?: boolean;
  readonly isDirty: boolean;
}

export type Entry = StepEntry | TravelEntry | SaveEntry;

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

export function isPending(entry: Entry | null | undefined): entry is SaveEntry {
  return !!entry && 'binding' in entry && !!entry.isPending;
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

export function setAsidePath(folder: string): string {
  return path.join(folder, `${SET_ASIDE}${Date.now()}.jsonl`);
}

export function hasLogSetAside(folder: string): boolean {
  return (
    !!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory() &&
    fs.readdirSync(folder).some((name) => name.startsWith(SET_ASIDE))
  );
}

function wentThrough(binding: Binding | undefined): boolean {
  return typeof binding?.path === 'string' && isUnchanged(binding);
}

function objectIn(line: string): object | null {
  try {
    const value: unknown = JSON.parse(line);
    return typeof value === 'object' ? value : null;
  } catch {
    return null;
  }
}
