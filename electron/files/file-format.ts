import type { CsvForm } from '../../shared/formats/csv/csv-form';
import type { CsvWriteOptions } from '../../shared/formats/csv/options';
import type { StoredLayout } from '../../shared/formats/json/json';
import type { JsonSpacing } from '../../shared/formats/json/syntax/spacing';
import type { Loss } from '../../shared/formats/losses';
import type { ReadResult } from '../../shared/formats/reading';
import type { Source } from '../../shared/formats/source';
import type { WriteProgress } from '../../shared/formats/write-progress';
import type { XlsxReadOptions } from '../../shared/formats/sheets/read-workbook';
import type { XmlForm } from '../../shared/formats/xml/xml-form';
import { unkeptCsv } from '../../shared/formats/csv/write/csv-losses';
import { unkeptXml, withoutExtras } from '../../shared/formats/xml/xml-losses';
import type { CsvReadOptions } from '../../shared/formats/csv/options';
import type { SaveChoice, SavePreview, Variant } from '../../shared/protocol/messages/saving';
import type { DataSet } from '../../shared/model/data-set';
import type { DataTable } from '../../shared/model/data-table';
import type { ReadableColumn } from '../../shared/model/showing/readable-column';
import type { KnownFile } from './fingerprint';
import type { Job } from './job';

export interface OpenOptions extends CsvReadOptions, XlsxReadOptions {
  /** The path of an XSD to read XML by. */
  schema?: string;
  /** Of Parquet: only the rows that pass this filter. */
  where?: string;
  /** Of a database: only these tables, or with `relatedTo` the first one's rows that pass that filter, with all that belongs to them. */
  part?: { readonly tables: readonly string[]; readonly relatedTo?: string };
}

/** How a document was stored, so that saving it again keeps that. Only the member of its own format is there. */
export interface FileForm {
  readonly xml?: XmlForm;
  /** A separate schema file as it was, and what Rowhouse would have written for it then. */
  readonly schemaFile?: {
    readonly path: string;
    readonly bytes: Uint8Array;
    readonly generated: string;
    readonly hasImports?: boolean;
    /** What it has that a schema written by Rowhouse would not. */
    readonly unkept?: readonly string[];
  };
  readonly json?: StoredLayout;
  readonly jsonSpacing?: JsonSpacing;
  readonly csv?: CsvForm;
  /** What the user chose when saving it as CSV. */
  readonly csvChoices?: Pick<CsvWriteOptions, 'separator' | 'byteOrderMark'>;
}

/** Whether it holds pending changes, and with them the values that were replaced. */
export function keepsChanges({ json, xml }: FileForm): boolean {
  return json === 'rowhouse' || xml?.rows === 'diffgram';
}

/** Whether it has a place for formats, summaries and queries. */
export function keepsProperties({ json, xml }: FileForm): boolean {
  return json === 'rowhouse' || (!!xml && xml.schema !== 'inferred');
}

/** The form for another set than the one that was read: a part of it, or a result. That cannot keep the file's lines. */
export function formForOtherSet({ xml, json }: FileForm = {}): FileForm {
  return { xml: xml && withoutExtras(xml), json };
}

/** What an opened file has around its data, where the form of a save has no place for that. */
export function lossesOfForm(previous: FileForm, next: FileForm = {}): string[] {
  return [
    ...(previous.xml ? unkeptXml(previous.xml, next.xml) : []),
    ...(previous.csv ? unkeptCsv(previous.csv, next.csv) : []),
  ];
}

export interface OpenedFile extends ReadResult {
  /** Missing for a file that is only imported, and never saved over. */
  readonly form?: FileForm;
  /** A copy of the file alone would not read the same. */
  readonly usedOtherFiles?: boolean;
  /** What the file has and the data set does not, such as a workbook's formulas. Each can follow "The copy lacks". */
  readonly unread?: readonly string[];
}

/** A file that data was read from, as it was then. */
export interface InputFile extends KnownFile {
  /** It is a workbook, Parquet or a database, which no save may replace. */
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
  /** Harm other than a loss, as sentences. The window asks, even in a plain save, and the command line needs `--force`. */
  readonly cautions?: readonly string[];
  readonly doubtfulTotals?: SavePreview['doubtfulTotals'];
  /** Further files that belong to the document, as they were read. */
  readonly ownFiles?: readonly KnownFile[];
  readonly form?: FileForm;
}

export interface FileFormat {
  readonly label: string;
  /** Without dots. The first is the usual one. */
  readonly extensions: readonly string[];
  /** Its files are rows of loose text, which go through the import dialog. */
  readonly isImported?: boolean;
  /** Its reader leaves out and renames columns by itself. */
  readonly choosesColumns?: boolean;
  variants(previous: FileForm): readonly Variant[];
  /** Makes the beginning of a file into a whole one, so that its first rows can be shown while the rest is read. */
  completeHead?(head: string): string;
  read(request: ReadRequest): Promise<OpenedFile>;
  plan(request: SaveRequest): SavePlan;
}

/** The variant that keeps a document as it was opened. */
export const AS_OPENED = 'same';
