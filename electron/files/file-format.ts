import type { CsvReadOptions, CsvWriteOptions } from '../../shared/formats/csv/options';
import type { FileForm, StoredForm } from '../../shared/formats/file-form';
import type { Loss } from '../../shared/formats/losses';
import type { ReadResult } from '../../shared/formats/reading';
import type { Source } from '../../shared/formats/source';
import type { WriteProgress } from '../../shared/formats/write-progress';
import type { XlsxReadOptions } from '../../shared/formats/sheets/read-workbook';
import type { SaveChoice, SavePreview, Variant } from '../../shared/protocol/messages/saving';
import type { DataSet } from '../../shared/model/data-set';
import type { DataTable } from '../../shared/model/data-table';
import type { ReadableColumn } from '../../shared/model/showing/readable-column';
import type { KnownFile } from './fingerprint';
import type { Job } from './job';

export interface OpenOptions extends CsvReadOptions, XlsxReadOptions {
  /** The path of an XSD to read XML by. */
  schema?: string;
  /** For Parquet: only the rows that pass this filter. */
  where?: string;
  /** For a database: only these tables, or with `relatedTo` the first one's rows that pass that filter, with all that belongs to them. */
  part?: { readonly tables: readonly string[]; readonly relatedTo?: string };
}

export interface OpenedFile extends ReadResult {
  /** Missing for a file that is only imported, and never saved over. */
  readonly form?: FileForm;
  /** What the file has and the data set does not, such as a workbook's formulas. Each can follow "The copy lacks". */
  readonly unread?: readonly string[];
}

/** A file that data was read from, as it was then. */
export interface InputFile extends KnownFile {
  /** The file is a workbook, Parquet or a database, which no save may replace. */
  readonly isProtected?: boolean;
}

export interface ReadRequest {
  readonly path: string;
  readonly source: Source;
  readonly options: OpenOptions;
  readonly job: Job;
  /** Names the way to give an option, in the words of the window or the command line. */
  readonly howTo?: (option: string) => string;
}

export interface SaveOptions extends CsvWriteOptions {
  /** One of the format's variants. Without it, the document's own form is kept. */
  readonly variant?: string;
  readonly table?: string;
  /** With `table`: the ids of the rows to write, in order. */
  readonly rows?: Int32Array;
  /** For CSV and workbooks: what to write of a table, if not just its columns. */
  readonly columnsOf?: (table: DataTable) => readonly ReadableColumn[];
  /** The formula guard leaves alone the texts that the document's own file had. */
  readonly guardsOnlyChanges?: boolean;
  /** The profile keeps the summaries and queries that the file cannot. */
  readonly hasProfile?: boolean;
  readonly replacesDoubtfulTotals?: SaveChoice['replacesDoubtfulTotals'];
}

export interface SaveRequest {
  readonly set: DataSet;
  readonly path: string;
  readonly previous: FileForm;
  /** The path is that of the file which `previous` describes. */
  readonly isInPlace?: boolean;
  readonly unread?: OpenedFile['unread'];
  readonly options: SaveOptions;
}

export interface Output {
  readonly path: string;
  /** @param step For work that gives no chunk for a long time. */
  chunks(progress: WriteProgress, step: (fraction: number) => void): Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

/** What a save would write and leave out. Making one writes nothing. */
export interface SavePlan {
  readonly outputs: readonly Output[];
  readonly losses: readonly Loss[];
  /** Other things to know, as sentences. */
  readonly notes: readonly string[];
  /** Whether the formula guard changes any text. One of the notes then says so. */
  readonly guardsFormulas?: boolean;
  /** Harm other than a loss, as sentences. The window asks, even in a plain save, and the command line needs `--force`. */
  readonly cautions?: readonly string[];
  readonly doubtfulTotals?: SavePreview['doubtfulTotals'];
  /** Further files that belong to the document, as they were read. */
  readonly ownFiles?: readonly KnownFile[];
  /** The form of the file once it is written. Missing for a format that is never saved over. */
  readonly form?: FileForm;
}

export interface FileFormat {
  readonly label: string;
  /** Without dots. The first is the usual one. */
  readonly extensions: readonly string[];
  /** The format's files are rows of loose text, which go through the import dialog. */
  readonly isImported?: boolean;
  /** The format's reader leaves out and renames columns by itself. */
  readonly choosesColumns?: boolean;
  /** The format can hide again the sheets and columns that a workbook had hidden. */
  readonly keepsHidden?: boolean;
  variants(previous: FileForm): readonly Variant[];
  /** Makes the beginning of a file into a whole one, so that its first rows can be shown while the rest is read. */
  completeHead?(head: string): string;
  read(request: ReadRequest): Promise<OpenedFile>;
  plan(request: SaveRequest): SavePlan;
  /** The reverse of `FileForm.stored`. Undefined for the stored form of another format. */
  restoreForm?(stored: StoredForm, set: DataSet): FileForm | undefined;
}

/** The variant that keeps a document as it was opened. */
export const AS_OPENED = 'same';
