import { requireInstance, requireIterable, wrongArgument } from '../values/arguments';

/**
 * A file's content: its text, its bytes, or a function that starts reading it from the top.
 * Some files are read twice, which is why a stream is given as a function.
 * @example () => fs.createReadStream('shop.xml')
 */
export type Source = string | Uint8Array | (() => AsyncIterable<Uint8Array> | Iterable<Uint8Array>);

/** @internal What a source of Rowhouse's own may have besides. */
export interface SourceExtras {
  /** The same bytes, for a quick look through them that is no part of the progress. */
  readonly unreported?: Source;
  readonly size?: number;
  readonly access?: RandomAccess;
  /** Quicker than decoding all of it. */
  readonly isUtf8?: () => Promise<boolean>;
  /** Takes the place of the web's `DecompressionStream`, which is slow in Node. */
  readonly Inflater?: new (format: string) => ReadableWritablePair;
  /** What has been found out about these very bytes, by question. */
  readonly known?: Map<string, unknown>;
}

/** @internal What a table will take in memory. */
export interface MemoryNeed {
  /** The number of strings, and the bytes of their characters. */
  readonly texts: number;
  readonly textBytes: number;
  /** In typed arrays. */
  readonly bufferBytes: number;
}

/** @internal Lets a reader look into a file anywhere, to judge beforehand whether it fits in memory. */
export interface RandomAccess {
  readonly size: number;
  bytesAt(start: number, length: number): Promise<Uint8Array>;
  /** The error to throw, if there is not that much memory. */
  refusalOf(need: MemoryNeed): Error | undefined;
}

/** @internal */
export function extrasOf(source: Source): SourceExtras {
  return typeof source === 'function' ? (source as SourceExtras) : {};
}

/** @internal Asks a question of a source once, however often it is opened. */
export async function knownOf<T>(source: Source, question: string, answer: () => T | Promise<T>): Promise<T> {
  const { known = new Map<string, unknown>() } = extrasOf(source);
  if (!known.has(question)) known.set(question, await answer());
  return known.get(question) as T;
}

/** Text of this size lives and dies in V8's young generation, which makes decoding many times quicker. */
const CHUNK_BYTES = 1 << 15;

/** @internal */
export async function* bytesOf(source: Source): AsyncGenerator<Uint8Array> {
  const chunks =
    typeof source === 'function' ? source() : [typeof source === 'string' ? new TextEncoder().encode(source) : source];
  if (typeof chunks !== 'object' || !(Symbol.iterator in Object(chunks) || Symbol.asyncIterator in Object(chunks)))
    throw wrongArgument('What a source function gives', 'a stream of bytes', chunks);
  for await (const bytes of chunks) {
    if (!ArrayBuffer.isView(bytes))
      throw wrongArgument('A source', 'text, bytes or a function that gives a stream of bytes', bytes);
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES) yield bytes.subarray(at, at + CHUNK_BYTES);
  }
}

/** @internal At least the first `count` bytes, or all if there are fewer. */
export async function headOf(source: Source, count: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of bytesOf(source)) {
    chunks.push(chunk);
    length += chunk.length;
    if (length >= count) break;
  }
  return joinBytes(chunks);
}

/**
 * Joins the chunks that a writer gives.
 * @example new TextDecoder().decode(joinBytes(writeXml(set)))
 */
export function joinBytes(chunks: Iterable<Uint8Array>): Uint8Array {
  const list = [...requireIterable(chunks, 'The chunks')];
  for (const chunk of list) requireInstance(chunk, Uint8Array, 'Uint8Array', 'Each chunk');
  const bytes = new Uint8Array(list.reduce((sum, chunk) => sum + chunk.length, 0));
  let at = 0;
  for (const chunk of list) {
    bytes.set(chunk, at);
    at += chunk.length;
  }
  return bytes;
}
