import type { DataSet } from '../model/data-set';
import type { TextForm } from './text/encodings';

/**
 * A form as JSON. Each format has members of its own, by which it knows its stored forms again.
 * Recovery logs hold these, so any change but a new optional member needs a new version of the log.
 */
export type StoredForm = object;

/**
 * All that a save must remember of a file besides its data set: comments, spacing, the spelling of each line.
 * A form is immutable. Each format that can be saved over has a subclass, and the answers here are those for no file.
 */
export class FileForm {
  /** The usual extension of the file's format. The file itself may have another, or none. */
  get extension(): string | undefined {
    return undefined;
  }

  /** Whether the file holds pending changes, and with them the values that were replaced. */
  get keepsChanges(): boolean {
    return false;
  }

  /** Whether the file has a place for formats, summaries and queries. */
  get keepsProperties(): boolean {
    return false;
  }

  /** Whether the file was read as all text for want of a schema, so that detecting types is worth offering. */
  get isUntyped(): boolean {
    return false;
  }

  /** Whether a save must write text like `=1+1` without the formula guard, because the file was read that way. */
  get keepsFormulaText(): boolean {
    return false;
  }

  /** How the file's text is encoded, and which of its lines a save would alter. */
  get text(): TextForm | undefined {
    return undefined;
  }

  /** The separate schema file that the data was read by. */
  get schemaBytes(): Uint8Array | undefined {
    return undefined;
  }

  /** What the file has beside its data, and a save in the form `next` would not. Each can follow "This leaves out". */
  lossesIn(_next: FileForm): string[] {
    return [];
  }

  /** The form for another set than the one that was read, such as a result. Whatever is tied to rows is dropped. */
  forOtherSet(): FileForm {
    return this;
  }

  /** What an export of the same set needs of this form in order to write the same values. */
  forExport(): FileForm {
    return NO_FORM;
  }

  /** This form with the titles, comments and the like that a merge changes taken from `other`, if that is of the same format. */
  withSurroundingsOf(_other: FileForm): FileForm {
    return this;
  }

  /** Tables and columns are stored by their positions in `set`, and rows by their ids. */
  stored(_set: DataSet): StoredForm {
    return {};
  }
}

/** The form of a document that has no file of its own. */
export const NO_FORM = new FileForm();
