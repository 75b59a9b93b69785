import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { Effect } from '../../shared/changes/effects';
import { encodeRecord } from '../../shared/changes/encode';
import type { FileForm, StoredForm } from '../../shared/formats/file-form';
import type { DataSet } from '../../shared/model/data-set';
import { causeOf } from '../files/file-errors';
import type { InputFile } from '../files/file-format';
import {
  type Attachment,
  type Entry,
  type FileFacts,
  hasLogSetAside,
  LOG_FILE,
  LOG_FORMAT,
  LOG_VERSION,
  RECEIPT_FILE,
  type SaveEntry,
  type StepEntry,
  type TravelEntry,
} from '../ipc/log-format';
import { DataError } from '../../shared/values/errors';
import { LogWriter } from './log-writer';
import { outlineOf } from './outline';
import { encodeForm, SnapshotWriter } from './snapshot';

const RETRY_MS = 3000;
/** Work in the background takes a processor, so it waits until the edit that called for it has been drawn. */
export const DRAWING_MS = 100;
/** About the longest that a request waits for the snapshot. */
const SLICE_MS = 5;

export interface LogStart {
  readonly set: DataSet;
  readonly form: FileForm;
  readonly facts: FileFacts;
  /** Even before any step, the document has work that is saved nowhere. */
  readonly isUnsaved: boolean;
  /** Reading `facts.base` again would give this set, so steps need not wait for the snapshot. */
  readonly canBeReread: boolean;
}

/** An entry before its effects and its form have been encoded. */
type Unencoded<Kind> = {
  [Key in keyof Kind]: Key extends 'effects' ? readonly Effect[] : Key extends 'form' ? StoredForm : Kind[Key];
};

/**
 * Writes each finished step before the window hears of it, so that a kill at any moment loses none.
 * When the disk refuses, the work goes on, and the log catches up as soon as it can.
 */
export class RecoveryLog {
  private writer: LogWriter | undefined;
  /** Only while it is not whole. */
  private snapshot: SnapshotWriter | undefined;
  /** Nothing stands in for the snapshot, so no line may be written before it is whole. */
  private waitsForSnapshot = false;
  /** Entries are encoded as they are written, so that a lack of memory for that is a fault like a full disk. */
  private unencoded: ((writer: LogWriter) => Entry)[] = [];
  private loggedInputs: readonly InputFile[] | undefined;
  private readonly faults: { lines?: string; snapshot?: string } = {};
  private retry: NodeJS.Timeout | undefined;

  /** @param onChange Is told when `fault` has changed. */
  constructor(
    readonly folder: string,
    private readonly onChange: () => void = () => undefined,
  ) {}

  get hasBegun(): boolean {
    return this.writer !== undefined;
  }

  /** Why the latest work could not be recovered, if it could not. */
  get fault(): string | undefined {
    return this.faults.lines ?? this.faults.snapshot;
  }

  /** Starts the log with the set as it is now. The snapshot follows in the background. */
  begin({ set, form, facts, isUnsaved, canBeReread }: LogStart): void {
    causeOfFailure(() => hasLogSetAside(this.folder) || fs.rmSync(this.folder, { recursive: true, force: true }));
    const snapshot = `${randomUUID()}.frames`;
    const outline = canBeReread ? outlineOf(set) : undefined;
    this.writer = new LogWriter(this.folder);
    this.writer.add({ format: LOG_FORMAT, version: LOG_VERSION, ...facts, isUnsaved, snapshot, outline });
    this.loggedInputs = facts.inputs;
    this.waitsForSnapshot = !canBeReread;
    this.writeInBackground(new SnapshotWriter(path.join(this.folder, snapshot), set, form));
    if (isUnsaved) this.catchUp();
  }

  /**
   * Goes on with a log that has been replayed up to `length`.
   * @param snapshot If the log's own was not whole, and its sources were read in its place.
   */
  resume(length: number, isPartial: boolean, snapshot: SnapshotWriter | undefined): void {
    const writer = new LogWriter(this.folder, length);
    const cause = isPartial ? causeOfFailure(() => writer.withdraw(true)) : undefined;
    if (cause)
      throw new DataError(`That work can be recovered only in part, and ${this.folder} cannot be changed. ${cause}`);
    this.writer = writer;
    if (snapshot) this.writeInBackground(snapshot);
    this.catchUp();
  }

