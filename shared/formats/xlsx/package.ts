import { FileFormatError, LimitError } from '../../values/errors';
import { type Source } from '../source';
import { textOf } from '../text/decode';
import { DEFAULT_TEXT } from '../text/encodings';
import { XmlTokenizer } from '../xml/syntax/tokenizer';
import { TreeBuilder, type XmlElement } from '../xml/syntax/tree';
import type { ZipEntry } from './zip';

/** Far above a sheet of a million rows. An archive that claims more is not a workbook. */
const LARGEST_PART_BYTES = 8 * 1024 ** 3;
/** Real sheets pack by far less. One that is large and packs so well is one cell over and over. */
const TIGHTEST_PACKING = 200;
const LARGEST_TIGHT_PART_BYTES = 128 * 1024 ** 2;
const LARGEST_SMALL_PART_BYTES = 64 * 1024 ** 2;

export function damaged(): FileFormatError {
  return new FileFormatError('The workbook is damaged, or was cut short.');
}

/** The zip archive that a workbook is. Its parts are inflated as they are read, never whole. */
export class Package {
  private constructor(private readonly entries: ReadonlyMap<string, ZipEntry>) {}

  static async open(source: Source): Promise<Package> {
    const { zipEntries } = await import('./zip');
    return new Package(await zipEntries(source));
  }

  /** In lower case. */
  get partNames(): string[] {
    return [...this.entries.keys()];
  }

  has(name: string): boolean {
    return this.entries.has(name.toLowerCase());
  }

  /** Returns false if there is no such part. */
  async parse(name: string, tokenizer: XmlTokenizer, limit = LARGEST_PART_BYTES): Promise<boolean> {
    const entry = this.entries.get(name.toLowerCase());
    if (!entry) return false;
    if (entry.size > limit) throw new FileFormatError(`The part ${name} of the workbook is too large.`);
    if (entry.size > LARGEST_TIGHT_PART_BYTES && entry.size > entry.packedSize * TIGHTEST_PACKING)
      throw new LimitError(
        `The part ${name} of the workbook unpacks to over ${TIGHTEST_PACKING} times its size, ${Math.floor(entry.size / 2 ** 20)} MB. Clear the cells that only repeat in a spreadsheet.`,
      );
    try {
      let endedInReturn = false;
      for await (const text of textOf(entry.content, DEFAULT_TEXT)) {
        // As XML has it, each line end is a line feed. That must come before entities, since `&#13;` stays a return.
        const own = endedInReturn && text.startsWith('\n') ? text.slice(1) : text;
        endedInReturn = text.endsWith('\r');
        tokenizer.write(own.includes('\r') ? own.replace(/\r\n?/g, '\n') : own);
        if (tokenizer.stopped) return true;
      }
      tokenizer.end();
    } catch (error) {
      throw error instanceof FileFormatError && error.line
        ? new FileFormatError(`The workbook is damaged in ${name}. ${error.reason}`)
        : error;
    }
    return true;
  }

  async tree(name: string): Promise<XmlElement | undefined> {
    const builder = new TreeBuilder();
    await this.parse(name, new XmlTokenizer(builder), LARGEST_SMALL_PART_BYTES);
    return builder.roots[0];
  }
}
