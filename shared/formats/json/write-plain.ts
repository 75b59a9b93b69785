import type { DataColumn } from '../../model/data-column';
import type { DataRelation } from '../../model/data-relation';
import type { DataTable } from '../../model/data-table';
import type { Annotations } from '../../model/arguments/options';
import { ADDED, HAS_CURRENT } from '../../storage/row-state';
import { DataError, FileFormatError } from '../../values/errors';
import { identical } from '../../values/type-list';
import { typedOf } from '../../values/types/object';
import { isNumeric, type Present, type ValueType } from '../../values/value-type';
import { quoted } from '../../values/wording';
import { attempt } from '../../values/reading/spelling';
import type { WriteProgress } from '../write-progress';
import { spellingFor } from '../../model/schema/column-spelling';
import { KEPT_JSON } from './kept';
import { isWrittenAsText } from './plain-columns';
import { type RowShapes, type Shape, SHAPES_AS_READ, type ShapesByTable, type SpeltCells } from './row-shapes';
import { JsonTokenizer } from './syntax/tokenizer';
import { JsonBuilder } from './syntax/tree';
import { cellBytes, chunksOfRows, FEW_ROWS, FastBytes, printableBut } from '../text/fast-bytes';
import { Encoded } from '../text/utf8-buffer';

/** The JSON of one member for a row, or nothing to leave it out. */
type Part = ((row: number) => string | undefined) & { readonly isRows?: boolean };

/** The members of an object, in order. A name may have several sources, of which a row uses the first that has a value. */
type Outline = Map<string, (Part | Outline)[]>;

/** What the writers of one file share. */
export interface RowWriting {
  readonly progress: WriteProgress;
  readonly shapes?: ShapesByTable;
}

function shapesOf(table: DataTable, { shapes }: RowWriting): RowShapes | undefined {
  return shapes?.get(table) ?? SHAPES_AS_READ.get(table);
}

/** The relation through which a table's rows are written inside their parents. Only hidden keys call for that. */
export function nestingOf(table: DataTable): DataRelation | undefined {
  const [relation, ...others] = table.parentRelations.filter(({ nested }) => nested);
  const isHidden = relation?.childColumns.every(({ columnMapping }) => columnMapping === 'Hidden');
  const isInCycle = (child: DataTable, depth: number): boolean =>
    depth > 0 &&
    child.parentRelations.some(
      ({ nested, parentTable }) =>
        nested && (parentTable === table || (parentTable !== child && isInCycle(parentTable, depth - 1))),
    );
  return isHidden && others.length === 0 && !isInCycle(table, 32) ? relation : undefined;
}

/** Gives each current row of a table as one line of JSON. */
export function* plainRows(table: DataTable, writing: RowWriting): Generator<string> {
  const write = rowWriter(table, writing);
  for (const row of table.store.rowsIn(HAS_CURRENT)) yield write(row);
}

/** A number that Json.NET would take for an Int64. */
const SMALL_WHOLE_NUMBER = /^-?\d{1,19}$/;

const AS_THEY_ARE = printableBut('"\\');

/**
 * The same lines as UTF-8, for a large table of nothing but columns. Undefined for any other.
 * The two texts stand before the first line, and between lines.
 */
export function plainRowBytes(
  table: DataTable,
  writing: RowWriting,
  [first, between]: readonly [first: string, between: string],
): Iterable<Uint8Array> | undefined {
  const columns = table.columns.items;
  const rows = table.store.scan(HAS_CURRENT);
  const isPlain = (column: DataColumn): boolean =>
    Object.values(KEPT_JSON).every((key) => !(key in column.annotations));
  const isNested = [...table.childRelations, ...table.parentRelations].some(({ nested }) => nested);
  if (rows.length < FEW_ROWS || columns.length === 0 || isNested || shapesOf(table, writing) || !columns.every(isPlain))
    return undefined;
  const cells = columns.map((column, at) => {
    const plain = new FastBytes(column.store.vector, AS_THEY_ARE);
    const part = cellPart(column);
    const name = `${at === 0 ? '{' : ','}${JSON.stringify(column.name)}:`;
    const quote = isNumeric(column.valueType) ? '' : '"';
    return cellBytes(
      plain,
      name + quote,
      quote,
      (row) => name + part(row),
      hasFractions(column.valueType) ? '.0' : undefined,
    );
  });
  const [start, gap, end] = [first, between, '}'].map((text) => new Encoded(text));
  return chunksOfRows(rows, cells, writing.progress, (out, at, row, position) => {
    out.encoded(position === 0 ? start : gap);
    for (let place = 0; place < cells.length; place++) cells[place].write(out, at, row);
    out.encoded(end);
  });
}

