import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { workspace } from './cli';
import { ROOT } from './reference';

/** A program's folder, with the built library installed in it. */
export function project(files, type = 'module') {
  const made = workspace({ 'package.json': JSON.stringify({ type }), ...files });
  fs.mkdirSync(made.at('node_modules'));
  fs.symlinkSync(ROOT, made.at('node_modules/rowhouse'));
  for (const name of ['@types', 'react', 'react-dom'])
    fs.symlinkSync(path.join(ROOT, 'node_modules', name), made.at(`node_modules/${name}`));
  const node = (...args) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: made.folder, encoding: 'utf8' });
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  };
  const compile = (...args) =>
    node(
      path.join(ROOT, 'node_modules/typescript/bin/tsc'),
      ...['--strict', '--skipLibCheck', '--target', 'es2023', '--types', 'node', '--jsx', 'react-jsx'],
      ...(args.includes('--module') ? args : ['--module', 'nodenext', ...args]),
    );
  return { ...made, node, compile };
}
