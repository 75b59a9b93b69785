import { Unzip, UnzipInflate } from 'fflate';
import { DataError, FileFormatError } from '../../values/errors';
import { bytesOf, headOf, type Source } from '../source';
import { textOf } from '../text/decode';
import { PLAIN_UTF8 } from '../text/encodings';
import { XmlTokenizer } from '../xml/syntax/tokenizer';
import { TreeBuilder, type XmlElement } from '../xml/syntax/tree';

/** Small enough that even the densest archive inflates a step at a time. */
const STEP_BYTES = 16 * 1024;
/** Far above a sheet of a million rows. An archive that claims more is not a workbook. */
const LARGEST_PART_BYTES = 8 * 1024 ** 3;
const LARGEST_SMALL_PART_BYTES = 64 * 1024 ** 2;

/** The zip archive that a workbook is. Its parts are inflated as they are read, never whole. */
export class Package {
  private constructor(private readonly source: Source) {}

  static async open(source: Source): Promise<Package> {
    const [first, second] = await headOf(source, 2);
    if (first === 0x50 && second === 0x4b) return new Package(source);
    const isOld = first === 0xd0 && second === 0xcf;
    throw new FileFormatError(
      isOld
        ? 'This is an old .xls workbook, or one with a password. Save it from Excel as a plain .xlsx.'
        : 'This is not an xlsx workbook.',
    );
  }

  /** Returns false if there is no such part. */
  async parse(name: string, tokenizer: XmlTokenizer, limit = LARGEST_PART_BYTES): Promise<boolean> {
    const state = { isFound: false };
    try {
      for await (const text of textOf(() => this.inflated(name, state, limit), PLAIN_UTF8)) {
        tokenizer.write(text);
        if (tokenizer.stopped) return true;
      }
      if (state.isFound) tokenizer.end();
    } catch (error) {
      throw error instanceof FileFormatError && error.line
        ? new FileFormatError(`The workbook is damaged in ${name}. ${error.reason}`)
        : error;
    }
    return state.isFound;
  }

  async tree(name: string): Promise<XmlElement | undefined> {
    const builder = new TreeBuilder();
    await this.parse(name, new XmlTokenizer(builder), LARGEST_SMALL_PART_BYTES);
    return builder.roots[0];
  }

  private async *inflated(name: string, state: { isFound: boolean }, limit: number): AsyncGenerator<Uint8Array> {
    let ready: Uint8Array[] = [];
    let size = 0;
    let isDone = false;
    const unzip = new Unzip((file) => {
      if (file.name.replaceAll('\\', '/').toLowerCase() !== name.toLowerCase()) return;
      state.isFound = true;
      file.ondata = (error, chunk, isLast) => {
        if (error) throw error;
        if ((size += chunk.length) > limit) throw new FileFormatError(`The part ${name} of the workbook is too large.`);
        ready.push(chunk);
        isDone = isLast;
      };
      file.start();
    });
    unzip.register(UnzipInflate);
    for await (const chunk of bytesOf(this.source)) {
      for (let at = 0; at < chunk.length && !isDone; at += STEP_BYTES) {
        try {
          unzip.push(chunk.subarray(at, at + STEP_BYTES));
        } catch (error) {
          throw error instanceof DataError ? error : damaged();
        }
        yield* ready;
        ready = [];
      }
      if (isDone) return;
    }
    if (state.isFound) throw damaged();
  }
}

export function damaged(): FileFormatError {
  return new FileFormatError('The workbook is damaged, or was cut short.');
}
