import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { FIXTURES, ROOT, scratchFolder } from './reference';

export const CLI = path.join(ROOT, 'dist/cli.cjs');
export const SAMPLE = path.join(ROOT, 'dist/Sample shop.xml');

/** A folder that lasts for one test, and the command line working in it. */
export function workspace(files = {}) {
  const folder = scratchFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }));
  const at = (name) => path.join(folder, name);
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(at(name)), { recursive: true });
    fs.writeFileSync(at(name), content);
  }
  const run = (args, env = {}) =>
    spawnSync(process.execPath, [CLI, ...args], {
      cwd: folder,
      encoding: 'utf8',
      env: { ...process.env, DISPLAY: '', XDG_STATE_HOME: at('state'), ...env },
    });
  return { folder, at, run, read: (name) => fs.readFileSync(at(name), 'utf8') };
}

/** One with copies of some files of `fixtures/saving`. */
export function workspaceWith(...names) {
  return workspace(
    Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(FIXTURES, 'saving', name))])),
  );
}
