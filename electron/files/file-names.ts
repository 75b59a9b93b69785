import fs from 'node:fs';
import path from 'node:path';

const LONGEST_STEM = 100;
// eslint-disable-next-line no-control-regex -- no file system takes these in a name
const FORBIDDEN = /[<>:"/\\|?*\0-\x1f]|\p{Surrogate}|^[.~ ]|[. ]$/gu;
/** Windows takes these for devices, with any extension. */
const DEVICE = /^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³])(?= *(\.|$))/i;

/**
 * A path to propose for a new file, such as `Sales export 2.xlsx`. A file that is there is never proposed, since it may
 * be the one that the data once came from, or last month's work.
 */
export function unusedPath(wanted: string, word: string): string {
  const { dir, name, ext } = path.parse(wanted);
  let proposed = wanted;
  for (let tries = 1; fs.existsSync(proposed); tries++)
    proposed = path.join(dir, `${name} ${word}${tries > 1 ? ` ${tries}` : ''}${ext}`);
  return proposed;
}

/** The stem of a file name that every system allows, and that opening its folder does not pass over. */
export function portableName(name: string): string {
  const short = name.slice(0, LONGEST_STEM);
  // File systems count bytes, and allow 255.
  const stem = Buffer.byteLength(short) > 2 * LONGEST_STEM ? short.slice(0, LONGEST_STEM / 2) : short;
  return stem.replace(FORBIDDEN, '_').replace(DEVICE, '$1_');
}
