import { FileFormatError } from '../../values/errors';
import { bytesOf, type Source } from '../source';
import { countLines } from './count-lines';
import { decoderFor, REPLACEMENT, type TextForm } from './encodings';

/** A file's text in chunks, without its byte-order mark. Bytes that the encoding does not allow are an error, unless the form has noted them. */
export async function* textOf(source: Source, { encoding, strayLines }: TextForm): AsyncGenerator<string> {
  const decoder = decoderFor(encoding, strayLines !== undefined);
  let isFirst = true;
  const decode = async (chunk?: Uint8Array): Promise<string> => {
    try {
      return decoder.decode(chunk);
    } catch {
      const advice = 'Save the file as UTF-8, or give its real encoding.';
      throw new FileFormatError(
        `These bytes are not valid ${encoding.toUpperCase()}. ${advice}`,
        await firstBadLine(source, encoding),
      );
    }
  };
  for await (const chunk of bytesOf(source)) {
    const text = await decode(chunk);
    if (text === '') continue;
    yield isFirst ? text.replace(/^\ufeff+/, '') : text;
    isFirst = false;
  }
  const rest = await decode();
  if (rest) yield rest;
}

async function firstBadLine(source: Source, encoding: string): Promise<number> {
  const decoder = decoderFor(encoding, true);
  let line = 1;
  for await (const chunk of bytesOf(source)) {
    const text = decoder.decode(chunk);
    const bad = text.indexOf(REPLACEMENT);
    line += countLines(text, 0, bad < 0 ? text.length : bad);
    if (bad >= 0) break;
  }
  return line;
}