  appendStep({ effects, form, inputs, ...step }: Unencoded<StepEntry>): void {
    const newInputs = inputs === this.loggedInputs ? undefined : inputs;
    this.loggedInputs = inputs;
    this.append((writer) => ({
      ...step,
      effects: writer.attach(effects.map(encodeRecord)),
      form: form && attachForm(writer, form),
      inputs: newInputs,
    }));
  }

  appendTravel(entry: TravelEntry): void {
    this.append(() => entry);
  }

  appendSave({ form, ...save }: Unencoded<SaveEntry>): void {
    this.append((writer) => ({ ...save, form: attachForm(writer, form) }));
    // The file now has later work than the part of the log that was written.
    const isBehind = this.unencoded.length > 0 || this.writer?.isBehind;
    if (!save.isPending && isBehind) causeOfFailure(() => this.writer?.withdraw());
  }

  /** Writes the rest of the snapshot at once. A save does this before it replaces a file that stands in for it. */
  finishSnapshot(): void {
    this.writeSnapshot(Infinity);
  }

  /** Keeps the receipt of a commit that is under way, so that work which is recovered is not written a second time. */
  keepReceipt(text: string | undefined): void {
    const file = path.join(this.folder, RECEIPT_FILE);
    if (text && this.writer) causeOfFailure(() => fs.writeFileSync(file, text, { flush: true }));
    else causeOfFailure(() => fs.rmSync(file, { force: true }));
  }

  /** Removes the log, for a document that starts anew. */
  reset(): void {
    this.keepReceipt(undefined);
    this.close();
    causeOfFailure(() => fs.rmSync(path.join(this.folder, LOG_FILE), { force: true }));
    this.setFault('lines', undefined);
    this.setFault('snapshot', undefined);
  }

  /** Stops writing, and leaves the log as it is. */
  close(): void {
    this.writer?.close();
    this.writer = undefined;
    this.unencoded = [];
    this.snapshot?.abandon();
    this.snapshot = undefined;
  }

  private append(entry: (writer: LogWriter) => Entry): void {
    if (this.writer) this.unencoded.push(entry);
    this.catchUp();
  }

  /** Writes whatever the disk does not have yet, but for a snapshot that may take its time. */
  catchUp(): void {
    if (this.waitsForSnapshot && this.writeSnapshot(Infinity) !== 'whole') return;
    const { writer, unencoded } = this;
    const cause = causeOfFailure(() => {
      if (!writer) return;
      while (unencoded.length > 0) {
        writer.add(unencoded[0](writer));
        unencoded.shift();
      }
      writer.catchUp();
    });
    this.setFault('lines', cause);
  }

  private writeInBackground(snapshot: SnapshotWriter): void {
    const writeSlice = (): void => {
      if (this.snapshot === snapshot && this.writeSnapshot(SLICE_MS) === 'unfinished') setImmediate(writeSlice);
    };
    this.snapshot = snapshot;
    setTimeout(writeSlice, DRAWING_MS);
  }

  private writeSnapshot(milliseconds: number): 'whole' | 'unfinished' | 'failed' {
    const cause = causeOfFailure(() => {
      if (this.snapshot?.write(milliseconds)) this.snapshot = undefined;
    });
    // A fault lasts until the snapshot is whole, since a full disk may well take its first part.
    if (this.snapshot && !cause) return 'unfinished';
    this.setFault('snapshot', cause);
    return cause ? 'failed' : 'whole';
  }

  private setFault(part: 'lines' | 'snapshot', cause: string | undefined): void {
    const before = this.fault;
    this.faults[part] = cause;
    if (this.fault !== before) this.onChange();
    if (cause === undefined) return;
    this.retry ??= setTimeout(() => {
      this.retry = undefined;
      this.catchUp();
      if (this.snapshot && !this.waitsForSnapshot) this.writeInBackground(this.snapshot);
    }, RETRY_MS).unref();
  }
}

/** A save logs its form twice: before the file is replaced, and after. */
const ATTACHED_FORMS = new WeakMap<StoredForm, Attachment>();

/** A large file's form is the same from save to save. Named by its contents, it is written only once. */
function attachForm(writer: LogWriter, form: StoredForm): Attachment {
  const known = ATTACHED_FORMS.get(form);
  if (known) return known;
  const content = encodeForm(form);
  const attachment = writer.attach([content], createHash('sha256').update(content).digest('hex').slice(0, 32));
  ATTACHED_FORMS.set(form, attachment);
  return attachment;
}

function causeOfFailure(work: () => unknown): string | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    return causeOf(error);
  }
}