export function memberNames(table: DataTable): string[] {
  return rowWriter(table, { progress: { rows: 0 } }).names;
}

function rowWriter(table: DataTable, writing: RowWriting): ((row: number) => string) & { names: string[] } {
  const outline: Outline = new Map();
  const bare: Part[] = [];
  const children = table.childRelations.filter((relation) => nestingOf(relation.childTable) === relation);
  const keys = new Set([
    ...children.flatMap(({ parentColumns }) => parentColumns),
    ...(nestingOf(table)?.childColumns ?? []),
  ]);
  const add = (owner: { name: string; annotations: Annotations }, part: Part): void => {
    const path = pathOf(owner);
    if (path.length === 0) bare.push(part);
    else enter(outline, path, part);
  };
  const shapes = shapesOf(table, writing);
  const speltAt = (path: string[]): SpeltCells | undefined => shapes?.stored.spelt[JSON.stringify(path)];
  const pending = new Set(children);
  const addLists = (wanted: (before: string | undefined) => boolean): void => {
    for (const relation of pending) {
      if (!wanted(relation.childTable.annotations[KEPT_JSON.before])) continue;
      pending.delete(relation);
      const write = rowWriter(relation.childTable, writing);
      const list = (row: number): string => `[${relation.link.childrenOf(row).map(write).join(',')}]`;
      add(relation.childTable, Object.assign(list, { isRows: true }));
    }
  };
  for (const column of table.columns) {
    addLists((before) => before === column.name);
    if (!keys.has(column) || column.columnMapping !== 'Hidden') add(column, cellPart(column, speltAt(pathOf(column))));
  }
  addLists(() => true);
  const bareRows = speltAt([]);
  const known = shapes?.paths();
  const rowText = (row: number): string => {
    writing.progress.rows++;
    const value = bare[0]?.(row);
    if (value !== undefined && (value !== 'null' || outline.size === 0)) return value;
    const shape = shapes?.of(row);
    const text =
      shape && known
        ? shapedText(outline, row, shape, { known, path: [] })
        : (objectText(outline, row, true) as string);
    return text === '{}' && bareRows?.[row] === 'null' ? 'null' : text;
  };
  return Object.assign(rowText, { names: [...outline.keys()] });
}

/** A column that has been renamed since it was read goes under its new name. */
function pathOf({ name, annotations }: { name: string; annotations: Annotations }): string[] {
  const kept = annotations[KEPT_JSON.path] as string | undefined;
  const path: unknown = kept !== undefined && isJson(kept) ? JSON.parse(kept) : undefined;
  if (!Array.isArray(path)) return [name];
  const joined = path.join('.');
  return name === joined ||
    name.endsWith(`.${joined}`) ||
    name.startsWith(`${joined || 'Value'}_`) ||
    (joined === '' && name === 'Value')
    ? path.map(String)
    : [name];
}

function enter(outline: Outline, [name, ...rest]: string[], part: Part): void {
  if (!outline.has(name)) outline.set(name, []);
  const sources = outline.get(name) as (Part | Outline)[];
  if (rest.length === 0) {
    sources.push(part);
    return;
  }
  const inner = sources.find((source) => source instanceof Map) ?? (sources[sources.push(new Map()) - 1] as Outline);
  enter(inner, rest, part);
}

/** An inner object with no values is null, or left out if its members all are. */
function objectText(outline: Outline, row: number, isRow: boolean): string | undefined {
  let text = '';
  let hasValue = isRow;
  for (const [name, sources] of outline) {
    const values = sources.map((source) => (source instanceof Map ? objectText(source, row, false) : source(row)));
    const value =
      values.find((one) => one !== undefined && one !== 'null' && one !== '[]') ??
      values.find((one) => one !== undefined);
    if (value !== undefined) text += `${text && ','}${JSON.stringify(name)}:${value}`;
    hasValue ||= values.some((one, at) => isValue(one, sources[at]));
  }
  return hasValue ? `{${text}}` : text ? 'null' : undefined;
}

/** An empty list in a column of JSON texts is a value, whereas no child rows are none. */
function isValue(text: string | undefined, source: Part | Outline): boolean {
  return text !== undefined && text !== 'null' && !(text === '[]' && 'isRows' in source);
}

