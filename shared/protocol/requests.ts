import * as z from 'zod';
import { COLUMN_SETTINGS } from './commands/design/columns';
import { CLIPBOARD_CONTENT, type ClipboardContent, type PastedCell } from './messages/clipboard';
import { PARENT_ROW, type CommandResult, ROW_ID } from './commands/command';
import { DETAILS, PAGE_SETUP, type PrintedRows } from './messages/printing';
import type { SummarySheet } from './messages/summary-sheet';
import { SUMMARY } from '../pages/summaries/stored-summaries';
import { STORED_LAYOUT, type StoredLayout } from '../pages/grids/stored-layout';
import { COMMAND } from './commands/command-list';
import { TEXT_SEARCH } from './commands/cells/text-search';
import type { ActionId } from './actions';
import type { Problem } from './messages/failure';
import { IMPORT_CHOICE, SOURCE_CHOICE, type SourcePreview } from './messages/importing';
import { SAVE_CHOICE, type SaveOutcome, type SavePreview } from './messages/saving';
import {
  type ProfileTexts,
  type RowData,
  type RowWindow,
  type SelectionFigures,
  SPAN,
  TOTALS,
  VIEW,
} from './messages/view';
import type { TypeName } from '../values/value-type';
import type { Suggestions } from '../operations/suggest-keys';
import type { SchemaInfo } from './messages/document-state';
import type { ToolPreview } from '../tools/parts/preview';
import { TOOL_REQUEST } from '../tools/parts/schema';
import { FILL_CHOICE, WRITE_CONSENT, type TableOffer, type WriteOutcome, type WritePreview } from './messages/database';
import { setCells } from './commands/cells/set-cells';
import type { QueryResult } from './messages/query-result';

export type { DocumentEvents } from './messages/document-state';

// Every request that the window can make. Each is checked against its schema before it is acted on.

export interface RequestDefinition<Input extends z.ZodType = z.ZodType, Output = unknown> {
  readonly input: Input;
  /** Only its type is used. */
  readonly output?: [Output];
}

export type ApiOf<Requests extends Record<string, RequestDefinition>> = {
  [M in keyof Requests]: (input: z.output<Requests[M]['input']>) => NonNullable<Requests[M]['output']>[0];
};

function request<Output = void>(): <Input extends z.ZodType>(input: Input) => RequestDefinition<Input, Output> {
  return (input) => ({ input });
}

const NOTHING = z.object({});
const table = z.string();
const columns = z.array(z.string());
const FOR_FIELD = z.object({ field: z.string() });
const OWN_VERSION = z.enum(['onDisk', 'lastRead']);
export type OwnVersion = z.output<typeof OWN_VERSION>;
const CELL = z.object({ table, row: ROW_ID, column: z.string() });

/** What a command would do, found by running it and taking it back. */
export interface Trial {
  readonly effects: readonly { readonly table: string; readonly deleted: number; readonly changed: number }[];
  readonly message?: string;
}

export interface FormulaPreview {
  readonly type: TypeName;
  /** If not, XML has the column's values, and the formula in a property. */
  readonly isInDotNet: boolean;
  /** The type that was chosen drops its fractions. */
  readonly rounds: boolean;
  /** What it gives in the first rows. */
  readonly sample: readonly { readonly summary: string; readonly text: string | null }[];
}

export interface ParentChoice {
  readonly keys: readonly (string | null)[];
  readonly name: string | null;
  readonly summary: string;
}

export interface DistinctValues {
  readonly values: readonly [text: string | null, count: number, parentName?: string][];
  readonly isComplete: boolean;
}

export interface Change {
  readonly row: RowData;
  readonly position: number;
  readonly summary: string;
}

