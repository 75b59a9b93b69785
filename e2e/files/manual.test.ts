import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { SAMPLE, workspace } from '../testing/cli';
import { ROOT } from '../testing/reference';

function examples(page, language) {
  const text = fs.readFileSync(path.join(ROOT, 'docs', page), 'utf8');
  return Array.from(text.matchAll(new RegExp(`^\`\`\`${language}\n([^]*?)^\`\`\``, 'gm')), ([, code]) => code).join('');
}

test.each(['library.md', 'databases.md'])('the code in %s gives what it says', (page) => {
  const code = examples(page, 'js')
    .replaceAll("'rowhouse/sqlite'", `'${pathToFileURL(path.join(ROOT, 'dist/sqlite.js'))}'`)
    .replaceAll("'rowhouse'", `'${pathToFileURL(path.join(ROOT, 'dist/index.js'))}'`)
    .replace(/^(.*); \/\/ → (.*)$/gm, 'assert.deepEqual($1, $2);');
  expect(code).toContain('assert.deepEqual');
  const { at, folder } = workspace({ 'guide.mjs': `import assert from 'node:assert/strict';\n${code}` });
  expect(spawnSync(process.execPath, [at('guide.mjs')], { encoding: 'utf8', cwd: folder })).toMatchObject({
    status: 0,
    stderr: '',
  });
});

test("the command line's examples run", () => {
  const { run } = workspace({ 'shop.xml': fs.readFileSync(SAMPLE) });
  for (const line of ['command-line.md', 'tools.md', 'merging.md', 'databases.md']
    .map((page) => examples(page, 'sh'))
    .join('')
    .trim()
    .split('\n')) {
    const [, ...args] = Array.from(line.matchAll(/"([^"]*)"|\S+/g), ([word, quoted]) => quoted ?? word);
    const { status, stderr } = run(args);
    expect(status, `${line}\n${stderr}`).toBe(args[0] === 'diff' ? 1 : 0);
  }
});
