import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { writeShop } from './data';

// `npm run bench:formats`: converts orders from CSV into each format and reads the result, with the command line.

const ORDERS = 300_000;
const RUNS = 5;
const CLI = path.resolve(import.meta.dirname, '../../dist/cli.cjs');

const FORMATS: Record<string, [file: string, ...flags: string[]]> = {
  XML: ['out.xml'],
  DiffGram: ['changes.xml', '--xml', 'diffgram'],
  'JSON Lines': ['out.jsonl'],
  SQLite: ['out.sqlite'],
  xlsx: ['out.xlsx'],
};

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rowhouse-bench-'));

function timed(command: string, args: string[], output?: string): number {
  if (output) fs.rmSync(path.join(folder, output), { force: true, recursive: true });
  const start = performance.now();
  const { status, stderr } = spawnSync(command, args, { cwd: folder, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed. ${stderr ?? ''}`);
  return Math.round(performance.now() - start);
}

const rowhouse = (args: string[], output?: string): number => timed(process.execPath, [CLI, ...args], output);
const calc = [`-env:UserInstallation=file://${path.join(folder, 'profile')}`, '--headless', '--convert-to', 'csv'];

writeShop(folder, ORDERS);
// In turns, since the machine's speed drifts.
const rounds = Array.from({ length: RUNS }, () => [
  ...Object.values(FORMATS).flatMap(([file, ...flags]) => [
    rowhouse(['convert', 'orders.csv', file, ...flags], file),
    rowhouse(['info', file]),
  ]),
  rowhouse(['convert', 'out.xlsx', 'back.csv'], 'back.csv'),
  timed('soffice', [...calc, '--outdir', 'calc', 'out.xlsx'], 'calc'),
]);
fs.rmSync(folder, { recursive: true });

const least = rounds[0].map((_, at) => Math.min(...rounds.map((round) => round[at])));
const shown = (ms: number): string => `${ms.toLocaleString('en-US')} ms`;
console.log('| Format | Convert | Read | Against XML |\n| --- | --: | --: | --: |');
Object.keys(FORMATS).forEach((name, at) => {
  const [write, read] = least.slice(at * 2);
  console.log(
    `| ${name} | ${shown(write)} | ${shown(read)} | ${((write + read) / (least[0] + least[1])).toFixed(2)} |`,
  );
});
const [own, theirs] = least.slice(-2);
console.log(`\nThe workbook to CSV: ${shown(own)}, and ${shown(theirs)} in LibreOffice.`);