/** From the window to its document's process. */
export const DOCUMENT_REQUESTS = {
  rows: request<RowWindow>()(SPAN),
  /** As runs. */
  rowIds: request<number[]>()(SPAN),
  /** A row's position in a view, or -1. */
  locate: request<number>()(z.object({ view: VIEW, row: ROW_ID })),
  /** The whole text of a cell; bytes come as Base64. */
  cellText: request<string | null>()(CELL),
  childCounts: request<{ summary: string; counts: number[] }>()(z.object({ table, row: ROW_ID })),
  parentOf: request<number | null>()(PARENT_ROW),
  parentChoices: request<ParentChoice[]>()(
    z.object({ relation: z.string(), search: z.string(), isByName: z.boolean().optional() }),
  ),
  distinctValues: request<DistinctValues>()(z.object({ view: VIEW, column: z.string(), search: z.string() })),
  selectionFigures: request<SelectionFigures>()(SPAN.extend({ columns })),
  totals: request<(string | null)[]>()(z.object({ view: VIEW, totals: TOTALS })),
  /** Refuses an expression that is no condition on the table. */
  checkCondition: request()(z.object({ table, expression: z.string() })),
  /** The columns by which one table most probably refers to another. A name that it lacks is that of a column to add. */
  proposeRelation: request<{ parentColumns: string[]; childColumns: string[]; isSummary: boolean }>()(
    z.object({ parentTable: table, childTable: table }),
  ),
  copy: request<ClipboardContent>()(SPAN.extend({ columns, withHeaders: z.boolean() })),
  /** The size of clipboard text in cells, and its first two lines. The rest would be slow to send to and fro. */
  measureText: request<{ height: number; width: number; head: PastedCell[][] }>()(CLIPBOARD_CONTENT),
  find: request<{ position: number; column: number } | null>()(
    z.object({ view: VIEW, columns, search: TEXT_SEARCH, position: z.int(), column: z.int(), backwards: z.boolean() }),
  ),
  changes: request<Change[]>()(z.object({ table, most: z.int() })),
  problems: request<{ problems: Problem[]; count: number; isComplete: boolean }>()(NOTHING),
  run: request<CommandResult>()(COMMAND),
  /** Runs `setCells` with the cells of clipboard text. */
  paste: request<CommandResult>()(
    setCells.input.omit({ texts: true, exact: true }).extend({ ...CLIPBOARD_CONTENT.shape, hasHeaders: z.boolean() }),
  ),
  tryOut: request<Trial>()(z.object({ command: COMMAND })),
  /** For a new column, or for `column`. The type follows from the formula unless it is given. */
  previewFormula: request<FormulaPreview>()(
    z.object({
      table,
      column: z.string().optional(),
      expression: z.string(),
      type: COLUMN_SETTINGS.shape.type.optional(),
    }),
  ),
  /** An expression's value in a row, as text to type into the column. */
  calculate: request<string | null>()(CELL.partial({ row: true }).extend({ expression: z.string() })),
  isBlank: request<boolean>()(CELL.omit({ row: true })),
  profile: request<ProfileTexts>()(z.object({ table, column: z.string() })),
  previewTool: request<ToolPreview>()(TOOL_REQUEST),
  copyTool: request<ClipboardContent>()(TOOL_REQUEST),
  applyTool: request<CommandResult>()(TOOL_REQUEST),
  /** The command line that does the same. */
  spellTool: request<string>()(TOOL_REQUEST),
  /** Reads the document's own file, as it is now or as it was when last read or saved, for a field of a tool. */
  holdOwnFile: request<OtherFileInfo>()(FOR_FIELD.extend({ version: OWN_VERSION })),
  releaseFiles: request()(NOTHING),
  /** The names of the tables that the document does not have yet. */
  listDatabase: request<TableOffer[]>()(NOTHING),
  fillFromDatabase: request()(FILL_CHOICE),
  refreshFromDatabase: request()(NOTHING),
  /** What an export to a server would change or leave out. */
  previewExportToDatabase: request<string[]>()(NOTHING),
  previewDatabase: request<WritePreview>()(NOTHING),
  writeToDatabase: request<WriteOutcome>()(WRITE_CONSENT),
  loadLayouts: request<readonly StoredLayout[]>()(NOTHING),
  storeLayouts: request()(z.object({ layouts: z.array(STORED_LAYOUT).readonly() })),
  runQuery: request<QueryResult>()(z.object({ sql: z.string() })),
  /** Adds the last result to the document, as the view shows it. */
  keepQueryResult: request<CommandResult>()(z.object({ name: z.string(), view: VIEW.optional() })),
  /** Refused as cancelled if the document changes before it is done. */
  summary: request<SummarySheet>()(z.object({ summary: SUMMARY, mostCells: z.int().min(1) })),
  copySummary: request<ClipboardContent>()(z.object({ summary: SUMMARY })),
  printedRows: request<PrintedRows>()(SPAN.extend({ totals: TOTALS, details: DETAILS.optional() })),
  undo: request()(NOTHING),
  redo: request()(NOTHING),
  cancel: request()(NOTHING),
  useLocale: request()(z.object({ locale: z.string() })),
  dismissWarnings: request()(NOTHING),
  dismissShortfall: request()(NOTHING),
  suggestKeys: request<Suggestions>()(NOTHING),
  offerText: request()(CLIPBOARD_CONTENT),
  offerAgain: request()(NOTHING),
  previewImport: request<SourcePreview>()(z.object({ source: z.int().min(0), choice: SOURCE_CHOICE })),
  suggestImportKeys: request<Suggestions>()(IMPORT_CHOICE),
  finishImport: request<CommandResult>()(IMPORT_CHOICE),
  cancelImport: request()(NOTHING),
};
export type DocumentApi = ApiOf<typeof DOCUMENT_REQUESTS>;

