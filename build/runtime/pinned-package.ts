import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';

/** Unpacks an npm package into `folder/package`, if it has the checksum that it should. */
export function fetchPinned(name: string, sha256: string, folder: string): void {
  const packed = execFileSync('npm', ['pack', '--silent', name], { cwd: folder, encoding: 'utf8' });
  const tarball = path.join(folder, packed.trim());
  const digest = createHash('sha256').update(fs.readFileSync(tarball)).digest('hex');
  if (digest !== sha256) throw new Error(`${name} has the checksum ${digest}, and not ${sha256}.`);
  execFileSync('tar', ['xzf', tarball], { cwd: folder });
  fs.rmSync(tarball);
}
