import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { type Shape, SHAPES, writeShop } from './data';
import { amount, linesOf } from './lines';

const CASES: readonly [orders: number, shape: Shape][] = [
  [100_000, 'usual'],
  [1_000_000, 'usual'],
  [10_000_000, 'usual'],
  ...SHAPES.slice(1).map((shape): [number, Shape] => [1_000_000, shape]),
];

/** Runs Rowhouse alone at three sizes and on unfriendly data, and prints a table. */
export function compareSizes(benchmark: string): void {
  const titles = CASES.map(([orders, shape]) => (shape === 'usual' ? orders.toLocaleString('en-US') : shape));
  const columns = CASES.map(([orders, shape], at) => {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rowhouse-bench-'));
    writeShop(folder, orders, shape);
    const lines = linesOf(titles[at], process.execPath, ['--expose-gc', benchmark, folder]);
    fs.rmSync(folder, { recursive: true });
    if (lines.length === 0) process.exitCode = 1;
    return lines;
  });
  console.log(`| Job | ${titles.join(' | ')} |\n| --- |${' --: |'.repeat(titles.length)}`);
  columns[0].forEach(({ job, mb }, at) => {
    const cells = columns.map((lines) => (lines[at] ? amount(lines[at]).toLocaleString('en-US') : 'failed'));
    console.log(`| ${job}, ${mb === undefined ? 'ms' : 'MB'} | ${cells.join(' | ')} |`);
  });
}