/** A further file that the document's process holds for a tool. */
export interface OtherFileInfo {
  readonly title: string;
  readonly schema: SchemaInfo;
  readonly warnings: readonly string[];
}

export interface ShellState {
  readonly version: string;
  /** For typing and showing numbers and dates. `chosen` is empty unless the user has overridden the system. */
  readonly locale: { readonly system: string; readonly chosen: string };
  readonly hasDocument: boolean;
  readonly title: string;
  readonly path: string | null;
  /** `sinceRecorded` is for recovered work, whose file Rowhouse itself may have saved since. */
  readonly changeOnDisk: 'byOthers' | 'sinceRecorded' | null;
  readonly recent: readonly { readonly name: string; readonly folder: string }[];
  readonly recoverable: readonly { readonly id: string; readonly title: string; readonly time: number }[];
}

/** From the window to the main process. None of them carries a path: main alone chooses those. */
export const SHELL_REQUESTS = {
  ready: request<ShellState>()(NOTHING),
  newDocument: request()(NOTHING),
  open: request()(z.object({ what: z.enum(['files', 'folder', 'withSchema', 'sample']) })),
  openRecent: request()(z.object({ position: z.int().min(0) })),
  importFiles: request()(z.object({ what: z.enum(['files', 'folder']) })),
  /** Null if the user cancels. */
  chooseOtherFile: request<OtherFileInfo | null>()(FOR_FIELD),
  /** False if the user cancels. */
  chooseDatabase: request<boolean>()(NOTHING),
  /** To `open` its tables in a window, to `use` it for this document, or to `export` this document to it. */
  connect: request()(
    z.object({
      url: z.string(),
      password: z.string(),
      remembers: z.boolean(),
      purpose: z.enum(['open', 'use', 'export']),
    }),
  ),
  canRememberPasswords: request<boolean>()(NOTHING),
  recover: request()(z.object({ id: z.string(), keep: z.boolean() })),
  /** Stops the document's work. The document's own `cancel` must follow. */
  interrupt: request()(NOTHING),
  reload: request()(NOTHING),
  beginSave: request<SaveOutcome>()(
    z.object({
      purpose: z.enum(['save', 'saveAs', 'export', 'changes']),
      as: z.enum(['csv', 'xlsx', 'sqlite', 'folder']).optional(),
      choice: SAVE_CHOICE,
    }),
  ),
  previewSave: request<SavePreview>()(SAVE_CHOICE),
  finishSave: request<SaveOutcome>()(SAVE_CHOICE),
  closeWindow: request()(NOTHING),
  /** Whether the window holds typing that is not in the document yet, and which actions apply. */
  report: request()(z.object({ hasUnfinished: z.boolean(), isEditingText: z.boolean(), enabled: z.array(z.string()) })),
  logFault: request()(z.object({ text: z.string().max(20_000) })),
  setTheme: request()(z.object({ theme: z.enum(['system', 'light', 'dark']) })),
  /** A step larger or smaller, or with 0 the usual size. */
  zoom: request()(z.object({ step: z.int().min(-1).max(1) })),
  /** Empty text follows the system. */
  setLocale: request()(z.object({ locale: z.string().regex(/^([a-z]{2}-[A-Z]{2})?$/) })),
  readClipboard: request<ClipboardContent>()(NOTHING),
  writeClipboard: request()(CLIPBOARD_CONTENT),
  /** For the text field that has the focus. */
  editText: request()(z.object({ action: z.enum(['undo', 'redo', 'cut', 'copy', 'paste', 'selectAll']) })),
  /** As Base64, or null if the user cancels. */
  loadBytes: request<string | null>()(NOTHING),
  /** Gives the name of the file, if one was written. `name` is only a proposal. */
  saveBytes: request<string | null>()(
    z.object({ base64: z.string(), name: z.string(), extension: z.string().regex(/^[a-z]{1,4}$/) }),
  ),
  copyPicture: request()(z.object({ base64: z.string() })),
  /** The page as it would be printed, in base 64. */
  makePdf: request<string>()(PAGE_SETUP),
  print: request()(PAGE_SETUP),
};
export type ShellApi = ApiOf<typeof SHELL_REQUESTS>;

export interface ShellEvents {
  state: ShellState;
  action: ActionId | 'saveAndClose';
  /** A server was chosen from the recent ones. */
  connect: string;
  notice: { readonly message: string; readonly isError: boolean };
}

/** What the preload script gives the page, as `window.rowhouse`. */
export interface Bridge {
  readonly platform: string;
  request(method: string, input: unknown): Promise<unknown>;
  listen(listener: (event: string, payload: unknown) => void): void;
  /** Takes the page's File objects, whose paths only the preload script can see. */
  openDropped(files: readonly object[]): void;
}
