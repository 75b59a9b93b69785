import { applyEffects } from '../../shared/changes/apply';
import { Checkpoint } from '../../shared/changes/checkpoint';
import type { Effect } from '../../shared/changes/effects';
import { decodeRecord, encodeRecord } from '../../shared/changes/encode';
import { effectsFromNothing } from '../../shared/changes/record';
import type { FileForm, StoredForm } from '../../shared/formats/file-form';
import { DataSet } from '../../shared/model/data-set';
import { watched } from '../../shared/storage/pace';
import { restoredForm } from '../files/stored-form';
import { DamageError, FrameFile, framesInFile } from './frames';

// A snapshot is a file of frames: the file's form as JSON, and then the effects that make the set out of an empty one.

/** Writes a set as it was at one moment, a piece at a time, while the set goes on changing. */
export class SnapshotWriter {
  private readonly checkpoint: Checkpoint;
  private readonly form: StoredForm;
  private attempt: { readonly output: FrameFile; readonly contents: Iterator<Uint8Array> } | undefined;

  constructor(
    private readonly file: string,
    set: DataSet,
    form: FileForm,
  ) {
    this.checkpoint = new Checkpoint(set);
    this.form = form.stored(set);
  }

  /** Writes for about so long, and returns whether the snapshot is whole. After an error, the next call starts again. */
  write(milliseconds: number): boolean {
    const deadline = performance.now() + milliseconds;
    const { output, contents } = (this.attempt ??= { output: new FrameFile(this.file), contents: this.contents() });
    try {
      // The job that happens to be running must not cancel this.
      const next = (): IteratorResult<Uint8Array> => watched(undefined, () => contents.next());
      for (let piece = next(); !piece.done; piece = next()) {
        output.add(piece.value);
        if (performance.now() >= deadline) return false;
      }
      output.finish();
    } catch (error) {
      output.discard();
      this.attempt = undefined;
      throw error;
    }
    this.checkpoint.release();
    return true;
  }

  abandon(): void {
    this.attempt?.output.discard();
    this.checkpoint.release();
  }

  private *contents(): Generator<Uint8Array> {
    yield encodeForm(this.form);
    for (const effect of effectsFromNothing(this.checkpoint)) yield encodeRecord(effect);
  }
}

export function readSnapshot(file: string, onProgress: (fraction: number) => void): { set: DataSet; form: FileForm } {
  const contents = framesInFile(file, onProgress);
  const first = contents.next();
  if (first.done) throw new DamageError();
  const set = new DataSet();
  applyEffects(set, decodeEffects(contents));
  return { set, form: decodeForm(first.value, set) };
}

export function* decodeEffects(contents: Iterable<Uint8Array>): Generator<Effect> {
  for (const content of contents) yield decodeRecord(content) as Effect;
}

export function encodeForm(form: StoredForm): Buffer {
  return Buffer.from(JSON.stringify(form));
}

/** @param set In the state that it had when the form was stored. */
export function decodeForm(content: Buffer, set: DataSet): FileForm {
  return restoredForm(JSON.parse(content.toString()) as StoredForm, set);
}
