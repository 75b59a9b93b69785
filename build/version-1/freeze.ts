import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT } from '../bundle';

// Makes the frozen readers again from git history: `npx tsx build/version-1/freeze.ts`.
// The result is checked in, because a clone or an archive may lack that history.

const COMMIT = 'c8d099e';
const ENTRY = 'build/version-1/entry.js';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rowhouse-'));
const archive = execFileSync('git', ['archive', COMMIT, 'shared', 'electron'], { cwd: ROOT, maxBuffer: 1 << 28 });
execFileSync('tar', ['x'], { cwd: folder, input: archive });
fs.cpSync(path.join(ROOT, ENTRY), path.join(folder, ENTRY));
buildSync({
  absWorkingDir: folder,
  entryPoints: [ENTRY],
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  minify: true,
  lineLimit: 500,
  banner: { js: `// Generated from Rowhouse's commit ${COMMIT} by build/version-1/freeze.ts. Never edit it.` },
  outfile: path.join(ROOT, 'electron/document/recovery/version-1/frozen.min.js'),
});
fs.rmSync(folder, { recursive: true });
