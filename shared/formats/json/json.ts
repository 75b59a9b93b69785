import type { DataSet } from '../../model/data-set';
import type { DataTable } from '../../model/data-table';
import { oneOf } from '../../model/arguments/options';
import { HAS_CURRENT } from '../../storage/row-state';
import { counted } from '../../values/wording';
import { lookalikeLosses, type Loss, rowHistoryLosses, schemaLosses, tableLosses } from '../losses';
import { finishReading, type ReadResult } from '../reading';
import type { Source } from '../source';
import { textOf } from '../text/decode';
import { detectEncoding, whereToCheck } from '../text/detect-encoding';
import { strayWarnings } from '../text/altered-text';
import { encodeText, type Piece } from '../text/encode';
import { DEFAULT_TEXT } from '../text/encodings';
import type { WriteProgress } from '../write-progress';
import { PlainReader } from './plain-reader';
import { isSetOfTables, plainDataSet } from './plain-tables';
import { readOwnJson } from './own/read-own';
import { isUsualSpacing, type JsonSpacing, respaced, spacingOf } from './syntax/spacing';
import { JsonTokenizer } from './syntax/tokenizer';
import { ownJson } from './own/write-own';
import { AsObjects, type OtherLayout, otherLines, otherShapeOf, ShapeError } from './other-shapes';
import { isWrittenAsText, readsAsTyped } from './plain-columns';
import { JsonFileForm } from './json-file-form';
import { type RowShapes, SHAPES_AS_READ, type ShapesByTable } from './row-shapes';
import { memberNames, nestingOf, plainRowBytes, plainRows, type RowWriting } from './write-plain';
import { checkArguments } from '../../model/arguments/check-arguments';

/**
 * `rowhouse` loses nothing. The others are plain JSON: `{table: [rows]}`, an array of one table's rows,
 * those rows as JSON Lines, or its only row as one object.
 */
export const JSON_LAYOUTS = ['rowhouse', 'tables', 'array', 'lines', 'object'] as const;
export type JsonLayout = (typeof JSON_LAYOUTS)[number];

/** @internal A file that was opened in another shape is saved in it again. */
export type StoredLayout = JsonLayout | OtherLayout;

/** @internal */
export interface JsonWriting {
  layout?: StoredLayout;
  /** The spacing of the file that was opened. */
  spacing?: JsonSpacing;
  shapes?: ShapesByTable;
  table?: string;
}

export interface JsonReadOptions {
  /** For plain JSON, which names no table at its top. `Table1` unless given. */
  name?: string;
  /** False keeps every string as text, however much it looks like a date, a time or an amount. */
  detectTypes?: boolean;
}

export interface JsonWriteOptions {
  /** `rowhouse` unless given. */
  layout?: JsonLayout;
  /** For the layouts that hold one table. The first unless given. */
  table?: string;
}

const SPACING_SAMPLE = 16_384;

/** The types that reading plain JSON gives back. */
const PLAIN_TYPES = ['String', 'Boolean', 'Int32', 'Int64', 'UInt64', 'Decimal', 'Double', 'DateTime'];

/**
 * Reads Rowhouse's own JSON, or plain JSON of any shape. Inner lists of objects become related tables.
 * @example const { dataSet } = await readJson('[{"id": 9007199254740993}]');
 */
export async function readJson(source: Source, options: JsonReadOptions = {}): Promise<ReadResult> {
  checkArguments({ options }, 'object');
  const { dataSet, warnings } = await readJsonFile(source, options);
  return { dataSet, warnings };
}

/** @internal */
export async function readJsonFile(
  source: Source,
  { name = 'Table1', detectTypes = true }: JsonReadOptions,
  isLines = false,
): Promise<ReadResult & { form: JsonFileForm; unread: string[] }> {
  const form = await detectEncoding(source);
  const warnings = strayWarnings(form);
  if (form.guessed)
    warnings.unshift(
      `The file is not UTF-8, as JSON should be. It was read as ${form.encoding}, which is a guess.${whereToCheck(form)}`,
    );
  let head = '';
  let tail = '';
  async function* chunks(): AsyncGenerator<string> {
    for await (const chunk of textOf(source, form)) {
      head ||= chunk.slice(0, SPACING_SAMPLE);
      tail = chunk || tail;
      yield chunk;
    }
  }
  const own = isLines ? null : await readOwnJson(chunks, warnings);
  // A save is in UTF-8, which would make a wrong guess last.
  const unread = form.guessed ? ["the original file's bytes that are not UTF-8"] : [];
  if (own) return { dataSet: own, warnings, form: new JsonFileForm('rowhouse', undefined, undefined, form), unread };

  const { reader, layout, cutLine } = await readPlain(chunks, isLines, warnings);
  const dataSet = plainDataSet(reader.top, name, layout === 'tables', detectTypes);
  finishReading(dataSet, true, warnings);
  if (cutLine) unread.push(`line ${cutLine}, which is cut short`);
  // An empty list shows nothing of how its rows would be spaced.
  const hasRows = dataSet.tables.items.some(({ rows }) => rows.count > 0);
  const spacing = hasRows ? spacingOf(head, cutLine ? '\n' : tail, form.byteOrderMark) : undefined;
  const shapes = new Map(dataSet.tables.items.map((table) => [table, SHAPES_AS_READ.get(table) as RowShapes]));
  return { dataSet, warnings, unread, form: new JsonFileForm(layout, spacing, shapes, form) };
}

