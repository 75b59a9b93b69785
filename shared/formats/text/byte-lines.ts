import { bytesOf, joinBytes, type Source } from '../source';

export const LINE_FEED = 10;
export const CARRIAGE_RETURN = 13;

/** Without their ends, whose bytes are part of no other character in UTF-8 or a code page. */
export async function forEachLine(source: Source, take: (line: Uint8Array, number: number) => void): Promise<void> {
  let begun: Uint8Array[] = [];
  let number = 1;
  for await (const chunk of bytesOf(source)) {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      if (chunk[at] !== LINE_FEED && chunk[at] !== CARRIAGE_RETURN) continue;
      take(begun.length > 0 ? joinBytes([...begun, chunk.subarray(start, at)]) : chunk.subarray(start, at), number);
      if (chunk[at] === LINE_FEED) number++;
      begun = [];
      start = at + 1;
    }
    begun.push(chunk.slice(start));
  }
  take(joinBytes(begun), number);
}