/** An object as the file had it: in its order, and with each member that has no value `null`, empty or missing as it was. */
function shapedText(
  outline: Outline,
  row: number,
  shape: Shape,
  place: { known: Set<string>; path: string[] },
): string {
  const memberText = (name: string): string | undefined => {
    const sources = outline.get(name) ?? [];
    const had = shape.get(name);
    const path = [...place.path, name];
    const texts = sources.map((source) => (source instanceof Map ? objectText(source, row, false) : source(row)));
    const at = texts.findIndex((text, place) => isValue(text, sources[place]));
    const inner = at < 0 ? sources.find((source) => source instanceof Map) : sources[at];
    if (inner instanceof Map && (at >= 0 || had?.kind === 'object'))
      return shapedText(inner, row, had?.inner ?? new Map(), { ...place, path });
    if (at >= 0) return texts[at];
    if (had?.kind === 'null' && sources.length > 0) return 'null';
    if (had?.kind === 'list' && texts.includes('[]')) return '[]';
    return had || !place.known.has(JSON.stringify(path)) ? texts.find((text) => text !== undefined) : undefined;
  };
  const members = Array.from(new Set([...shape.keys(), ...outline.keys()]), (name) => [name, memberText(name)]);
  return `{${members.flatMap(([name, text]) => (text === undefined ? [] : `${JSON.stringify(name)}:${text}`)).join(',')}}`;
}

function cellPart(column: DataColumn, spelt: SpeltCells = {}): Part {
  const { annotations, store, valueType } = column;
  const missing = KEPT_JSON.omitsNull in annotations ? undefined : 'null';
  const isLiteral = KEPT_JSON.literal in annotations && column.dataType === 'String';
  const isMixed = KEPT_JSON.mixed in annotations;
  const spelling = isWrittenAsText(column) ? spellingFor(column) : undefined;
  const json = (held: Present, row: number): string => {
    if (spelling) return JSON.stringify(spelling.write(held));
    const { type, value } = valueType.name === 'Object' ? typedOf(held) : { type: valueType, value: held };
    if (type.name === 'Object')
      throw new FileFormatError(`${quoted(column.path)} holds a program's own object, which JSON cannot.`);
    // Json.NET's spellings: a duration as 01:02:03, and "NaN" or "Infinity" as text.
    const text =
      type.name === 'TimeSpan' || (typeof value === 'number' && !Number.isFinite(value))
        ? String(value)
        : type.format(value);
    // Json.NET types a column by its first value, and would round all that follow a 4. So it writes 4.0, and so do we.
    if (hasFractions(type) && SMALL_WHOLE_NUMBER.test(text) && !wasBareInFile(column, row)) return `${text}.0`;
    const isBare = isLiteral ? isJson(text) : type.family === 'boolean' || (isNumeric(type) && /\d/.test(text));
    return isBare ? text.replace(/[\r\n]+/g, ' ') : JSON.stringify(text);
  };
  return (row) => {
    const value = store.vector.get(row);
    const was = spelt[row] as string | undefined;
    if (value === null) return missing;
    if (was === undefined) return json(value, row);
    if (typeof value === 'string')
      return isMixed && isJson(value) && kindOf(value) === kindOf(was)
        ? value.replace(/[\r\n]+/g, ' ')
        : json(value, row);
    return isNumeric(valueType) && identical(attempt(() => valueType.parse(was)) ?? null, value)
      ? was
      : json(value, row);
  };
}

function hasFractions({ family }: ValueType): boolean {
  return family === 'decimal' || family === 'float';
}

/** A file that has whole numbers without a point among its fractions keeps those that were not edited. */
function wasBareInFile({ annotations, store, table }: DataColumn, row: number): boolean {
  return KEPT_JSON.bareWholes in annotations && table.store.stateOf(row) !== ADDED && !store.originals.has(row);
}

function kindOf(json: string): number {
  return [/^\s*[[{]/, /^\s*[tf]/, /^\s*[-\d]/].findIndex((start) => start.test(json));
}

function isJson(text: string): boolean {
  const tokenizer = new JsonTokenizer(new JsonBuilder(() => undefined));
  try {
    tokenizer.write(text);
    tokenizer.end();
    return tokenizer.roots === 1;
  } catch (error) {
    if (error instanceof DataError) return false;
    throw error;
  }
}
