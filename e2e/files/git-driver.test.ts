import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { CLI, SAMPLE, workspace } from '../testing/cli';
import { ROOT } from '../testing/reference';
import { hasTool } from '../testing/tools';

/** A repository with the sample in it, set up by the manual's own lines. */
function repository() {
  const place = workspace({
    'shop.xml': fs.readFileSync(SAMPLE),
    'bin/rowhouse': `#!/bin/sh\nexec '${process.execPath}' '${CLI}' "$@"\n`,
  });
  fs.chmodSync(place.at('bin/rowhouse'), 0o755);
  const env = { PATH: `${place.at('bin')}:${process.env.PATH}`, HOME: place.folder, GIT_CONFIG_NOSYSTEM: '1' };
  const shell = (script) => spawnSync('sh', ['-ec', script], { cwd: place.folder, encoding: 'utf8', env });
  const [, setUp] = /```bash\n([^]*?)```/.exec(fs.readFileSync(path.join(ROOT, 'docs/merging.md'), 'utf8'));
  const start = 'git init -q -b main; git config user.name Test; git config user.email test@example.com';
  expect(
    shell(`${start}\n${setUp}\ngit add .gitattributes shop.xml; git commit -qm Start; git branch theirs`),
  ).toMatchObject({ status: 0 });
  const commit = (branch, column, value) => {
    const update = `rowhouse update shop.xml shop.xml --table Products --where 'ProductID = 1' --column ${column} --to "${value}"`;
    expect(shell(`git checkout -q ${branch}; ${update}; git commit -qam Change`)).toMatchObject({ status: 0 });
  };
  return { ...place, shell, commit };
}

test.skipIf(process.platform === 'win32' || !hasTool('git'))(
  'git merges neighbouring cells, shows differences, and stops at a conflict',
  () => {
    const { shell, commit, read } = repository();
    commit('theirs', 'Price', '99');
    commit('main', 'Name', "'Best tea'");
    expect(shell('git diff main theirs')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/Products +Changed +ProductID=1 +Price +24.50 +99/),
    });
    expect(shell('git merge theirs -m Merge')).toMatchObject({ status: 0 });
    expect(
      shell('rowhouse query shop.xml --table Products --columns Name,Price --limit 1 --format csv').stdout,
    ).toContain('Best tea,99');
    expect(shell('git diff --no-ext-diff --numstat main^').stdout).toBe('1\t1\tshop.xml\n');

    commit('theirs', 'Price', '98');
    commit('main', 'Price', '97');
    const mine = read('shop.xml');
    expect(shell('git merge theirs')).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/ProductID=1 +Price +99 +97 +98/),
    });
    expect(shell('git status --porcelain shop.xml').stdout).toBe('UU shop.xml\n');
    expect(read('shop.xml')).toEqual(mine);
    const [, , settle] = /```bash\n([^]*?)```[^]*?```bash\n([^]*?)```/.exec(
      fs.readFileSync(path.join(ROOT, 'docs/merging.md'), 'utf8'),
    );
    expect(shell(`${settle}\ngit commit -qm Merge`)).toMatchObject({ status: 0 });
    expect(read('shop.xml')).toContain('<Price>98</Price>');
  },
  60_000,
);

test.each([
  ['csv', 'Id,P,X\n1,$5,a\n', 'Id,P,X\n1,$5,A\n', 'Id,P,X\n1,€5,a\n007,n/a,=b\n', 'Id,P,X\n1,€5,A\n007,n/a,=b\n'],
  [
    'json',
    '[{"id":1,"q":1,"s":[{"k":"a"}]}]',
    '[{"id":1,"q":2,"s":[{"k":"a"}]}]',
    '[{"id":1,"q":1,"s":[{"k":"c"}]}]',
    '[{"id":1,"q":2,"s":[{"k":"c"}]}]',
  ],
  [
    'json with numbers and texts',
    '[{"id":1,"p":1.5},{"id":2,"p":2},{"id":3,"p":3}]',
    '[{"id":1,"p":1.6},{"id":2,"p":2},{"id":3,"p":3}]',
    '[{"id":1,"p":1.5},{"id":2,"p":"n/a"},{"id":3,"p":"4"},{"id":4,"p":5}]',
    '[{"id":1,"p":1.6},{"id":2,"p":"n/a"},{"id":3,"p":"4"},{"id":4,"p":5}]',
  ],
])('versions of %s come out as they were written, whatever their names', (_format, base, mine, theirs, merged) => {
  const { folder, read } = workspace({ '.merge_file_b': base, '.merge_file_m': mine, '.merge_file_t': theirs });
  const line = [CLI, 'merge', '.merge_file_m', '.merge_file_t', '.merge_file_m', '--base', '.merge_file_b'];
  const { status, stderr } = spawnSync(process.execPath, line, { cwd: folder, encoding: 'utf8' });
  expect(status).toBe(0);
  expect(read('.merge_file_m')).toEqual(merged);
  expect(stderr).not.toContain('leaves out');
});
