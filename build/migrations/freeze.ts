import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT, SEALED_MIGRATION } from '../bundle';

// Makes the sealed reader of recovery logs 1 and 2 again from git history: `npx tsx build/migrations/freeze.ts`.
// The result is checked in, because a clone or an archive may lack that history.

const COMMIT = '4ca4352';
const OWN_FOLDER = 'build/migrations';
/** Names that the entry needs, and that the commit does not export. */
const EXPORTS = {
  'electron/document/replay.ts': 'DAMAGED, reasonOf, Replay, shortfall',
  'shared/model/rows/lost-originals.ts': 'LOST',
};

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rowhouse-'));
const paths = ['shared', 'electron', 'package.json', 'package-lock.json', 'tsconfig.json'];
const archive = execFileSync('git', ['archive', COMMIT, ...paths], { cwd: ROOT, maxBuffer: 1 << 28 });
execFileSync('tar', ['x'], { cwd: folder, input: archive });
execFileSync('npm', ['ci', '--ignore-scripts'], { cwd: folder, stdio: 'inherit' });
fs.cpSync(path.join(ROOT, OWN_FOLDER), path.join(folder, OWN_FOLDER), { recursive: true });
for (const [file, names] of Object.entries(EXPORTS))
  fs.appendFileSync(path.join(folder, file), `export { ${names} };\n`);

// The native drivers for SQLite and Parquet stay outside: the old code finds them beside the running file, as today's does.
buildSync({
  absWorkingDir: folder,
  entryPoints: [`${OWN_FOLDER}/recovery-2-entry.js`],
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  define: { 'import.meta.url': '__filename' },
  minify: true,
  keepNames: true,
  lineLimit: 500,
  banner: { js: `// Generated from Rowhouse's commit ${COMMIT} by build/migrations/freeze.ts. Never edit it.` },
  outfile: path.join(ROOT, SEALED_MIGRATION),
});
fs.rmSync(folder, { recursive: true });
