import type { DataColumn } from '../../../model/data-column';
import type { DataSet } from '../../../model/data-set';
import type { DataTable } from '../../../model/data-table';
import { setErrorAt } from '../../../model/rows/row-errors';
import { setRowState, writeOriginal } from '../../../model/rows/versions';
import { buildSet } from '../../../model/transfer/build';
import { ADDED, DELETED, MODIFIED, UNCHANGED } from '../../../storage/row-state';
import { ConversionError, DataError, FileFormatError } from '../../../values/errors';
import type { Value } from '../../../values/value-type';
import { counted, quoted } from '../../../values/wording';
import { admitLoadedRows } from '../../loaded-rows';
import { finishReading } from '../../reading';
import { cellValue } from './own-cells';
import { OWN_FORMAT, OWN_VERSION, parseOwnSchema } from './own-schema';
import { type JsonHandler, JsonTokenizer, type ScalarKind } from '../syntax/tokenizer';
import { type Json, JsonBuilder, jsonText } from '../syntax/tree';

type Chunks = () => AsyncIterable<string>;

const MEMBERS = ['format', 'version', 'schema', 'rows'];
const ROW_MEMBERS = ['state', 'values', 'original', 'error', 'columnErrors'];
const STATES = new Map(Object.entries({ Unchanged: UNCHANGED, Added: ADDED, Modified: MODIFIED, Deleted: DELETED }));

/** Builds the values at one depth of a document, for the paths that `wants` accepts, and passes over the rest. */
class Picker implements JsonHandler {
  private readonly path: string[] = [];
  private readonly builder = new JsonBuilder((value) => this.take(this.path, value));

  constructor(
    private readonly wants: (path: readonly string[]) => boolean,
    private readonly take: (path: readonly string[], value: Json) => void,
  ) {}

  open(kind: 'object' | 'array'): void {
    if (this.builder.isInside || this.wants(this.path)) this.builder.open(kind);
    else this.path.push('');
  }

  key(name: string): void {
    if (this.builder.isInside) this.builder.key(name);
    else this.path[this.path.length - 1] = name;
  }

  scalar(kind: ScalarKind, text: string): void {
    if (this.builder.isInside || this.wants(this.path)) this.builder.scalar(kind, text);
  }

  close(): void {
    if (this.builder.isInside) this.builder.close();
    else this.path.pop();
  }
}

/** Reads Rowhouse's own JSON, or returns null if this is some other JSON. Its members may come in any order. */
export async function readOwnJson(chunks: Chunks, warnings: string[]): Promise<DataSet | null> {
  const header = await readHeader(chunks);
  if (header.get('format') !== OWN_FORMAT) return null;
  const version = jsonText(header.get('version') ?? null);
  if (version !== String(OWN_VERSION)) {
    throw new FileFormatError(
      `The file has format version ${version}, and this Rowhouse reads version ${OWN_VERSION}. A newer one may read it.`,
    );
  }
  const description = parseOwnSchema(header.get('schema') ?? null);
  let set: DataSet;
  try {
    set = buildSet({ ...description, enforceConstraints: false });
  } catch (error) {
    throw error instanceof DataError ? new FileFormatError(`The schema is not valid. ${error.message}`) : error;
  }

  const afterwards: (() => void)[] = [];
  const wants = (path: readonly string[]): boolean => {
    if (path.length === 1 && !MEMBERS.includes(path[0]))
      throw new FileFormatError(`The member ${quoted(path[0])} is not part of the format.`);
    return path.length === 3 && path[0] === 'rows';
  };
  await new JsonTokenizer(new Picker(wants, ([, name], row) => readRow(set.tables.get(name), row, afterwards))).run(
    chunks(),
  );
  for (const table of set.tables) admitLoadedRows(table);
  for (const finish of afterwards) finish();
  finishReading(set, description.enforceConstraints ?? true, warnings);
  return set;
}

async function readHeader(chunks: Chunks): Promise<Map<string, Json>> {
  const header = new Map<string, Json>();
  const wants = (path: readonly string[]): boolean => {
    const isForeign = path.length === 1 && !MEMBERS.includes(path[0]) && header.get('format') !== OWN_FORMAT;
    if (isForeign || tokenizer.roots > 1) tokenizer.stopped = true;
    return path.length === 1 && !isForeign && path[0] !== 'rows';
  };
  const tokenizer: JsonTokenizer = new JsonTokenizer(
    new Picker(wants, ([name], value) => {
      tokenizer.stopped = ['format', 'version', 'schema'].every((member) => header.set(name, value).has(member));
    }),
  );
  await tokenizer.run(chunks());
  return header;
}

/** States, original values and errors can be set only once the rows are in their table. */
function readRow(table: DataTable, row: Json, afterwards: (() => void)[]): void {
  const values = row instanceof Map ? row.get('values') : row;
  const columns = table.columns.items;
  if (!Array.isArray(values) || values.length !== columns.length) {
    throw new FileFormatError(`A row of ${quoted(table.name)} must be a list of ${counted(columns.length, 'value')}.`);
  }
  const id = table.store.allocate();
  columns.forEach((column, at) => column.isComputed || column.store.vector.set(id, valueFor(column, values[at])));
  if (!(row instanceof Map)) return;

  const stray = [...row.keys()].find((name) => !ROW_MEMBERS.includes(name));
  if (stray !== undefined)
    throw new FileFormatError(`A row has the member ${quoted(stray)}, which is not part of the format.`);
  const state = STATES.get(String(row.get('state') ?? 'Unchanged'));
  if (!state) throw new FileFormatError(`A row's state must be one of ${[...STATES.keys()].join(', ')}.`);
  const byColumn = (name: string): [DataColumn, Json][] => {
    const members = row.get(name) ?? new Map<string, Json>();
    if (!(members instanceof Map)) throw new FileFormatError(`A row's ${name} must be an object with column names.`);
    return Array.from(members, ([column, value]) => [table.columns.get(column), value]);
  };
  const originals = byColumn('original').map(([column, value]) => [column, valueFor(column, value)] as const);
  if (originals.length > 0 && state !== MODIFIED && state !== DELETED)
    throw new FileFormatError('Only a Modified or Deleted row has original values.');
  const errors = [[null, row.get('error') ?? ''] as const, ...byColumn('columnErrors')];
  afterwards.push(() => {
    setRowState(table, id, state);
    for (const [column, value] of originals) if (!column.isComputed) writeOriginal(column, id, value);
    for (const [column, text] of errors)
      if (text) setErrorAt(table, id, column, typeof text === 'string' ? text : jsonText(text));
  });
}

function valueFor(column: DataColumn, json: Json): Value {
  try {
    return cellValue(json, column.valueType);
  } catch (error) {
    throw error instanceof ConversionError ? new FileFormatError(`${column.path}: ${error.message}`) : error;
  }
}
