import {
  configure,
  ERR_INVALID_CRC32,
  ERR_UNSUPPORTED_COMPRESSION,
  type FileEntry,
  Reader,
  ZipReader,
} from '@zip.js/zip.js/lib/zip-core-custom.js';
import { FileFormatError } from '../../values/errors';
import { bytesOf, extrasOf, joinBytes, type Source } from '../source';

/** A file in a zip archive. */
export interface ZipEntry {
  readonly size: number;
  readonly packedSize: number;
  /** The entry's bytes, inflated as they are read. After the last of them it throws, if they do not match their checksum. */
  content(): AsyncIterable<Uint8Array>;
}

/** The files of an archive by their names, in lower case and with forward slashes. */
export async function zipEntries(source: Source): Promise<Map<string, ZipEntry>> {
  const { Inflater } = extrasOf(source);
  if (Inflater) configure({ DecompressionStream: Inflater });
  const reader = new SourceReader(source);
  // Writers such as fflate give an entry other flags in its own header than in the directory. The checksum is what counts.
  const archive = new ZipReader(reader, { checkCrc32: true, useWebWorkers: false, strictness: 'tolerant' });
  const entries = await archive.getEntries().catch((error: unknown) => {
    throw reader.failure ?? refusalOf(error);
  });
  const files = new Map<string, ZipEntry>();
  for (const entry of entries) {
    if (entry.directory) continue;
    files.set(entry.filename.replaceAll('\\', '/').toLowerCase(), {
      size: entry.uncompressedSize,
      packedSize: entry.compressedSize,
      content: () => contentOf(entry, reader),
    });
  }
  return files;
}

async function* contentOf(entry: FileEntry, reader: SourceReader): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>();
  const chunks = readable.getReader();
  let failure: Error | undefined;
  const inflating = entry.getData(writable).catch(async (error: unknown) => {
    failure = reader.failure ?? refusalOf(error, entry.filename);
    await chunks.cancel().catch(() => undefined);
  });
  try {
    for (;;) {
      const next = await chunks.read().catch(() => undefined);
      if (!next || next.done) break;
      yield next.value;
    }
  } finally {
    // A reader that stops early must not leave the file open.
    await chunks.cancel().catch(() => undefined);
    await inflating;
    await reader.release();
  }
  if (failure) throw failure;
}

/** zip.js tells its errors apart by these constants. */
function refusalOf(error: unknown, name?: string): FileFormatError {
  const code = error instanceof Error ? error.message : undefined;
  if (code === ERR_INVALID_CRC32)
    return new FileFormatError(`The workbook is damaged: ${name} does not match its checksum.`);
  if (code === ERR_UNSUPPORTED_COMPRESSION)
    return new FileFormatError(
      'The workbook is compressed in a way that Excel does not use. Save it again from a spreadsheet.',
    );
  return new FileFormatError('The workbook is damaged, or was cut short.');
}

/** Lets zip.js read any range of a source, which itself may only be read from the top. */
class SourceReader extends Reader<Source> {
  /** An error of the source itself, such as a cancelled job, which says nothing about the archive. */
  failure: Error | undefined;
  private streaming: AsyncGenerator<Uint8Array> | undefined;

  constructor(private readonly source: Source) {
    super(source);
  }

  override async init(): Promise<void> {
    this.size = extrasOf(this.source).size ?? 0;
    if (this.size === 0) for await (const chunk of this.range(0, Infinity)) this.size += chunk.length;
    await super.init?.();
  }

  override async readUint8Array(start: number, length: number): Promise<Uint8Array> {
    const { access } = extrasOf(this.source);
    if (access) return new Uint8Array(await this.noteFailure(access.bytesAt(start, length)));
    const chunks: Uint8Array[] = [];
    for await (const chunk of this.range(start, start + length)) chunks.push(chunk);
    return joinBytes(chunks);
  }

  override createReadable({ offset = 0, size = Infinity } = {}): ReadableStream<Uint8Array> {
    const chunks = this.range(offset, offset + size);
    this.streaming = chunks;
    return new ReadableStream({
      async pull(controller) {
        const next = await chunks.next();
        if (next.done) controller.close();
        else controller.enqueue(next.value);
      },
    });
  }

  /** Ends the reading that `createReadable` began. */
  async release(): Promise<void> {
    await this.streaming?.return(undefined);
  }

  private async *range(start: number, end: number): AsyncGenerator<Uint8Array> {
    let offset = 0;
    try {
      for await (const chunk of bytesOf(this.source)) {
        if (offset + chunk.length > start) yield chunk.subarray(Math.max(0, start - offset), end - offset);
        offset += chunk.length;
        if (offset >= end) return;
      }
    } catch (error) {
      this.failure = error as Error;
      throw error;
    }
  }

  private noteFailure<T>(reading: Promise<T>): Promise<T> {
    return reading.catch((error: unknown) => {
      this.failure = error as Error;
      throw error;
    });
  }
}
