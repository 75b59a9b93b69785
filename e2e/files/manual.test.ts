import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { SAMPLE, workspace } from '../testing/cli';
import { project } from '../testing/project';
import { ROOT } from '../testing/reference';

// The manual is what Rowhouse promises to programs, and its examples are the check. Every page is read.

const PAGES = ['README.md', ...fs.readdirSync(path.join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);
const BLOCKS = PAGES.flatMap((page) => {
  const text = fs.readFileSync(path.join(ROOT, page), 'utf8');
  return Array.from(text.matchAll(/^```(\w*)\n([^]*?)^```/gm), ([, language, code]) => ({ page, language, code }));
});

/** For each page that has code in a language, all of that code. */
function examplesIn(language) {
  const byPage = new Map();
  for (const { page, code } of BLOCKS.filter((block) => block.language === language))
    byPage.set(page, (byPage.get(page) ?? '') + code);
  return [...byPage].map(([page, code]) => ({ name: path.parse(page).name, code }));
}

/** Renders the manual's component, and checks that it shows the view's rows. */
const RENDERING = `
import assert from 'node:assert/strict';
import { renderToStaticMarkup } from 'react-dom/server';
import { DataTable } from 'rowhouse';
const people = DataTable.from([{ Id: 1, Name: 'Ann' }]);
assert.equal(renderToStaticMarkup(<Names view={people.defaultView} />), '<input value="Ann"/>');
`;

test('no example hides in a block that is not run', () => {
  const isRun = ({ page, language }) =>
    ['ts', 'tsx', 'sh'].includes(language) ||
    // git-driver.test.ts runs these.
    (language === 'bash' && page === 'docs/merging.md');
  const usesRowhouse = ({ code }) => /^rowhouse |from 'rowhouse/m.test(code);
  expect(BLOCKS.filter((block) => usesRowhouse(block) && !isRun(block))).toEqual([]);
});

test('the code in the manual compiles under --strict, and gives what it says', () => {
  const files = {};
  for (const { name, code } of examplesIn('ts')) {
    const checked = code.replace(/^(.*); \/\/ → (.*)$/gm, 'assert.deepEqual($1 as unknown, $2);');
    expect(checked).toContain('assert.deepEqual');
    expect(checked).not.toContain('→');
    files[`${name}.ts`] = `import assert from 'node:assert/strict';\n${checked}`;
  }
  for (const { name, code } of examplesIn('tsx')) files[`${name}-react.tsx`] = code + RENDERING;
  expect(Object.keys(files)).toContain('library.ts');
  const { compile, node } = project(files);
  compile(...Object.keys(files));
  for (const file of Object.keys(files)) node(`${path.parse(file).name}.js`);
});

test.each(examplesIn('sh'))('the commands in $name run on the sample', ({ code }) => {
  const { run } = workspace({ 'shop.xml': fs.readFileSync(SAMPLE) });
  for (const line of code
    .replace(/ +# .*/g, '')
    .trim()
    .split('\n')) {
    const [program, ...args] = Array.from(line.matchAll(/"([^"]*)"|\S+/g), ([word, quoted]) => quoted ?? word);
    expect(program).toBe('rowhouse');
    const { status, stderr } = run(args);
    expect(status, `${line}\n${stderr}`).toBe(args[0] === 'diff' ? 1 : 0);
  }
});
