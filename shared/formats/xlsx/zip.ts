import { Inflate } from 'fflate';
import { FileFormatError } from '../../values/errors';
import { bytesOf, extrasOf, joinBytes, type Source } from '../source';
import { crc32 } from './crc32';

// fflate's streaming reader looks for signatures, which compressed bytes may have by chance, and checks no checksum.
// So the entries are found here, by the archive's directory.

export interface ZipEntry {
  readonly name: string;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  /** Of its local header. */
  readonly offset: number;
}

const SIGNATURES = { local: 0x04034b50, central: 0x02014b50, end: 0x06054b50, end64: 0x06064b50, locator: 0x07064b50 };
const LENGTHS = { local: 30, central: 46, end: 22, locator: 20 };
const STORED = 0;
const DEFLATED = 8;
/** A field with this value has its real one in a Zip64 record. */
const ELSEWHERE = 0xffffffff;
/** The end records, with the longest comment. It holds the directory too, unless that is very long. */
const TAIL_BYTES = 128 * 1024;
const LARGEST_DIRECTORY_BYTES = 64 * 1024 ** 2;
/** Small enough that even the densest archive inflates a step at a time. */
const STEP_BYTES = 16 * 1024;

export interface Unpacker {
  /** Throws `damaged()` for what is not deflated data. */
  inflate(packed: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array>;
  crc32(bytes: Uint8Array, soFar: number): number;
}

const OWN_UNPACKER: Unpacker = {
  crc32,
  async *inflate(packed) {
    const ready: Uint8Array[] = [];
    const inflate = new Inflate((chunk) => void ready.push(chunk));
    const push = (step: Uint8Array, isLast: boolean): Uint8Array[] => {
      try {
        inflate.push(step, isLast);
      } catch {
        throw damaged();
      }
      return ready.splice(0);
    };
    let last: Uint8Array | undefined;
    for await (const step of packed) {
      if (last) yield* push(last, false);
      last = step;
    }
    if (last) yield* push(last, true);
  },
};

export function damaged(): FileFormatError {
  return new FileFormatError('The workbook is damaged, or was cut short.');
}

/** By their names, in lower case and with forward slashes. */
export async function zipEntries(source: Source): Promise<Map<string, ZipEntry>> {
  const tail = await tailOf(extrasOf(source).unreported ?? source);
  try {
    const [start, size] = directoryPlace(viewOf(tail.bytes), tail.start);
    if (size > LARGEST_DIRECTORY_BYTES) throw damaged();
    const chunks = start >= tail.start ? [tail.bytes.subarray(start - tail.start).subarray(0, size)] : [];
    if (chunks.length === 0) for await (const chunk of stretchOf(source, start, start + size)) chunks.push(chunk);
    return new Map(Array.from(entriesIn(joinBytes(chunks)), (entry) => [entry.name.toLowerCase(), entry]));
  } catch (error) {
    throw error instanceof RangeError ? damaged() : error;
  }
}

/** An entry's bytes. After the last of them it throws, if they are not those that were put in. */
export async function* contentOf(source: Source, entry: ZipEntry, unpacker = OWN_UNPACKER): AsyncGenerator<Uint8Array> {
  if (entry.method !== STORED && entry.method !== DEFLATED)
    throw new FileFormatError(
      'The workbook is compressed in a way that Excel does not use. Save it again from a spreadsheet.',
    );
  const packed = packedSteps(source, entry);
  let size = 0;
  let checksum = 0;
  for await (const chunk of entry.method === STORED ? packed : unpacker.inflate(packed)) {
    if ((size += chunk.length) > entry.size) throw damaged();
    checksum = unpacker.crc32(chunk, checksum);
    yield chunk;
  }
  if (size !== entry.size || checksum !== entry.checksum)
    throw new FileFormatError(`The workbook is damaged: ${entry.name} does not match its checksum.`);
}

async function* packedSteps(source: Source, { offset, packedSize }: ZipEntry): AsyncGenerator<Uint8Array> {
  let head: Uint8Array = new Uint8Array(0);
  let skip = -1;
  let left = packedSize;
  for await (let chunk of stretchOf(source, offset, Infinity)) {
    if (skip < 0) {
      chunk = head = joinBytes([head, chunk]);
      if (head.length < LENGTHS.local) continue;
      const view = viewOf(head);
      if (view.getUint32(0, true) !== SIGNATURES.local) throw damaged();
      skip = LENGTHS.local + view.getUint16(26, true) + view.getUint16(28, true);
    }
    for (let at = skip; at < chunk.length && left > 0; at += STEP_BYTES) {
      const step = chunk.subarray(at, at + Math.min(STEP_BYTES, left));
      left -= step.length;
      yield step;
    }
    skip = Math.max(0, skip - chunk.length);
    if (left === 0) return;
  }
  throw damaged();
}

function directoryPlace(tail: DataView, tailStart: number): [start: number, size: number] {
  const isEnd = (at: number): boolean =>
    tail.getUint32(at, true) === SIGNATURES.end && at + LENGTHS.end + tail.getUint16(at + 20, true) <= tail.byteLength;
  let end = tail.byteLength - LENGTHS.end;
  while (!isEnd(end)) end--;
  const locator = end - LENGTHS.locator;
  if (locator < 0 || tail.getUint32(locator, true) !== SIGNATURES.locator)
    return [tail.getUint32(end + 16, true), tail.getUint32(end + 12, true)];
  const end64 = long(tail, locator + 8) - tailStart;
  if (tail.getUint32(end64, true) !== SIGNATURES.end64) throw damaged();
  return [long(tail, end64 + 48), long(tail, end64 + 40)];
}

function* entriesIn(directory: Uint8Array): Generator<ZipEntry> {
  const view = viewOf(directory);
  for (let at = 0; at < directory.length;) {
    if (view.getUint32(at, true) !== SIGNATURES.central) throw damaged();
    const nameEnd = at + LENGTHS.central + view.getUint16(at + 28, true);
    const extraEnd = nameEnd + view.getUint16(at + 30, true);
    let wide = nameEnd;
    while (wide + 4 <= extraEnd && view.getUint16(wide, true) !== 1) wide += 4 + view.getUint16(wide + 2, true);
    const [size, packedSize, offset] = [24, 20, 42]
      .map((field) => view.getUint32(at + field, true))
      .map((value) => (value === ELSEWHERE ? long(view, (wide += 8) - 4) : value));
    const name = new TextDecoder().decode(directory.subarray(at + LENGTHS.central, nameEnd)).replaceAll('\\', '/');
    yield {
      name,
      method: view.getUint16(at + 10, true),
      checksum: view.getUint32(at + 16, true),
      size,
      packedSize,
      offset,
    };
    at = extraEnd + view.getUint16(at + 32, true);
  }
}

async function tailOf(source: Source): Promise<{ bytes: Uint8Array; start: number }> {
  const chunks: Uint8Array[] = [];
  let start = 0;
  let held = 0;
  for await (const chunk of bytesOf(source)) {
    chunks.push(chunk);
    for (held += chunk.length; held - chunks[0].length >= TAIL_BYTES; chunks.shift()) {
      start = start + chunks[0].length;
      held = held - chunks[0].length;
    }
  }
  return { bytes: joinBytes(chunks), start };
}

async function* stretchOf(source: Source, start: number, end: number): AsyncGenerator<Uint8Array> {
  let offset = 0;
  for await (const chunk of bytesOf(source)) {
    if (offset + chunk.length > start) yield chunk.subarray(Math.max(0, start - offset), end - offset);
    if ((offset += chunk.length) >= end) return;
  }
}

function viewOf({ buffer, byteOffset, byteLength }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, byteLength);
}

function long(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}
