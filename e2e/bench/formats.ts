import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { writeShop } from './data';

// `npm run bench:formats`: converts orders from CSV into each format and reads the result, with the command line.

const ORDERS = 300_000;
const RUNS = 3;
const CLI = path.resolve(import.meta.dirname, '../../dist/cli.cjs');

const FORMATS: Record<string, [file: string, ...flags: string[]]> = {
  XML: ['out.xml'],
  DiffGram: ['changes.xml', '--xml', 'diffgram'],
  'JSON Lines': ['out.jsonl'],
  SQLite: ['out.sqlite'],
  xlsx: ['out.xlsx'],
};

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rowhouse-bench-'));

/** The median, in ms. */
function timed(command: string, args: string[], output?: string): number {
  const times = Array.from({ length: RUNS }, () => {
    if (output) fs.rmSync(path.join(folder, output), { force: true, recursive: true });
    const start = performance.now();
    const { status, stderr } = spawnSync(command, args, { cwd: folder, encoding: 'utf8' });
    if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed. ${stderr ?? ''}`);
    return Math.round(performance.now() - start);
  });
  return times.sort((a, b) => a - b)[RUNS >> 1];
}

const rowhouse = (args: string[], output?: string): number => timed(process.execPath, [CLI, ...args], output);
const shown = (ms: number): string => `${ms.toLocaleString('en-US')} ms`;

writeShop(folder, ORDERS);
console.log('| Format | Convert | Read | Against XML |\n| --- | --: | --: | --: |');
let xml: number | undefined;
for (const [name, [file, ...flags]] of Object.entries(FORMATS)) {
  const [write, read] = [rowhouse(['convert', 'orders.csv', file, ...flags], file), rowhouse(['info', file])];
  xml ??= write + read;
  console.log(`| ${name} | ${shown(write)} | ${shown(read)} | ${((write + read) / xml).toFixed(2)} |`);
}
const profile = `-env:UserInstallation=file://${path.join(folder, 'profile')}`;
const own = rowhouse(['convert', 'out.xlsx', 'back.csv'], 'back.csv');
const theirs = timed('soffice', [profile, '--headless', '--convert-to', 'csv', '--outdir', 'calc', 'out.xlsx'], 'calc');
console.log(`\nThe workbook to CSV: ${shown(own)}, and ${shown(theirs)} in LibreOffice.`);
fs.rmSync(folder, { recursive: true });
