import path from 'node:path';
import { format, resolveConfig } from 'prettier';
import { beforeAll, describe, expect, test } from 'vitest';
import { VERBS } from '../../electron/cli/verb-list';
import { ROOT } from '../bundle';
import { commandsPage } from './commands-page';
import { extractApi } from './extract-api';
import { libraryPage } from './library-page';

async function expectPage(name, markdown) {
  const filepath = path.join(ROOT, 'docs', name);
  const page = await format(markdown, { ...(await resolveConfig(filepath)), filepath });
  await expect(page).toMatchFileSnapshot(filepath);
}

describe('what is generated is up to date; `npm run reference` renews it', () => {
  let api;
  beforeAll(() => {
    api = extractApi();
  }, 300_000);

  test('the API report', async () => {
    await expect(api.report).toMatchFileSnapshot('rowhouse.api.md');
  });

  test('the reference of the library, which has every export', async () => {
    const page = libraryPage(api);
    const names = [...api.exports.values()].flat();
    expect(names).toContain('DataSet');
    expect(names.filter((name) => !page.includes(`\n### ${name}\n`))).toEqual([]);
    await expectPage('library-reference.md', page);
  });

  test('the reference of the command line, which has every flag', async () => {
    const page = commandsPage(VERBS);
    const flags = VERBS.flatMap(({ options }) => options.map((option) => option.flags));
    expect(flags.filter((flag) => !page.includes(`| \`${flag}\` |`))).toEqual([]);
    await expectPage('commands.md', page);
  });
});
