import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { writeShop } from './data';
import { amount, leastLines, linesOf, shown } from './lines';

const RUNS = 3;

/** How many times quicker, or smaller, than System.Data each job should be. */
const TARGETS: Record<string, number> = {
  'load csv': 3,
  memory: 3,
  find: 10,
  filter: 15,
  sort: 20,
  group: 20,
  relate: 20,
  'write xml': 3,
  'read xml': 3,
  merge: 20,
  'computed column': 10,
  'child aggregate': 10,
  edit: 100,
};

/** Arquero adds up floats. */
const TOLERANCE = 1e-9;

const ROOT = path.resolve(import.meta.dirname, '../..');
const SYSTEM_DATA = path.join(ROOT, 'e2e/dotnet/system-data');

/** The peers are no dependencies of the app, so they go into a folder of their own. */
function installPeers(): string {
  const folder = path.join(os.tmpdir(), 'rowhouse-peers');
  fs.mkdirSync(folder, { recursive: true });
  fs.copyFileSync(path.join(import.meta.dirname, 'peers.mjs'), path.join(folder, 'peers.mjs'));
  spawnSync('npm', ['install', '--silent', '--prefix', folder, 'arquero@8', '@duckdb/node-api'], {
    stdio: 'ignore',
    shell: process.platform === 'win32',
  });
  return path.join(folder, 'peers.mjs');
}

/** Runs every engine on the same data, and prints a table. Answers that disagree make the exit code 1. */
export function compareEngines(benchmark: string, orders: number): void {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rowhouse-bench-'));
  const peers = installPeers();
  writeShop(folder, orders);
  // In turns, since the machine's speed drifts.
  const rounds = Array.from({ length: RUNS }, () => [
    linesOf('Rowhouse', process.execPath, ['--expose-gc', benchmark, folder]),
    linesOf('System.Data', SYSTEM_DATA, ['bench', folder]),
    linesOf('Arquero', process.execPath, [peers, 'arquero', folder]),
    linesOf('DuckDB', process.execPath, [peers, 'duckdb', folder]),
  ]);
  const [own, ...others] = rounds[0].map((_, at) => leastLines(rounds.map((round) => round[at])));
  fs.rmSync(folder, { recursive: true });
  if (own.length === 0) process.exitCode = 1;

  console.log('| Job | Rowhouse | System.Data | Target | Arquero | DuckDB |\n| --- | --: | --: | --: | --: | --: |');
  for (const line of own) {
    const [dotnet, ...rest] = others.map((lines) => {
      const other = lines.find(({ job }) => job === line.job);
      const agrees = !other?.check || Math.abs(Number(other.check) / Number(line.check) - 1) < TOLERANCE;
      if (!agrees) process.exitCode = 1;
      return other
        ? `${shown(other)} (${(amount(other) / amount(line)).toFixed(1)}×)${agrees ? '' : ` gave ${other.check}, not ${line.check}`}`
        : '';
    });
    console.log(
      `| ${[line.job, shown(line), dotnet, line.job in TARGETS ? `${TARGETS[line.job]}×` : '', ...rest].join(' | ')} |`,
    );
  }
}
