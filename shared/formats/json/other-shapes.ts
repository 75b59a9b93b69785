import { FileFormatError } from '../../values/errors';
import { quoted } from '../../values/wording';
import { distinctNames } from '../../values/names';
import { freeName } from '../nesting-keys';
import { type JsonHandler, JsonTokenizer, type ScalarKind } from './syntax/tokenizer';
import { type Json, JsonBuilder, jsonText } from './syntax/tree';

// A table may also be a list of lists, with its names in the first or with none, or an object with a row under each id.
// Each is turned into a list of objects on the way in, and back on the way out.

export type OtherLayout = 'rows' | 'bareRows' | 'keyed';

export interface OtherShape {
  readonly layout: OtherLayout;
  /** The names of the columns, or of the column that gets the ids. */
  readonly names: readonly string[];
}

/** The file is not of the shape that its beginning has. */
export class ShapeError extends Error {}

const SAMPLED_ITEMS = 50;
const SAMPLED_CHARACTERS = 1 << 20;

/** Judges by the first items of the outermost list or object. */
export async function otherShapeOf(chunks: AsyncIterable<string>): Promise<OtherShape | undefined> {
  const items: Json[] = [];
  let outer: 'object' | 'array' | undefined;
  const builder = new JsonBuilder((item) => (tokenizer.stopped = items.push(item) >= SAMPLED_ITEMS));
  const tokenizer: JsonTokenizer = new JsonTokenizer({
    open: (kind) => (outer ? builder.open(kind) : void (outer = kind)),
    key: (name) => builder.isInside && builder.key(name),
    scalar: (kind, text) => builder.scalar(kind, text),
    close: () => (builder.isInside ? builder.close() : void (tokenizer.stopped = true)),
  });
  for await (const chunk of chunks) {
    tokenizer.write(chunk);
    if (tokenizer.stopped || tokenizer.offset > SAMPLED_CHARACTERS) break;
  }
  if (items.length < 2) return undefined;
  if (outer === 'array') return items.every((item) => Array.isArray(item)) ? listShape(items) : undefined;
  if (!items.every((item) => item instanceof Map)) return undefined;
  const first = [...items[0].keys()];
  const areAlike = items.every(
    (item) => first.filter((name) => item.has(name)).length * 2 >= Math.max(1, first.length, item.size),
  );
  const taken = items.flatMap((item) => Array.from(item.keys(), (name) => ({ name })));
  return areAlike
    ? { layout: 'keyed', names: [taken.some(({ name }) => name === 'id') ? freeName('key', taken) : 'id'] }
    : undefined;
}

function listShape([first, ...rest]: Json[][]): OtherShape | undefined {
  if (first.length === 0 || rest.some(({ length }) => length > first.length)) return undefined;
  const hasNames =
    first.every((cell) => typeof cell === 'string' && /\p{L}/u.test(cell)) && new Set(first).size === first.length;
  return hasNames
    ? { layout: 'rows', names: first as string[] }
    : { layout: 'bareRows', names: distinctNames(first.map(() => '')) };
}

/** Presents such a file as a list of objects. */
export class AsObjects implements JsonHandler {
  private depth = 0;
  private items = 0;
  private position = 0;
  private id = '';

  constructor(
    private readonly shape: OtherShape,
    private readonly inner: JsonHandler,
  ) {}

  private get isHeader(): boolean {
    return this.shape.layout === 'rows' && this.items === 1 && this.depth > 1;
  }

  open(kind: 'object' | 'array'): void {
    const { layout, names } = this.shape;
    if (this.depth === 2) this.nameCell();
    if (this.depth < 2 && (kind === 'object') !== (layout === 'keyed')) throw new ShapeError();
    if (this.depth === 0 && this.items > 0) throw new ShapeError();
    if (++this.depth === 2) {
      this.items = this.items + 1;
      this.position = 0;
    }
    if (this.isHeader) return;
    this.inner.open(this.depth > 2 ? kind : this.depth === 1 ? 'array' : 'object');
    if (this.depth !== 2 || layout !== 'keyed') return;
    this.inner.key(names[0]);
    this.inner.scalar('string', this.id);
  }

  key(name: string): void {
    if (this.depth === 2 && name === this.shape.names[0]) throw new ShapeError();
    if (this.depth === 1) this.id = name;
    else this.inner.key(name);
  }

  scalar(kind: ScalarKind, text: string): void {
    if (this.depth < 2) throw new ShapeError();
    if (this.depth === 2) this.nameCell();
    if (!this.isHeader) this.inner.scalar(kind, text);
  }

  close(): void {
    if (!this.isHeader) this.inner.close();
    this.depth--;
  }

  private nameCell(): void {
    const { layout, names } = this.shape;
    if (layout === 'keyed' || this.isHeader) return;
    if (this.position === names.length) throw new ShapeError();
    this.inner.key(names[this.position++]);
  }
}

/**
 * The lines of such a file, without their commas.
 * @param rows Each as the JSON of an object.
 * @param names The members that a row can have, in order.
 */
export function* otherLines(layout: OtherLayout, names: readonly string[], rows: Iterable<string>): Generator<string> {
  let members = new Map<string, Json>();
  const tokenizer = new JsonTokenizer(
    new JsonBuilder((row) => (members = row instanceof Map ? row : new Map<string, Json>())),
  );
  const ids = new Set<string>();
  if (layout === 'rows') yield JSON.stringify(names);
  for (const row of rows) {
    tokenizer.write(`${row}\n`);
    if (layout !== 'keyed') {
      yield jsonText(
        names.slice(0, names.findLastIndex((name) => members.has(name)) + 1).map((name) => members.get(name) ?? null),
      );
      continue;
    }
    const given = members.get(names[0]) ?? null;
    const id = typeof given === 'string' ? given : jsonText(given);
    if (given === null || ids.has(id))
      throw new FileFormatError(
        `Each row is saved under its ${names[0]}, but ${given === null ? 'one has none' : `two have ${quoted(id)}`}.`,
      );
    ids.add(id);
    members.delete(names[0]);
    yield `${JSON.stringify(id)}: ${jsonText(members)}`;
  }
}
