import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { ROOT } from './bundle';

/** Writes the library's type declarations into `folder`, in place of whatever is there. */
export function buildDeclarations(folder: string): void {
  fs.rmSync(folder, { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '--project', 'build/tsconfig.types.json', '--outDir', folder], {
    cwd: ROOT,
    stdio: 'inherit',
  });
  addExtensions(folder);
  // Both kinds of module can import types that are marked as CommonJS. Node itself can `require` the library.
  fs.writeFileSync(path.join(folder, 'package.json'), '{ "type": "commonjs" }\n');
}

/** The sources import without extensions, but a program that resolves modules as Node does needs them in the types. */
function addExtensions(folder: string): void {
  const names = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' });
  for (const name of names.filter((one) => one.endsWith('.d.ts'))) {
    const file = path.join(folder, name);
    fs.writeFileSync(file, fs.readFileSync(file, 'utf8').replace(/((?:from |import\()['"]\.[^'"]*)(['"])/g, '$1.js$2'));
  }
}
