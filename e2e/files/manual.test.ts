import fs from 'node:fs';
import { expect, test } from 'vitest';
import { SAMPLE, workspace } from '../testing/cli';
import { examples, project } from '../testing/project';

test('the code in the manual compiles under --strict, and gives what it says', () => {
  const pages = ['library', 'databases', 'ado-net'];
  const files = pages.map((page) => {
    const code = examples(`${page}.md`, 'ts').replace(/^(.*); \/\/ → (.*)$/gm, 'assert.deepEqual($1 as unknown, $2);');
    expect(code).toContain('assert.deepEqual');
    return [`${page}.ts`, `import assert from 'node:assert/strict';\n${code}`];
  });
  const { compile, node } = project({ ...Object.fromEntries(files), 'list.tsx': examples('library.md', 'tsx') });
  compile(...files.map(([name]) => name), 'list.tsx');
  for (const page of pages) node(`${page}.js`);
});

test("the command line's examples run", () => {
  const { run } = workspace({ 'shop.xml': fs.readFileSync(SAMPLE) });
  for (const line of ['command-line.md', 'tools.md', 'merging.md', 'databases.md', 'sql.md']
    .map((page) => examples(page, 'sh'))
    .join('')
    .trim()
    .split('\n')) {
    const [, ...args] = Array.from(line.matchAll(/"([^"]*)"|\S+/g), ([word, quoted]) => quoted ?? word);
    const { status, stderr } = run(args);
    expect(status, `${line}\n${stderr}`).toBe(args[0] === 'diff' ? 1 : 0);
  }
});
