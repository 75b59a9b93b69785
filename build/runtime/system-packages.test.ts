import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { workspace } from '../../e2e/testing/cli';
import { hasTool } from '../../e2e/testing/tools';
import { dependencyList } from './system-packages';

/** What apt would install for the sound library, from a made-up archive that has these packages. */
function chosenFrom(packages) {
  const entries = Object.entries(packages).map(
    ([name, provides]) =>
      `Package: ${name}\nVersion: 1\nArchitecture: all\nFilename: ${name}.deb\nSize: 1\nProvides: ${provides}\n`,
  );
  const { at, folder } = workspace({
    'archive/Packages': entries.join('\n'),
    'var/lib/apt/lists/partial/.keep': '',
    'var/lib/dpkg/status': '',
  });
  fs.writeFileSync(at('sources.list'), `deb [trusted=yes] file:${at('archive')} ./\n`);
  fs.writeFileSync(
    at('apt.conf'),
    `Dir "${folder}"; Dir::Etc::SourceList "${at('sources.list')}"; Dir::Cache "${folder}";`,
  );
  const options = { encoding: 'utf8', stdio: 'pipe', env: { ...process.env, APT_CONFIG: at('apt.conf') } };
  execFileSync('apt-get', ['update'], options);
  const plan = execFileSync('apt-get', ['--simulate', 'satisfy', dependencyList(['libasound2'])], options);
  return plan.match(/(?<=^Inst )\S+/gm);
}

test.skipIf(!hasTool('apt'))('apt finds the real sound library under its old name and its new one', () => {
  expect(chosenFrom({ libasound2: 'sound' })).toEqual(['libasound2']);
  // As on Ubuntu 24.04.
  expect(chosenFrom({ 'liboss4-salsa-asound2': 'libasound2', libasound2t64: 'libasound2' })).toEqual(['libasound2t64']);
});