async function readPlain(
  chunks: () => AsyncIterable<string>,
  isLines: boolean,
  warnings: string[],
): Promise<{ reader: PlainReader; layout: StoredLayout; cutLine?: number }> {
  const shape = isLines ? undefined : await otherShapeOf(chunks());
  let reader = new PlainReader();
  try {
    if (shape) await new JsonTokenizer(new AsObjects(shape, reader)).run(chunks());
    if (shape) return { reader, layout: shape.layout };
  } catch (error) {
    if (!(error instanceof ShapeError)) throw error;
  }
  const tokenizer = new JsonTokenizer((reader = new PlainReader()));
  try {
    await tokenizer.run(chunks());
  } catch (error) {
    const { wholeUpTo, lastRootLine } = tokenizer;
    if (!tokenizer.isCutInLastLine) throw error;
    warnings.push(`Line ${lastRootLine} is cut short, so it was left out.`);
    await new JsonTokenizer((reader = new PlainReader())).run(firstCharacters(chunks(), wholeUpTo));
    return { reader, layout: 'lines', cutLine: lastRootLine };
  }
  const single = reader.hasTopList ? 'array' : isSetOfTables(reader.top) ? 'tables' : 'object';
  return { reader, layout: isLines || tokenizer.roots > 1 ? 'lines' : single };
}

async function* firstCharacters(chunks: AsyncIterable<string>, count: number): AsyncGenerator<string> {
  let left = count;
  for await (const chunk of chunks) {
    yield chunk.slice(0, left);
    left -= chunk.length;
    if (left <= 0) return;
  }
}

/**
 * Writes JSON in chunks of UTF-8.
 * @example joinBytes(writeJson(set, { layout: 'array', table: 'Orders' }))
 */
export function writeJson(set: DataSet, options: JsonWriteOptions = {}): Iterable<Uint8Array> {
  checkArguments({ set, options }, 'set', 'object');
  const layout = oneOf(JSON_LAYOUTS, options.layout ?? 'rowhouse', 'The JSON layout');
  return writeJsonFile(set, { ...options, layout }, { rows: 0 });
}

/** @internal */
export function writeJsonFile(set: DataSet, options: JsonWriting, progress: WriteProgress): Iterable<Uint8Array> {
  const { layout = 'rowhouse', spacing, shapes } = options;
  set.workspace.derivations.refreshValues();
  if (layout === 'rowhouse') return encodeText(ownJson(set, progress), DEFAULT_TEXT);
  const chunks = encodeText(plainJson(topTables(set, options), layout, { progress, shapes }), DEFAULT_TEXT);
  const rowDepth = layout === 'lines' || layout === 'object' ? 0 : layout === 'tables' ? 2 : 1;
  return !spacing || isUsualSpacing(spacing, rowDepth) ? chunks : respaced(chunks, spacing);
}

/** @internal */
export function jsonLosses(set: DataSet, options: JsonWriting): Loss[] {
  if ((options.layout ?? 'rowhouse') === 'rowhouse') return [];
  const top = topTables(set, options);
  const written = new Set(top);
  for (const table of written)
    for (const { childTable } of table.childRelations)
      if (nestingOf(childTable)?.parentTable === table) written.add(childTable);
  const losses = tableLosses(set.tables.items.filter((table) => !written.has(table)));
  for (const table of written) {
    const link = top.includes(table) ? undefined : nestingOf(table)?.link;
    const orphans = link ? table.store.rowsIn(HAS_CURRENT).filter((row) => link.parentsOf(row).length === 0).length : 0;
    if (orphans > 0)
      losses.push({ kind: 'data', what: `${counted(orphans, 'row')} of ${table.name} without a parent` });
  }
  return [
    ...losses,
    ...rowHistoryLosses([...written]),
    ...lookalikeLosses([...written].flatMap(({ columns }) => columns.items).filter(readsAsTyped)),
    ...schemaLosses([...written], (column) => PLAIN_TYPES.includes(column.dataType) || isWrittenAsText(column)),
  ];
}

function topTables(set: DataSet, { layout, table }: JsonWriting): DataTable[] {
  if (table !== undefined) return [set.tables.get(table)];
  const roots = set.tables.items.filter((candidate) => !nestingOf(candidate));
  return layout === 'tables' ? roots : roots.slice(0, 1);
}

function* plainJson(tables: DataTable[], layout: StoredLayout, writing: RowWriting): Generator<Piece> {
  const quickly = (table: DataTable | undefined, first: string, between: string): Iterable<Piece> | undefined =>
    table && plainRowBytes(table, writing, [first, between]);
  function* list(table: DataTable | undefined, indent: string): Generator<Piece> {
    const [open, close] = layout === 'keyed' ? '{}' : '[]';
    const rows = table ? plainRows(table, writing) : [];
    const isOther = layout === 'keyed' || layout === 'rows' || layout === 'bareRows';
    const bytes = isOther ? undefined : quickly(table, `[\n${indent}  `, `,\n${indent}  `);
    if (bytes) {
      yield* bytes;
      return yield `\n${indent}]`;
    }
    let separator = open;
    for (const line of table && isOther ? otherLines(layout, memberNames(table), rows) : rows) {
      yield `${separator}\n${indent}  ${line}`;
      separator = ',';
    }
    yield separator === open ? open + close : `\n${indent}${close}`;
  }
  const [first] = tables;
  if (layout === 'lines' || (layout === 'object' && first?.store.count(HAS_CURRENT) === 1)) {
    const bytes = quickly(first, '', '\n');
    if (bytes) {
      yield* bytes;
      yield '\n';
    } else if (first) for (const line of plainRows(first, writing)) yield `${line}\n`;
    return;
  }
  if (layout === 'tables') {
    yield '{';
    for (const table of tables) {
      yield `${table === first ? '' : ','}\n  ${JSON.stringify(table.name)}: `;
      yield* list(table, '  ');
    }
    yield '\n}';
  } else {
    yield* list(first, '');
  }
  yield '\n';
}
