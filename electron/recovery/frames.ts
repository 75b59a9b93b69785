import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { DataError } from '../../shared/values/errors';
import { ignoringDisk } from '../files/file-errors';

// A frame is some bytes with their length and their CRC-32 in front, as little-endian 32-bit numbers.
// A list of frames ends with an empty one, so a list that was cut short is known for that.

const HEAD_BYTES = 8;
const LAST_FRAME = Buffer.alloc(HEAD_BYTES);

export class DamageError extends DataError {
  constructor() {
    super('Its record is damaged.');
  }
}

export function framesAsBytes(contents: readonly Uint8Array[]): Buffer {
  return Buffer.concat([...contents.flatMap((content) => [headOf(content), content]), LAST_FRAME]);
}

export function framesInBytes(bytes: Buffer): Generator<Buffer> {
  return readFrames(bytes.length, (start, length) => bytes.subarray(start, start + length));
}

export function* framesInFile(file: string, onProgress?: (fraction: number) => void): Generator<Buffer> {
  if (!fs.existsSync(file)) throw new DamageError();
  const descriptor = fs.openSync(file, 'r');
  try {
    const { size } = fs.fstatSync(descriptor);
    yield* readFrames(size, (start, length) => {
      onProgress?.(start / size);
      const bytes = Buffer.allocUnsafe(length);
      fs.readSync(descriptor, bytes, 0, length, start);
      return bytes;
    });
  } finally {
    fs.closeSync(descriptor);
  }
}

/** A file of frames that is being written. It gets its name only once it is whole. */
export class FrameFile {
  private readonly temporary: string;
  private readonly descriptor: number;

  constructor(private readonly file: string) {
    fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    this.temporary = `${file}.part`;
    this.descriptor = fs.openSync(this.temporary, 'w');
  }

  add(content: Uint8Array): void {
    fs.appendFileSync(this.descriptor, headOf(content));
    fs.appendFileSync(this.descriptor, content);
  }

  /** The flush, which only a power cut calls for, is not waited for. */
  finish(): void {
    fs.appendFileSync(this.descriptor, LAST_FRAME);
    fs.renameSync(this.temporary, this.file);
    fs.fdatasync(this.descriptor, () => fs.close(this.descriptor, () => undefined));
  }

  /** Gives the room back to the disk. */
  discard(): void {
    fs.close(this.descriptor, () => undefined);
    ignoringDisk(() => fs.rmSync(this.temporary, { force: true }));
  }
}

function headOf(content: Uint8Array): Buffer {
  const head = Buffer.alloc(HEAD_BYTES);
  head.writeUInt32LE(content.length, 0);
  head.writeUInt32LE(zlib.crc32(content), 4);
  return head;
}

function* readFrames(size: number, read: (start: number, length: number) => Buffer): Generator<Buffer> {
  let position = 0;
  const take = (length: number): Buffer => {
    if (position + length > size) throw new DamageError();
    position += length;
    return read(position - length, length);
  };
  for (let head = take(HEAD_BYTES); !head.equals(LAST_FRAME); head = take(HEAD_BYTES)) {
    const content = take(head.readUInt32LE(0));
    if (!head.equals(headOf(content))) throw new DamageError();
    yield content;
  }
  // A power cut can leave zeros in the middle of a file, and those look like the last frame.
  if (position !== size) throw new DamageError();
}
