import fs from 'node:fs';
import path from 'node:path';

/** The sources import without extensions, but a program that resolves modules as Node does needs them in the types. */
export function addExtensions(folder: string): void {
  for (const name of fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((one) => one.endsWith('.d.ts'))) {
    const file = path.join(folder, name);
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/((?:from |import\()['"]\.[^'"]*)(['"])/g, '$1.js$2'));
  }
}
