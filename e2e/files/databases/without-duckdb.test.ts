import fs from 'node:fs';
import path from 'node:path';
import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { workspace } from '../../testing/cli';
import { ROOT } from '../../testing/reference';

test("without DuckDB's binary, SQL and Parquet say why not, and the rest works", () => {
  const { folder, at, read } = workspace({ 'teas.csv': 'Id,Name\n1,Assam\n' });
  // The driver is there, but not the package of this platform's binary.
  for (const part of ['dist/cli.cjs', 'node_modules/@duckdb/node-api', 'node_modules/@duckdb/node-bindings'])
    fs.cpSync(path.join(ROOT, part), at(part), { recursive: true });
  const run = (...args) =>
    spawnSync(process.execPath, [at('dist/cli.cjs'), ...args], { cwd: folder, encoding: 'utf8' });

  for (const { status, stderr } of [
    run('sql', 'SELECT * FROM teas', 'teas.csv'),
    run('convert', 'teas.csv', 'teas.parquet'),
  ]) {
    expect(status).not.toBe(0);
    expect(stderr).toMatch(/^.*SQL and Parquet need DuckDB.*\n$/);
  }
  expect(fs.readdirSync(folder).sort()).toEqual(['dist', 'node_modules', 'teas.csv']);
  expect(run('convert', 'teas.csv', 'teas.jsonl').status).toBe(0);
  expect(JSON.parse(read('teas.jsonl'))).toEqual({ Id: 1, Name: 'Assam' });
});
